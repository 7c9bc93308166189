"""`converge`: the kind of study, the gate, and the reports."""

import json
import xml.etree.ElementTree as ElementTree
from pathlib import Path

import pytest

import grids
import results
from program import CHANNEL, case, read_csv, refusal, report, run, sets

CASE = case("channel-neo-hookean-transient-fluid-transient-solid")
RUNS = ["run1", "run2", "run4"]
GATE = ["converge", CASE, *RUNS, "--expect", "fluid.velocity=3,solid.displacement=3",
        "--expect", "solid.pressure=3", "--expect", "fluid.velocity.h1=2"]


@pytest.fixture
def interpolants():
    for n in (1, 2, 4):
        run("mesh", CASE, "-o", "mesh.vtu", "--order", 2, "--divisions", "1,20,6", "--refine", n)
        run("eval", CASE, "mesh.vtu", *sets(time__steps=8), "-o", f"run{n}", "--only", "vtu")


def failed_gate():
    study = report(*GATE, status=1)
    assert not study["passed"]
    return ({check["quantity"] for check in study["expectations"] if not check["passed"]},
            "\n".join(study["notes"]))


def test_interpolants_pass_the_gate_from_series_or_from_reports(interpolants):
    study = report(*GATE, "--expect", "fluid.pressure=2")
    assert study["passed"] and study["study"] == "space"
    assert study["orders"]["fluid.pressure"]["exact"]
    for name in RUNS:
        run("error", CASE, f"{name}/solution.pvd", "--json", f"{name}.json")
    stored = [f"{name}.json" for name in reversed(RUNS)]
    assert report("converge", CASE, *stored)["orders"] == study["orders"]
    assert "another case" in refusal("converge", CHANNEL, *stored)
    assert "not measured" in refusal(*GATE, "--expect", "interface.traction=2")
    run(*GATE, "--expect", "solid.velocity=4", status=1)


def test_a_lag_of_one_step_fails_with_its_hint(interpolants):
    for name in RUNS:
        def lag(grid, region, number):
            if region == "solid":
                earlier = results.exact(CASE, region, grids.points(grid), (number - 1) * 0.128)
                grids.array(grid, "displacement")[:] = earlier["displacement"]

        results.edit(name, lag)
    failed, notes = failed_gate()
    assert failed == {"solid.displacement"}
    assert "solid.displacement lags by one time step (--shift solid.displacement=-1dt" in notes
    for shift in (-0.128, "solid.displacement=-1dt"):
        run("converge", CASE, *RUNS, "--shift", shift, "--expect", "solid.displacement=3")


def test_the_linear_pressure_in_a_neo_hookean_solid_fails(interpolants):
    def linear(grid, region, number):
        grids.array(grid, "pressure")[:] = results.exact(
            CASE, region, grids.points(grid), number * 0.128, "--set=solid.law=linear")["pressure"]

    for name in RUNS:
        results.edit(name, linear)
    failed, notes = failed_gate()
    assert failed == {"solid.pressure"} and "linear law" in notes


def test_nan_fails_the_study_without_any_expectation(interpolants):
    results.edit("run2", lambda grid, *_: grids.array(grid, "velocity").fill(float("nan")))
    assert "run2/fluid/fluid_0000.vtu" in run("converge", CASE, *RUNS, status=1).stdout


def test_refining_across_the_flow_alone_does_not_double_the_order():
    for n in (80, 160):
        run("mesh", CASE, "-o", "mesh.vtu", "--divisions", f"2,{n},{n}")
        run("eval", CASE, "mesh.vtu", *sets(time__steps=2), "-o", f"run{n}")
    study = report("converge", CASE, "run80", "run160")
    assert study["orders"]["fluid.velocity"]["fitted"] == pytest.approx(2, abs=0.1)


def made_up(h, dt, name=None):
    """A run whose error is h³ + dt, in the form that the first release writes."""
    path = Path(name or f"{h}-{dt}.json")
    path.write_text(json.dumps({"format_version": 1, "h": h, "dt": dt, "from": 0, "to": 1,
                                "errors": {"fluid.velocity": {"l2": h**3 + dt, "max": h}}}))
    return path


def test_against_chooses_the_size_of_the_orders():
    study = report("converge", CASE, *(made_up(h, h**3) for h in (0.4, 0.2, 0.1)), "--against=dt")
    assert study["orders"]["fluid.velocity"]["pairwise"] == pytest.approx([1, 1])


def test_names_stay_text_in_every_report():
    name = '=a,"b"<script>&_$%#.json'
    kinds = ["csv", "junit", "latex", "html", "svg"]
    run("converge", CASE, made_up(0.2, 1e-9, name), made_up(0.1, 1e-9), "--expect=fluid.velocity=4",
        *(f"--{kind}=out.{kind}" for kind in kinds), status=1)
    assert read_csv("out.csv")[0]["run"] == "'" + name
    suite = ElementTree.parse("out.junit").find("testsuite")
    assert suite.get("failures") == "1" and name in suite.find("system-out").text
    assert "order 3.00" in suite.find("testcase/failure").get("message")
    assert r"\&\_\$\%\#.json" in Path("out.latex").read_text("utf-8")
    assert r"$8.000 \times 10^{-3}$" in Path("out.latex").read_text("utf-8")
    page = Path("out.html").read_text("utf-8")
    assert "<script" not in page and "&lt;script&gt;" in page and "src=" not in page
    assert len(ElementTree.parse("out.svg").findall(".//{*}circle")) == 2
