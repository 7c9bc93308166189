"""`eval --format xdmf` holds what the VTU files do, and keeps the output folder's promises."""

import resource
import subprocess
import time
from pathlib import Path

import meshio
import numpy as np
import pytest
import vtk

import grids
from program import CHANNEL, PROGRAM, TUBE, files_in, refusal, report, run, sets
from results import channel_of

SHORT = sets(time__steps=3)


def assert_same_errors(path, mesh):
    for name in ("vtu", "xdmf"):
        run("eval", path, mesh, "-o", name, "--only", name, *SHORT)
    vtu, xdmf = (report("error", path, name)["errors"] for name in ("vtu", "xdmf"))
    assert vtu.keys() == xdmf.keys()
    for name in vtu:
        assert xdmf[name]["l2"] == pytest.approx(vtu[name]["l2"], rel=1e-10, abs=1e-14)


@pytest.mark.parametrize("options", [["--divisions=24,8,4,8"], ["--level=coarse", "--order=1"]])
def test_meshio_finds_the_values_of_the_vtu_files(options):
    run("mesh", TUBE, "-o", "mesh.msh", *options)
    assert_same_errors(TUBE, "mesh.msh")
    parts = [grids.read(f"vtu/{region}/{region}_0002.vtu") for region in ("fluid", "solid")]
    with meshio.xdmf.TimeSeriesReader("xdmf/solution.xdmf") as reader:
        points, cells = reader.read_points_cells()
        instant, on_points, on_cells = reader.read_data(2)
    assert reader.num_steps == 4 and instant == pytest.approx(2 / 3 * 1.024)
    assert np.array_equal(points, np.concatenate([grids.points(part) for part in parts]))
    for name in ("velocity", "pressure", "displacement", "node_id"):
        assert np.array_equal(on_points[name],
                              np.concatenate([grids.array(part, name) for part in parts]))
    assert np.bincount(np.concatenate(on_cells["region"])).tolist() == [
        0, *(part.GetNumberOfCells() for part in parts)]
    assert sum(len(block.data) for block in cells) == sum(p.GetNumberOfCells() for p in parts)
    step_bytes = Path("xdmf/solution/step_0002.h5").stat().st_size
    assert step_bytes < 7 * 8 * len(points) + 4096


def test_quadratic_cells_of_two_shapes_get_a_grid_each():
    run("mesh", TUBE, "-o", "mesh.msh", "--level=coarse")
    assert_same_errors(TUBE, "mesh.msh")
    assert "Mixed" not in Path("xdmf/solution.xdmf").read_text()
    assert "--region" in refusal("mesh", TUBE, "-o", "mesh.xdmf", "--level=coarse")
    run("mesh", TUBE, "-o", "mesh.xdmf", "--level=coarse", "--region=solid")
    run("mesh", TUBE, "-o", "mesh.xdmf", "--level=coarse", "--cells=hex")


def test_lagrange_cells_and_polyhedra():
    cubes = channel_of("hexahedron", vtk.VTK_HEXAHEDRON, 8, 3)
    for grid in (channel_of("hexahedron", vtk.VTK_LAGRANGE_HEXAHEDRON, 27, 2),
                 channel_of("wedge", vtk.VTK_LAGRANGE_WEDGE, 18, 2), grids.as_polyhedra(cubes)):
        assert_same_errors(CHANNEL, grids.write(grid, "mesh.vtu"))
    grids.write(channel_of("triangle", vtk.VTK_LAGRANGE_TRIANGLE, 10, 2), "mesh.vtu")
    assert "no cells of order 3" in refusal("eval", CHANNEL, "mesh.vtu", "--format=xdmf")


def test_a_killed_run_resumes_and_ranks_write_the_same_files():
    run("mesh", TUBE, "-o", "mesh.msh", "--divisions=2,2,1,2")
    command = ["eval", TUBE, "mesh.msh", "--format=xdmf", *sets(time__steps=1500)]
    run(*command, "-o", "whole")
    whole = files_in("whole")
    process = subprocess.Popen([PROGRAM, *command])
    while not Path("output/solution/step_0020.h5").exists():
        time.sleep(0.001)
    process.kill()
    assert process.wait() < 0 and not Path("output/solution.xdmf").exists()
    assert all(".fsi-analytic" in name or content == whole[name]
               for name, content in files_in("output").items())
    assert "kept" in run(*command, "--resume").stdout and files_in("output") == whole
    run(*command, "-o", "ranks", "--threads=1",
        launcher=["mpirun", "--allow-run-as-root", "--oversubscribe", "-n", "3"])
    assert files_in("ranks") == whole

    # Either format replaces the other.
    run("eval", TUBE, "mesh.msh", *SHORT)
    assert not list(Path("output").glob("solution*h5")) and not Path("output/solution").exists()
    assert not Path("output/solution.xdmf").exists()


@pytest.mark.parametrize("room", [3000, 40000])
def test_a_full_disk_leaves_no_partial_file(room):
    run("mesh", TUBE, "-o", "mesh.msh", "--divisions=2,2,1,2")
    command = ["eval", TUBE, "mesh.msh", "--only=xdmf", *sets(time__steps=100)]
    run(*command, "-o", "whole")
    result = run(*command, status=3,
                 preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)))
    assert result.stderr.count("\n") == 1 and "cannot write" in result.stderr
    assert not Path("output/solution.xdmf").exists()
    whole = files_in("whole")
    assert all(".fsi-analytic" in name or content == whole[name]
               for name, content in files_in("output").items())


def test_the_data_of_an_input_series_is_kept():
    run("mesh", TUBE, "-o", "mesh.vtu", "--divisions=2,2,1,2")
    run("eval", TUBE, "mesh.vtu", "-o", "out", "--only=xdmf", *SHORT)
    before = {path: path.read_bytes() for path in Path("out/solution").iterdir()}
    run("eval", TUBE, "out/solution.xdmf", "-o", "out", "--only=traction", *SHORT)
    assert len(before) > 2 and all(path.read_bytes() == data for path, data in before.items())
    assert "replace an input" in refusal("error", TUBE, "out/solution.xdmf", "--json", max(before))


def test_one_run_writes_one_series():
    for options in (["--only=vtu", "--format=xdmf"], ["--only=vtu", "--only=xdmf"]):
        assert "either vtu or xdmf" in refusal("eval", TUBE, "mesh.vtu", *options)
