"""A real quadratic solver that writes only its vertices' values."""

import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from program import CHANNEL, ROOT, report, run, sets, solver_environment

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
