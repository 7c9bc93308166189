#!/usr/bin/python3 -B
"""Counts how well the diagnosis does on cases drawn from a seed, and prints the tables of
docs/diagnose.md.

  right        Right solvers get no finding, in a study or in any single run of it.
  fine         On the default levels, factors are measured to 0.2%, and 0.3% is named.
  faults       Each fault that has a name is found first, with its size.
  strangers    A mistake that has no name gets no false name or place.
  peristaltic  Each fault in a term fails on the peristaltic channel too, and is found there.

Finished runs are kept in the folder, and a later call only judges them again, even with another
build of the program. Each study's folder has its `truth`, and a script `judge` that repeats it.
The exit status is 1 after any miss.
"""

import argparse
import fnmatch
import sys
import time
from collections.abc import Iterable
from pathlib import Path

from fault_study import ROOT, counts, right, wrong
from fault_study.trial import Runner, Trial

GROUPS = {"right": (right.trials, counts.right), "fine": (wrong.fine, counts.fine),
          "faults": (wrong.faults, counts.faults), "strangers": (wrong.strangers, counts.strangers),
          "peristaltic": (wrong.peristaltic, counts.faults)}


def run(runner: Runner, trials: Iterable[Trial], folder: Path,
        with_single_runs: bool) -> tuple[list[counts.Outcome], list[str]]:
    """Returns the outcomes, and a miss for each trial that has none."""
    outcomes, misses = [], []
    for trial in trials:
        start, place = time.monotonic(), folder / trial.name
        study = runner.study(trial, place)
        singles = runner.single_runs(trial, place) if study and with_single_runs else []
        if study is None or None in singles:
            misses.append(f"{trial.name} could not be judged; see the .txt files in {place}")
        if study is not None:
            outcomes.append(counts.Outcome(trial, study, [run for run in singles if run]))
        print(f"{study['verdict'] if study else 'unfinished':13}{folder.name}/{trial.name}, "
              f"{time.monotonic() - start:.0f} s", file=sys.stderr, flush=True)
    return outcomes, misses


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--program", type=Path, default=ROOT / "build/bin/fsi-analytic")
    parser.add_argument("--only", choices=GROUPS, action="append", help="may be repeated")
    parser.add_argument("--names", default="*", help="a pattern for the studies' names")
    parser.add_argument("--solve-only", action="store_true", help="count nothing")
    arguments = parser.parse_args()
    folder = arguments.folder.resolve()
    runner = Runner(arguments.program.resolve(), folder / "cache")
    misses = []
    for group in arguments.only or GROUPS:
        draw, count = GROUPS[group]
        trials = [trial for trial in draw(arguments.seed)
                  if fnmatch.fnmatch(trial.name, arguments.names)]
        outcomes, unfinished = run(runner, trials, folder / f"seed-{arguments.seed}" / group,
                                   with_single_runs=group == "right" and not arguments.solve_only)
        misses += unfinished
        if outcomes and not arguments.solve_only:
            print(f"## {group.capitalize()}, seed {arguments.seed}\n")
            misses += count(outcomes)
    if misses:
        print("## Misses\n\n" + "\n".join(f"- {miss}" for miss in misses))
    sys.exit(bool(misses))


if __name__ == "__main__":
    main()
