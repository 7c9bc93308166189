"""`study`: its levels, its care for files and processes, and its verdict."""

import json
import os
import signal
import subprocess
import time
import xml.etree.ElementTree as ElementTree
from pathlib import Path

import pytest

from browser import opened
from program import PROGRAM, WITH_PROGRAM, case, refusal, run, sets

WAVE = case("channel-wave")
SHORT = [*sets(time={"end": 0.2, "steps": 2}), "--time-order", 2, "--divisions", "4,2,1"]
# The exact values at the nodes have the order of the cells.
STAND_IN = "echo ran >> {here}/calls; fsi-analytic eval {case} {mesh} -o {out}"


def study(command, *options, cases=(WAVE,), status=0):
    result = run("study", *cases, "--run", command, *SHORT, *options, status=status,
                 env=WITH_PROGRAM)
    return result.stdout + result.stderr


def calls():
    return len(Path("calls").read_text().split())


def is_alive(pid_file):
    status = Path(f"/proc/{int(Path(pid_file).read_text())}/stat")
    return status.exists() and status.read_text().split()[2] != "Z"


def reports():
    return [Path("study", name).read_text("utf-8")
            for name in ("report.html", "report.json", "junit.xml")]


def test_levels_run_again_unless_resumed_and_every_report_names_the_reused_ones():
    assert "Verdict: PASSED" in study(STAND_IN) and calls() == 3
    assert "reused" not in study(STAND_IN) and calls() == 6
    assert not any("reused level" in text for text in reports())
    verdict = study(STAND_IN, "--resume", "-q").split("Verdict")[1]
    assert "reused level-1, level-2, level-3" in verdict and calls() == 6
    assert all("level-1, level-2, level-3" in text for text in reports())
    study(STAND_IN, "--resume", "--levels", 4)
    assert calls() == 7
    study(STAND_IN + " -q", "--resume")
    assert calls() == 10
    study(STAND_IN + " -q", "--resume", *sets(fluid__viscosity=0.3))
    assert calls() == 13


def test_the_plan_comes_first_and_counts_the_cells():
    plan = study(STAND_IN).split("Running")[0]
    assert [line.split()[1:3] for line in plan.splitlines() if line.startswith("level-")] == [
        ["24", "2"], ["96", "4"], ["384", "8"]]


def test_results_below_out_are_found_and_unreadable_ones_stop_the_study_at_once():
    study(STAND_IN + "/1/Visualization")
    assert "no result files" in study("echo ran >> {here}/calls; touch {out}/log.txt", status=2)
    assert calls() == 4


def test_the_finished_levels_are_reported_when_one_fails():
    output = study("test {level} != 3 || exit; " + STAND_IN, status=1)
    assert "level-2  " in output and "Diagnosis of level-2" in output
    assert "Verdict: FAILED" in output
    assert "Diagnosis of level-1" in study("test {level} != 2 || exit; " + STAND_IN, status=1)


def test_a_second_study_cannot_take_the_folder():
    inner = f"fsi-analytic study '{WAVE}' -o {{here}}/study --run true 2> {{here}}/second; "
    study(inner + STAND_IN)
    assert "another run" in Path("second").read_text()


def test_earlier_reports_are_removed_only_from_the_folder_that_is_named():
    study(STAND_IN)
    run("study", WAVE, "-qo", "other", "--no-such-option", status=2)
    assert len(reports()) == 3
    run("study", WAVE, "-qo", "study", "--no-such-option", status=2)
    assert not list(Path("study").glob("*.json"))


def test_a_solver_that_ignores_its_mesh_is_told_so():
    assert "have the solver take {mesh}" in study(
        "fsi-analytic eval {case} ../level-1/mesh.vtu -o {out}", status=1)


def test_links_to_earlier_results_are_named_in_the_verdict():
    study(STAND_IN, "-o", "earlier")
    output = study("ln -s {here}/earlier/level-{level}/out/* {out}")
    assert "the files of level-1, level-2, level-3 are older" in output.split("Verdict")[1]


def test_a_solver_that_ignores_its_step_is_told_so():
    output = study("fsi-analytic eval {case} {mesh} -o {out} --set time.steps=2",
                   "--space-order", 3, status=1)
    assert "every level's results are 0.1 apart" in output and "written every" in output


def test_an_order_that_is_only_claimed_fails():
    assert "FAILED fluid.velocity" in study(STAND_IN, "--space-order", 3, status=1)


@pytest.mark.parametrize("command, words", [
    ("echo no licence; exit 3", "no licence"), ("true", "no results"),
    ("fsi-analytic eval {case} {mesh} -o {out}; kill -9 $$", "signal")])
def test_earlier_results_never_stand_in_for_a_failed_run(command, words):
    study(STAND_IN)
    assert words in study(command, status=1)
    assert not json.loads(Path("study/report.json").read_text())["passed"]
    assert "<error" in Path("study/junit.xml").read_text()
    assert "PASSED" not in study(command, status=1)


def test_results_outside_the_out_folder_must_be_new():
    elsewhere = ["--result", "mine/solution.pvd"]
    study("fsi-analytic eval {case} {mesh} -o mine", *elsewhere)
    assert "was there before" in study("true", *elsewhere, status=2)
    assert Path("study/level-1/mine/solution.pvd").exists()


def test_a_users_files_are_kept():
    study(STAND_IN)
    for name in ("notes.txt", "level-1/notes.txt", "level-1/out/notes.txt"):
        Path("study", name).write_text("mine")
    study(STAND_IN, "--rerun")
    assert len(list(Path("study").rglob("notes.txt"))) == 3
    Path("other/level-2").mkdir(parents=True)
    Path("other/level-2/case.json").write_text("mine")
    assert "not made by study" in refusal("study", WAVE, "--run", "true", "-o", "other")


def test_a_timeout_ends_all_that_the_command_started():
    output = study("echo working; sleep 60 & echo $! > {here}/pid; wait", "--timeout", 0.5,
                   status=1)
    assert "--timeout" in output and "working" in output and not is_alive("pid")


def test_an_interrupt_ends_the_solver():
    process = subprocess.Popen([PROGRAM, "study", WAVE, "--run",
                                "sleep 60 & echo $! > new; mv new {here}/pid; wait"])
    while not Path("pid").exists():
        assert process.poll() is None
        time.sleep(0.02)
    process.send_signal(signal.SIGINT)
    assert process.wait(timeout=30) == -signal.SIGINT and not is_alive("pid")


def test_jobs_run_side_by_side():
    meet = "touch ../here-{level}; until [ $(ls ../here-* | wc -l) = 3 ]; do sleep 0.1; done; "
    study(meet + STAND_IN, "--jobs", 3, "--timeout", 60)


def run_scripts():
    for script in Path("study").glob("*/run.sh"):
        subprocess.run([script], env=WITH_PROGRAM, capture_output=True)


def test_prepared_levels_are_judged_later_but_not_for_another_command():
    study(STAND_IN, "--prepare")
    assert not Path("calls").exists()
    run_scripts()
    assert "reused level-1, level-2, level-3" in study(STAND_IN) and calls() == 3
    assert "status 127" in study("no-such-solver", status=1)


@pytest.mark.parametrize("ending, words", [("exit 4", "exited with status 4"),
                                           ("kill -9 $PPID", "has not finished")])
def test_a_prepared_job_that_has_not_ended_well_does_not_pass(ending, words):
    study(f"{STAND_IN}; {ending}", "--prepare")
    run_scripts()
    assert words in study(f"{STAND_IN}; {ending}", status=1) and calls() == 3


def test_edited_files_are_never_overwritten():
    study(STAND_IN, "--prepare")
    script, level_case = Path("study/level-1/run.sh"), Path("study/level-2/case.json")
    script.write_text(script.read_text().replace("\n", "\n#SBATCH --time=10\n", 1))
    study(STAND_IN, "--prepare")
    run_scripts()
    assert "#SBATCH" in script.read_text() and "Verdict: PASSED" in study(STAND_IN)
    assert "run.sh has been edited" in study("true", "--prepare", status=2)
    level_case.write_text(level_case.read_text() + " ")
    assert "case.json has been edited" in study("true", status=2)
    assert "#SBATCH" in script.read_text() and level_case.read_text().endswith(" ")


@pytest.mark.parametrize("quote", ["", "'", '"'])
def test_paths_stay_text(quote):
    folder = Path("""a b 'c' "d" $(touch e) `touch f` $HOME * {dt}""")
    folder.mkdir()
    os.chdir(folder)
    Path("solver").write_text('#!/bin/sh\nfsi-analytic eval "$FSI_CASE" "$1" -o "$2"\n')
    Path("solver").chmod(0o755)
    study(f"./solver {quote}{{mesh}}{quote} {quote}{{out}}{quote}")
    assert not [*Path().rglob("e"), *Path().rglob("f")]


def test_several_cases_give_one_page():
    cases = [WAVE, case("channel-manufactured-neo-hookean"),
             case("channel-manufactured-small-strain")]
    study("case $FSI_CASE in *small*) echo '<b>no</b>'; exit 1;; esac; " + STAND_IN, cases=cases,
          status=1)
    report = json.loads(Path("study/report.json").read_text())
    assert [entry["passed"] for entry in report["cases"]] == [True, True, False]
    # The first term needs the wave, and the second the incompressible wall. Advection is still too
    # small to be measured at the end of these runs.
    assert {"solid.lame", "solid.volume.linearised"} <= set(report["covered"])
    assert "fluid.advection" not in report["covered"]
    tests = ElementTree.parse("study/junit.xml").iter("testcase")
    classes = {test.get("classname") for test in tests}
    assert classes == set(map(str, cases)) and "fluid.density" not in report["covered"]
    with opened("study/report.html") as page:
        table = page.find_element("tag name", "table").text
        assert table.count("PASSED") == 2 and table.count("FAILED") == 1
        assert "<b>no</b>" in page.find_element("tag name", "body").get_attribute("textContent")


@pytest.mark.parametrize("options, words", [
    (["--levels", 1], "at least 2"),
    (["--timeout", 0], "positive"), (["--mesh-format", "doc"], "--mesh-format")])
def test_bad_options_are_refused_before_anything_is_written(options, words):
    assert words in refusal("study", WAVE, *options)


def test_each_levels_case_states_its_number_of_steps():
    run("study", WAVE, *sets(time={"end": 0.3, "steps": 3}), "--time-order", 2, "--prepare")
    assert [json.loads(path.read_text())["time"] for path in sorted(Path().glob("*/*/case.json"))
            ] == [{"start": 0, "end": 0.3, "steps": steps} for steps in (3, 6, 12)]
