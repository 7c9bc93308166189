"""The diagnosis of a partitioned solver whose meshes do not match.

Here are the mistakes that the solver of tests/diagnosis cannot have. scripts/fault-study.py plants
them all.
"""

import json
import os
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from browser import opened
from pair.mistakes import MISTAKES, NAMED
from program import case, report, run, solver_environment

SOLVER = [sys.executable, "-B", "-m", "pair"]


@pytest.fixture(scope="module")
def environment(tmp_path_factory):
    variables = solver_environment(tmp_path_factory.mktemp("cache"))
    return variables | {"OPENBLAS_NUM_THREADS": "1", "PYTHONPATH": os.pathsep.join(
        [variables["PYTHONPATH"], str(Path(__file__).parent)])}


def write_case(mistake, **changes):
    run("init", mistake.preset, "-o", "case.json",
        *(f"--set={key}={value}" for key, value in (mistake.settings | changes).items()))


def study(mistake, environment, *options, tolerance=0.25, status=1):
    write_case(mistake)
    run("study", "case.json", "--space-order=3", "--time-order=2", "--tolerance", tolerance,
        "--run", " ".join([shlex.join(SOLVER), "{case} {out} --refine {refine}", *options]),
        env=environment, status=status)
    return json.loads(Path("study/report.json").read_text())


def assert_found_first(mistake, diagnosis):
    finding = diagnosis["findings"][0]
    assert finding["fault"] == mistake.fault
    if mistake.factor is not None:
        assert finding["factor"] == pytest.approx(mistake.factor, abs=0.1 * abs(mistake.factor - 1))
    if mistake.steps is not None:
        assert finding["steps"] == pytest.approx(mistake.steps, abs=0.1)


def test_every_name_has_a_mistake():
    terms = report("info", case("channel-manufactured"))["term_sizes"]
    assert set(terms) <= {mistake.fault for mistake in NAMED}


def test_the_right_pair_passes_and_its_factors_are_1(environment):
    result = study(MISTAKES["viscosity"], environment, status=0)
    assert result["diagnosis"] is None and len(result["factors"]) == 17
    for name, factor in result["factors"].items():
        assert abs(factor["value"] - 1) < factor["uncertainty"] < 0.02, name
    with opened("study/report.html") as page:
        assert len(page.find_elements("class name", "factor")) == 17


def test_a_factor_that_stays_fails_a_study_whose_orders_pass(environment):
    mistake = MISTAKES["solid-density"].resized(1.004)
    result = study(mistake, environment, mistake.option, tolerance=2.5)
    assert all(expectation["passed"] for expectation in result["expectations"])
    assert [name for name, factor in result["factors"].items() if factor["wrong"]] == [
        "solid.density"]
    factor = result["factors"]["solid.density"]
    assert abs(factor["value"] - 1.004) < factor["uncertainty"]


@pytest.mark.parametrize("name", ["euler-fluid", "upwinding", "nearest-neighbours"])
def test_a_study_tells_why_an_order_is_low(name, environment):
    mistake = MISTAKES[name]
    assert_found_first(mistake, study(mistake, environment, mistake.option)["diagnosis"])


def diagnose_one_run(mistake, environment):
    write_case(mistake, **{"time.steps": 3 * mistake.settings["time.steps"]})
    subprocess.run([*SOLVER, "case.json", "run", "--refine=2", mistake.option], env=environment,
                   check=True)
    return report("diagnose", "case.json", "run", status=1)


@pytest.mark.parametrize("name", [
    "mesh-flux", "scaled-kinematics", "explicit", "restart", "wall-at-rest", "total-for-increment",
    "first-order-velocity", "fluid-inlet-velocity", "initial-flow"])
def test_one_run_shows_a_large_mistake(name, environment):
    assert_found_first(MISTAKES[name], diagnose_one_run(MISTAKES[name], environment))


@pytest.mark.parametrize("name", ["springs", "growth"])
def test_a_mistake_without_a_name_gets_its_equation(name, environment):
    diagnosis = diagnose_one_run(MISTAKES[name], environment)
    assert diagnosis["findings"] == []
    assert diagnosis["unexplained"] == list(MISTAKES[name].equations)
