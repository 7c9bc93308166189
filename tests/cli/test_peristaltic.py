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
CARREAU = "channel-peristaltic-carreau"
needs_solve = pytest.mark.skipif(not (BUILD / "lib/fsi-analytic/mumps.so").exists(),
                                 reason="built without MUMPS")


def test_verify_passes_a_preset_with_fibres():
    assert "PASSED" in run("verify", case("tube-peristaltic-fibres")).stdout


def test_verify_allows_for_the_rounding_of_a_formula_at_small_strain():
    assert "FAILED" not in run("verify", case("tube-peristaltic-fibres"),
                               *sets(peristaltic__amplitude=2e-5)).stdout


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


def diagnose_other_case(preset, changes, *shared, status=1):
    """The exact solution of another case stands for a solver with those constants."""
    shared = [*shared, *sets(time={"end": 0.03, "steps": 6})]
    grids.generate(case(preset), "--divisions=32,8,8", "--order=2", "--part=half")
    run("eval", case(preset), "mesh.vtu", "-o", "run", *shared, *changes)
    return report("diagnose", case(preset), "run", *shared, status=status)


@pytest.mark.parametrize("preset, key, value, factor", [
    ("channel-peristaltic-mooney-rivlin", "solid.constants.kappa", 16.5, 0.5),
    (CARREAU, "fluid.constants.relaxation", 0.42, 0.6)])
def test_a_wrong_constant_is_named_with_its_factor(preset, key, value, factor):
    diagnosis = diagnose_other_case(preset, [f"--set={key}={value}"])
    assert [finding["fault"] for finding in diagnosis["findings"]] == [key]
    assert diagnosis["factors"][key]["value"] == pytest.approx(factor, abs=0.01)


def test_a_factor_on_the_whole_law_is_not_put_on_its_constants():
    factors = diagnose_other_case(
        CARREAU, sets(fluid__constants__mu_0=0.44, fluid__constants__mu_inf=0.077))["factors"]
    assert [name for name, factor in factors.items() if factor["wrong"]] == ["fluid.viscosity"]
    assert factors["fluid.constants.n"]["value"] == pytest.approx(1, abs=0.02)


def test_a_constant_far_from_its_value_is_given_no_factor():
    findings = diagnose_other_case(CARREAU, sets(fluid__constants__relaxation=0.1))["findings"]
    finding, = [each for each in findings if each["fault"] == "fluid.constants.relaxation"]
    assert "factor" not in finding and "less than 0.25" in finding["text"]


def test_a_constant_that_hardly_acts_is_not_covered():
    diagnosis = diagnose_other_case(CARREAU, [], *sets(peristaltic__amplitude=1e-4), status=0)
    assert "fluid.constants.n" in diagnosis["untested"]
    assert "fluid.constants.mu_0" not in diagnosis["untested"]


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
