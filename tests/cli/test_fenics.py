"""A real quadratic solver that writes only its vertices' values, and its checkpoints."""

import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from program import CHANNEL, ROOT, refusal, report, run, sets, solver_environment

LEVELS = {"coarse": (8, 32), "medium": (16, 128), "fine": (32, 512)}


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    folder = tmp_path_factory.mktemp("fenics")
    run("init", CHANNEL.stem, "-o", folder / "case.json", *sets(fluid__viscosity=0.3))
    for name, sizes in LEVELS.items():
        subprocess.run([sys.executable, ROOT / "tests/cli/fenics_solver.py", "case.json", name,
                        *map(str, sizes)], cwd=folder, env=solver_environment(folder), check=True)
    return [folder / name for name in ("case.json", *LEVELS)]


def test_it_has_order_three_with_nodal_and_is_told_so(study):
    own = [json.loads(Path(folder, "own-error.json").read_text()) for folder in study[1:]]
    assert np.log2(own[1] / own[2]) > 2.75

    plain = report("converge", *study, "--expect=fluid.velocity=3", status=1)
    assert plain["orders"]["fluid.velocity"]["fitted"] == pytest.approx(2, abs=0.15)
    assert any("add --nodal" in note for note in plain["notes"])
    nodal = report("converge", *study, "--expect=fluid.velocity=3", "--nodal", "--strict")
    assert nodal["verdict"] == "passed" and "--nodal" not in str(nodal["notes"])


def test_nodal_does_not_excuse_a_wrong_viscosity(study):
    run("converge", *study, "--expect=fluid.velocity=3", "--nodal", *sets(fluid__viscosity=0.303),
        status=1)


def test_a_checkpoint_gives_the_solvers_own_error(study):
    for folder in study[1:]:
        ours = report("error", study[0], folder / "checkpoint.xdmf")["steps"][-1]
        assert ours["errors"]["fluid.velocity"]["l2"] == pytest.approx(
            json.loads(Path(folder, "own-error.json").read_text()), rel=5e-5)


def test_checkpoints_of_any_degree_from_two_ranks(study):
    subprocess.run(["mpirun", "--allow-run-as-root", "--oversubscribe", "-n", "2", sys.executable,
                    ROOT / "tests/cli/fenics_functions.py"], check=True,
                   env=solver_environment(study[0].parent))
    for name, n in [("triangle-CG4", 8), ("triangle-DG0", 0), ("tetrahedron-CG4", 8),
                    ("tetrahedron-DG2", 4)]:
        # The exact pressure is a millionth of it. This is the integral of (x + 2y)^n.
        square = (3**(n + 2) - 2**(n + 2) - 1) / (2 * (n + 1) * (n + 2))
        errors = report("error", CHANNEL, f"{name}.xdmf")["errors"]
        assert errors["fluid.pressure"]["l2"] == pytest.approx(1e6 * square**0.5, rel=1e-6)
    assert "only CG and DG" in refusal("error", CHANNEL, "triangle-CR1.xdmf")
