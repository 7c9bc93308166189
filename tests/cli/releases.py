"""The calls whose output a release promises to keep, and a script that records them.

To record a release, name its build and a new folder:

    FSI_ANALYTIC_BUILD=BUILD python3 tests/cli/releases.py tests/data/releases/COMMIT
"""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from program import WITH_PROGRAM, report, run, sets

# This stands for the folder in which `study` was called, in each stored run.sh.
MARKER = "/FOLDER_OF_THE_CALL"
LEVELS = ["level-1", "level-2", "level-3"]
STUDY = ["study", "case.json", "--order=2", "--time-order=2", "--part=half"]
CONVERGE = ["converge", "case.json", *(f"{level}.json" for level in LEVELS), "--strict",
            "--expect=fluid.velocity=3,solid.displacement=3"]


def presets():
    return [line.split()[0] for line in run("init", "--list").stdout.split("\n\n")[0].splitlines()]


def preset(name):
    run("init", name, "--force", "-o", "preset.json")
    return json.loads(Path("preset.json").read_text())


def reports_on_exact_fields():
    """Returns the reports of `info` and `error`, whose numbers depend on no solver."""
    run("mesh", "case.json", "-o", "mesh.vtu", "--order=2", "--divisions=8,2,1")
    run("eval", "case.json", "mesh.vtu", "-o", "exact")
    return {"info": report("info", "case.json", "mesh.vtu"),
            "error": report("error", "case.json", "exact")}


def report_on_a_fault():
    """The exact solution of another case stands for a solver whose viscosity is too large."""
    run("init", "channel-wave", "-o", "wave.json")
    run("mesh", "wave.json", "-o", "wave.vtu", "--order=2", "--divisions=16,4,3")
    run("eval", "wave.json", "wave.vtu", "-o", "viscous", *sets(fluid__viscosity=0.3))
    return report("diagnose", "wave.json", "viscous", status=1)


def run_and_judge_prepared_study():
    for level in LEVELS:
        subprocess.run([f"study/{level}/run.sh"], env=WITH_PROGRAM, check=True,
                       stdout=subprocess.DEVNULL)
    run(*STUDY)
    return json.loads(Path("study/report.json").read_text())


def restore_prepared_study(stored):
    """Copies it to ./study, as if the release had prepared it there.

    Git keeps neither empty folders nor the times of files, and a level's record holds the size and
    the time of each file. The times are those of libstdc++, whose clock starts in the year 2174.
    """
    clock_start = 6_437_664_000 * 10**9
    for level in shutil.copytree(stored, Path("study")).iterdir():
        (level / "out").mkdir(exist_ok=True)
        script, record = level / "run.sh", level / ".fsi-analytic-level.json"
        script.write_text(script.read_text().replace(MARKER, shlex.quote(os.getcwd())))
        record.write_text(re.sub(r'(?<="run.sh": ")\d+', str(script.stat().st_size),
                                 record.read_text()))
        for name, signature in json.loads(record.read_text())["before"].items():
            os.utime(level / name, ns=(clock_start + int(signature.split()[1]),) * 2)


def option_lines(command=()):
    """Yields a line for this command and each below it, with the options and their choices."""
    text = run(*command, "--help").stdout
    listed, _, subcommands = text.partition("\nSubcommands:\n")
    words = []
    for entry in re.findall(r"(?m)^  (\S+(?: \S+)?)", listed.split("\nExample:")[0]):
        words += [word for word in re.split("[ ,|]", entry)
                  if word.startswith("-") or ("|" in entry and word)]
    yield f"{' '.join(command)}: {' '.join(words)}\n"
    for name in re.findall(r"(?m)^  (\S+)", subcommands.split("\n\n")[0]):
        yield from option_lines((*command, name))


def record(folder):
    def store(name, content):
        (folder / f"{name}.json").write_text(json.dumps(content, separators=(",", ":")) + "\n")

    folder.mkdir()
    (folder / "options.txt").write_text("".join(option_lines()))
    (folder / "presets.jsonl").write_text(
        "".join(json.dumps([name, preset(name)]) + "\n" for name in presets()))
    # No constant is 1, and the solution does not vanish at the end, so that nothing hides a fault.
    run("init", "channel-manufactured-st-venant-kirchhoff", "-o", "case.json",
        *sets(fluid__density=1.3, solid__shear_modulus=1.7, time={"end": 0.2, "steps": 2}))
    shutil.copy("case.json", folder)
    for name, content in reports_on_exact_fields().items():
        store(name, content)
    store("diagnose", report_on_a_fault())
    store("verify", report("verify", "case.json"))

    run(*STUDY, "--prepare", "--run", "fsi-analytic solve {case} {mesh} --scheme bdf2 -o {out}")
    for script in shutil.copytree("study", folder / "study").glob("*/run.sh"):
        script.write_text(script.read_text().replace(os.getcwd(), MARKER))
    store("study", run_and_judge_prepared_study())
    for level in LEVELS:
        run("error", f"study/{level}/case.json", f"study/{level}/out", "--json", f"{level}.json")
        store(level, json.loads(Path(f"{level}.json").read_text()))
    store("converge", report(*CONVERGE))


if __name__ == "__main__":
    destination = Path(sys.argv[1]).resolve()
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        record(destination)
