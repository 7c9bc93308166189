"""export harmonics and export svmultiphysics, read back as their users would read them."""

import json
import re
from pathlib import Path

import numpy as np
import pytest

import grids
from oracle import Oracle
from program import CHANNEL, TUBE, case, files_in, read_csv, refusal, run, sets

TIMES = [0.0137, 0.5, 0.77777, 3.21]


def table(path):
    return np.genfromtxt(path, delimiter=",", names=True)


def rebuild(coefficients, column, times, period):
    """The formula of docs/export.md. One row for each time."""
    total = np.tile(coefficients[column + "_mean"], (len(times), 1))
    for name in coefficients.dtype.names:
        if term := re.fullmatch(column + r"_(cos|sin)(\d+)", name):
            angles = int(term[2]) * 2 * np.pi * np.array(times) / period
            total += np.outer(getattr(np, term[1])(angles), coefficients[name])
    return total


@pytest.mark.parametrize("name", ["tube-three-harmonics", "channel-three-harmonics"])
@pytest.mark.parametrize("options", [[], ["--frame", "current", "--stress-form", "b"]])
def test_harmonics_rebuild_what_eval_writes(name, options):
    path = case(name)
    run("mesh", path, "-o", "mesh.vtu", "--size", "0.2")
    run("export", "harmonics", path, "mesh.vtu", *options)
    run("eval", path, "mesh.vtu", *options, *sets(time={"values": TIMES}))
    errors = []

    def compare(file, column, expected):
        found = rebuild(table(f"harmonics/{file}.csv"), column, TIMES, 1.024)
        errors.append(np.abs(found - np.reshape(expected, found.shape)).max())

    for region in ("fluid", "solid"):
        steps = [grids.read(file) for file in sorted(Path("output", region).iterdir())]
        compare(region, "pressure", [grids.array(grid, "pressure") for grid in steps])
        for field in ("velocity", "displacement"):
            for k, axis in enumerate("xyz"):
                compare(region, f"{field}_{axis}", [grids.array(g, field)[:, k] for g in steps])
    for file in Path("output/traction").iterdir():
        for axis in "xyz":
            compare(file.stem, f"traction_{axis}", table(file)[f"traction_{axis}"])
    print(f"largest difference: {max(errors):.1e}")
    assert len(errors) == 2 * 7 + 7 * 3 and max(errors) < 1e-13


def test_harmonics_list_the_sum_and_difference_frequencies():
    run("mesh", TUBE, "-o", "mesh.vtu", "--size", "0.5")

    def multiples(file, column, *numbers):
        forcing = {"period": 1, "harmonics": [{"n": n, "amplitude": 1} for n in numbers]}
        run("export", "harmonics", TUBE, "mesh.vtu", *sets(pressure_gradient=forcing))
        header = Path("harmonics", file).read_text().splitlines()[0]
        return list(map(int, re.findall(column + r"_cos(\d+)", header)))

    assert multiples("solid.csv", "velocity_z", 2, 7) == [2, 7]
    assert multiples("solid.csv", "pressure", 2, 7) == [2, 4, 5, 7, 9, 14]
    assert multiples("solid_outlet.csv", "traction_x", 1) == [1, 2, 3]
    assert multiples("fluid.csv", "pressure", 0) == []
    assert "use eval" in refusal("export", "harmonics", TUBE, "mesh.vtu", *sets(
        pressure_gradient={"period": 1000, "harmonics": [{"n": 3000, "amplitude": 1}]}))


def read_general_file(path):
    """In the order of svMultiPhysics's read_temp_spat_values: by node, then time, then axis."""
    words = Path(path).read_text().split()
    dof, count, nodes = map(int, words[:3])
    rows = np.array(words[3 + count:], dtype=float).reshape(nodes, 1 + count * dof)
    return (np.array(words[3:3 + count], dtype=float), rows[:, 0].astype(int),
            rows[:, 1:].reshape(nodes, count, dof))


def shuffled(grid, seed):
    """With its nodes in another order, and global ids that are not their positions."""
    order = np.random.default_rng(seed).permutation(grid.GetNumberOfPoints())
    result = grids.build(grids.points(grid)[order], [
        (grid.GetCellType(0), np.argsort(order)[nodes]) for nodes in grids.cells(grid)])
    grids.add_array(result.GetPointData(), "GlobalNodeID", order + 1000)
    return result


def test_svmultiphysics_numbers_nodes_within_each_mesh_file():
    oracle, meshes = Oracle(json.loads(TUBE.read_text())), {}
    for seed, region in enumerate(("fluid", "solid")):
        meshes[region] = shuffled(grids.generate(
            TUBE, "--region", region, "--cells", "tet", "--divisions", "2,1,1,2"), seed)
        grids.write(meshes[region], f"{region}.vtu")
    run("export", "svmultiphysics", TUBE, "fluid.vtu", "solid.vtu", *sets(time__steps=4))
    assert len(list(Path("svmultiphysics").glob("*.dat"))) == 7 * 3

    def exact(region, point, instant, column):
        return float(oracle.fields(region, np.hypot(*point[:2]), point[2], instant)[column])

    for file, height, column, sign in [
            ("fluid_inlet_velocity", 0, "velocity", 1), ("fluid_inlet_traction", 0, "pressure", 1),
            ("solid_outlet_displacement", 1, "displacement", 1),
            ("solid_inlet_traction", 0, "stress_rr", -1)]:
        points = grids.points(meshes[file[:5]])
        times, numbers, values = read_general_file(f"svmultiphysics/{file}.dat")
        assert times == pytest.approx(np.linspace(0, 1.024, 5))
        assert list(numbers - 1) == list(np.flatnonzero(points[:, 2] == height))
        assert values[:, :, 2] == pytest.approx(np.array(
            [[sign * exact(file[:5], points[n - 1], t, column) for t in times] for n in numbers]),
            abs=1e-13)
    for number, (region, mesh) in enumerate(meshes.items(), 1):
        initial = grids.read(f"svmultiphysics/initial_{number}.vtu")
        assert np.array_equal(grids.points(initial), grids.points(mesh))
        assert np.array_equal(grids.cells(initial), grids.cells(mesh))
        for name in ("Velocity", "Pressure", "Displacement"):
            values = grids.array(initial, name)
            assert values.dtype == np.float64
            assert values.reshape(len(values), -1)[:, -1] == pytest.approx(
                [exact(region, point, 0, name.lower()) for point in grids.points(mesh)], abs=1e-13)


def test_svmultiphysics_on_one_mesh_in_2d():
    mesh = grids.generate(CHANNEL, "--divisions", "2,2,1")
    grids.write(mesh, "mesh.vtu")
    export = ["export", "svmultiphysics", CHANNEL, "mesh.vtu"]
    assert "time.start is 0.5" in refusal(*export, *sets(time__start=0.5))
    assert "whole number of periods" in run(*export, *sets(time__end=0.7)).stderr
    assert run(*export).stderr == ""
    _, numbers, values = read_general_file("svmultiphysics/solid_wall_displacement.dat")
    assert values.shape == (6, 33, 2) and np.abs(values).max() < 1e-15
    assert np.abs(grids.points(mesh)[numbers - 1, 1]) == pytest.approx([1.2] * 6)
    assert grids.read("svmultiphysics/initial.vtu").GetNumberOfPoints() == mesh.GetNumberOfPoints()


def test_a_sweep_gives_each_case_what_it_gets_alone_and_spares_users_files():
    run("mesh", CHANNEL, "-o", "mesh.vtu")
    export = ["export", "harmonics", CHANNEL, "mesh.vtu"]
    run(*export, "--sweep", "fluid.viscosity=0,0.02", "-o", "sweep", status=2)
    bad, good = read_csv("sweep/index.csv")
    run(*export, *sets(fluid__viscosity=0.02))
    assert bad["status"] == "failed"
    assert files_in(f"sweep/{good['folder']}") == files_in("harmonics")
    Path("harmonics/fluid.csv").write_text("mine")
    assert "--overwrite" in refusal(*export)
    run(*export, "--overwrite")
    assert Path("harmonics/fluid.csv").read_text().startswith("node_id,")
