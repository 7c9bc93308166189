"""`study` with several commands side by side. `eval` stands in for each region's solver."""

import json
import re
import subprocess
import xml.etree.ElementTree as ElementTree
from pathlib import Path

import meshio
import numpy as np
import pytest

from program import DATA, WITH_PROGRAM, refusal
from test_study import SHORT, WAVE, is_alive, study

FLUID = "fsi-analytic eval {case} {fluid_mesh} -o {out}/fluid"
WALL = "fsi-analytic eval {case} {solid_mesh} -o {out}/wall"
WAITS = "sh -c 'echo $$ > new; mv new pid; echo waiting; exec sleep 60'"
FAILS = "until [ -e pid ]; do sleep 0.02; done; echo broken; exit 5"


def interface_nodes(level, region):
    x, y, _ = meshio.read(f"study/level-{level}/{region}_mesh.vtu").points.T
    return set(x[np.isclose(y, 0.5)].round(12))


def test_each_region_gets_its_own_mesh_and_each_command_its_log():
    assert "Verdict: PASSED" in study(f"echo one; {FLUID}", "--run", f"echo two; {WALL}")
    logs = [Path(f"study/level-2/output-{number}.log").read_text() for number in (1, 2)]
    assert [log.split()[0] for log in logs] == ["one", "two"]
    assert [len(interface_nodes(level, region)) - 1 for level in (1, 2, 3)
            for region in ("fluid", "solid")] == [4, 5, 8, 10, 16, 20]


def test_matching_meshes_share_the_interface_and_are_no_reason_to_reuse_others():
    study(FLUID, "--run", WALL)
    assert "reused" not in study(FLUID, "--run", WALL, "--matching", "--resume")
    assert interface_nodes(2, "fluid") == interface_nodes(2, "solid")


def test_several_results_are_joined_and_each_must_be_there():
    commands = [FLUID.replace("{out}/", ""), "--run", WALL.replace("{out}/", "")]
    assert "Verdict: PASSED" in study(*commands, "--result", "fluid", "--result", "wall")
    assert "no results at --result other" in study(
        *commands, "--result", "fluid", "--result", "other", "-o", "second", status=1)


def test_a_pair_that_leaves_one_region_is_refused():
    assert "solid.displacement" in study(FLUID, "--run", "true", status=2)


def test_one_failure_ends_the_other_command_and_shows_both_logs():
    output = study(WAITS, "--run", FAILS, status=1)
    assert "command 2 exited with status 5" in output
    assert "output-1.log ends with" in output and "waiting" in output and "broken" in output
    assert not is_alive("study/level-1/pid")


@pytest.mark.parametrize("commands, status", [((FLUID, WALL), 0), ((WAITS, FAILS), 5)])
def test_a_prepared_pair_runs_side_by_side_too(commands, status):
    arguments = [commands[0], "--run", commands[1], "--levels", 2]
    study(*arguments, "--prepare")
    for level in (1, 2):
        script = subprocess.run([f"study/level-{level}/run.sh"], env=WITH_PROGRAM, timeout=50)
        assert script.returncode == status
    output = study(*arguments, status=min(status, 1))
    assert "Running" not in output
    assert status == 0 or ("status 5" in output and not is_alive("study/level-1/pid"))


def test_each_level_gets_a_configuration_with_its_own_windows():
    study("true", "--precice", DATA / "precice/two-fluid-meshes.xml", "--prepare")
    for level in Path("study").glob("level-*"):
        steps = json.loads((level / "case.json").read_text())["time"]["steps"]
        text = re.sub(r"(</?[\w-]+):", r"\1-", (level / "precice-config.xml").read_text())
        root = ElementTree.fromstring(text)
        assert float(root.find(".//time-window-size").get("value")) == pytest.approx(0.2 / steps)
        assert int(root.find(".//max-time-windows").get("value")) == steps
        assert root.find(".//max-time") is None
        assert root.find("m2n-sockets").get("exchange-directory") == str(level.absolute())
    assert len(list(Path("study").glob("level-*"))) == 3


def test_a_missing_or_damaged_configuration_is_refused():
    assert "--precice FILE" in refusal("study", WAVE, *SHORT, "--run", "solver {precice}")
    Path("cut.xml").write_text("<precice-configuration><mesh")
    assert "cut.xml: line 1" in refusal("study", WAVE, *SHORT, "--run", "a", "--precice", "cut.xml")
