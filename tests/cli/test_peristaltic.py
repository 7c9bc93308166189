"""The commands on the peristaltic family. tests/solution has its values and its formulas."""

import csv
import json
import math
from pathlib import Path

import pytest

import grids
from browser import opened
from program import BUILD, WITH_PROGRAM, case, refusal, report, run, sets
from results import exact

CHANNEL = case("channel-peristaltic")
needs_solve = pytest.mark.skipif(not (BUILD / "lib/fsi-analytic/mumps.so").exists(),
                                 reason="built without MUMPS")


def test_verify_passes_a_preset_with_fibres():
    assert "PASSED" in run("verify", case("tube-peristaltic-fibres")).stdout


def test_a_long_slow_wave_pumps_as_lubrication_theory_says():
    """Without a pressure rise, a channel of half-width h (1 + a sin) carries 3 a² c h / (2 + a²) in
    each half (Shapiro, Jaffrin and Weinberg, 1969). A thin, stiff wall just follows its outside.
    """
    facts = report("info", CHANNEL, *sets(
        geometry={"length": 200, "inner": 1, "outer": 1.1}, solid__shear_modulus=1e7,
        solid__transient=False, fluid__transient=False,
        peristaltic={"period": 100, "amplitude": 0.2}))
    assert facts["accuracy"] < 1e-8
    assert facts["mean_flow_rate"] == pytest.approx(2 * 3 * 0.2**2 * 2 / (2 + 0.2**2), rel=1e-3)


@needs_solve
@pytest.mark.parametrize("preset", ["channel-peristaltic-mooney-rivlin",
                                    "channel-peristaltic-carreau"])
def test_solve_has_order_3_and_every_constant_is_measured(preset):
    run("study", case(preset), *sets(time={"end": 0.15, "steps": 5}), "--order=2", "--time-order=2",
        "--part=half", "--divisions=8,2,2", "--run",
        "fsi-analytic solve {case} {mesh} --scheme bdf2 -o {out}", env=WITH_PROGRAM)
    factors = json.loads(Path("study/report.json").read_text())["factors"]
    materials = json.loads(case(preset).read_text())
    names = [f"{region}.constants.{name}" for region in ("fluid", "solid")
             for name in materials[region].get("constants", [])]
    assert len(names) >= 3
    for name in names:
        assert abs(factors[name]["value"] - 1) < factors[name]["uncertainty"] < 0.1, name


@pytest.mark.parametrize("preset, key, factor", [
    ("channel-peristaltic-mooney-rivlin", "solid.constants.kappa", 0.5),
    ("channel-peristaltic-carreau", "fluid.constants.relaxation", 0.6)])
def test_a_wrong_constant_is_named_with_its_factor(preset, key, factor):
    """The exact solution of another case stands for a solver with that constant."""
    region, _, name = key.split(".")
    value = factor * json.loads(case(preset).read_text())[region]["constants"][name]
    steps = sets(time={"end": 0.03, "steps": 6})
    grids.generate(case(preset), "--divisions=32,8,8", "--order=2", "--part=half")
    run("eval", case(preset), "mesh.vtu", "-o", "run", *steps, f"--set={key}={value}")
    diagnosis = report("diagnose", case(preset), "run", *steps, status=1)
    assert [finding["fault"] for finding in diagnosis["findings"]] == [key]
    assert diagnosis["factors"][key]["value"] == pytest.approx(factor, abs=0.01)


@pytest.mark.parametrize("tolerance", [1e-4, 1e-10])
def test_the_harmonics_hold_the_solution_to_their_tolerance(tolerance):
    grids.generate(CHANNEL, "--divisions=5,2,1", "--part=half")
    run("export", "harmonics", CHANNEL, "mesh.vtu", "--tolerance", tolerance)
    rows = list(csv.DictReader(Path("harmonics/fluid.csv").read_text().splitlines()))
    count = sum(key.startswith("pressure_cos") for key in rows[0])
    angle = 2 * math.pi * 0.37 / 1.25
    series = [float(row["pressure_mean"]) + sum(
        float(row[f"pressure_cos{n}"]) * math.cos(n * angle)
        + float(row[f"pressure_sin{n}"]) * math.sin(n * angle) for n in range(1, count + 1))
        for row in rows]
    points = [[float(row[axis]) for axis in "xyz"] for row in rows]
    pressure = exact(CHANNEL, "fluid", points, 0.37)["pressure"].ravel()
    assert 1e-4 * tolerance < abs(series - pressure).max() / abs(pressure).max() < tolerance
    assert "undeformed" in refusal("export", "harmonics", CHANNEL, "mesh.vtu", "--frame=current")


def test_plot_draws_it():
    run("plot", case("tube-peristaltic"), "-o", "plot.html")
    with opened("plot.html") as page:
        assert "what the wall pumps" in page.find_element("tag name", "body").text
