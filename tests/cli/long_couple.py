"""Whole studies through preCICE, of right participants and of mistakes. They give the figures of
docs/couple.md. CI does not run them; scripts/coupling-study does.
"""

import os
import re
import subprocess
from dataclasses import replace
from pathlib import Path

import pytest

from coupled.setup import Coupling, environment
from program import BUILD, ROOT

FLUID, WALL, PAIR = (Coupling(side=side) for side in ("fluid", "wall", "pair"))
TUBE = {"preset": "tube-wave", "shape": "tube"}
SHORT = ("time.end=0.125", "time.steps=4")


def study_of(coupling, *options):
    """Runs it, and prints its orders and findings."""
    study = coupling.study(*options)
    orders = (f"{name} {order['pairwise'][-1]:.2f}" for name, order in study["orders"].items())
    print(f"\n{study['verdict']}: {', '.join(orders)}")
    for finding in findings(study):
        print(finding["text"])
    return study


def findings(study):
    return (study["diagnosis"] or {}).get("findings", [])


def trials(couplings):
    return pytest.mark.parametrize("trial", couplings.values(), ids=couplings)


@trials({
    **{f"{side.side} {preset} {load}": replace(side, preset=preset, load=load,
                                               matching=side is WALL and load == "Force")
       for side in (FLUID, WALL) for preset in ("channel-wave", "channel-peristaltic")
       for load in ("Stress", "Force")},
    "fluid in a tube": replace(FLUID, load="Force", divisions="6,2,1,2", **TUBE),
    "wall in a tube": replace(WALL, divisions="6,1,1,2", matching=True, **TUBE),
    "fluid with increments": replace(FLUID, motion="DisplacementDelta", scheme="parallel-implicit"),
    "wall with increments": replace(WALL, motion="DisplacementDelta", first="Fluid"),
    "wall that subcycles": replace(WALL, options=("--substeps=2",)),
    "pair with stress": replace(PAIR, matching=True, keys=SHORT),
    "pair with forces": replace(PAIR, preset="channel-wave", load="Force", matching=True)})
def test_a_right_participant_passes(trial):
    study = study_of(trial)
    assert study["verdict"] == "passed" and findings(study) == [], study["text"]


@trials({
    "depth in the fluid": (replace(FLUID, load="Force", options=("--depth=0.1",)),
                           "interface.traction", "depth of 0.1"),
    "depth in the wall": (replace(WALL, load="Force", matching=True, options=("--depth=2",)),
                          "interface.traction", "its factor is 0.5 "),
    "pressure over density": (replace(FLUID, mistake="pressure-over-density"),
                              "interface.traction.pressure", "factor 0.77"),
    "force for stress in the fluid": (replace(FLUID, mistake="force-for-stress"),
                                      "interface.traction", "these are forces for stresses"),
    "force for stress in the wall": (
        replace(WALL, preset="channel-wave", mistake="force-for-stress"),
        "interface.traction", "forces taken for stresses"),
    **{f"consistent forces for the {side.side}": (
        replace(side, load="Force", constraint="consistent"),
        "interface.traction", "Force holds forces and has a consistent") for side in (FLUID, WALL)},
    **{f"nearest neighbours for the {side.side}": (
        replace(side, mapping="nearest-neighbor"),
        "interface.mapping", "nearest neighbours") for side in (FLUID, WALL)},
    "increment for total in the fluid": (
        replace(FLUID, motion="DisplacementDelta", mistake="increment-as-total"),
        "interface.motion.increment", "The fluid"),
    "increment for total in the wall": (replace(WALL, mistake="increment-for-total"),
                                        "interface.motion.increment", "Solid"),
    "fluid reads at the start": (replace(FLUID, mistake="read-at-start"),
                                 "interface.lag", "lag by 1.0"),
    "fluid reads in the middle": (replace(FLUID, mistake="read-in-middle"),
                                  "interface.lag", "lag by 0.5"),
    "wall reads at the start": (replace(WALL, mistake="read-at-start"),
                                "interface.lag", "The load on the wall"),
    "fluid loses its time": (replace(FLUID, mistake="lost-time", checkpoints=True),
                             "run.checkpoint", "Fluid"),
    "wall loses its velocity": (replace(WALL, mistake="lost-velocity", checkpoints=True),
                                "run.checkpoint", "Solid")})
def test_a_mistake_fails_and_is_named(trial):
    coupling, fault, words = trial
    study = study_of(coupling)
    assert study["verdict"] == "failed", study["text"]
    assert findings(study)[0]["fault"] == fault and words in findings(study)[0]["text"]


def test_a_fluid_that_ignores_what_it_reads_is_told_so():
    study = study_of(replace(FLUID, mistake="own-exact-data", checkpoints=True))
    assert "does not depend on our Displacement" in study["text"]


@trials({
    "wall, nearest-projection": (replace(WALL, mapping="nearest-projection"), 2),
    "wall, mapped forces": (replace(WALL, load="Force"), 1)})
def test_a_mapping_limits_the_order_and_the_diagnosis_says_so(trial):
    coupling, order = trial
    study = study_of(coupling)
    assert study["orders"]["interface.displacement"]["fitted"] == pytest.approx(order, abs=0.15)
    assert study["verdict"] == "failed" and "--matching" in study["text"]


def test_a_pair_on_different_meshes_keeps_second_order():
    assert study_of(replace(PAIR, keys=SHORT), "--expect=fluid.velocity=2",
                    "--expect=solid.displacement=2")["verdict"] == "passed"


def test_the_tutorial_prints_what_it_shows():
    page = (ROOT / "docs/precice.md").read_text(encoding="utf-8")
    lines = "".join(re.findall(r"(?sm)^```console\n(.*?)^```", page)).replace("\\\n", "")
    commands = [line.removeprefix("$ ") for line in lines.splitlines() if line.startswith("$ ")]
    shown = [line for line in lines.splitlines() if not line.startswith(("$ ", "..."))]
    for name, target in (("examples", ROOT / "examples"), ("build", BUILD)):
        Path(name).symlink_to(target)
    result = subprocess.run(["sh", "-c", "\n".join(commands)], env=environment(), text=True,
                            stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    printed = iter(result.stdout.replace(os.getcwd(), "...").splitlines())
    assert [line for line in shown if line not in printed] == [], result.stdout
