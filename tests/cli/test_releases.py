"""What a release promised: its options, its stored files, its output's names and its headers.

The tests of f1b0749 come first. Those of each later release use what releases.py has recorded.
"""

import json
import re
import shutil
import subprocess
from pathlib import Path

import pytest

import grids
import releases
from oracle import Oracle
from program import BUILD, DATA, ROOT, report, run

RELEASE = DATA / "releases" / "f1b0749"
CASE = RELEASE / "case.json"
RECORDED = ["9db6054"]


def stored(name):
    return json.loads((RELEASE / name).read_text())


def is_same_number(new, old, rel, where):
    """The norms are right to 1e-4, and the largest error to a few percent; see docs/error.md.

    That is sampled, so it can only be too low. In the releases it was so by 12% on some linear
    cells, whose four Gauss points miss the middle.
    """
    if re.search(r"errors\..*\.max", where):
        return 0.95 * old - 1e-13 <= new <= old / 0.88 + 1e-13
    if re.search(r"errors\..*\.(l2|h1)|interpolation_error", where):
        rel = max(rel, 1e-4)
    return new == pytest.approx(old, rel=0.05 if ".max" in where else rel, abs=1e-13)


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
        assert new == old or is_same_number(new, old, 1e-8, where), (where, new, old)


@pytest.mark.parametrize("line", [
    pytest.param(line, id=f"{file.parent.name} {line.split(':')[0]}")
    for file in sorted(DATA.glob("releases/*/options.txt"))
    for line in file.read_text().splitlines()])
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


@pytest.fixture(params=RECORDED)
def release(request):
    """The folder of a recorded release. Its case is copied to the current folder."""
    folder = DATA / "releases" / request.param
    shutil.copy(folder / "case.json", ".")
    return folder


def recorded(release, name):
    return json.loads((release / f"{name}.json").read_text())


def assert_keeps(new, old, rel, where=""):
    """Every key, flag and name is still there, and every number is the same within `rel`.

    A name is a text without a space. Sentences may change, a list of texts may grow, and what was
    null may get a value. If `rel` is None, the numbers may change too.
    """
    if isinstance(old, dict):
        for key, value in old.items():
            assert key in new, f"{where}.{key}"
            assert_keeps(new[key], value, rel, f"{where}.{key}")
    elif isinstance(old, list) and all(isinstance(entry, str) for entry in old):
        assert isinstance(new, list), where
        assert all(entry in new for entry in old if " " not in entry), where
    elif isinstance(old, list):
        for i, pair in enumerate(zip(new, old, strict=True)):
            assert_keeps(*pair, rel, f"{where}[{i}]")
    elif isinstance(old, (str, bool)):
        assert type(new) is type(old) and (new == old or " " in str(old)), where
    elif old is not None:
        assert isinstance(new, (int, float)), where
        assert rel is None or is_same_number(new, old, rel, where), (where, new, old)


def test_every_preset_is_listed_and_unchanged(release):
    old = dict(map(json.loads, (release / "presets.jsonl").read_text().splitlines()))
    assert set(old) <= set(releases.presets())
    for name, content in old.items():
        assert_keeps(releases.preset(name), content, 0, name)


def test_info_and_error_give_the_recorded_numbers(release):
    """The terms' sizes were those of a whole period, which the case's times need not reach."""
    for name, new in releases.reports_on_exact_fields().items():
        old = recorded(release, name)
        if name == "info":
            assert_keeps(new["term_sizes"], old.pop("term_sizes"), None)
            assert set(old.pop("exercised")) <= {*new["exercised"], *new["untested"]}
        assert_keeps(new, old, 1e-8, name)


def test_verify_keeps_its_keys(release):
    """Its numbers are rounding errors."""
    assert_keeps(report("verify", "case.json"), recorded(release, "verify"), None)


def test_diagnose_finds_the_recorded_fault(release):
    """A factor is an estimate, which test_diagnose.py also holds to 2%."""
    assert_keeps(releases.report_on_a_fault(), recorded(release, "diagnose"), 0.02)


def test_recorded_reports_give_the_recorded_orders(release):
    for level in releases.LEVELS:
        shutil.copy(release / f"{level}.json", ".")
    assert_keeps(report(*releases.CONVERGE), recorded(release, "converge"), 1e-8)


@pytest.mark.skipif(not (BUILD / "lib/fsi-analytic/mumps.so").exists(),
                    reason="built without MUMPS")
def test_a_prepared_study_is_run_and_judged(release):
    """The errors depend a little on where Newton's method stops. Terms that these short runs do not
    measure were wrongly called covered.
    """
    releases.restore_prepared_study(release / "study")
    new, old = releases.run_and_judge_prepared_study(), recorded(release, "study")
    assert set(old.pop("covered")) <= {*new["covered"], *new["untested"]}
    assert_keeps(new, old, 1e-3)
