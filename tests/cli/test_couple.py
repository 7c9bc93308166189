"""`couple` in real couplings through preCICE, on loopback. long_couple.py has the slow ones."""

import json
import os
import signal
import subprocess
from dataclasses import replace
from pathlib import Path

import pytest

from coupled.setup import EXAMPLE, Coupling, environment, needs_precice
from program import DATA, PROGRAM, case, report
from test_study_processes import wait_until

pytestmark = needs_precice

WAVE = Coupling(preset="channel-wave")
FORCES = Coupling(load="Force")
WALL = Coupling(side="wall")


def faults(findings):
    return [finding["fault"] for finding in findings["findings"]]


def relative_error(run):
    [errors] = run["errors"].values()
    return errors["l2_relative"]


def test_a_right_fluid_passes_and_converge_takes_its_reports():
    study = replace(WAVE, load="Force").study()
    assert study["verdict"] == "passed", study["text"]
    runs = [f"study/level-{level}/out/couple.json" for level in (1, 2, 3)]
    again = report("converge", "study/level-3/case.json", *runs, "--expect=interface.traction=2")
    assert again["verdict"] == "passed"
    assert again["orders"]["interface.traction"] == study["orders"]["interface.traction"]
    assert again["factors"]["interface.traction"]["value"] == pytest.approx(1, abs=0.005)


def test_a_right_wall_passes():
    study = WALL.study()
    assert study["verdict"] == "passed", study["text"]
    assert study["orders"]["interface.displacement"]["fitted"] == pytest.approx(3, abs=0.15)
    assert study["factors"]["interface.traction"]["value"] == pytest.approx(1, abs=0.005)


def test_the_right_pair_passes():
    study = replace(WAVE, side="pair", matching=True, divisions="6,2,1",
                    keys=("time.end=0.125", "time.steps=3")).study()
    assert study["verdict"] == "passed", study["text"]


def test_a_study_names_a_factor_that_is_too_small_for_one_run():
    study = replace(WAVE, load="Force", options=("--depth=0.95",)).study()
    [finding] = study["diagnosis"]["findings"]
    assert study["verdict"] == "failed" and finding["fault"] == "interface.traction"
    assert finding["factor"] == pytest.approx(0.95, abs=0.002)


def test_a_walls_fields_show_how_it_applies_the_load():
    study = replace(WAVE, side="wall", load="Force", matching=True,
                    options=("--depth=2",)).study("--levels=2")
    [finding] = study["diagnosis"]["findings"]
    assert study["verdict"] == "failed" and finding["fault"] == "interface.traction"
    assert finding["factor"] == pytest.approx(0.5, rel=0.02) and "depth" in finding["text"]


@pytest.mark.parametrize("coupling, fault, factor, words", [
    (replace(FORCES, options=("--depth=0.1",)), "interface.traction", 0.1, "slab's depth of 0.1"),
    (Coupling(mistake="pressure-over-density", keys=("fluid.density=2.5", *Coupling.keys)),
     "interface.traction.pressure", 1 / 2.5, "divided by the density"),
    (Coupling(mistake="force-for-stress"), "interface.traction", 2.2 / 32, "forces for stresses"),
    (replace(FORCES, constraint="consistent"), "interface.traction", 11 / 8, "consistent mapping"),
    (replace(WALL, mapping="nearest-neighbor"), "interface.mapping", None, "nearest neighbours"),
    (replace(WALL, mistake="increment-for-total"), "interface.motion.increment", None, "Solid"),
    (replace(WALL, mistake="read-at-start"), "interface.lag", None, "the window's start"),
    (Coupling(mistake="read-at-start", checkpoints=True), "interface.lag", None, "Fluid"),
    (Coupling(mistake="lost-velocity", checkpoints=True), "run.checkpoint", None, "Fluid"),
    (replace(WALL, mistake="lost-velocity", checkpoints=True), "run.checkpoint", None, "Solid")],
    ids=lambda value: value if isinstance(value, str) and "." in value else "")
def test_one_run_names_a_mistake(coupling, fault, factor, words):
    run = coupling.run_once(level=2)
    assert faults(run)[:1] == [fault], run["text"]
    assert run["findings"][0].get("factor") == pytest.approx(factor, rel=0.06)
    assert words in run["findings"][0]["text"]


@pytest.mark.parametrize("coupling", [
    Coupling(motion="DisplacementDelta", scheme="parallel-implicit", checkpoints=True),
    replace(WALL, shape="slab", load="Force", matching=True, checkpoints=True,
            options=("--depth=0.2",), couple_options=("--depth=0.2",))], ids=["fluid", "wall"])
def test_right_checkpoints_give_the_same_answer_twice(coupling):
    run = coupling.run_once()
    assert faults(run) == [] and run["warnings"] == [] and run["repetition"] < 1e-6


def start(preset, configuration, played, *options):
    command = [PROGRAM, "couple", case(preset), configuration, "--play", played, *options]
    return subprocess.Popen(command, env=environment(), text=True, stdout=subprocess.PIPE,
                            stderr=subprocess.STDOUT)


def ended(process, status):
    output = process.communicate(timeout=100)[0]
    assert process.returncode == status, output
    return output


@pytest.mark.parametrize("name, preset", [
    ("two-fluid-meshes", "channel-manufactured"), ("two-fluid-meshes", "tube-peristaltic"),
    ("explicit-wall-first", "channel-neo-hookean-transient-fluid-transient-solid"),
    ("windows-of-the-first", "channel-wave"), ("multi-with-waveforms", "tube-aorta")])
def test_it_plays_both_sides_of_other_configurations(name, preset):
    """On the same vertices, each side must read what the other has written for that instant."""
    sides = {"Flow": "fluid", "Wall": "solid"}
    options = ["--divisions=" + ("4,1,1,2" if preset.startswith("tube") else "4,1,1")]
    if name == "windows-of-the-first":
        options += ["--load=force", "--motion=displacement"]
    processes = [start(preset, DATA / f"precice/{name}.xml", played, f"--region={region}",
                       f"--json={played}.json", *options) for played, region in sides.items()]
    for process, played in zip(processes, sides):
        ended(process, 0)
        run = json.loads(Path(f"{played}.json").read_text())
        assert relative_error(run) < 1e-9 and run["to"] == pytest.approx(0.2)


def children(process):
    return Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text().split()


def is_running(pid):
    status = Path(f"/proc/{pid}/stat")
    return status.exists() and status.read_text().split()[2] != "Z"


def addresses():
    """Those that preCICE has left for the other side. A file is renamed once it is written."""
    return [path.read_text().split()[0] for path in Path().glob("precice-run/*/*/*[!~]")]


def waiting_alone(*options):
    """Returns `couple` once it has left its address, and the id of the process with preCICE."""
    process = start("channel-wave", EXAMPLE / "precice-config.xml", "Solid", *options)
    wait_until(addresses)
    [helper] = children(process)
    return process, helper


def test_a_partner_that_never_comes_is_an_error_and_leaves_nothing():
    process, helper = waiting_alone("--timeout=3", "--json=report.json")
    assert "Fluid has not joined within 3 s" in ended(process, 1)
    assert not is_running(helper) and os.listdir() == []


def test_it_opens_only_the_couplings_port_and_takes_precice_with_it_when_killed():
    process, helper = waiting_alone()
    sockets = {os.readlink(link) for link in Path(f"/proc/{helper}/fd").iterdir()}
    rows = [line.split() for table in Path(f"/proc/{helper}/net").glob("[tu][cd]p*")
            for line in table.read_text().splitlines()[1:]]
    ports = [int(row[1].split(":")[1], 16) for row in rows if f"socket:[{row[9]}]" in sockets]
    process.kill()
    ended(process, -signal.SIGKILL)
    wait_until(lambda: not is_running(helper))
    assert [f"127.0.0.1:{port}" for port in ports] == addresses()


def test_the_death_of_precice_is_an_error():
    process, helper = waiting_alone()
    os.kill(int(helper), signal.SIGKILL)
    assert "broke off at its start" in ended(process, 1)


@pytest.mark.parametrize("mistake, options, words", [
    ("dies", (), "the coupling with Fluid broke off in window"),
    ("hangs", ("--timeout=5",), "Fluid has not answered for 5 s in window")])
def test_a_partner_that_dies_or_hangs_fails_the_study(mistake, options, words):
    study = Coupling(mistake=mistake, couple_options=options).call_study()
    assert study.returncode == 1 and words in study.stderr


def test_what_only_precice_finds_wrong_is_a_refusal_too():
    text = (EXAMPLE / "precice-config.xml").read_text()
    Path("config.xml").write_text(text.replace("support-radius", "radius"))
    output = ended(start("channel-wave", "config.xml", "Solid"), 2)
    assert "config.xml: preCICE refuses it" in output and "radius" in output
