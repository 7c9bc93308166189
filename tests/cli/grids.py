"""Meshes and results, read and written by VTK itself."""

import numpy as np
import vtk
from vtk.util.numpy_support import numpy_to_vtk, vtk_to_numpy

from program import run


def read(path):
    reader = vtk.vtkXMLUnstructuredGridReader()
    reader.SetFileName(str(path))
    reader.Update()
    grid = reader.GetOutput()
    assert grid.GetNumberOfCells() > 0
    return grid


def write(grid, path, writer=None, *settings):
    """Each setting is the name of a method of the writer."""
    writer = writer or vtk.vtkXMLUnstructuredGridWriter()
    writer.SetFileName(str(path))
    writer.SetInputData(grid)
    for setting in settings:
        getattr(writer, setting)()
    assert writer.Write() == 1
    return path


def generate(case, *options, path="mesh.vtu"):
    """One of our meshes, without its faces, tags and node numbers."""
    run("mesh", case, "-o", path, "--no-boundaries", *options)
    grid = read(path)
    grid.GetCellData().Initialize()
    grid.GetPointData().Initialize()
    return grid


def points(grid):
    """A view: changing it moves the nodes."""
    return vtk_to_numpy(grid.GetPoints().GetData())


def set_points(grid, coordinates):
    grid.GetPoints().SetData(numpy_to_vtk(np.ascontiguousarray(coordinates), deep=True))


def array(grid, name):
    return vtk_to_numpy(grid.GetPointData().GetArray(name) or grid.GetCellData().GetArray(name))


def add_array(attributes, name, values):
    data = numpy_to_vtk(np.ascontiguousarray(values), deep=True)
    data.SetName(name)
    attributes.AddArray(data)


def cells(grid):
    offsets = vtk_to_numpy(grid.GetCells().GetOffsetsArray())
    return np.split(vtk_to_numpy(grid.GetCells().GetConnectivityArray()), offsets[1:-1])


def build(coordinates, typed_cells):
    grid = vtk.vtkUnstructuredGrid()
    grid.SetPoints(vtk.vtkPoints())
    set_points(grid, np.array(coordinates, dtype=float))
    for cell_type, nodes in typed_cells:
        grid.InsertNextCell(cell_type, len(nodes), [int(node) for node in nodes])
    return grid


def apply(algorithm, grid):
    algorithm.SetInputData(grid)
    algorithm.Update()
    return algorithm.GetOutput()


def select(grid, keep):
    extractor = vtk.vtkExtractCells()
    for cell in np.flatnonzero(keep):
        extractor.AddCellRange(int(cell), int(cell))
    part = apply(extractor, grid)
    part.GetCellData().RemoveArray("vtkOriginalCellIds")
    return part


def centres(grid):
    return np.array([points(grid)[nodes].mean(axis=0) for nodes in cells(grid)])


def as_polyhedra(grid):
    streams = []
    for index in range(grid.GetNumberOfCells()):
        cell = grid.GetCell(index)
        stream = [cell.GetNumberOfFaces()]
        for face in map(cell.GetFace, range(stream[0])):
            count = face.GetNumberOfPoints()
            stream += [count, *map(face.GetPointId, range(count))]
        streams.append(stream)
    result = build(points(grid), [])
    for stream in streams:
        ids = vtk.vtkIdList()
        for entry in stream:
            ids.InsertNextId(entry)
        result.InsertNextCell(vtk.VTK_POLYHEDRON, ids)
    return result


def exploded(grid):
    """With each cell's own copy of its points, as deal.II and MFEM write."""
    nodes = cells(grid)
    starts = np.cumsum([0] + [len(own) for own in nodes])
    return build(points(grid)[np.concatenate(nodes)],
                 [(grid.GetCellType(i), range(starts[i], starts[i + 1]))
                  for i in range(len(nodes))])
