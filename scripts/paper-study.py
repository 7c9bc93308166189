#!/usr/bin/python3
"""Repeats the paper's convergence study with `solve` and `error`, and compares the figures.

Prints the tables of docs/solver.md and draws its plots. Runs that are already in the work folder
are not repeated. Needs python3-matplotlib and python3-meshio.
"""

import argparse
import csv
import json
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import matplotlib.pyplot as plt
import meshio
import numpy as np

ROOT = Path(__file__).resolve().parents[1]
PERIOD = 1.024
LEVELS = ("coarse", "medium", "fine")
LAGGED = "lagged displacement"
NODAL = "velocity against interpolant"


@dataclass(frozen=True)
class Study:
    name: str
    case: str
    cycles: int
    columns: tuple[str, ...]


CHANNEL = Study("2D", "channel-linear", 10,
                ("fluid.velocity", "interface.traction", LAGGED, "solid.displacement", NODAL))
TUBE = Study("3D", "tube-neo-hookean", 7,
             ("fluid.velocity", "solid.pressure", LAGGED, "solid.displacement"))
# The paper's figure beside each of ours that is measured in another way.
PAPER_NAMES = {LAGGED: "solid.displacement", NODAL: "fluid.velocity"}


@dataclass(frozen=True)
class Run:
    study: Study
    level: str
    dt: float

    @property
    def steps(self) -> int:
        return round(self.study.cycles * PERIOD / self.dt)

    @property
    def name(self) -> str:
        return f"{self.study.name}-{self.level}-{self.steps}"


Results = dict[Run, dict[str, float]]


def paper_figures() -> Results:
    figures: Results = {}
    with open(ROOT / "tests/data/paper-convergence.csv", newline="") as file:
        for row in csv.DictReader(file):
            run = Run(CHANNEL if row["study"] == "2D" else TUBE, row["level"], float(row["dt"]))
            figures.setdefault(run, {})[row["quantity"]] = float(row["error"])
    return figures


class Bench:
    def __init__(self, program: str, work: Path, threads: int | None) -> None:
        self.program = program
        self.work = work
        self.threads = ["--threads", threads] if threads else []

    def call(self, *arguments: object) -> None:
        command = [self.program, *map(str, [*arguments, *self.threads])]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)

    def errors(self, folder: Path, *options: object) -> dict[str, float]:
        report = folder / "error.json"
        self.call("error", folder / "case.json", folder / "solution.pvd", *options,
                  "--json", report)
        errors = json.loads(report.read_text())["errors"]
        return {name: norms["l2"] for name, norms in errors.items()}

    def nodal_velocity_error(self, run: Run, folder: Path) -> float:
        """The norm of the channel's fluid velocity minus the exact one's quadratic interpolant."""
        files = sorted((folder / "fluid").glob("*.vtu"))[1:]
        end = run.study.cycles * PERIOD
        time = {"start": end - PERIOD, "end": end, "steps": len(files)}
        self.call("eval", folder / "case.json", files[0], "--set", f"time={json.dumps(time)}",
                  "--only", "vtu", "-o", folder / "exact")
        exact_files = sorted((folder / "exact/fluid").glob("*.vtu"))[1:]
        # The cells are equal squares, and fill the unit square.
        line = np.array([[4, -1, 2], [-1, 4, 2], [2, 2, 16]]) / 30
        along, across = [0, 1, 1, 0, 2, 1, 2, 0, 2], [0, 0, 1, 1, 0, 2, 1, 2, 2]
        mass = line[np.ix_(along, along)] * line[np.ix_(across, across)]
        total = 0.0
        for ours, exact in zip(map(meshio.read, files), map(meshio.read, exact_files), strict=True):
            error = (ours.point_data["velocity"] - exact.point_data["velocity"])[ours.cells[0].data]
            total += run.dt * np.einsum("cak,ab,cbk", error, mass, error) / len(error)
        return float(np.sqrt(total))

    def measure(self, run: Run) -> dict[str, float]:
        record = self.work / f"{run.name}.json"
        if record.exists():
            return json.loads(record.read_text())["errors"]
        print(run.name, file=sys.stderr)
        folder = self.work / run.name
        end = run.study.cycles * PERIOD
        if not (folder / "cost.json").exists():
            case = ROOT / f"cases/{run.study.case}-transient-fluid-transient-solid.json"
            self.call("solve", case, "--level", run.level, "--set", f"time.end={end}",
                      "--set", f"time.steps={run.steps}", "--last-cycle",
                      "-o", folder, "--json", folder / "cost.json")
        errors = self.errors(folder)
        # The displacement of each step's start, against the exact one at its end.
        lagged = self.errors(folder, "--shift", run.dt, "--from", end - PERIOD - run.dt,
                             "--to", end - run.dt)
        errors[LAGGED] = lagged["solid.displacement"]
        if NODAL in run.study.columns:
            errors[NODAL] = self.nodal_velocity_error(run, folder)
        cost = json.loads((folder / "cost.json").read_text())
        record.write_text(json.dumps({"errors": errors, "cost": cost}, indent=2))
        shutil.rmtree(folder)
        return errors


def table(study: Study, ours: Results, paper: Results) -> str:
    rows = [["Mesh", "δt", *study.columns], ["---"] * (2 + len(study.columns))]
    for run in (run for run in ours if run.study == study):
        rows.append([run.level, f"{run.dt:g}"])
        for column in study.columns:
            value, theirs = ours[run][column], paper[run][PAPER_NAMES.get(column, column)]
            rows[-1].append(f"{value:.3e} ({100 * (value / theirs - 1):+.1f}%)")
    return "".join(f"| {' | '.join(row)} |\n" for row in rows)


def series(results: Results, study: Study, level: str, column: str) -> tuple[list, list]:
    runs = [run for run in results if (run.study, run.level) == (study, level)]
    return [run.dt for run in runs], [results[run][column] for run in runs]


def plot(study: Study, ours: Results, paper: Results, file: Path) -> None:
    figure, panels = plt.subplots(1, 3, figsize=(11, 3.9), layout="constrained")
    for panel, column in zip(panels, study.columns):
        for level, colour, marker in zip(LEVELS, ("#D55E00", "#0072B2", "#009E73"), "os+"):
            panel.loglog(*series(paper, study, level, PAPER_NAMES.get(column, column)),
                         color=colour, linewidth=1, label=f"{level}, paper")
            steps, errors = series(ours, study, level, column)
            if steps:
                panel.loglog(steps, errors, marker, color=colour, fillstyle="none",
                             label=f"{level}, solve")
        panel.set(title=column, xlabel="time step")
        panel.grid(alpha=0.3)
    panels[0].set_ylabel("L2 error over the last cycle")
    panels[0].legend(fontsize="small")
    figure.savefig(file, dpi=100)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("work", type=Path, help="the folder for the runs")
    parser.add_argument("--program", default=str(ROOT / "build/bin/fsi-analytic"))
    parser.add_argument("--images", type=Path, help="where to draw (default: the work folder)")
    parser.add_argument("--threads", type=int)
    parser.add_argument(
        "--runs", nargs="+", metavar="NAME",
        default=["2D", "3D-coarse-175", "3D-coarse-350", "3D-coarse-700", "3D-coarse-1400"],
        help="such as 2D, 3D-coarse or 3D-medium-1400, where the number counts the steps "
             "(default: %(default)s)")
    arguments = parser.parse_args()
    paper = paper_figures()
    chosen = {name: [run for run in paper if f"{run.name}-".startswith(f"{name}-")]
              for name in arguments.runs}
    for name in (name for name, runs in chosen.items() if not runs):
        parser.error(f"the paper has no run {name}; it has {', '.join(run.name for run in paper)}")

    bench = Bench(arguments.program, arguments.work, arguments.threads)
    ours = {run: bench.measure(run) for runs in chosen.values() for run in runs}
    for study in (CHANNEL, TUBE):
        if any(run.study == study for run in ours):
            print(table(study, ours, paper))
            images = arguments.images or arguments.work
            plot(study, ours, paper, images / f"study-{study.name.lower()}.png")


if __name__ == "__main__":
    main()
