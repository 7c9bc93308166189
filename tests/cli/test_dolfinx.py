"""The tutorial of docs/tutorial.md: `error` and `converge` on DOLFINx's own files."""

import json
import math
import re
import subprocess
import sys
from pathlib import Path

import pytest

import grids
from program import ROOT, case, report, run, solver_environment

EXAMPLE = ROOT / "examples" / "dolfinx"
RUNS = ["coarse", "medium", "fine"]


@pytest.fixture(scope="module")
def environment(tmp_path_factory):
    return solver_environment(tmp_path_factory.mktemp("cache"))


@pytest.fixture(scope="module")
def tutorial(tmp_path_factory, environment):
    folder = tmp_path_factory.mktemp("tutorial")
    result = subprocess.run([EXAMPLE / "run.sh"], cwd=folder, env=environment, text=True,
                            capture_output=True)
    assert result.returncode == 0, result.stdout + result.stderr
    assert "warning: " not in result.stderr
    (folder / "output.txt").write_text(result.stdout)
    return folder


def assert_same_final_errors(case, folder):
    ours = report("error", case, folder, "--time", 1.024)["errors"]
    theirs = json.loads((folder / "final-l2.json").read_text())
    assert len(theirs) == 3
    assert {name: ours[name]["l2"] for name in theirs} == pytest.approx(theirs, rel=1e-3, abs=0)


def test_the_orders_are_those_of_quadratic_elements(tutorial):
    study = json.loads((tutorial / "study.json").read_text())
    assert study["passed"] and study["study"] == "both" and study["notes"] == []
    for name in ("fluid.velocity", "solid.velocity", "solid.displacement"):
        assert study["orders"][name]["pairwise"] == pytest.approx([3, 3], abs=0.15)
        assert study["orders"][name]["h1"]["pairwise"] == pytest.approx([2, 2], abs=0.15)


def test_the_page_shows_what_the_script_prints(tutorial):
    page = (ROOT / "docs" / "tutorial.md").read_text(encoding="utf-8")
    verdicts = [line for line in (tutorial / "output.txt").read_text().splitlines()
                if line.startswith("PASSED")]
    assert len(verdicts) == 5 and all(line in page for line in verdicts)


@pytest.mark.parametrize("name", RUNS)
def test_our_l2_error_is_the_one_that_dolfinx_assembles(tutorial, name):
    assert_same_final_errors(tutorial / "case.json", tutorial / name)


def test_ghost_cells_of_a_parallel_run_count_once(tutorial, environment):
    subprocess.run(["mpiexec", "--allow-run-as-root", "--oversubscribe", "-n", "2", sys.executable,
                    EXAMPLE / "solve.py", tutorial / "case.json", "parallel", "--columns=2",
                    "--rows=48", "--steps=64"], env=environment, check=True, timeout=300)
    pieces = list(Path("parallel").glob("velocity*_000000.vtu"))
    assert len(pieces) == 2
    assert sum(grids.read(piece).GetNumberOfCells() for piece in pieces) > 2 * 48
    assert_same_final_errors(tutorial / "case.json", Path("parallel"))


def test_a_viscosity_that_is_off_by_one_percent_fails_the_gate(tutorial):
    result = run("converge", tutorial / "case.json", *(tutorial / name for name in RUNS),
                 "--set", "fluid.viscosity=0.0101", "--expect", "fluid.velocity=3", status=1)
    assert "fluid.velocity flattens" in result.stdout


@pytest.mark.parametrize("name", RUNS)
def test_diagnose_does_not_accuse_it(tutorial, name):
    diagnosis = report("diagnose", tutorial / "case.json", tutorial / name)
    assert diagnosis["checked"] and not diagnosis["findings"] and "suspicion" not in diagnosis


def test_xdmf_to_and_from_dolfinx_on_curved_cells(environment):
    tube = case("tube-linear-transient-fluid-transient-solid")
    listing = run("mesh", tube, "-o", "mesh.xdmf", "--region=fluid", "--order=2", "--cells=tet",
                  "--divisions=2,3,1,4").stdout
    tags = [re.search(rf"(\d+) +{name} ", listing)[1] for name in ("fluid", "interface")]
    theirs = json.loads(subprocess.run(
        [sys.executable, ROOT / "tests/cli/dolfinx_tube.py", tube, *tags], env=environment,
        check=True, stdout=subprocess.PIPE).stdout)
    # Straight cells would lack 2.5% of the volume.
    assert theirs["volume"] == pytest.approx(math.pi * 0.7**2, rel=1e-4)
    assert theirs["interface"] == pytest.approx(2 * math.pi * 0.7, rel=1e-4)
    ours = report("error", tube, "run.xdmf")["steps"][-1]["errors"]["fluid.velocity"]
    assert ours["l2"] == pytest.approx(theirs["l2"], rel=5e-5)
