"""VTKHDF as its specification lays it out gives the errors of the same run in VTU."""

import os
import re

import h5py
import numpy as np
import pytest
import vtk

import grids
from series import TIMES, make_run


def write_vtkhdf(sample, times=TIMES, polydata=False, shared="all"):
    """In two partitions. `shared` says what is stored once for all steps: all, cells or none."""
    parts = [np.unique(cells, return_inverse=True) for cells in np.array_split(sample.cells, 2)]
    nodes, width = np.concatenate([own for own, _ in parts]), sample.cells.shape[1]
    steps = np.arange(len(times))
    own_points, own_cells = steps * (shared != "all"), steps * (shared == "none")
    with h5py.File("run.vtkhdf", "w") as file:
        root = file.create_group("VTKHDF")
        root.attrs.update(Version=[2, 0], Type=np.bytes_("PolyData" if polydata
                                                         else "UnstructuredGrid"))
        copies, cell_copies = own_points[-1] + 1, own_cells[-1] + 1
        root["NumberOfPoints"] = [len(own) for own, _ in parts] * copies
        root["Points"] = np.tile(sample.points[nodes], (copies, 1))
        for name in ["Vertices", "Lines", "Polygons", "Strips"] if polydata else ["."]:
            group = root.require_group(name)
            lists = [listed if name in ("Polygons", ".") else listed[:0] for _, listed in parts]
            group["NumberOfCells"] = [len(listed) // width for listed in lists] * copies
            group["NumberOfConnectivityIds"] = [len(listed) for listed in lists] * copies
            group["Connectivity"] = np.concatenate(lists * cell_copies)
            group["Offsets"] = np.concatenate(
                [np.arange(0, len(listed) + 1, width) for listed in lists] * cell_copies)
        if not polydata:
            root["Types"] = np.full(len(sample.cells) * cell_copies, sample.cell_type, np.uint8)
        for name in ("velocity", "pressure"):
            root.create_dataset(f"PointData/{name}", compression="gzip", data=np.concatenate(
                [getattr(sample, name)(time)[nodes] for time in times]))
        if len(times) == 1:
            root.attrs["Version"] = [1, 0]
            return "run.vtkhdf"
        root.create_group("Steps").attrs["NSteps"] = len(times)
        columns = np.outer(own_cells, [0, 0, 1, 0] if polydata else [1])
        root["Steps"].update({
            "Values": np.float32(times), "PartOffsets": 2 * own_points,
            "NumberOfParts": [2] * len(times), "PointOffsets": own_points * len(nodes),
            "CellOffsets": columns * len(sample.cells),
            "ConnectivityIdOffsets": columns * sample.cells.size,
            "PointDataOffsets/velocity": steps * len(nodes),
            "PointDataOffsets/pressure": steps * len(nodes)})
    return "run.vtkhdf"


@pytest.mark.parametrize("shared", ["all", "cells", "none"])
@pytest.mark.parametrize("polydata", [False, True], ids=["grid", "polydata"])
def test_steps_and_partitions(polydata, shared):
    sample = make_run() if polydata else make_run("--cells=tet", "--order=2", tube=True)
    sample.assert_same(write_vtkhdf(sample, polydata=polydata, shared=shared))
    with h5py.File("run.vtkhdf", "a") as file:
        del file["VTKHDF/Steps/NumberOfParts"]
    sample.assert_same("run.vtkhdf")


@pytest.mark.parametrize("shared", ["cells", "none"])
def test_steps_whose_part_offsets_stay_zero_as_in_vtk_9_5(shared):
    sample = make_run()
    with h5py.File(write_vtkhdf(sample, shared=shared), "a") as file:
        del file["VTKHDF/Steps/NumberOfParts"]
        file["VTKHDF/Steps/PartOffsets"][:] = 0
    sample.assert_same("run.vtkhdf")


def test_one_instant_is_what_vtk_reads():
    sample = make_run("--order=2")
    reader = vtk.vtkHDFReader()
    reader.SetFileName(write_vtkhdf(sample, [0.2]))
    reader.Update()
    grids.write(reader.GetOutput(), "theirs.vtu")
    assert sample.errors("run.vtkhdf", "--time=0.2") == sample.errors("theirs.vtu", "--time=0.2")


def test_polyhedra_have_the_volume_of_their_faces():
    sample = make_run(tube=True)
    sides = [[0, 4, 7, 3], [1, 2, 6, 5], [0, 1, 5, 4], [3, 7, 6, 2], [0, 3, 2, 1], [4, 5, 6, 7]]
    grid = grids.build(sample.points, [(sample.cell_type, nodes) for nodes in sample.cells])
    grid = grids.as_polyhedra(grid)
    grids.add_array(grid.GetPointData(), "velocity", sample.velocity(0.2))
    grids.add_array(grid.GetPointData(), "pressure", sample.pressure(0.2))
    with h5py.File(write_vtkhdf(sample, [0.2]), "a") as file:
        root, half = file["VTKHDF"], len(sample.cells) // 2
        root["Types"][:] = vtk.VTK_POLYHEDRON
        root.update(
            NumberOfFaces=[6 * half] * 2, NumberOfFaceConnectivityIds=[24 * half] * 2,
            NumberOfPolyhedronToFaceIds=[6 * half] * 2,
            FaceConnectivity=root["Connectivity"][:].reshape(-1, 8)[:, sides].ravel(),
            FaceOffsets=np.tile(4 * np.arange(6 * half + 1), 2),
            PolyhedronToFaces=np.tile(np.arange(6 * half), 2),
            PolyhedronOffsets=np.tile(6 * np.arange(half + 1), 2))
    assert sample.errors("run.vtkhdf", "--time=0.2") == pytest.approx(
        sample.errors(grids.write(grid, "theirs.vtu"), "--time=0.2"), rel=1e-4)


@pytest.mark.parametrize("array, value, cause", [
    ("NumberOfPoints", 10**12, "Points.* does not hold"), ("NumberOfCells", -1, "no count"),
    ("Offsets", 3, "Offsets does not match"), ("Connectivity", 10**6, "node 1000000"),
    ("Steps/PointDataOffsets/pressure", 10**6, "does not hold"), ("Types", 200, "cell type")])
def test_a_damaged_file_is_refused(array, value, cause):
    sample = make_run()
    with h5py.File(write_vtkhdf(sample), "a") as file:
        file["VTKHDF"][array][0] = value
    assert re.match(f"error: run.vtkhdf: .*{cause}", sample.refusal("run.vtkhdf"))


def test_other_types_and_a_truncated_file_are_refused():
    sample = make_run()
    with h5py.File(write_vtkhdf(sample), "a") as file:
        file["VTKHDF"].attrs["Type"] = "OverlappingAMR"
    assert "OverlappingAMR" in sample.refusal("run.vtkhdf")
    os.truncate("run.vtkhdf", 3000)
    assert "truncated" in sample.refusal("run.vtkhdf")


def test_an_array_of_all_steps_needs_its_offsets():
    sample = make_run()
    with h5py.File(write_vtkhdf(sample), "a") as file:
        del file["VTKHDF/Steps/PointDataOffsets/pressure"]
    assert "no Steps/PointDataOffsets/pressure" in sample.refusal("run.vtkhdf")
