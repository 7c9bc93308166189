"""Stresses in a result, and axisymmetric meshes, against integrals in NumPy."""

import re
import shlex

import numpy as np
import pytest

import fsi_analytic
import grids
from program import TUBE, case, refusal, report, run, sets

WAVE = case("tube-wave")
TIME = 0.3


def measure(path, grid, *options):
    return report("error", path, grids.write(grid, "result.vtu"), "--time", TIME,
                  *options)["errors"]


def test_an_axisymmetric_mesh_has_the_weights_and_gradients_of_the_tube():
    grid = grids.generate(WAVE, "--part=axisymmetric", "--region=solid", "--divisions=16,1,2")
    x, y, _ = grids.points(grid).T
    assert not y.any()
    # A uniform swelling by c has the gradient c in the radial and in the hoop direction.
    c, inner, outer, length = 1e3, 0.5, 0.75, 2
    grids.add_array(grid.GetPointData(), "displacement", np.outer(c * x, [1, 0, 0]))
    errors = measure(WAVE, grid)["solid.displacement"]
    volume = np.pi * (outer**2 - inner**2) * length
    assert errors["volume"] == pytest.approx(volume, rel=1e-12)
    assert errors["l2"] == pytest.approx(c * np.sqrt(np.pi * (outer**4 - inner**4) * length / 2))
    assert errors["h1"] == pytest.approx(c * np.sqrt(2 * volume), rel=1e-6)


def test_exact_values_on_an_axisymmetric_mesh_converge():
    for refine in (2, 4, 8):
        run("mesh", WAVE, "-o", "mesh.msh", "--part=axisymmetric", "--order=2", "--refine", refine,
            "--divisions=4,2,1")
        run("eval", WAVE, "mesh.msh", "-o", f"run{refine}", *sets(time__steps=3))
    run("converge", WAVE, "run2", "run4", "run8", "--expect=fluid.velocity=3",
        "--expect=solid.displacement.h1=2", *sets(time__steps=3))
    assert "channel" in refusal("mesh", case("channel-wave"), "-o", "m.vtu", "--part=axisymmetric")


@pytest.mark.parametrize("entries", [range(9), [0, 4, 8, 1, 5, 2]], ids=["nine", "six"])
def test_the_walls_stress_is_measured_in_either_layout(entries):
    grid = grids.generate(WAVE, "--region=solid", "--order=2", "--divisions=16,1,3,4")
    stress = fsi_analytic.load(WAVE).solid.stress(grids.points(grid), TIME).reshape(-1, 9)
    grids.add_array(grid.GetPointData(), "stress", 1.5 * stress[:, entries])
    assert measure(WAVE, grid)["solid.stress"]["l2_relative"] == pytest.approx(0.5, abs=2e-3)


@pytest.mark.parametrize("entries, numbered", [
    ([0, 4, 1], False), ([0, 1, 3, 4], False), ([0, 4, 8, 1], False), (range(9), True),
    ([0, 4, 8, 1, 5, 2], True)])
@pytest.mark.parametrize("name", ["channel-wave", "channel-linear-static-fluid-static-solid"])
def test_a_channels_stress_in_each_layout(name, entries, numbered):
    grid = grids.generate(case(name), "--region=solid", "--order=2", "--divisions=16,1,3")
    stress = fsi_analytic.load(case(name)).solid.stress(grids.points(grid), TIME).reshape(-1, 9)
    stress[:, 8] = (stress[:, 0] + stress[:, 4]) / 2
    columns = 1.5 * stress[:, entries]
    arrays = {f"stress{k + 1}": column for k, column in enumerate(columns.T)}
    for title, values in (arrays if numbered else {"stress": columns}).items():
        grids.add_array(grid.GetPointData(), title, values)
    assert measure(case(name), grid)["solid.stress"]["l2_relative"] == pytest.approx(0.5, abs=2e-3)


def exact_stress(path, *options):
    """A mesh of the wall, and the stress at its nodes."""
    grid = grids.generate(path, "--region=solid", "--order=2", *options)
    return grid, fsi_analytic.load(path).solid.stress(grids.points(grid), TIME).reshape(-1, 9)


@pytest.mark.parametrize("entries", [[0, 1, 3, 4], [0, 4, 8, 1]])
@pytest.mark.parametrize("factor, noise", [(1.5, 0), (-1, 0), (1.5, 2e-3)])
def test_four_entries_in_simple_shear_where_yy_equals_zz(entries, factor, noise):
    path = case("channel-neo-hookean-transient-fluid-transient-solid")
    grid, stress = exact_stress(path, "--divisions=2,1,16")
    stress[:, 8] = stress[:, 4]
    stress[:, 3] *= 1 + noise
    grids.add_array(grid.GetPointData(), "stress", factor * stress[:, entries])
    assert measure(path, grid)["solid.stress"]["l2_relative"] == pytest.approx(
        abs(factor - 1), abs=2e-3)


@pytest.mark.parametrize("names", [None, ["xx", "yy", "zz", "xy"], ["11", "22", "33", "12"]])
def test_four_entries_are_an_axisymmetric_stress(names):
    run("init", WAVE.stem, "-o", "case.json", *sets(geometry__axis="y", geometry__transverse="x"))
    grid, stress = exact_stress("case.json", "--part=axisymmetric", "--divisions=16,1,3")
    columns = 1.5 * stress[:, [0, 4, 8, 1]]
    for name, values in zip(names, columns.T) if names else [("", columns)]:
        grids.add_array(grid.GetPointData(), "sigma_" + name, values)
    assert measure("case.json", grid)["solid.stress"]["l2_relative"] == pytest.approx(0.5, abs=2e-3)
    assert "--set geometry.axis=y" in refusal("error", WAVE, "result.vtu", "--time", TIME)


def test_nine_entries_that_are_named_by_row_and_column():
    grid, stress = exact_stress(WAVE, "--divisions=16,1,3,4")
    for k, values in enumerate(1.5 * stress.T):
        grids.add_array(grid.GetPointData(), f"sigma_{k // 3 + 1}{k % 3 + 1}", values)
    assert measure(WAVE, grid)["solid.stress"]["l2_relative"] == pytest.approx(0.5, abs=2e-3)
    found = report("error", WAVE, "result.vtu", "--time", TIME, "--free-pressure")
    assert any("leaves solid.stress as it is" in text for text in found["warnings"])


def test_the_hint_for_another_order_of_six_entries_works():
    entries = [8, 0, 4, 2, 1, 5]  # No writer that we know has this order.
    grid, stress = exact_stress(WAVE, "--divisions=16,1,3,4")
    grids.add_array(grid.GetPointData(), "stress", stress[:, entries])
    hint, = report("error", WAVE, grids.write(grid, "result.vtu"), "--time", TIME)["hints"]
    advice = shlex.split(re.search(r"\((--field .*) allows", hint)[1])
    assert advice[1] == "solid.stress=" + ",".join(
        f"stress[{entries.index(k)}]" for k in [0, 4, 8, 1, 5, 2])
    assert measure(WAVE, grid, *advice)["solid.stress"]["l2_relative"] < 2e-3


def test_fields_are_picked_from_one_array():
    grid = grids.generate(TUBE, "--region=fluid", "--divisions=2,2,1,2")
    values = np.sin(grids.points(grid) @ np.arange(12).reshape(3, 4))
    for name, columns in [("f-velocity", values[:, 1:]), ("f-pressure", values[:, 0]),
                          ("all", values)]:
        grids.add_array(grid.GetPointData(), name, columns)
    named = measure(TUBE, grid)
    picked = measure(TUBE, grid, "--field=fluid.velocity=all[1],all[2],all[3]",
                     "--field=fluid.pressure=all[0]")
    for name in ("fluid.velocity", "fluid.pressure"):
        assert picked[name]["l2"] == named[name]["l2"]
    assert "fluid.velocity" not in measure(TUBE, grid, "--field=fluid.pressure=f-velocity[2]")
    assert "no array" in refusal("error", TUBE, "result.vtu", "--time", TIME,
                                 "--field=fluid.pressure=all[4]")


def test_wall_shear_stress_is_the_tangential_part_of_the_fluids_traction():
    grid = grids.generate(TUBE, "--region=fluid", "--order=2", "--divisions=2,2,1,16")
    points = grids.points(grid)
    on_wall = points * np.where([1, 1, 0], 0.7 / np.hypot(*points.T[:2]).clip(1e-9)[:, None], 1)
    fluid, step = fsi_analytic.load(TUBE).fluid, np.array([1e-6, 1e-6, 0])
    slope = (fluid.velocity(on_wall * (1 + step), TIME)
             - fluid.velocity(on_wall * (1 - step), TIME)) / (2 * 0.7e-6)
    viscosity = fsi_analytic.load(TUBE).parameters["fluid"]["viscosity"]
    grids.add_array(grid.GetPointData(), "wallShearStress", 1.1 * viscosity * slope)
    errors = measure(TUBE, grid)["interface.wall_shear_stress"]
    assert errors["l2_relative"] == pytest.approx(0.1, abs=2e-3)
