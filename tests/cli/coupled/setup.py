"""Couplings between `couple` and a participant, for the tests and for scripts/coupling-study.py."""

import functools
import json
import os
import re
import shlex
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

from program import PROGRAM, ROOT, solver_environment

EXAMPLE = ROOT / "examples/precice"
PARTICIPANT = [sys.executable, "-B", "-m", "coupled"]


@functools.cache
def find_library():
    """Returns $PRECICE_LIBRARY, or else the library that .ci/run installs, or else None."""
    prefix = subprocess.run([ROOT / "scripts/conda-prefix", "--if-installed", "precice=3"],
                            capture_output=True, text=True).stdout.strip()
    return os.environ.get("PRECICE_LIBRARY") or (f"{prefix}/lib/libprecice.so.3" if prefix else None)


def environment():
    variables = solver_environment(Path.cwd())
    # preCICE starts MPI, whose transports would otherwise listen on every network interface.
    return variables | {"PRECICE_LIBRARY": find_library() or "", "UCX_TLS": "self",
                        "UCX_NET_DEVICES": "lo", "FI_PROVIDER": "tcp", "FI_TCP_IFACE": "lo",
                        "PYTHONPATH": f"{variables['PYTHONPATH']}{os.pathsep}{ROOT}/tests/cli"}


@dataclass(frozen=True)
class Coupling:
    """The example's configuration with some changes, and the participant that is tested in it."""

    side: str = "fluid"
    preset: str = "channel-peristaltic"
    load: str = "Stress"
    motion: str = "Displacement"
    mapping: str = "rbf"
    constraint: str = ""  # That of the load; by default it is the right one.
    scheme: str = "serial-implicit"
    first: str = "Fluid"
    matching: bool = False
    shape: str = ""
    mistake: str = ""
    options: tuple = ()  # Of the participant
    couple_options: tuple = ()
    edits: tuple = ()  # Pairs of a pattern in the configuration and its replacement
    keys: tuple = ("time.end=0.25", "time.steps=8")
    divisions: str = "8,2,2"

    def configuration(self):
        text = (EXAMPLE / "precice-config.xml").read_text()
        constraint = self.constraint or ("conservative" if self.load == "Force" else "consistent")
        edits = [('"Stress"', f'"{self.load}"'), ('"Displacement"', f'"{self.motion}"'),
                 ('(direction="write".*)consistent', rf"\1{constraint}"),
                 ("serial-implicit", self.scheme),
                 ('dimensions="2"', f'dimensions="{3 if self.shape else 2}"')]
        if self.shape == "tube":
            edits.append((' y-dead="true"', ""))
        if self.mapping != "rbf":
            edits.append((r'(?s)<mapping:\S+ (.*?constraint="\w+").*?</mapping:\S+>',
                          rf"<mapping:{self.mapping} \1 />"))
        if self.first == "Solid":  # A serial scheme accelerates the data of the second.
            edits += [('first="Fluid" second="Solid"', 'first="Solid" second="Fluid"'),
                      (f'(<data name=|measure data=)"{self.motion}"', rf'\1"{self.load}"')]
        if self.scheme.endswith("explicit"):
            edits.append((r"(?s)<max-iterations.*</acceleration:\S+>", ""))
        for pattern, replacement in [*edits, *self.edits]:
            text, count = re.subn(pattern, replacement, text)
            assert count > 0, pattern
        return text

    def commands(self):
        """Returns those of the participant and of `couple`, with the placeholders of `study`."""
        own, other = ("fluid", "solid") if self.side == "fluid" else ("solid", "fluid")
        participant = [*PARTICIPANT, self.side, f"--load={self.load}", f"--motion={self.motion}",
                       *self.options, *(f"--{key}={getattr(self, key)}"
                                        for key in ("mistake", "shape") if getattr(self, key))]
        couple = [str(PROGRAM), "couple", "--play", other.title(), *self.couple_options]
        return [f"{shlex.join(participant)} {{case}} {{{own}_mesh}} {{precice}} {{out}}",
                f"{shlex.join(couple)} {{case}} {{precice}} --mesh {{{other}_mesh}} "
                "--json {out}/couple.json"]

    def call_study(self, *options, commands=None):
        Path("config.xml").write_text(self.configuration())
        arguments = [PROGRAM, "study", ROOT / f"cases/{self.preset}.json", "--precice=config.xml",
                     "--order=2", "--time-order=2", f"--divisions={self.divisions}",
                     "--part=" + ("quarter" if self.shape == "tube" else "half"),
                     *(f"--set={key}" for key in self.keys), *["--matching"] * self.matching,
                     *(f"--run={command}" for command in commands or self.commands()), *options]
        return subprocess.run(arguments, env=environment(), capture_output=True, text=True,
                              timeout=3600)

    def study(self, *options, commands=None):
        """Returns the report, with what was printed under "text"."""
        result = self.call_study(*options, commands=commands)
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
