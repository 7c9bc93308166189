"""Runs the program under test, and reads what it writes."""

import csv
import json
import os
import subprocess
import sys
from pathlib import Path

# The tests run side by side, so a thread or a rank that spins while it waits takes another's core.
# `solve` sets OpenBLAS's number of threads by itself; the short timeout lets those sleep at once.
os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", OPENBLAS_THREAD_TIMEOUT="4",
                  OMPI_MCA_mpi_yield_when_idle="1")

ROOT = Path(__file__).resolve().parents[2]
DATA = ROOT / "tests" / "data"
BUILD = Path(os.environ.get("FSI_ANALYTIC_BUILD", ROOT / "build"))
PROGRAM = BUILD / "bin" / "fsi-analytic"
# For scripts that call the program by name.
WITH_PROGRAM = {**os.environ, "PATH": f"{PROGRAM.parent}{os.pathsep}{os.environ['PATH']}"}


def solver_environment(cache):
    """For a solver that uses our Python module, and compiles its forms into `cache`."""
    return {**WITH_PROGRAM, "PYTHON": sys.executable, "XDG_CACHE_HOME": str(cache),
            "DIJITSO_CACHE_DIR": str(cache / "dijitso"),
            "PYTHONPATH": str(BUILD / "lib" / "python3" / "dist-packages")}


def case(name):
    """A preset, or else one of the tests' own cases."""
    preset = ROOT / "cases" / f"{name}.json"
    return preset if preset.exists() else DATA / "cases" / f"{name}.json"


CHANNEL = case("channel-linear-transient-fluid-transient-solid")
TUBE = case("tube-neo-hookean-transient-fluid-transient-solid")
PERMUTATIONS = sorted(path.stem for path in ROOT.glob("cases/*-fluid-*-solid.json"))


def run(*arguments, status=0, launcher=(), **options):
    command = [*launcher, str(PROGRAM), *map(str, arguments)]
    result = subprocess.run(command, capture_output=True, text=True, timeout=600, **options)
    assert result.returncode == status, f"{command}\n{result.stdout}{result.stderr}"
    return result


def files_in(folder="."):
    return {str(path.relative_to(folder)): path.read_bytes()
            for path in Path(folder).rglob("*") if path.is_file()}


def refusal(*arguments):
    """The one message of a run that must refuse its input and leave every file as it was."""
    before = files_in()
    result = run(*arguments, status=2)
    assert result.stdout == ""
    assert files_in() == before
    messages = [line for line in result.stderr.splitlines() if not line.startswith("warning: ")]
    assert len(messages) == 1 and messages[0].startswith("error: "), result.stderr
    return messages[0]


def report(*arguments, status=0):
    """What a command writes with --json."""
    run(*arguments, "--json", "report.json", status=status)
    return json.loads(Path("report.json").read_text())


def sets(**keys):
    """sets(time__steps=4) is --set time.steps=4."""
    return [f"--set={key.replace('__', '.')}={json.dumps(value)}" for key, value in keys.items()]


def read_csv(path):
    with open(path, newline="") as file:
        return list(csv.DictReader(file))
