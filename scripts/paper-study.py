#!/usr/bin/python3
"""Repeats the paper's convergence study with `solve` and `error`, and compares the figures.

Prints all rows of the tables in docs/paper-study.md, and draws its plots.
Runs that are already in the work folder are not repeated. Needs python3-meshio.
"""

import argparse
import csv
import json
import math
import os
import shlex
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import meshio

ROOT = Path(__file__).resolve().parents[1]
PERIOD = 1.024
# A colour and a marker's radius for each level
STYLES = {"coarse": ("#D55E00", 6.5), "medium": ("#0072B2", 4.5), "fine": ("#009E73", 2.5)}
LAGGED = "lagged displacement"


@dataclass(frozen=True)
class Study:
    name: str
    case: str
    cycles: int
    columns: tuple[str, ...]  # What the paper plots


CHANNEL = Study("2D", "channel-linear", 10, ("fluid.velocity", LAGGED, "interface.traction"))
TUBE = Study("3D", "tube-neo-hookean", 7, ("fluid.velocity", LAGGED, "solid.pressure"))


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
Record = dict[str, Any]


def paper_figures() -> Results:
    figures: Results = {}
    with open(ROOT / "tests/data/paper-convergence.csv", newline="") as file:
        for row in csv.DictReader(file):
            run = Run(CHANNEL if row["study"] == "2D" else TUBE, row["level"], float(row["dt"]))
            figures.setdefault(run, {})[row["quantity"]] = float(row["error"])
    for errors in figures.values():
        errors[LAGGED] = errors["solid.displacement"]
    return figures


# Runs that are only timed, with their options: one that writes every step, the first steps of one
# that takes about an hour, and one that is too large to start.
TRIALS: dict[str, tuple[Run, int, list[str]]] = {
    "cost-2D-medium": (Run(CHANNEL, "medium", 0.008), 1280, []),
    "cost-3D-medium": (Run(TUBE, "medium", 0.00512), 100, []),
    "cost-3D-fine": (Run(TUBE, "fine", 0.00064), 11200, ["--dry-run"]),
}


def corner_pressures(run: Path, folder: Path) -> None:
    """Copies the wall's pressure onto trilinear cells, which are the ones that it has."""
    folder.mkdir()
    for file in run.glob("solid/*.vtu"):
        mesh = meshio.read(file)
        meshio.write_points_cells(
            folder / file.name, mesh.points, {"hexahedron": mesh.cells_dict["hexahedron27"][:, :8]},
            {"pressure": mesh.point_data["pressure"]}, compression=None)
    index = ElementTree.parse(run / "solution.pvd")
    collection = index.getroot()[0]
    for entry in list(collection):
        if entry.get("name") == "solid":
            entry.set("file", Path(entry.attrib["file"]).name)
        else:
            collection.remove(entry)
    index.write(folder / "solution.pvd")
    shutil.copy(run / "case.json", folder)


class Bench:
    def __init__(self, program: str, work: Path, threads: int | None) -> None:
        self.program = program
        self.work = work
        self.threads = ["--threads", threads] if threads else []

    def call(self, *arguments: object) -> dict[str, float]:
        """Returns what the process took."""
        command = [self.program, *map(str, [*arguments, *self.threads])]
        child = subprocess.Popen(command, stdout=subprocess.DEVNULL)
        _, child.returncode, usage = os.wait4(child.pid, 0)
        if child.returncode != 0:
            sys.exit(f"This failed: {shlex.join(command)}")
        return {"processor_seconds": usage.ru_utime + usage.ru_stime,
                "peak_bytes": 1024 * usage.ru_maxrss}

    def solve(self, run: Run, steps: int, folder: Path, *options: object) -> Record:
        """Returns the cost."""
        case = ROOT / f"cases/{run.study.case}-transient-fluid-transient-solid.json"
        report = folder / "cost.json"
        usage = self.call("solve", case, "--level", run.level, "--set", f"time.steps={steps}",
                          "--set", f"time.end={steps * run.dt:.12g}", *options,
                          "-o", folder / "run", "--json", report)
        return json.loads(report.read_text()) | usage

    def errors(self, folder: Path, *options: object) -> dict[str, float]:
        report = folder / "error.json"
        self.call("error", folder / "case.json", folder / "solution.pvd", *options,
                  "--json", report)
        errors = json.loads(report.read_text())["errors"]
        return {name: norms["l2"] for name, norms in errors.items()}

    def errors_with_lag(self, run: Run, folder: Path, *options: object) -> dict[str, float]:
        errors = self.errors(folder, *options)
        # The displacement of each step's start, against the exact one at its end.
        end = (run.steps - 1) * run.dt
        errors[LAGGED] = self.errors(folder, *options, "--shift", run.dt, "--from", end - PERIOD,
                                     "--to", end)["solid.displacement"]
        return errors

    def measure(self, run: Run, folder: Path) -> Record:
        cost = self.solve(run, run.steps, folder, "--last-cycle")
        record: Record = {"errors": self.errors_with_lag(run, folder / "run"), "cost": cost}
        if run.level != "fine":  # Where the interpolant's own error matters
            nodal = self.errors_with_lag(run, folder / "run", "--nodal")
            if "solid.pressure" in run.study.columns:
                corner_pressures(folder / "run", folder / "corners")
                nodal |= self.errors(folder / "corners", "--nodal")
            record["from_interpolant"] = {name: nodal[name] for name in run.study.columns
                                          if name != "interface.traction"}
        return record

    def record(self, name: str, runs: dict[str, Run]) -> Record:
        """Of a run or a trial, which is made only if the work folder lacks it."""
        file, folder = self.work / f"{name}.json", self.work / name
        if not file.exists():
            print(name, file=sys.stderr)
            folder.mkdir(parents=True, exist_ok=True)
            if name in TRIALS:
                run, steps, options = TRIALS[name]
                record = {"cost": self.solve(run, steps, folder, *options)}
            else:
                record = self.measure(runs[name], folder)
            file.write_text(json.dumps(record, indent=2))
            shutil.rmtree(folder)
        return json.loads(file.read_text())


def markdown(header: list[str], rows: list[list[str]]) -> str:
    return "".join(f"| {' | '.join(row)} |\n" for row in [header, ["---"] * len(header), *rows])


def error_table(columns: list[str], ours: Results, paper: Results) -> str:
    def cell(run: Run, column: str) -> str:
        value, theirs = ours[run][column], paper[run][column]
        return f"{value:.3e} ({theirs:.3e}, {100 * (value / theirs - 1):+.1f}%)"

    return markdown(["Mesh", "δt", *columns],
                    [[run.level, f"{run.dt:g}", *(cell(run, column) for column in columns)]
                     for run in ours])


def cost_table(records: dict[str, Record]) -> str:
    def row(name: str, cost: Record) -> list[str]:
        tallies = cost["factorisations"], cost["substitutions"]
        return [name, str(cost["unknowns"]), f"{cost['forecast']['bytes'] / 1e9:.2g}",
                f"{cost['forecast']['operations']:.1e}", str(cost["steps"]),
                *(f"{tally['count']} in {tally['seconds']:.2f} s" for tally in tallies),
                f"{cost['seconds']:.2f} s", f"{cost['processor_seconds']:.2f} s",
                f"{cost['peak_bytes'] / 1e9:.2g}"]

    return markdown(["Run", "Unknowns", "Forecast GB", "Operations", "Steps", "Factorisations",
                     "Back-substitutions", "Elapsed", "Processor", "Peak GB"],
                    [row(name, record["cost"]) for name, record in records.items()])


def svg_text(x: float, y: float, words: str, anchor: str = "middle") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}">{words}</text>'


def svg_line(points: list[tuple[float, float]], colour: str) -> str:
    pairs = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
    return f'<polyline points="{pairs}" fill="none" stroke="{colour}"/>'


def svg_marker(x: float, y: float, level: str) -> str:
    colour, radius = STYLES[level]
    return f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{radius}" fill="none" stroke="{colour}"/>'


def panel(left: float, column: str, ours: Results, paper: Results) -> list[str]:
    """One quantity on logarithmic axes: the paper's figures as lines, and ours as circles."""
    top, width, height = 30, 250, 250
    steps = sorted({run.dt for run in paper})
    errors = [row[column] for row in (*paper.values(), *ours.values())]
    low, high = min(errors) / 1.4, max(errors) * 1.4

    def x(dt: float) -> float:
        return left + width * math.log(1.3 * dt / steps[0], 1.3**2 * steps[-1] / steps[0])

    def y(error: float) -> float:
        return top + height * math.log(high / error, high / low)

    parts = [svg_text(left + width / 2, top - 10, column),
             svg_text(left + width / 2, top + height + 34, "time step")]
    for dt in steps[::2]:
        parts += [svg_line([(x(dt), top), (x(dt), top + height)], "#ddd"),
                  svg_text(x(dt), top + height + 16, f"{dt:g}")]
    for tick in (f"{digit}e{power}" for power in range(-9, 1) for digit in (1, 2, 5)):
        if low < float(tick) < high:
            at = y(float(tick))
            parts += [svg_line([(left, at), (left + width, at)], "#ddd"),
                      svg_text(left - 5, at + 4, tick, "end")]
    parts.append(f'<path d="M{left} {top}h{width}v{height}h-{width}z" fill="none" stroke="#555"/>')
    for level, (colour, _) in STYLES.items():
        parts.append(svg_line([(x(run.dt), y(row[column])) for run, row in paper.items()
                               if run.level == level], colour))
    return parts + [svg_marker(x(run.dt), y(row[column]), run.level) for run, row in ours.items()]


def plot(study: Study, ours: Results, paper: Results) -> str:
    parts = ['<svg xmlns="http://www.w3.org/2000/svg" width="930" height="356" '
             'viewBox="0 0 930 356" font-family="sans-serif" font-size="12">',
             '<rect width="930" height="356" fill="white"/>',
             svg_text(50, 344, "L2 error over the last cycle. Lines: the paper. Circles: solve.",
                      "start")]
    for i, column in enumerate(study.columns):
        parts += panel(50 + 308 * i, column, ours, paper)
    for i, (level, (colour, _)) in enumerate(STYLES.items()):
        x = 650 + 100 * i
        parts += [svg_line([(x - 14, 340), (x + 14, 340)], colour), svg_marker(x, 340, level),
                  svg_text(x + 20, 344, level, "start")]
    return "\n".join([*parts, "</svg>\n"])


def report(study: Study, records: dict[Run, Record], paper: Results, images: Path) -> None:
    ours, nodal = ({run: record[key] for run, record in records.items() if key in record}
                   for key in ("errors", "from_interpolant"))
    if ours:
        print(f"{study.name} errors, with the paper's and the difference in brackets\n")
        print(error_table([*study.columns, "solid.displacement"], ours, paper))
        images.mkdir(parents=True, exist_ok=True)
        (images / f"solver-{study.name.lower()}.svg").write_text(plot(study, ours, paper))
    if nodal:
        print("The same, measured from the exact solution's interpolant\n")
        print(error_table(list(next(iter(nodal.values()))), nodal, paper))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("work", type=Path, help="the folder for the runs")
    parser.add_argument("--program", default=str(ROOT / "build/bin/fsi-analytic"))
    parser.add_argument("--images", type=Path, help="where to draw (default: the work folder)")
    parser.add_argument("--threads", type=int)
    parser.add_argument(
        "--runs", nargs="+", metavar="NAME",
        default=["2D", "3D-coarse-175", "3D-coarse-350", "3D-coarse-700", "cost"],
        help="such as 2D, 3D-coarse, 3D-medium-1400 or cost-2D, where a number counts the steps "
             "(default: %(default)s)")
    arguments = parser.parse_args()
    if shutil.which(arguments.program) is None:
        parser.error(f"there is no program {arguments.program}; build it, or give --program")
    paper = paper_figures()
    runs = {run.name: run for run in paper}
    names = [*runs, *TRIALS]
    chosen = []
    for start in arguments.runs:
        matches = [name for name in names if f"{name}-".startswith(f"{start}-")]
        if not matches:
            parser.error(f"no run is called {start}; there are {', '.join(names)}")
        chosen += matches

    bench = Bench(arguments.program, arguments.work, arguments.threads)
    records = {name: bench.record(name, runs) for name in chosen}
    for study in (CHANNEL, TUBE):
        report(study, {run: records[run.name] for run in paper
                       if run.study == study and run.name in records},
               {run: row for run, row in paper.items() if run.study == study},
               arguments.images or arguments.work)
    print(cost_table(records))


if __name__ == "__main__":
    main()
