"""`study` and its solver's processes, under signals and at a terminal."""

import os
import pty
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from program import PROGRAM, WITH_PROGRAM, case

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs /proc and setsid")

SOLVER = """sh -c 'echo $$ > new; mv new "$FSI_HERE/pid-$FSI_LEVEL"; exec sleep 60'"""


def study(command, *options):
    return [PROGRAM, "study", case("channel-wave"), "--time-order", "2", "--divisions", "4,2,1",
            "--levels", "2", "--run", command, *options]


def wait_until(condition):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def live_solvers():
    ids = [path.read_text().strip() for path in Path().glob("pid-*")]
    return [pid for pid in ids if Path("/proc", pid).exists()]


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_no_solver_outlives_a_signal_to_studys_group(number):
    process = subprocess.Popen(study(f"setsid {SOLVER} & wait", "--jobs", "2"),
                               start_new_session=True)
    wait_until(lambda: len(live_solvers()) == 2)
    os.killpg(process.pid, number)
    assert process.wait(timeout=30) == -number
    if number == signal.SIGKILL:
        wait_until(lambda: not live_solvers())
    assert not live_solvers()


def at_a_terminal(command):
    """The messages of a study that has a controlling terminal, at which nobody types."""
    ours, theirs = pty.openpty()
    with open(ours), open(theirs) as terminal:
        return subprocess.run(["setsid", "--ctty", "--wait", *study(command, "--timeout", "20")],
                              stdin=terminal, capture_output=True, text=True, timeout=60).stderr


@pytest.mark.parametrize("command", [
    "read word < /dev/tty", "stty -echo < /dev/tty", "timeout 60 head -1 /dev/tty; true"])
def test_a_command_that_asks_at_the_terminal_fails_and_says_so(command):
    assert "asked for input at the terminal" in at_a_terminal(command)


def test_a_command_may_write_to_the_terminal_and_be_paused():
    paused = "(sleep 1.5; kill -CONT $$) & kill -STOP $$"
    assert "status 7" in at_a_terminal(f"echo hello > /dev/tty && {{ {paused}; exit 7; }}")


def test_a_here_document_gets_the_path_and_runs_none_of_it():
    folder = Path("a $(touch RAN)").absolute()
    subprocess.run(study("cat > deck <<END\nmesh = {mesh}\nEND", "-o", folder), env=WITH_PROGRAM)
    assert (folder / "level-1/deck").read_text() == f"mesh = {folder}/level-1/mesh.vtu\n"
    assert not list(Path().rglob("RAN"))
