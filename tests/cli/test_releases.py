"""What a release promised: its options, its stored files, its output's names and its headers."""

import json
import re
import subprocess
from pathlib import Path

import pytest

import grids
from oracle import Oracle
from program import BUILD, DATA, ROOT, report, run

RELEASE = DATA / "releases" / "f1b0749"
CASE = RELEASE / "case.json"


def stored(name):
    return json.loads((RELEASE / name).read_text())


def assert_holds_all_of(new, old, where=""):
    """Every key is still there, and every number is the same. Texts for people may change."""
    if isinstance(old, dict):
        for key, value in old.items():
            assert key in new, f"{where}.{key}"
            assert_holds_all_of(new[key], value, f"{where}.{key}")
    elif isinstance(old, list) and not all(isinstance(entry, str) for entry in old):
        for i, pair in enumerate(zip(new, old, strict=True)):
            assert_holds_all_of(*pair, f"{where}[{i}]")
    elif isinstance(old, (str, list)):
        assert type(new) is type(old), where
    else:
        assert new == pytest.approx(old, rel=1e-8, abs=1e-13), where


@pytest.mark.parametrize("line", (RELEASE / "options.txt").read_text().splitlines())
def test_every_option_and_choice_is_still_there(line):
    command, options = line.split(": ")
    words = set(re.split(r"[\s,|]+", run(*command.split(), "--help").stdout))
    assert set(options.split()) <= words


def test_a_stored_case_gives_the_same_files():
    run("mesh", CASE, "-o", "mesh.vtu", "--divisions", "1,20,4")
    run("eval", CASE, "mesh.vtu")
    assert_holds_all_of(json.loads(Path("output/case.json").read_text()), stored("case.json"))
    for name, columns in stored("output.json").items():
        path = Path("output", name)
        assert path.exists()
        if name.endswith(".csv"):
            assert path.read_text().splitlines()[0] == columns
        elif name.endswith(".vtu"):
            grid = grids.read(path)
            assert all(grid.GetPointData().HasArray(array) for array in columns.split(","))


def test_new_reports_hold_all_that_the_stored_ones_do():
    for name, refine in [("coarse", 4), ("fine", 8)]:
        run("mesh", CASE, "-o", "mesh.vtu", "--divisions", "1,20,4", "--refine", refine)
        run("eval", CASE, "mesh.vtu", "-o", name)
        new, old = report("error", CASE, name), stored(f"{name}.json")
        for each in (new, old):
            del each["errors"]["fluid.pressure"]  # It is exact, so its errors are rounding.
        assert_holds_all_of(new, old)
    assert_holds_all_of(report("info", CASE, "mesh.vtu"), stored("info.json"))


def test_stored_reports_give_the_same_study():
    study = report("converge", CASE, RELEASE / "coarse.json", RELEASE / "fine.json",
                   "--expect", "fluid.velocity=2")
    assert_holds_all_of(study, stored("study.json"))


@pytest.mark.parametrize("compiler, source", [("cc -std=c99", "program.c"),
                                              ("c++ -std=c++20", "program.cpp")])
def test_programs_written_against_its_headers(compiler, source):
    library = BUILD / "lib"
    subprocess.run([*compiler.split(), "-Wall", "-Werror", RELEASE / source, f"-I{ROOT}/include",
                    f"-L{library}", f"-Wl,-rpath,{library}", "-lfsi_analytic"], check=True)
    printed = subprocess.run(["./a.out", CASE], check=True, capture_output=True, text=True).stdout
    oracle = Oracle(stored("case.json"))
    fluid, solid = oracle.fields("fluid", 0.2, 0.5, 0.3), oracle.fields("solid", 1.1, 0.5, 0.3)
    expected = [*(fluid[name] for name in ("velocity", "displacement", "pressure", "acceleration",
                                           "slope")),
                *(solid[name] for name in ("slope", "stress_ra", "stress_ar"))]
    assert list(map(float, printed.split())) == pytest.approx(list(map(float, expected)), abs=1e-13)
