"""Where reports go, what they may replace, and who prints under a launcher."""

import json
import os
import pickle
from pathlib import Path

import pytest

import fsi_analytic
from program import CHANNEL, PROGRAM, TUBE, case, refusal, report, run, sets

MPIRUN = ["mpirun", "--allow-run-as-root", "--oversubscribe", "--quiet"]
KINDS = ["json", "junit", "html", "csv", "latex", "svg"]


@pytest.fixture
def runs():
    for n in (1, 2):
        run("mesh", CHANNEL, "-o", "mesh.vtu", "--divisions", "1,32,8", "--refine", n)
        run("eval", CHANNEL, "mesh.vtu", *sets(time__steps=2), "-o", f"run{n}", "--only=vtu")
    return ["run1", "run2"]


def test_a_report_never_replaces_a_mesh_a_case_or_points(runs):
    Path("points.csv").write_text("x,y\n0,0\n")
    Path("broken.json").write_text(CHANNEL.read_text()[:-5])
    Path("wide.json").write_text(CHANNEL.read_text(), encoding="utf-16")
    for victim in ("mesh.vtu", "run1/case.json", "run1/solution.pvd", "broken.json", "wide.json"):
        assert "would replace" in refusal("info", CHANNEL, "--json", victim)
        assert "would replace" in refusal("sample", CHANNEL, "points.csv", "-o", victim)
    assert "list of points" in refusal("converge", CHANNEL, *runs, "--csv", "points.csv")
    for _ in range(2):
        run("sample", CHANNEL, "points.csv", "-o", "values.csv")
    assert Path("values.csv").read_text() == run("sample", CHANNEL, "points.csv").stdout


def test_a_dash_is_standard_output(runs):
    result = run("converge", CHANNEL, *runs, "--json", "-")
    assert json.loads(result.stdout)["verdict"] == "nothing judged" and "Verdict" in result.stderr
    assert "two outputs" in refusal("converge", CHANNEL, *runs, "--json", "-", "--csv", "-")
    assert "./-" in refusal("eval", CHANNEL, "mesh.vtu", "-o", "-")
    assert not Path("-").exists()


@pytest.mark.parametrize("mistake", ["missing", "--no-such-option"])
def test_an_error_leaves_no_earlier_verdict_behind(runs, mistake):
    command = ["converge", CHANNEL, *runs, "--expect=fluid.velocity=2",
               *(f"--{kind}=out.{kind}" for kind in KINDS)]
    run(*command)
    run(*command, "--help")
    assert len(list(Path().glob("out.*"))) == len(KINDS)
    run(*command, mistake, status=2)
    assert list(Path().glob("out.*")) == []
    Path("out.html").write_text("My own notes")
    run(*command, mistake, status=2)
    assert Path("out.html").exists()


def test_ranks_share_one_job_or_are_refused(runs):
    first = [*MPIRUN, "-n", "1", PROGRAM, "error", CHANNEL, "run1", ":", "-n", "1"]
    result = run("error", CHANNEL, "run2", launcher=first, status=2)
    assert result.stdout == "" and result.stderr.count("different arguments") == 1
    under_pmix = [*MPIRUN, "-n", "2", "env", "-u", "OMPI_COMM_WORLD_RANK", "-u",
                  "OMPI_COMM_WORLD_SIZE"]
    assert run("error", CHANNEL, "run1", launcher=under_pmix).stdout == run(
        "error", CHANNEL, "run1").stdout


def test_a_command_that_is_not_parallel_prints_on_any_rank():
    assert run("info", CHANNEL, env={**os.environ, "PMI_RANK": "1", "PMI_SIZE": "2"}).stdout == run(
        "info", CHANNEL).stdout
    run("mesh", CHANNEL, "-o", "mesh.vtu", launcher=[*MPIRUN, "-n", "2"])
    assert os.listdir() == ["mesh.vtu"]


def test_a_tube_needs_the_whole_normal():
    Path("points.csv").write_text("x,y,z,normal_x,normal_y\n0,0,0,0,0\n")
    assert "normal_z" in refusal("sample", TUBE, "points.csv")


def test_help_marks_what_is_required():
    assert run("mesh", "--help").stdout.count("(required)") == 2


def test_a_region_pickles_with_its_conventions():
    solid = fsi_analytic.load(TUBE, stress_form="b").solid
    assert pickle.loads(pickle.dumps(solid.pressure))([0.8, 0, 0], 0.3) == solid.pressure(
        [0.8, 0, 0], 0.3)


def test_verify_claims_only_what_it_resolves():
    quiet_at_round_phases = {"period": 1,
                             "harmonics": [{"n": 50, "amplitude": 1, "phase": 1.5707963}]}
    assert report("verify", CHANNEL, *sets(pressure_gradient=quiet_at_round_phases))["passed"]
    for viscosity in (1e12, 1e-16):
        text = run("verify", case(TUBE.stem), *sets(fluid__viscosity=viscosity)).stdout
        assert text.splitlines()[-1].startswith("INCONCLUSIVE") and "PASSED" not in text
