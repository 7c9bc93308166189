#!/usr/bin/python3 -B
"""Counts the verdicts of `study` on our own solver, which is right and must never be failed.

It runs `solve` with both schemes and each --vary on the channel presets, with quadratic cells on
half of the channel and otherwise the defaults. That takes about 90 minutes of processor time.
Levels that several studies share are solved once, and a second call only judges them again.
Of a level with more than 512 steps, about 256 instants are measured.
"""

import argparse
import itertools
import json
import os
import subprocess
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
TIME_ORDERS = {"bdf2": 2, "euler": 1}
SOLVER = """
kept=$SOLVED/$SCHEME-$(cat {case} {mesh} | cksum | tr ' ' -)
if [ ! -d "$kept" ]; then
  fsi-analytic solve {case} {mesh} --scheme "$SCHEME" --threads 1 -o "$kept.$$" || exit
  mv "$kept.$$" "$kept"
fi
awk -v folder="$kept" -v last={steps} -v every=$(({steps} > 512 ? {steps} / 256 : 1)) '
  match($0, /_[0-9]+[.]vtu/) {
    step = substr($0, RSTART + 1, RLENGTH - 5) + 0
    if (step % every != 0 && step != last) next
    sub(/file="/, "&" folder "/")
  }
  { print }' "$kept/solution.pvd" > {out}/solution.pvd
"""


def study(folder: Path, program: Path, scheme: str, vary: str, case: Path) -> str:
    """Returns the verdict."""
    output = folder / f"{case.stem}-{scheme}-{vary}"
    environment = {**os.environ, "SOLVED": str(folder / "solved"), "SCHEME": scheme,
                   "PATH": f"{program.parent}{os.pathsep}{os.environ['PATH']}"}
    start = time.monotonic()
    with open(f"{output}.txt", "w", encoding="utf-8") as log:
        subprocess.run([str(program), "study", str(case), "--order=2", "--part=half", "--threads=1",
                        f"--time-order={TIME_ORDERS[scheme]}", f"--vary={vary}", "--run", SOLVER,
                        "-o", str(output)], env=environment, stdout=log, stderr=log)
    report = output / "report.json"
    verdict = json.loads(report.read_bytes())["verdict"] if report.exists() else "refused"
    print(f"{verdict:13}{output.name}, {time.monotonic() - start:.0f} s", flush=True)
    return verdict


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="for the runs, which take about 15 GB")
    parser.add_argument("--presets", default="channel-*", help="a pattern (default: channel-*)")
    parser.add_argument("--schemes", nargs="+", choices=TIME_ORDERS, default=list(TIME_ORDERS))
    parser.add_argument("--vary", nargs="+", default=["both", "time", "space"])
    parser.add_argument("--program", type=Path, default=ROOT / "build/bin/fsi-analytic")
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    arguments = parser.parse_args()
    folder, program = arguments.folder.resolve(), arguments.program.resolve()
    (folder / "solved").mkdir(parents=True, exist_ok=True)
    cases = sorted(ROOT.glob(f"cases/{arguments.presets}.json"))
    studies = list(itertools.product(arguments.schemes, arguments.vary, cases))
    with ThreadPoolExecutor(arguments.jobs) as pool:
        verdicts = list(pool.map(lambda each: study(folder, program, *each), studies))
    counts = Counter((scheme, vary, verdict)
                     for (scheme, vary, _), verdict in zip(studies, verdicts))
    for (scheme, vary, verdict), count in sorted(counts.items()):
        print(f"{scheme}, --vary {vary}: {count} {verdict}")
    raise SystemExit(not set(verdicts) <= {"passed", "inconclusive"})


if __name__ == "__main__":
    main()
