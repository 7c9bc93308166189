"""Times whole commands beside what a user would run otherwise, and beside plain file access.

Prints the tables of docs/performance.md. Run it through scripts/benchmark.
"""

import argparse
import json
import os
import shutil
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path
from typing import Any

import h5py
import meshio
import numpy as np
from scipy.special import jv
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridWriter

import baseline

ROOT = Path(__file__).resolve().parents[1]
BIN = Path(os.environ.get("FSI_ANALYTIC_BUILD", ROOT / "build")).resolve() / "bin"
CASE = ROOT / "cases" / "tube-neo-hookean-transient-fluid-transient-solid.json"
BULGE = ROOT / "cases" / "tube-manufactured-st-venant-kirchhoff.json"
PUMP = ROOT / "cases" / "tube-peristaltic.json"
INSTANTS = 20
# Along the axis, across the fluid, across the wall, around a quarter circle.
DIVISIONS = {"100k": "21,19,9,32", "250k": "28,27,12,43", "1M": "46,42,19,68",
             "100k-tet10": "10,10,5,16", "1M-tet10": "22,22,10,34"}
OURS, THEIRS = Path("ours"), Path("theirs")

Row = tuple[str, ...]  # Each benchmark makes one table with one baseline, and its headings first.


def run(*arguments: object, launcher: tuple[str, ...] = ()) -> str:
    return subprocess.run([*launcher, str(BIN / "fsi-analytic"), *map(str, arguments)], check=True,
                          capture_output=True, text=True).stderr


def best(action: Callable[[], object], fresh: Path = Path("none"), repeats: int = 3) -> float:
    """The least of several times, so with a warm page cache. `fresh` is removed before each."""
    times = []
    for _ in range(repeats):
        shutil.rmtree(fresh, ignore_errors=True)
        start = time.perf_counter()
        action()
        times.append(time.perf_counter() - start)
    return min(times)


@cache
def mesh(size: str) -> tuple[Path, int]:
    """With the nodes inside each region moved a little, so that their radii are distinct."""
    path = Path(size + ".vtu")
    run("mesh", CASE, "-o", path, "--no-boundaries", "--divisions", DIVISIONS[size],
        *(["--cells=tet", "--order=2"] if "tet10" in size else []))
    grid = baseline.read_grid(path)
    points = vtk_to_numpy(grid.GetPoints().GetData())
    s = np.hypot(points[:, 0], points[:, 1])
    inside = ~(np.isclose(s, 0.7) | np.isclose(s, 1))
    points[inside, :2] += np.random.default_rng(1).uniform(-1e-4, 1e-4, (inside.sum(), 2))
    writer = vtkXMLUnstructuredGridWriter()
    writer.SetFileName(str(path))
    writer.SetInputData(grid)
    writer.Write()
    return path, len(points)


def evaluation(size: str, *options: str, instants: int = INSTANTS) -> list[object]:
    return ["eval", CASE, mesh(size)[0], "-o", OURS, f"--set=time.steps={instants - 1}", *options]


def time_eval(size: str, *options: str, instants: int = INSTANTS) -> float:
    command = evaluation(size, *options, instants=instants)
    return best(lambda: run(*command), OURS, repeats=5)


def size_of(folder: Path, pattern: str) -> int:
    return sum(path.stat().st_size for path in folder.rglob(pattern) if path.is_file())


def plain_write(folder: Path) -> float:
    sizes = [path.stat().st_size for path in folder.rglob("*") if path.is_file()]
    block = memoryview(os.urandom(1 << 20))
    shutil.rmtree(folder)

    def write() -> None:
        folder.mkdir()
        for number, size in enumerate(sizes):
            with open(folder / str(number), "wb", buffering=0) as file:
                for start in range(0, size, len(block)):
                    file.write(block[:size - start])

    return best(write, folder)


def require_same_fields() -> None:
    names = ("velocity", "displacement", "pressure")

    def in_vtu(path: Path) -> dict[str, Any]:
        data = baseline.read_grid(path).GetPointData()
        return {name: vtk_to_numpy(data.GetArray(name)) for name in ("node_id", *names)}

    for region in ("fluid", "solid"):
        theirs = in_vtu(THEIRS / f"{region}_0007.vtu")
        if (OURS / region).exists():
            ours = in_vtu(OURS / region / f"{region}_0007.vtu")
        else:
            count = len(theirs["node_id"])
            rows = slice(count) if region == "fluid" else slice(-count, None)
            with h5py.File(OURS / "solution/mesh.h5") as fixed:
                ours = {"node_id": fixed["node_id"][rows]}
            with h5py.File(OURS / "solution/step_0007.h5") as step:
                ours |= {name: step[name][rows] for name in names}
        for name in names:
            np.testing.assert_allclose(ours[name][ours["node_id"].argsort()],
                                       theirs[name][theirs["node_id"].argsort()], atol=1e-12)


def time_script(size: str, raw: bool) -> float:
    path = mesh(size)[0]
    return best(lambda: baseline.evaluate(CASE, path, THEIRS, INSTANTS, raw), THEIRS, repeats=3)


def against_script(size: str, raw: bool, *choices: list[str]) -> Iterator[Row]:
    theirs = time_script(size, raw)
    yield f"{mesh(size)[1]:,} nodes", "Written", "Time", "Faster than the script", "Plain writing"
    yield (f"The script, with {'LZ4' if raw else 'zlib'}", f"{size_of(THEIRS, '*') / 1e6:,.0f} MB",
           f"{theirs:.1f} s", "", "")
    for options in choices:
        ours = time_eval(size, *options)
        require_same_fields()
        yield (f"`{' '.join(['eval', *options])}`", f"{size_of(OURS, '*') / 1e6:,.0f} MB",
               f"{ours:.2f} s", f"{theirs / ours:.1f}×", f"{plain_write(OURS):.2f} s")


@cache
def kernel_times() -> dict[str, float]:
    run("mesh", CASE, "-o", "mesh.msh", "--divisions", DIVISIONS["1M"])
    subprocess.run([BIN / "kernel_benchmarks", CASE, "mesh.msh", "--benchmark_out=kernels.json",
                    "--benchmark_repetitions=3", "--benchmark_display_aggregates_only"],
                   check=True, stdout=2)
    runs = json.loads(Path("kernels.json").read_text())["benchmarks"]
    return {name: min(entry["real_time"] for entry in runs if entry["name"] == name) / 1e3
            for name in {entry["name"] for entry in runs}}


def kernels() -> Iterator[Row]:
    argument = baseline.Tube(CASE).kf * np.random.default_rng(1).uniform(0, 0.7, 1_000_000)
    times = kernel_times() | {"scipy": best(lambda: jv(0, argument))}
    yield "At 1,000,000 points, on one thread", "Time", "Over the velocity in shear"
    for name, work in {
            "fluid_velocity": "The fluid's velocity in shear",
            "copy_points": "A copy of the points",
            "scipy": "`scipy.special.jv`, the Bessel function of that velocity",
            "wave_velocity": "A free wave's velocity",
            "peristaltic_velocity": "The peristaltic fluid's velocity, in the current frame",
            "fluid_force": "The manufactured fluid's body force",
            "fluid_force_by_point": "The same point by point in C, on each of two threads",
            "solid_force": "The manufactured solid's body force",
            "solid_force_by_point": "The same point by point in C, on each of two threads",
            "peristaltic_load": "Loading `tube-peristaltic-fibres`, once"}.items():
        yield work, f"{times[name] * 1e3:.0f} ms", f"{times[name] / times['fluid_velocity']:.1f}×"


def gmsh() -> Iterator[Row]:
    ours, theirs = kernel_times()["read_gmsh"], best(lambda: meshio.read("mesh.msh", "gmsh"))
    yield f"Reading Gmsh 4.1 text, {mesh('1M')[1]:,} nodes", "Time", "Faster than meshio"
    yield "meshio", f"{theirs:.2f} s", ""
    yield "fsi-analytic", f"{ours:.2f} s", f"{theirs / ours:.1f}×"


def error(size: str) -> Iterator[Row]:
    tube = "--set=geometry=" + json.dumps(json.loads(CASE.read_text())["geometry"])
    yield (f"`error`, {mesh(size)[1]:,} nodes of quadratic tetrahedra", "Time", "VTK's reading",
           "Over VTK's reading")
    keys_by_case: dict[Path, list[str]] = {
        CASE: [], BULGE: [tube], PUMP: [tube, "--set=peristaltic.amplitude=0.02"]}
    for family, case in (("Shear", CASE), ("Manufactured", BULGE), ("Peristaltic", PUMP)):
        keys = keys_by_case[case]
        shutil.rmtree(OURS, ignore_errors=True)
        run("eval", case, mesh(size)[0], "-o", OURS, "--only=vtu", *keys,
            f"--set=time.steps={INSTANTS - 1}")
        repeats = 1 if size.startswith("1M") else 3
        ours = best(lambda: run("error", case, OURS, *keys), repeats=repeats)
        theirs = best(lambda: all(map(baseline.read_grid, OURS.rglob("*.vtu"))), repeats=repeats)
        yield family, f"{ours:.1f} s", f"{theirs:.1f} s", f"{ours / theirs:.2f}×"


def diagnose() -> Iterator[Row]:
    run("mesh", BULGE, "-o", "bulge.vtu", "--divisions", "16,4,2,4", "--order", 2)
    shutil.rmtree(OURS, ignore_errors=True)
    run("eval", BULGE, "bulge.vtu", "-o", OURS, "--only=vtu", "--set", f"time.steps={INSTANTS}")
    ours, theirs = (best(lambda: run(command, BULGE, OURS)) for command in ("diagnose", "error"))
    yield "A manufactured tube", "Time", "Over `error`"
    yield "`error`", f"{theirs:.1f} s", ""
    yield "`diagnose`", f"{ours:.1f} s", f"{ours / theirs:.1f}×"


def small() -> Iterator[Row]:
    start = best(lambda: run("--version"), repeats=20)
    yield "Small runs", "Time", "Over the program's start"
    yield "`--version`", f"{start * 1e3:.0f} ms", ""
    for name in ("tube.vtu", "tube.msh"):
        ours = best(lambda: run("eval", CASE, ROOT / "meshes" / name, "-o", OURS), OURS, 20)
        yield (f"`eval` on `meshes/{name}`, 33 instants", f"{ours * 1e3:.0f} ms",
               f"{ours / start:.1f}×")


def peak_bytes(*arguments: object) -> int:
    return 1024 * int(run(*arguments, launcher=("/usr/bin/time", "-f", "%M")).split()[-1])


def memory() -> Iterator[Row]:
    def per_node(instants: int) -> float:
        shutil.rmtree(OURS, ignore_errors=True)
        return peak_bytes(*evaluation("1M", instants=instants)) / mesh("1M")[1]

    few, many = per_node(5), per_node(50)
    yield "Peak memory", "A short run", "Ten times as long", "Over the short run"
    yield (f"`eval`, {mesh('1M')[1]:,} nodes, from 5 instants", f"{few:.0f} bytes a node",
           f"{many:.0f} bytes a node", f"{many / few:.2f}×")

    def of_error(steps: int) -> float:
        run("eval", CASE, "few.vtu", "-o", OURS, "--only=vtu", f"--set=time.steps={steps}")
        return peak_bytes("error", CASE, OURS) / 1e6

    run("mesh", CASE, "-o", "few.vtu", "--divisions=2,4,2,2")
    few, many = of_error(1000), of_error(10_000)
    yield "`error`, from 1,000 steps", f"{few:.0f} MB", f"{many:.0f} MB", f"{many / few:.2f}×"


def scaling() -> Iterator[Row]:
    base, nodes, steps = time_eval("100k"), time_eval("1M"), time_eval("100k", instants=200)
    yield "`eval`", "Time", "Over the first row"
    for work, seconds in ((f"{mesh('100k')[1]:,} nodes", base),
                          (f"{mesh('1M')[1] / mesh('100k')[1]:.1f} times the nodes", nodes),
                          ("10 times the instants", steps)):
        yield work, f"{seconds:.2f} s", f"{seconds / base:.1f}×"


BENCHMARKS: dict[str, Callable[[], Iterator[Row]]] = {
    "eval": lambda: against_script("250k", False, []),
    "raw": lambda: against_script("1M", True, ["--encoding", "raw"], ["--format", "xdmf"],
                                  ["--only", "xdmf"]),
    "error": lambda: error("100k-tet10"), "large-error": lambda: error("1M-tet10"),
    "diagnose": diagnose, "kernels": kernels, "gmsh": gmsh, "small": small, "memory": memory,
    "scaling": scaling}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="some of: " + ", ".join(BENCHMARKS))
    names = parser.parse_args().names or list(BENCHMARKS)
    if unknown := set(names) - set(BENCHMARKS):
        parser.error(f"no benchmark is called {unknown.pop()}")
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for name in names:
            headings, *rows = BENCHMARKS[name]()
            lines = [f"| {' | '.join(row)} |" for row in (headings, *rows)]
            print(lines[0], "|---" * len(headings) + "|", *lines[1:], "", sep="\n", flush=True)


if __name__ == "__main__":
    main()
