"""Stand-ins for a solver's output, with known errors."""

import io
import itertools
import subprocess
from pathlib import Path

import numpy as np
import vtk

import grids
from program import DATA, run


def exact(case, region, coordinates, time, *options):
    """From `sample`, which test_accuracy.py checks."""
    np.savetxt("sites.csv", coordinates, delimiter=",", fmt="%.17g")
    text = run("sample", case, "sites.csv", "--time", time, "--region", region, *options).stdout
    table = np.loadtxt(io.StringIO(text), delimiter=",", skiprows=1, usecols=range(6, 13), ndmin=2)
    return {"velocity": table[:, :3], "displacement": table[:, 3:6], "pressure": table[:, 6]}


def edit(folder, change):
    """Calls change(grid, region, step) on each file of an eval's series."""
    for path in sorted(Path(folder).glob("*/*.vtu")):
        grid = grids.read(path)
        change(grid, path.parent.name, int(path.stem[-4:]))
        grids.write(grid, path)


def write_pvd(path, entries):
    rows = "".join(f'<DataSet timestep="{time}" part="0" file="{name}"/>' for time, name in entries)
    Path(path).write_text(f'<VTKFile type="Collection"><Collection>{rows}</Collection></VTKFile>')
    return path


def reference_nodes(cell_type, count):
    """VTK's own statement of where a cell's nodes lie."""
    cell = vtk.vtkGenericCell()
    cell.SetCellType(cell_type)
    cell.GetPointIds().SetNumberOfIds(count)
    cell.GetPoints().SetNumberOfPoints(count)
    cell = cell.GetRepresentativeCell()
    if hasattr(cell, "SetUniformOrderFromNumPoints"):
        cell.SetUniformOrderFromNumPoints(count)
    cell.Initialize()
    return np.array(cell.GetParametricCoords()).reshape(-1, 3)


CUBE = np.array([[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0],
                 [0, 0, 1], [1, 0, 1], [1, 1, 1], [0, 1, 1], [0.5, 0.5, 0.5]])
# How each shape fills a cube, as the corners that span its reference axes: origin, x, y, z.
FILLINGS = {
    "triangle": [(0, 1, 3, 0), (2, 3, 1, 2)], "quadrilateral": [(0, 1, 3, 0)],
    "hexahedron": [(0, 1, 3, 4)], "wedge": [(0, 1, 3, 4), (2, 3, 1, 6)],
    "tetrahedron": [(0, 1, 2, 6), (0, 2, 3, 6), (0, 3, 7, 6), (0, 7, 4, 6), (0, 4, 5, 6),
                    (0, 5, 1, 6)]}
PYRAMID_BASES = [(0, 1, 2, 3), (7, 6, 5, 4), (0, 4, 5, 1), (1, 5, 6, 2), (2, 6, 7, 3), (3, 7, 4, 0)]


def cells_in_cube(shape, cell_type, count):
    if shape != "pyramid":
        nodes = reference_nodes(cell_type, count)
        return [CUBE[o] + nodes @ (CUBE[list(axes)] - CUBE[o]) for o, *axes in FILLINGS[shape]]
    edges = [(0, 1), (1, 2), (2, 3), (3, 0), (0, 4), (1, 4), (2, 4), (3, 4)]
    corners = [CUBE[[*base, 8]] for base in PYRAMID_BASES]
    return [np.array([*c, *((c[a] + c[b]) / 2 for a, b in edges)])[:count] for c in corners]


def channel_of(shape, cell_type, count, n):
    """The fluid of the unit channel in n x n cubes, a little distorted; 3D shapes make a slab."""
    nodes = np.concatenate([(cell + [i, j, 0]) / n for i, j in itertools.product(range(n), repeat=2)
                            for cell in cells_in_cube(shape, cell_type, count)])
    x, y, _ = nodes.T
    nodes[:, 1] += 0.1 * y * (1 - y) * (x - 0.5)
    return grids.build(nodes, [(cell_type, range(first, first + count))
                               for first in range(0, len(nodes), count)])


def gmsh_pipe(n):
    """A curved quarter pipe of quadratic wedges, from Gmsh."""
    subprocess.run(["gmsh", "-3", DATA / "quarter_pipe.geo", "-setnumber", "n", str(n), "-order",
                    "2", "-o", "pipe.msh", "-v", "1"], check=True)
    return "pipe.msh"
