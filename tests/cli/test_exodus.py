"""Exodus files, against VTK's reader and against the same run in VTU."""

import os
import re
from pathlib import Path

import netCDF4
import numpy as np
import pytest
import vtk

import grids
from program import CHANNEL, TUBE, report, run
from results import write_pvd
from series import TIMES, make_run


def write_exodus(name, sample, steps=range(len(TIMES)), keep=slice(None),
                 container="NETCDF3_64BIT_OFFSET", on_fluid_cells=None):
    """As MOOSE does: a block for each region, vectors by components, and only the nodes in use."""
    nodes, cells = np.unique(sample.cells[keep], return_inverse=True)
    cells, regions = cells.reshape(-1, 9), sample.regions[keep]
    with netCDF4.Dataset(name, "w", format=container) as file:
        file.createDimension("time_step", None)

        def put(variable, values, in_time=False):
            values = np.asarray(values)
            if values.dtype.kind == "U":
                values = netCDF4.stringtochar(values.astype("S33"))
            dimensions = [file.createDimension(f"{variable}{k}", size)
                          for k, size in enumerate(values.shape[in_time:])]
            kind = "i4" if values.dtype.kind == "i" else values.dtype
            file.createVariable(variable, kind, ["time_step"] * in_time + dimensions)[:] = values
            return file[variable]

        times = [TIMES[step] for step in steps]
        put("time_whole", times, True)
        put("coordx", sample.points[nodes, 0])
        put("coordy", sample.points[nodes, 1])
        put("eb_prop1", [10, 20])
        put("eb_names", ["blood", "tissue"])
        for region in np.unique(regions):
            put(f"connect{region}", cells[regions == region] + 1).elem_type = "QUAD9"
        put("name_nod_var", ["vel_x", "vel_y", "p"][:3 if on_fluid_cells is None else 2])
        for k in range(2):
            put(f"vals_nod_var{k + 1}", [sample.velocity(t)[nodes, k] for t in times], True)
        put("vals_nod_var3", [sample.pressure(t)[nodes] for t in times], True)
        if on_fluid_cells is not None:
            put("name_elem_var", ["p"])
            if 1 in regions:
                put("vals_elem_var1eb1", [on_fluid_cells[keep][regions == 1]] * len(times), True)
    return name


@pytest.fixture
def sample():
    return make_run("--order=2")


@pytest.mark.parametrize("container", ["NETCDF3_CLASSIC", "NETCDF3_64BIT_OFFSET",
                                       "NETCDF3_64BIT_DATA", "NETCDF4_CLASSIC", "NETCDF4"])
def test_each_container_is_read_and_refused_when_cut(sample, container):
    sample.assert_same(write_exodus("run.e", sample, container=container))
    whole = os.path.getsize("run.e")
    for size in (whole - 8, whole // 2, 40):
        os.truncate("run.e", size)
        assert re.match("error: run.e: .*truncated", sample.refusal("run.e"))


@pytest.mark.parametrize("name", ["run.n", "run.nem", "run.exoII", "run.h5"])
def test_it_is_known_under_its_other_names(sample, name):
    sample.assert_same(write_exodus(name, sample, container="NETCDF4"))


def test_continuations_and_ranks_are_one_run(sample):
    Path("out").mkdir()
    owners = np.arange(len(sample.cells)) * 3 // len(sample.cells)
    for name, steps in [("out/run.e", [0, 1]), ("out/run.e-s002", [2]), ("out/run.e-s003", [3])]:
        for rank in range(3):
            write_exodus(f"{name}.3.{rank}", sample, steps, owners == rank)
    for arguments in (["out"], ["out/run.e.3.1"], ["out/run.e-s003.3.2"],
                      sorted(Path("out").iterdir(), reverse=True)):
        sample.assert_same(*arguments)
    os.rename("out/run.e-s003.3.2", "away")
    assert "rank 2 is missing" in sample.refusal("out")
    os.rename("away", "out/run.e-s003.3.2")
    for file in Path("out").glob("*s002*"):
        file.unlink()
    assert "a file that is missing" in sample.refusal("out")


def test_a_restart_replaces_the_steps_that_it_repeats(sample):
    write_exodus("run.e", sample, [0, 1, 2])
    with netCDF4.Dataset("run.e", "a") as file:
        file["vals_nod_var1"][2] = 7
    write_exodus("run.e-s002", sample, [2, 3])
    sample.assert_same("run.e")
    assert "restart" in run("error", sample.case, "run.e").stderr
    os.utime("run.e-s002", (0, 0))
    assert "left from another run" in sample.refusal("run.e")


def test_a_restart_under_any_name_is_joined_but_not_through_an_index(sample):
    files = [write_exodus("first.e", sample, [0, 1]), write_exodus("then.e", sample, [2, 3])]
    sample.assert_same(*files)
    assert "holds 2 steps" in sample.refusal(write_pvd("run.pvd", zip([0, 0.2], files)))


def test_a_continuation_is_a_mesh_of_its_own(sample):
    write_exodus("run.e", sample, [0, 1], sample.regions == 1)
    write_exodus("run.e-s002", sample, [2], sample.regions == 2)
    run("eval", sample.case, "run.e-s002", "--only=vtu")
    assert Path("output/solid").exists() and not Path("output/fluid").exists()


def test_an_element_variable_counts_on_the_blocks_that_have_it(sample):
    values = np.linspace(1, 2, len(sample.cells))
    fluid = sample.regions == 1
    grid = grids.build(sample.points, [(sample.cell_type, nodes) for nodes in sample.cells[fluid]])
    grids.add_array(grid.GetCellData(), "p", values[fluid])
    wanted = sample.errors(grids.write(grid, "cells.vtu"), "--time=0.2")["fluid.pressure", "l2"]
    for rank in range(2):
        write_exodus(f"run.e.2.{rank}", sample, keep=(np.arange(len(values)) < 7) == rank,
                     on_fluid_cells=values)
    errors = sample.errors("run.e.2.0", "--time=0.2")
    assert errors["fluid.pressure", "l2"] == pytest.approx(wanted, rel=1e-12)
    assert ("solid.pressure", "l2") not in errors
    run("eval", sample.case, "run.e.2.0", "run.e.2.1")


def test_a_value_that_was_never_written_fails_the_check(sample):
    with netCDF4.Dataset(write_exodus("run.e", sample), "a") as file:
        file["time_whole"][4] = 0.4
    assert "NaN" in report("error", sample.case, "run.e", status=1)["failures"][0]


@pytest.mark.parametrize("change, cause", [
    (lambda file: file["connect1"].__setitem__((0, 0), 10**6), "block 10: .*node"),
    (lambda file: file["connect2"].setncattr("elem_type", "NSIDED"), "NSIDED"),
    (lambda file: file.renameVariable("vals_nod_var2", "other"), "vals_nod_var2"),
    (lambda file: file.renameVariable("eb_prop1", "other"), "not an Exodus mesh"),
    (lambda file: (file.renameVariable("coordx", "other"), file.createVariable(
        "coordx", "f8", [file.createDimension("huge", 10**11)], chunksizes=[9])), "does not hold")])
def test_a_damaged_file_is_refused(sample, change, cause):
    with netCDF4.Dataset(write_exodus("run.e", sample, container="NETCDF4"), "a") as file:
        change(file)
    assert re.match(f"error: run.e: .*{cause}", sample.refusal("run.e"))


def blocks_in_vtk(name):
    """The element blocks and side sets by their names."""
    reader = vtk.vtkExodusIIReader()
    reader.SetFileName(name)
    reader.UpdateInformation()
    for index in range(reader.GetNumberOfSideSetArrays()):
        reader.SetSideSetArrayStatus(reader.GetSideSetArrayName(index), 1)
    reader.Update()
    found, walker = {}, reader.GetOutput().NewIterator()
    walker.InitTraversal()
    while not walker.IsDoneWithTraversal():
        title = walker.GetCurrentMetaData().Get(vtk.vtkCompositeDataSet.NAME())
        found[title] = walker.GetCurrentDataObject()
        walker.GoToNextItem()
    return found


def nodes_by_cell(grid):
    return np.array([grids.points(grid)[nodes] for nodes in grids.cells(grid)])


@pytest.mark.parametrize("path, options", [
    (CHANNEL, ["--order=2"]), (CHANNEL, ["--cells=tri"]), (TUBE, ["--order=2"]),
    (TUBE, ["--cells=hex20"]), (TUBE, ["--cells=tet", "--order=2"])])
def test_our_mesh_is_the_same_in_vtks_reader_and_in_ours(path, options):
    options = [*options, "--divisions=" + ("2,2,1,2" if path == TUBE else "3,4,2")]
    tags = re.findall(r"(\d+) +(\w+) +\d+", run("mesh", path, "-o", "mesh.e", *options).stdout)
    run("mesh", path, "-o", "mesh.vtu", *options)
    whole, theirs = grids.read("mesh.vtu"), blocks_in_vtk("mesh.e")
    assert set(theirs) == {name for _, name in tags}
    for tag, name in tags:
        is_region = name in ("fluid", "solid")
        ours = nodes_by_cell(grids.select(
            whole, grids.array(whole, "region" if is_region else "boundary") == int(tag)))
        found = nodes_by_cell(theirs[name])
        if not is_region:  # A side may begin at any corner.
            ours, found = ours.mean(axis=1), found.mean(axis=1)
        np.testing.assert_allclose(found, ours, atol=1e-6, err_msg=name)

    run("mesh", path, "-o", "mesh.msh", *options)
    for name in ("e", "msh"):
        run("eval", path, f"mesh.{name}", "-o", name,
            "--boundary=fluid_inlet=fluid_inlet", "--set=time.steps=1")
    for name in ("traction/fluid_inlet.csv", "initial/solid.csv"):
        tables = [np.loadtxt(f"{folder}/{name}", delimiter=",", skiprows=1)
                  for folder in ("e", "msh")]
        np.testing.assert_allclose(*(np.sort(table[:, 2:], axis=0) for table in tables), atol=1e-12)
    errors = [report("error", path, folder)["errors"]["fluid.velocity"] for folder in ("e", "msh")]
    assert errors[0]["l2"] == pytest.approx(errors[1]["l2"], rel=1e-9)


@pytest.mark.parametrize("cells, kind, shift", [
    ("tri", "TRI3", 0), ("tri", "TRI3", 2), ("tri", "TRISHELL3", 2), ("quad", "QUAD4", 0),
    ("quad", "SHELL4", 2)])
def test_the_edges_of_flat_elements_in_space_are_numbered_in_either_way(cells, kind, shift):
    """With three coordinates, the standard counts a shell's or a triangle's two faces first."""
    run("mesh", CHANNEL, "-o", "plane.e", f"--cells={cells}", "--divisions=3,4,2")
    Path("space.e").write_bytes(Path("plane.e").read_bytes())
    with netCDF4.Dataset("space.e", "a") as file:
        file.createVariable("coordz", "f8", file["coordx"].dimensions)[:] = 0
        for name, variable in file.variables.items():
            if name.startswith("connect"):
                variable.elem_type = kind
            if name.startswith("side_ss"):
                variable[:] += shift
    for name in ("plane", "space"):
        run("eval", CHANNEL, f"{name}.e", "-o", name, "--boundary=fluid_inlet=fluid_inlet",
            "--set=time.steps=1")
    table = "traction/fluid_inlet.csv"
    assert Path("space", table).read_text() == Path("plane", table).read_text()


def test_a_vector_in_one_variable_as_meshio_writes_it(sample):
    with netCDF4.Dataset(write_exodus("run.e", sample, container="NETCDF4"), "a") as file:
        file["name_nod_var"][0] = netCDF4.stringtoarr("velocity", 33)
        file["name_nod_var"][1] = netCDF4.stringtoarr("other", 33)
        file.renameVariable("vals_nod_var1", "unused")
    with netCDF4.Dataset("run.e", "a") as file:
        shape = [*file["unused"].dimensions, file.createDimension("three", 3)]
        file.createVariable("vals_nod_var1", "f8", shape)[:] = list(map(sample.velocity, TIMES))
    sample.assert_same("run.e")
