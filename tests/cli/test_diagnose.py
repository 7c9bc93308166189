"""`diagnose` and `study` on real solvers, through files.

tests/diagnosis has a case for each fault, and test_pair.py has those of a partitioned solver.
"""

import json
import shlex
import sys
from pathlib import Path

import numpy as np
import pytest

import grids
import planted
from browser import opened
from program import BUILD, WITH_PROGRAM, case, report, run, sets, solver_environment
from results import edit

MANUFACTURED = case(planted.PRESET)
SHORT = sets(time={"end": 0.5, "steps": 15})
PEAK = sets(time={"start": 0.38, "end": 0.5, "steps": 4})  # The bulge is largest at 0.5.
needs_solve = pytest.mark.skipif(not (BUILD / "lib/fsi-analytic/mumps.so").exists(),
                                 reason="built without MUMPS")


@pytest.fixture(scope="module")
def environment(tmp_path_factory):
    return solver_environment(tmp_path_factory.mktemp("cache"))


def is_silent(diagnosis):
    return not diagnosis["findings"] and not diagnosis["unexplained"] and (
        "suspicion" not in diagnosis)


def study_example(changes, environment, *options, source=planted.PRESET, status=0):
    planted.plant("ale.py", changes)
    return run("study", case(source), *PEAK, "--space-order", 3, "--time-order", 2, "--run",
               shlex.quote(sys.executable) + " ./ale.py {case} {out} --refine {refine}",
               *options, env=environment, status=status).stdout


def test_the_example_passes_and_is_not_accused(environment):
    assert "Verdict: PASSED" in study_example([], environment)
    for level in Path("study").glob("level-*"):
        diagnosis = report("diagnose", level / "case.json", level / "out")
        assert is_silent(diagnosis) and not diagnosis["not_checked"]


def test_the_example_passes_the_peristaltic_case(environment):
    assert "Verdict: PASSED" in study_example(
        [], environment, *sets(time={"end": 0.15, "steps": 5}), source="channel-peristaltic")


def test_study_fails_a_solver_without_advection_and_says_so(environment):
    words = "advection term seems to be missing"
    changes = planted.FAULTS["no-advection"][2]
    assert words in study_example(changes, environment, "--levels", 2, status=1)
    assert words in Path("study/junit.xml").read_text()
    study = json.loads(Path("study/report.json").read_text())
    assert planted.is_named(study["diagnosis"]["findings"][0], "no-advection")
    with opened("study/report.html") as page:
        assert words in page.find_element("tag name", "body").text


def test_wrong_boundary_data_are_traced_to_their_boundary(environment):
    output = study_example(planted.WRONG_OUTLET, environment, status=1)
    assert "_outlet]" in output and "_inlet" not in output


@needs_solve
@pytest.mark.parametrize("preset", [planted.PRESET, "channel-wave"])
def test_study_passes_our_own_solver(preset):
    run("study", case(preset), *PEAK, "--order", 2, "--time-order", 2, "--part", "half", "--run",
        "fsi-analytic solve {case} {mesh} --scheme bdf2 -o {out}", env=WITH_PROGRAM)


@needs_solve
@pytest.mark.parametrize("scheme", ["euler", "bdf2"])
@pytest.mark.parametrize("preset, divisions", [
    ("channel-neo-hookean-transient-fluid-transient-solid", "2,8,3"), ("channel-wave", "4,2,1"),
    ("channel-manufactured-neo-hookean", "8,2,1"), ("tube-wave-free", "2,1,1,2")])
def test_right_runs_on_coarse_meshes_get_no_finding(preset, divisions, scheme):
    run("solve", case(preset), *SHORT, "--scheme", scheme, "--divisions", divisions, "-o", "run")
    diagnosis = report("diagnose", "run/case.json", "run")
    assert is_silent(diagnosis) and not diagnosis["not_checked"]


def evaluate(source, *changes, mesh=()):
    """The exact solution of another case stands for a solver with those parameters."""
    grids.generate(source, "--divisions", "16,4,3", "--order", 2, *mesh)
    run("eval", source, "mesh.vtu", "-o", "run", *changes)


@pytest.mark.parametrize("change, fault, factor", [
    (sets(fluid__viscosity=0.3), "fluid.viscosity", 1.5),
    (sets(solid__shear_modulus=26), "solid.modulus", 2.6)])
def test_a_wave_shows_a_wrong_parameter(change, fault, factor):
    evaluate(case("channel-wave"), *change)
    finding = report("diagnose", case("channel-wave"), "run", status=1)["findings"][0]
    assert finding["fault"] == fault and finding["factor"] == pytest.approx(factor, rel=0.02)


def test_a_wall_alone_is_not_explained_by_removing_its_only_term():
    static = sets(solid__transient=False)
    evaluate(case("channel-wave"), *static, *sets(solid__poisson_ratio=0.2),
             mesh=["--region=solid"])
    diagnosis = report("diagnose", case("channel-wave"), "run", *static, status=1)
    assert diagnosis["findings"][0]["fault"] == "solid.lame"
    assert diagnosis["findings"][0]["factor"] == pytest.approx((0.4 / 0.6) / (0.6 / 0.4), rel=0.02)


def test_it_says_what_it_could_not_check():
    evaluate(MANUFACTURED)
    edit("run", lambda grid, *_: grid.GetPointData().RemoveArray("pressure"))
    diagnosis = report("diagnose", MANUFACTURED, "run")
    assert is_silent(diagnosis) and diagnosis["checked"] == [
        "fluid.continuity", "solid.momentum", "solid.kinematics", "interface.motion", "interface"]
    assert "no fluid.pressure" in diagnosis["not_checked"][0]


@pytest.mark.parametrize("mode", [0, 1, 2])
def test_a_swirl_that_varies_around_a_tube_breaks_its_equations(mode):
    source, steps = case("tube-wave"), sets(time={"end": 0.06, "steps": 6})
    grids.generate(source, "--divisions", "6,2,1,4", "--order", 2, "--region", "fluid")
    run("eval", source, "mesh.vtu", "-o", "run", *steps)
    assert is_silent(report("diagnose", source, "run/fluid", *steps))

    def add_swirl(grid, region, step):
        if region == "fluid":
            x, y, z = grids.points(grid).T
            velocity = grids.array(grid, "velocity")
            size = 2 * step * abs(velocity).max() * (0.25 - x**2 - y**2)
            size *= np.sin(np.pi * z / z.max()) * (((x + 1j * y) / 0.5)**mode).real
            velocity[:, 0] -= size * y
            velocity[:, 1] += size * x

    edit("run", add_swirl)
    diagnosis = report("diagnose", source, "run/fluid", *steps, status=1)
    assert diagnosis["findings"] == [] and diagnosis["unexplained"]


def deform(grid, *_):
    grids.set_points(grid, grids.points(grid) + grids.array(grid, "displacement"))


@needs_solve
@pytest.mark.parametrize("form", ["deformed", "every third step", "part of the fluid", "tube"])
def test_results_in_other_forms_show_the_fault(form):
    """The solver's fluid has twice the viscosity that the case has."""
    source = case("tube-wave" if form == "tube" else "channel-wave")
    mesh = ["--divisions", "6,2,2,2" if form == "tube" else "16,4,2"]
    steps = sets(time={"end": 0.6, "steps": 30})
    if form == "deformed":
        source = case("channel-neo-hookean-transient-fluid-transient-solid")
        mesh = ["--divisions", "2,16,4", "--part", "half"]
    viscosity = json.loads(source.read_text())["fluid"]["viscosity"]
    run("solve", source, *mesh, *steps, *sets(fluid__viscosity=2 * viscosity), "--scheme", "bdf2",
        "-o", "run")
    files, options = ["run"], []
    if form == "deformed":
        edit("run", lambda grid, region, _: region == "interface" or deform(grid))
        files, options = ["run/fluid", "run/solid"], ["--frame", "current"]
    if form == "every third step":
        files, options = [*Path("run").glob("[fs]*/*.vtu")], ["--dt", 0.02]
        files = [path for path in files if int(path.stem[-4:]) % 3 == 0]
    if form == "part of the fluid":
        edit("run", lambda grid, region, _: region != "fluid" or grid.DeepCopy(
            grids.select(grid, grids.centres(grid)[:, 0] < 1.25)))
        files = ["run/fluid"]
    finding = report("diagnose", source, *files, *steps, *options, status=1)["findings"][0]
    assert finding["fault"] == "fluid.viscosity" and finding["factor"] == pytest.approx(2, rel=0.05)
