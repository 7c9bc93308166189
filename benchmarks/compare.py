"""Times whole commands beside what a user would run otherwise, and beside plain file access.

Prints the table of docs/performance.md. Run it through scripts/benchmark.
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
INSTANTS = 20
# Along the axis, across the fluid, across the wall, around a quarter circle.
DIVISIONS = {"100k": "21,19,9,32", "250k": "28,27,12,43", "1M": "46,42,19,68",
             "100k-tet10": "10,10,5,16", "1M-tet10": "22,22,10,34"}
OURS, THEIRS = Path("ours"), Path("theirs")

Row = tuple[str, str, str, str, str]  # Work, ours, the comparison, the ratio, plain file access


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


def plain_read(files: list[Path]) -> float:
    block = bytearray(1 << 20)

    def read() -> None:
        for path in files:
            with open(path, "rb", buffering=0) as file:
                while file.readinto(block):
                    pass

    return best(read)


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


def script_row(size: str, options: list[str], script: str, theirs: float) -> Row:
    ours = time_eval(size, *options)
    require_same_fields()
    megabytes = size_of(OURS, "*") / 1e6
    return (f"`{' '.join(['eval', *options])}`, {mesh(size)[1]:,} nodes, {megabytes:,.0f} MB",
            f"{ours:.2f} s", f"{script}, {theirs:.1f} s, {size_of(THEIRS, '*') / 1e6:,.0f} MB",
            f"{theirs / ours:.1f}× faster", f"{plain_write(OURS):.2f} s")


def compressed() -> Iterator[Row]:
    yield script_row("250k", [], "the script", time_script("250k", raw=False))


def uncompressed() -> Iterator[Row]:
    theirs = time_script("1M", raw=True)
    for options in (["--encoding", "raw"], ["--format", "xdmf"], ["--only", "xdmf"]):
        yield script_row("1M", options, "the script with LZ4", theirs)


def kernels() -> Iterator[Row]:
    run("mesh", CASE, "-o", "mesh.msh", "--divisions", DIVISIONS["1M"])
    subprocess.run([BIN / "kernel_benchmarks", CASE, "mesh.msh", "--benchmark_out=kernels.json",
                    "--benchmark_repetitions=3", "--benchmark_display_aggregates_only"],
                   check=True, stdout=2)
    runs = json.loads(Path("kernels.json").read_text())["benchmarks"]

    def kernel(name: str) -> float:
        return float(min(entry["real_time"] for entry in runs if entry["name"] == name)) / 1e3

    argument = baseline.Tube(CASE).kf * np.random.default_rng(1).uniform(0, 0.7, 1_000_000)
    ours, theirs = kernel("fluid_velocity"), best(lambda: jv(0, argument))
    yield ("Fluid velocity at 1,000,000 points, one thread", f"{ours * 1e3:.1f} ms",
           f"`scipy.special.jv`, {theirs * 1e3:.0f} ms", f"{theirs / ours:.0f}× faster",
           f"{kernel('copy_points') * 1e3:.1f} ms (a copy)")
    wave = kernel("wave_velocity")
    yield ("A free wave's velocity there", f"{wave * 1e3:.0f} ms", "that velocity",
           f"{wave / ours:.1f}× the time", "")
    pumped = kernel("peristaltic_velocity")
    yield ("The peristaltic fluid's velocity there, in the current frame", f"{pumped * 1e3:.0f} ms",
           "that velocity", f"{pumped / ours:.1f}× the time", "")
    yield ("Loading `tube-peristaltic-fibres`", f"{kernel('peristaltic_load'):.2f} s", "", "", "")
    for region in ("fluid", "solid"):
        batch, single = kernel(f"{region}_force"), kernel(f"{region}_force_by_point")
        yield (f"The manufactured {region}'s body force there", f"{batch * 1e3:.0f} ms",
               "that velocity", f"{batch / ours:.1f}× the time", "")
        yield ("The same point by point in C, on each of two threads", f"{single * 1e3:.0f} ms",
               "the batch", f"{single / batch:.1f}× the time", "")
    ours, theirs = kernel("read_gmsh"), best(lambda: meshio.read("mesh.msh", "gmsh"))
    yield (f"Reading Gmsh 4.1 text, {mesh('1M')[1]:,} nodes", f"{ours:.2f} s",
           f"meshio, {theirs:.2f} s", f"{theirs / ours:.1f}× faster",
           f"{plain_read([Path('mesh.msh')]):.3f} s")


def error(size: str) -> Iterator[Row]:
    run(*evaluation(size, "--only=vtu"))
    files = sorted(OURS.rglob("*.vtu"))
    ours = best(lambda: run("error", CASE, OURS))
    theirs = best(lambda: all(baseline.read_grid(path) for path in files))
    yield (f"`error`, {mesh(size)[1]:,} nodes of quadratic tetrahedra", f"{ours:.1f} s",
           f"VTK's reading, {theirs:.1f} s", f"{ours / theirs:.2f}× the time",
           f"{plain_read(files):.2f} s")
    same_tube = "--set=geometry=" + json.dumps(json.loads(CASE.read_text())["geometry"])
    run("eval", BULGE, mesh(size)[0], "-o", OURS, "--only=vtu", same_tube,
        f"--set=time.steps={INSTANTS - 1}")
    bulging = best(lambda: run("error", BULGE, OURS, same_tube), repeats=1)
    yield ("The same on the manufactured family", f"{bulging:.1f} s", "on shear",
           f"{bulging / ours:.1f}× the time", "")


def diagnose() -> Iterator[Row]:
    run("mesh", BULGE, "-o", "bulge.vtu", "--divisions", "16,4,2,4", "--order", 2)
    shutil.rmtree(OURS, ignore_errors=True)
    run("eval", BULGE, "bulge.vtu", "-o", OURS, "--only=vtu", "--set", f"time.steps={INSTANTS}")
    ours, theirs = (best(lambda: run(command, BULGE, OURS)) for command in ("diagnose", "error"))
    yield ("`diagnose`, a manufactured tube", f"{ours:.1f} s", f"`error`, {theirs:.1f} s",
           f"{ours / theirs:.1f}× the time", "")


def small() -> Iterator[Row]:
    start = best(lambda: run("--version"), repeats=20)
    for name in ("tube.vtu", "tube.msh"):
        ours = best(lambda: run("eval", CASE, ROOT / "meshes" / name, "-o", OURS), OURS, 20)
        yield (f"`eval` on `meshes/{name}`, 33 instants", f"{ours * 1e3:.0f} ms",
               f"`--version`, {start * 1e3:.0f} ms", f"{ours / start:.1f}× the time",
               f"{plain_write(OURS) * 1e3:.0f} ms")


def peak_bytes(*arguments: object) -> int:
    return 1024 * int(run(*arguments, launcher=("/usr/bin/time", "-f", "%M")).split()[-1])


def memory() -> Iterator[Row]:
    def per_node(instants: int) -> float:
        shutil.rmtree(OURS, ignore_errors=True)
        return peak_bytes(*evaluation("1M", instants=instants)) / mesh("1M")[1]

    few, many = per_node(5), per_node(50)
    yield (f"Peak memory of `eval`, {mesh('1M')[1]:,} nodes, 50 instants",
           f"{many:.0f} bytes a node", f"5 instants, {few:.0f}", f"{many / few:.2f}× as much", "")

    def of_error(steps: int) -> float:
        run("eval", CASE, "few.vtu", "-o", OURS, "--only=vtu", f"--set=time.steps={steps}")
        return peak_bytes("error", CASE, OURS) / 1e6

    run("mesh", CASE, "-o", "few.vtu", "--divisions=2,4,2,2")
    few, many = of_error(1000), of_error(10_000)
    yield ("Peak memory of `error`, 10,000 steps", f"{many:.0f} MB", f"1,000 steps, {few:.0f} MB",
           f"{(many - few) / 9:.1f} kB a step", "")


def scaling() -> Iterator[Row]:
    base, nodes, steps = time_eval("100k"), time_eval("1M"), time_eval("100k", instants=200)
    for work, seconds in ((f"{mesh('1M')[1] / mesh('100k')[1]:.1f}× the nodes", nodes),
                          ("10× the instants", steps)):
        yield (f"`eval` with {work}", f"{seconds:.2f} s",
               f"{mesh('100k')[1]:,} nodes, {base:.2f} s", f"{seconds / base:.1f}× the time", "")


BENCHMARKS: dict[str, Callable[[], Iterator[Row]]] = {
    "eval": compressed, "raw": uncompressed, "kernels": kernels,
    "error": lambda: error("100k-tet10"), "large-error": lambda: error("1M-tet10"),
    "diagnose": diagnose, "small": small, "memory": memory, "scaling": scaling}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="some of: " + ", ".join(BENCHMARKS))
    names = parser.parse_args().names or list(BENCHMARKS)
    if unknown := set(names) - set(BENCHMARKS):
        parser.error(f"no benchmark is called {unknown.pop()}")
    print("| Work | fsi-analytic | Compared with | Ratio | Plain access |\n" + "|---" * 5 + "|")
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for name in names:
            for row in BENCHMARKS[name]():
                print("| " + " | ".join(row) + " |", flush=True)


if __name__ == "__main__":
    main()
