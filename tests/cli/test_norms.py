"""The norms themselves: against independent integrals, and the orders that theory gives."""

import json

import meshio
import numpy as np
import pytest
import vtk
from numpy.polynomial.legendre import leggauss

import fsi_analytic
import grids
import results
from oracle import Oracle
from program import CHANNEL, TUBE, case, report, run, sets

# Womersley numbers near 3, which small meshes resolve.
SMOOTH = sets(fluid__viscosity=0.7, solid__shear_modulus=1, time={"values": [0.3]})


def gauss(low, high, count):
    x, w = leggauss(count)
    return zip(low + (high - low) * (x + 1) / 2, w * (high - low) / 2)


def exact_norm(path, region, column, instant):
    parameters = json.loads(path.read_text())
    oracle, (_, inner, outer) = Oracle(parameters), parameters["geometry"].values()
    tube = parameters["dimension"] == 3
    return np.sqrt(sum(
        ws * wz * (np.pi / 2 * s if tube else 1)
        * float(oracle.fields(region, s, z, instant)[column]) ** 2
        for s, ws in gauss(*((0, inner) if region == "fluid" else (inner, outer)), 40)
        for z, wz in gauss(0, 1, 2)))


@pytest.mark.parametrize("path, mesh", [
    (CHANNEL, "--part half --divisions 1,25,4"),
    (case("channel-neo-hookean-transient-fluid-transient-solid"),
     "--part half --cells tri --divisions 2,25,8"),
    (TUBE, "--part quarter --order 2 --divisions 1,8,6,80"),
    (TUBE, "--part quarter --order 2 --cells tet --divisions 1,22,10,80")])
def test_the_error_of_a_zero_field_is_the_norm_of_the_solution(path, mesh):
    run("mesh", path, "-o", "mesh.vtu", *mesh.split())
    run("eval", path, "mesh.vtu", *sets(time={"values": [0.3]}))

    def erase(grid, region, _):
        # The fluid's displacement says where its mesh is, so it stays.
        for name in ["velocity", "pressure"] + ["displacement"] * (region == "solid"):
            grids.array(grid, name)[:] = 0

    results.edit("output", erase)
    errors = report("error", path, "output")["errors"]
    assert len(errors) == 5
    for quantity, norms in errors.items():
        region, column = quantity.split(".")
        assert norms["l2"] == pytest.approx(exact_norm(path, region, column, 0.3), rel=1e-8)
        assert [norms[f"{n}_relative"] for n in ("l2", "h1", "max")] == pytest.approx([1, 1, 1])
        if quantity in ("fluid.velocity", "solid.displacement"):
            assert norms["h1"] == pytest.approx(exact_norm(path, region, "slope", 0.3), rel=1e-8)


def assert_orders(path, runs, order, quantities=("fluid.velocity",)):
    orders = report("converge", path, *runs, *SMOOTH)["orders"]
    for quantity in quantities:
        assert orders[quantity]["pairwise"][-1] == pytest.approx(order + 1, abs=0.15)
        assert orders[quantity]["h1"]["pairwise"][-1] == pytest.approx(order, abs=0.15)


@pytest.mark.parametrize("shape, name, count, order", [
    ("triangle", "TRIANGLE", 3, 1), ("triangle", "QUADRATIC_TRIANGLE", 6, 2),
    ("triangle", "LAGRANGE_TRIANGLE", 10, 3), ("triangle", "LAGRANGE_TRIANGLE", 15, 4),
    ("quadrilateral", "QUAD", 4, 1), ("quadrilateral", "QUADRATIC_QUAD", 8, 2),
    ("quadrilateral", "BIQUADRATIC_QUAD", 9, 2), ("quadrilateral", "LAGRANGE_QUADRILATERAL", 16, 3),
    ("tetrahedron", "TETRA", 4, 1), ("tetrahedron", "QUADRATIC_TETRA", 10, 2),
    ("tetrahedron", "LAGRANGE_TETRAHEDRON", 20, 3), ("tetrahedron", "LAGRANGE_TETRAHEDRON", 35, 4),
    ("hexahedron", "HEXAHEDRON", 8, 1), ("hexahedron", "QUADRATIC_HEXAHEDRON", 20, 2),
    ("hexahedron", "TRIQUADRATIC_HEXAHEDRON", 27, 2), ("hexahedron", "LAGRANGE_HEXAHEDRON", 64, 3),
    ("wedge", "WEDGE", 6, 1), ("wedge", "QUADRATIC_WEDGE", 15, 2),
    ("wedge", "BIQUADRATIC_QUADRATIC_WEDGE", 18, 2), ("wedge", "LAGRANGE_WEDGE", 40, 3),
    ("pyramid", "PYRAMID", 5, 1), ("pyramid", "QUADRATIC_PYRAMID", 13, 2)])
def test_interpolants_converge_on_every_cell_type(shape, name, count, order):
    for n in (4, 8):
        grid = results.channel_of(shape, getattr(vtk, "VTK_" + name), count, n)
        run("eval", CHANNEL, grids.write(grid, "mesh.vtu"), *SMOOTH, "-o", f"run{n}", "--only=vtu")
    assert_orders(CHANNEL, ["run4", "run8"], order)


@pytest.mark.parametrize("cells", ["tet", "hex", "polyhedra"])
@pytest.mark.parametrize("order", [1, 2])
def test_interpolants_converge_on_curved_tubes(cells, order):
    order = 1 if cells == "polyhedra" else order
    for n in (2, 4):
        grid = grids.generate(TUBE, "--part", "quarter", "--divisions", "1,2,3,4", "--refine", n,
                              "--order", order, "--cells", "tet" if cells == "tet" else "hex")
        grids.write(grids.as_polyhedra(grid) if cells == "polyhedra" else grid, "mesh.vtu")
        run("eval", TUBE, "mesh.vtu", *SMOOTH, "-o", f"run{n}", "--only=vtu")
    assert_orders(TUBE, ["run2", "run4"], order, ["fluid.velocity", "solid.displacement"])


@pytest.mark.parametrize("shape, count", [("tetrahedron", 20), ("hexahedron", 64), ("wedge", 40)])
def test_cubic_interpolants_converge_on_a_curved_wall(shape, count):
    for n in (6, 12):
        grid = results.channel_of(shape, getattr(vtk, "VTK_LAGRANGE_" + shape.upper()), count, n)
        angle, share, z = grids.points(grid).T
        s = 0.7 + 0.3 * share
        grids.set_points(grid, np.transpose([s * np.cos(angle), s * np.sin(angle), z * n]))
        run("eval", TUBE, grids.write(grid, "mesh.vtu"), *SMOOTH, "-o", f"run{n}", "--only=vtu")
    assert_orders(TUBE, ["run6", "run12"], 3, ["solid.displacement"])


def test_interpolants_converge_on_curved_wedges_from_gmsh():
    for n in (3, 6):
        run("eval", TUBE, results.gmsh_pipe(n), *SMOOTH, "-o", f"run{n}", "--only=vtu")
    assert_orders(TUBE, ["run3", "run6"], 2)


@pytest.mark.parametrize("path, options, points", [
    (CHANNEL, "--cells quad --divisions 1,2,1", 30), (TUBE, "--cells hex --divisions 1,1,1,2", 14),
    (TUBE, "--cells tet --divisions 1,1,1,2 --order 2", 12),
    (TUBE, "--cells tet --divisions 1,18,1,28 --order 2", 6),
    (CHANNEL, "--cells tri --divisions 1,12,1 --order 2", 12)])
def test_quadrature_error_is_below_a_thousandth_even_on_coarse_meshes(path, options, points):
    """The reference uses VTK's shape functions, and a far higher rule."""
    run("mesh", path, "-o", "mesh.vtu", "--part", "half", *options.split())
    run("eval", path, "mesh.vtu", *sets(time={"values": [0.3]}))
    grid = grids.read("output/fluid/fluid_0000.vtu")
    cell, dimension = grid.GetCell(0), grid.GetCell(0).GetCellDimension()
    x, w = np.array(list(gauss(0, 1, points))).T
    sites = np.stack(np.meshgrid(*[x] * dimension, indexing="ij"), -1).reshape(-1, dimension)
    weights = np.prod(np.meshgrid(*[w] * dimension, indexing="ij"), axis=0).ravel()
    for k in range(1, dimension if "tri" in options or "tet" in options else 0):
        left = 1 - sites[:, :k].sum(axis=1)
        sites[:, k], weights = sites[:, k] * left, weights * left
    count = cell.GetNumberOfPoints()
    values, slopes = np.zeros((len(sites), count)), np.zeros((len(sites), dimension * count))
    for site, value, slope in zip(sites, values, slopes):
        cell.InterpolateFunctions([*site, 0][:3], value)
        cell.InterpolateDerivs([*site, 0][:3], slope)
    nodes = np.array(grids.cells(grid))
    corners = grids.points(grid)[nodes]
    jacobians = np.einsum("qdn,cnk->cqdk", slopes.reshape(-1, dimension, count), corners)
    sizes = np.abs(np.linalg.det(jacobians[..., :dimension])) * weights
    found = np.einsum("qn,cnk->cqk", values, grids.array(grid, "velocity")[nodes]).reshape(-1, 3)
    exact = fsi_analytic.load(path).fluid.velocity((values @ corners).reshape(-1, 3), 0.3)
    expected = np.sqrt(sizes.ravel() @ ((found - exact) ** 2).sum(axis=1))
    assert report("error", path, "output")["errors"]["fluid.velocity"]["l2"] == pytest.approx(
        expected, rel=1e-3)


def test_cell_averages_show_second_order():
    for n in (8, 16):
        grid = grids.generate(CHANNEL, "--region", "fluid", "--divisions", f"{n},{n},1")
        average = sum(w * n * results.exact(CHANNEL, "fluid", grids.centres(grid) + [0, y, 0], 0.3,
                                            *SMOOTH)["velocity"]
                      for y, w in gauss(-0.5 / n, 0.5 / n, 3))
        grids.add_array(grid.GetCellData(), "U", average)
        grids.add_array(grid.GetPointData(), "U", np.zeros((grid.GetNumberOfPoints(), 3)))
        grids.write(grid, f"run{n}.vtu")
    study = report("converge", CHANNEL, "run8.vtu", "run16.vtu", *SMOOTH)
    assert study["orders"]["fluid.velocity"]["fitted"] == pytest.approx(2, abs=0.05)
    assert "h1" not in study["orders"]["fluid.velocity"]


def test_the_interface_traction_and_gmsh_data_converge():
    at_zero = [*SMOOTH[:2], *sets(time={"values": [0]})]  # The time that meshio writes
    for n in (8, 16):
        angles = np.linspace(0, np.pi / 2, n + 1)
        rim = [(0.7 * np.cos(a), 0.7 * np.sin(a), z / n) for z in range(n + 1) for a in angles]
        quads = [[k, k + 1, k + n + 2, k + n + 1] for k in range(n * (n + 1)) if k % (n + 1) < n]
        meshio.write("rim.vtu", meshio.Mesh(rim, [("quad", quads)]))
        run("eval", TUBE, "rim.vtu", *at_zero)
        table = np.loadtxt("output/traction/fluid_interface.csv", delimiter=",", skiprows=1)
        meshio.write(f"run{n}.msh", meshio.Mesh(rim, [("quad", quads)], {"lambda": table[:, 8:11]}),
                     "gmsh22")
    orders = report("converge", TUBE, "run8.msh", "run16.msh", *at_zero)["orders"]
    assert list(orders) == ["interface.traction"]
    assert orders["interface.traction"]["fitted"] == pytest.approx(2, abs=0.1)
