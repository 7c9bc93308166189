"""A study of one solver on one case, and the means to run it and to judge it again."""

import json
import os
import shlex
import subprocess
import sys
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from . import ROOT
from .cases import Case

Report = dict[str, Any]
JUDGE = """#!/bin/sh
# Judges this study with the program $FSI, and solves only the levels that are not finished.
# The arguments go to `study`, but --json FILE makes a copy of its report.
here=$(cd "$(dirname "$0")" && pwd)
program=${{FSI:-{program}}}
export {environment}
json=
for argument; do
  shift
  if [ "$json" = - ]; then json=$argument
  elif [ "$argument" = --json ]; then json=-
  else set -- "$@" "$argument"
  fi
done
"$program" study "$here/case.json" -o "$here" --resume --threads 1 {options} "$@"
status=$?
[ -z "$json" ] || [ "$status" -gt 1 ] || cp "$here/report.json" "$json"
exit "$status"
"""


@dataclass
class Solver:
    """How `study` runs a solver. The command holds no path of the program, so that the levels
    which one build has solved are reused by another."""

    label: str
    command: str
    options: list[str]
    reading: list[str] = field(default_factory=list)  # The options that `diagnose` needs too
    result: str = "out"  # In a level's folder
    files: dict[str, str] = field(default_factory=dict)  # Written into the study's folder


@dataclass
class Trial:
    name: str
    case: Case
    solver: Solver
    mistake: Any = None  # A Mistake of tests/cli/pair, or None for a right solver

    def truth(self) -> str:
        if self.mistake is None:
            return "right\n"
        keys = ("fault", "factor", "steps", "equations", "synonyms", "size")
        values = {key: getattr(self.mistake, key) for key in keys}
        lines = [f"{key}: {value}" for key, value in values.items() if value not in (None, (), {})]
        return "\n".join(lines + [part.__doc__ for part in self.mistake.parts if part.__doc__]
                         ) + "\n"


class Runner:
    def __init__(self, program: Path, cache: Path) -> None:
        self.program = program
        modules = [program.parents[1] / "lib" / "python3" / "dist-packages", ROOT / "tests" / "cli"]
        self.environment = {
            "SOLVE": str(program), "PYTHON": sys.executable, "PROJECT": str(ROOT),
            "PYTHONPATH": os.pathsep.join(map(str, modules)), "PYTHONDONTWRITEBYTECODE": "1",
            "XDG_CACHE_HOME": str(cache), "OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}

    def prepare(self, trial: Trial, folder: Path) -> None:
        solver = trial.solver
        options = [*solver.options, *solver.reading, "--timeout=600", "--run", solver.command]
        if solver.result != "out":
            options += ["--result", solver.result]
        judge = JUDGE.format(
            program=shlex.quote(str(self.program)), options=shlex.join(options),
            environment=shlex.join(f"{key}={value}" for key, value in self.environment.items()))
        folder.mkdir(parents=True, exist_ok=True)
        for name, text in {"case.json": json.dumps(trial.case, indent=2), "judge": judge,
                           "truth": trial.truth(), **solver.files}.items():
            (folder / name).write_text(text)
        (folder / "judge").chmod(0o755)

    def report(self, command: list[Any], file: Path) -> Report | None:
        """None if the program wrote no report. Its output is kept beside the report."""
        file.unlink(missing_ok=True)
        with open(file.with_suffix(".txt"), "w", encoding="utf-8") as log:
            subprocess.run([*command, "--json", file], stdout=log, stderr=log,
                           env={**os.environ, "FSI": str(self.program)})
        return json.loads(file.read_bytes()) if file.exists() else None

    def study(self, trial: Trial, folder: Path) -> Report | None:
        """None if the study was refused, or if a level did not finish."""
        self.prepare(trial, folder)
        report = self.report([folder / "judge"], folder / "judged.json")
        case = report["cases"][0] if report else {}
        return case if len(case.get("runs", [])) >= 3 else None

    def single_runs(self, trial: Trial, folder: Path) -> list[Report | None]:
        """What `diagnose` says of each level alone."""
        return [self.report([self.program, "diagnose", level / "case.json",
                             level / trial.solver.result, "--threads=1", *trial.solver.reading],
                            folder / f"diagnosed-{level.name}.json")
                for level in sorted(folder.glob("level-[0-9]"))]
