"""A message names the true cause of a file that cannot be read, and its advice works."""

import re
import shlex
import subprocess
import sys
from pathlib import Path

import h5py
import meshio
import pytest

import grids
from program import CHANNEL, TUBE, read_csv, refusal, report, run, sets
from series import make_run
from test_exodus import write_exodus
from test_vtkhdf import write_vtkhdf


def gmsh(*arguments):
    subprocess.run(["gmsh", *arguments, "-v", "1"], check=True)


@pytest.mark.parametrize("ending, program", [
    ("bdf", "Nastran"), ("unv", "I-deas"), ("mesh", "Medit"), ("med", "Salome"),
    ("mdpa", "Kratos")])
def test_a_foreign_mesh_is_named_and_the_conversion_works(ending, program):
    run("mesh", TUBE, "-o", "ours.msh", "--cells=tet", "--divisions=2,2,1,2")
    name = f"theirs.{ending}"
    if ending in ("med", "mdpa"):
        whole = meshio.read("ours.msh", "gmsh")
        meshio.write_points_cells(name, whole.points, [("tetra", whole.cells_dict["tetra"])])
    else:
        gmsh("ours.msh", "-save", "-o", name)
    message = refusal("info", TUBE, name)
    assert f"a file of {program}" in message
    tool, *arguments = shlex.split(message.split("convert it with: ")[1].replace("FILE", name))
    script = [sys.executable, "-c", "import meshio._cli; meshio._cli.main()"]
    subprocess.run([*(script if tool == "meshio" else [tool]), *arguments], check=True)
    counts = [re.findall(r"(?m)^ +(?:fluid|solid) .*", run("info", TUBE, mesh).stdout)
              for mesh in (arguments[-1], "ours.msh")]
    assert counts[0] == counts[1] != []


@pytest.mark.parametrize("name, start, words", [
    ("run.cas.h5", "", "Fluent"), ("run.dat", '(0 "Fluent")', "EnSight"),
    ("grid.inp", "# deal.II\n9 4 1 0 0\n", "AVS UCD"), ("run.xplt", "BEF", "FEBio"),
    ("run.odb", "", "Abaqus"), ("run.cgns", "", "CGNS"), ("beam.mesh", "MFEM mesh v1.0", "MFEM")])
def test_other_programs_files_are_named(name, start, words):
    Path(name).write_text(start + "\n\x01\x02")
    assert words in refusal("info", CHANNEL, name)


@pytest.mark.parametrize("name, root", [
    ("deep.vtu", '<VTKFile type="UnstructuredGrid">'), ("deep.vtp", '<VTKFile type="PolyData">'),
    ("deep.pvtu", '<VTKFile type="PUnstructuredGrid">'), ("deep.xdmf", "<Xdmf>"),
    ("deep.vtm", '<VTKFile type="vtkMultiBlockDataSet">'),
    ("deep.pvd", '<VTKFile type="Collection">')])
def test_nesting_has_a_limit_in_every_xml_file(name, root):
    Path(name).write_text(root + "<a>" * 200_000 + "</a>" * 200_000)
    assert "nested deeper than the limit" in refusal("error", CHANNEL, name, "--time=0")


def test_a_file_that_a_running_solver_has_locked_is_read():
    sample = make_run("--order=2")
    with h5py.File(write_exodus("run.e", sample, container="NETCDF4"), "a"):
        sample.assert_same("run.e")
        assert "HDF5" not in run("error", sample.case, "run.e").stderr


def test_a_missing_filter_is_named():
    sample = make_run()
    with h5py.File(write_vtkhdf(sample), "a") as file:
        values = file["VTKHDF/PointData"].pop("pressure")[:]
        file.create_dataset("VTKHDF/PointData/pressure", data=0 * values, compression="lzf")
    message = sample.refusal("run.vtkhdf")
    assert "lzf" in message and "gzip" in message and "damaged" not in message


def test_a_link_is_followed_and_one_that_leads_nowhere_is_named():
    sample = make_run()
    with h5py.File(write_vtkhdf(sample), "a") as file, h5py.File("points.h5", "w") as other:
        other["all"] = file["VTKHDF"].pop("Points")[:]
        file["VTKHDF/Points"] = h5py.ExternalLink("points.h5", "all")
    sample.assert_same("run.vtkhdf")
    Path("points.h5").unlink()
    assert 'link to "points.h5"' in sample.refusal("run.vtkhdf")


@pytest.mark.parametrize("order", [[1, 0, 2], [1, 2, 0], [2, 0, 1], [0, 2, 1]])
def test_the_advice_on_a_channels_axis_works(order):
    grid = grids.generate(CHANNEL, *sets(geometry__length=5))
    grids.set_points(grid, grids.points(grid)[:, order])
    arguments = ["info", CHANNEL, grids.write(grid, "turned.vtu"), *sets(geometry__length=5)]
    advice = re.findall(r"--set geometry\.\w+=\w", refusal(*arguments))
    assert advice and report(*arguments, *" ".join(advice).split())


def test_no_node_of_a_rough_surface_is_dropped_from_the_interface():
    grid = grids.generate(TUBE, "--region=fluid", "--divisions=4,2,1,4")
    surface = grids.apply(grids.vtk.vtkDataSetSurfaceFilter(), grid)
    nodes = grids.points(surface).copy()
    faces = [[cell.GetPointId(k) for k in range(4)] for cell in
             map(surface.GetCell, range(surface.GetNumberOfCells()))]
    faces = [face for face in faces if (nodes[face, 0]**2 + nodes[face, 1]**2 > 0.48).all()]
    nodes[::3, :2] *= 1.006
    mantle = grids.build(nodes, [(grids.vtk.VTK_QUAD, face) for face in faces])
    run("eval", TUBE, grids.write(mantle, "mantle.vtu"), *sets(time__steps=1))
    listed = {row["node_id"] for row in read_csv("output/traction/fluid_interface.csv")}
    assert len(listed) == len({node for face in faces for node in face})
