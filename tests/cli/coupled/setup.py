"""Couplings between `couple` and a participant, or between both participants."""

import functools
import json
import os
import re
import shlex
import subprocess
import sys
from dataclasses import dataclass, replace
from pathlib import Path

import pytest

from program import PROGRAM, ROOT, case, run, solver_environment

EXAMPLE = ROOT / "examples/precice"
PARTICIPANT = [sys.executable, "-B", "-m", "coupled"]


@functools.cache
def find_library():
    """Returns $PRECICE_LIBRARY, or the library that .ci/run installs, or else an empty text."""
    prefix = subprocess.run([ROOT / "scripts/conda-prefix", "--if-installed", "precice=3"],
                            capture_output=True, text=True).stdout.strip()
    return os.environ.get("PRECICE_LIBRARY") or (prefix and f"{prefix}/lib/libprecice.so.3")


needs_precice = pytest.mark.skipif(not find_library(), reason="preCICE is not installed")


def environment():
    variables = solver_environment(Path.cwd())
    return variables | {"PRECICE_LIBRARY": find_library(),
                        "PYTHONPATH": f"{variables['PYTHONPATH']}{os.pathsep}{ROOT}/tests/cli"}


@dataclass(frozen=True)
class Coupling:
    """The example's configuration with some changes, and the participant that is tested in it."""

    side: str = "fluid"  # Or "wall", or "pair" for both without `couple`
    preset: str = "channel-peristaltic"
    load: str = "Stress"
    motion: str = "Displacement"
    mapping: str = "rbf"
    constraint: str = ""  # That of the load; by default it is the right one.
    scheme: str = "serial-implicit"
    first: str = "Solid"
    matching: bool = False
    shape: str = ""
    mistake: str = ""
    options: tuple = ()  # Of the participant
    couple_options: tuple = ()
    edits: tuple = ()  # Pairs of a pattern in the configuration and its replacement
    keys: tuple = ("time.end=0.25", "time.steps=8")
    divisions: str = "8,2,2"
    checkpoints: bool = False  # Whether the configuration is the copy that tests them

    def configuration(self):
        text = (EXAMPLE / "precice-config.xml").read_text()
        constraint = self.constraint or ("conservative" if self.load == "Force" else "consistent")
        edits = [('"Stress"', f'"{self.load}"'), ('"Displacement"', f'"{self.motion}"'),
                 ('(direction="write".*)consistent', rf"\1{constraint}"),
                 ("serial-implicit", self.scheme),
                 ('dimensions="2"', f'dimensions="{3 if self.shape else 2}"')]
        if constraint == "conservative":  # A smoother basis would magnify the forces' rounding.
            edits.append(('(conservative.*\n.*)c6', r"\1c2"))
        if self.shape == "tube":
            edits.append((' y-dead="true"', ""))
        if self.mapping != "rbf":
            edits.append((r'(?s)<mapping:\S+ (.*?constraint="\w+").*?</mapping:\S+>',
                          rf"<mapping:{self.mapping} \1 />"))
        if self.first == "Fluid":  # A serial scheme accelerates the data of the second.
            edits += [('first="Solid" second="Fluid"', 'first="Fluid" second="Solid"'),
                      (f'(<data name=|measure data=)"{self.load}"', rf'\1"{self.motion}"')]
        if self.scheme.endswith("explicit"):
            edits.append((r"(?s)<max-iterations.*</acceleration:\S+>", ""))
        for pattern, replacement in [*edits, *self.edits]:
            text, count = re.subn(pattern, replacement, text)
            assert count > 0, pattern
        return text

    def commands(self):
        """Returns those of the participant and of `couple`, with the placeholders of `study`."""
        if self.side == "pair":
            return [replace(self, side=side).commands()[0] for side in ("fluid", "wall")]
        own, other = ("fluid", "solid") if self.side == "fluid" else ("solid", "fluid")
        participant = [*PARTICIPANT, self.side, f"--load={self.load}", f"--motion={self.motion}",
                       *self.options, *(f"--{key}={getattr(self, key)}"
                                        for key in ("mistake", "shape") if getattr(self, key))]
        couple = [str(PROGRAM), "couple", "--play", other.title(), *self.couple_options]
        return [f"{shlex.join(participant)} {{case}} {{{own}_mesh}} {{precice}} {{out}}",
                f"{shlex.join(couple)} {{case}} {{precice}} --mesh {{{other}_mesh}} "
                "--json {out}/couple.json"]

    def call_study(self, *options):
        Path("config.xml").write_text(self.configuration())
        if self.checkpoints:
            run("couple", case(self.preset), "config.xml", "--play=Solid", "--dry-run",
                "--checkpoints=copy.xml")
            Path("copy.xml").replace("config.xml")
        if self.shape == "tube":  # The participant's own files hold only a plane.
            options = (*options, "--result=out/couple.json")
        arguments = [PROGRAM, "study", case(self.preset), "--precice=config.xml",
                     "--order=2", "--time-order=2", f"--divisions={self.divisions}",
                     "--part=" + ("quarter" if self.shape == "tube" else "half"),
                     *(f"--set={key}" for key in self.keys), *["--matching"] * self.matching,
                     *(f"--run={command}" for command in self.commands()), *options]
        return subprocess.run(arguments, env=environment(), capture_output=True, text=True,
                              timeout=3600)

    def study(self, *options):
        """Returns the report, with what was printed under "text"."""
        result = self.call_study(*options)
        assert result.returncode in (0, 1), result.stdout + result.stderr
        return json.loads(Path("study/report.json").read_text()) | {
            "text": result.stdout + result.stderr}

    def run_once(self, level=1):
        """Runs one level of that study, and returns the report of `couple` likewise."""
        prepared = self.call_study("--prepare", f"--levels={max(level, 2)}")
        assert prepared.returncode == 0, prepared.stderr
        folder = Path(f"study/level-{level}")
        result = subprocess.run([folder / "run.sh"], env=environment(), timeout=3600)
        logs = [(folder / f"output-{number}.log").read_text() for number in (1, 2)]
        assert result.returncode == 0, "".join(logs)
        return json.loads((folder / "out/couple.json").read_text()) | {"text": logs[1]}
