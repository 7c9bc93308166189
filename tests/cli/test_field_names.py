"""A field is never taken for another: the layouts of tensors, and the names of arrays."""

import re
import shlex

import numpy as np
import pytest

import fsi_analytic
import grids
from program import case, refusal, report, run

TUBE, CHANNEL = case("tube-wave"), case("channel-wave")
TIME = 0.3


def wall_of(path):
    """Returns a mesh of the wall, and the exact solution there."""
    grid = grids.generate(path, "--region=solid", "--order=2",
                          "--divisions=16,1,3" + (",4" if path == TUBE else ""))
    return grid, fsi_analytic.load(path).solid


def result(path, grid, arrays, *options):
    """Returns the arguments of `error` for a file with these arrays."""
    for name, values in arrays.items():
        grids.add_array(grid.GetPointData(), name, values)
    return ["error", path, grids.write(grid, "result.vtu"), "--time", TIME, *options]


def relative_error(arguments, quantity):
    return report(*arguments)["errors"][quantity]["l2_relative"]


def in_layout(stress, layout):
    return np.column_stack([0 * stress[:, 0, 0] if entry == "00" else
                            stress[:, "xyz".index(entry[0]), "xyz".index(entry[1])]
                            for entry in layout.split()])


@pytest.mark.parametrize("path, layout", [
    (CHANNEL, "xx yy xy"), (CHANNEL, "xx xy yy"), (CHANNEL, "xx yy zz xy"),
    (CHANNEL, "xx xy yx yy"), (CHANNEL, "xx yy xy zz"), (CHANNEL, "xx xy yx yy 00 00 00 00 00"),
    (TUBE, "xx yy zz xy yz xz"), (TUBE, "xx yy zz yz xz xy"), (TUBE, "xx yy zz xy xz yz"),
    (TUBE, "xx xy xz yy yz zz"), (TUBE, "xx xy yy xz yz zz")], ids=lambda value: str(value)[-26:])
def test_a_tensors_layout_is_found_and_printed(path, layout):
    grid, wall = wall_of(path)
    stress = wall.stress(grids.points(grid), TIME).reshape(-1, 3, 3)
    arguments = result(path, grid, {"stress": 1.5 * in_layout(stress, layout)})
    assert relative_error(arguments, "solid.stress") == pytest.approx(0.5, abs=2e-3)
    assert layout.removesuffix(" 00" * 5) in run(*arguments).stdout


def test_a_constant_in_the_pressure_does_not_change_the_layout():
    path = case("channel-neo-hookean-transient-fluid-transient-solid")
    grid, wall = wall_of(path)
    stress = wall.stress(grids.points(grid), TIME).reshape(-1, 3, 3)
    stress[:, 2, 2] = stress[:, 1, 1]
    offset = 50 * abs(stress).max()
    arguments = result(path, grid, {
        "stress": in_layout(stress - offset * np.eye(3), "xx yy zz xy"),
        "pressure": wall.pressure(grids.points(grid), TIME) + offset}, "--free-pressure")
    assert relative_error(arguments, "solid.stress") < 0.01


def test_six_entries_that_the_user_has_put_in_order_stay_so():
    grid, wall = wall_of(TUBE)
    stress = wall.stress(grids.points(grid), TIME).reshape(-1, 3, 3)
    arguments = result(TUBE, grid, {"s": in_layout(stress, "xx xy xz yy yz zz")},
                       "--field=solid.stress=" + ",".join(f"s[{k}]" for k in range(6)))
    assert relative_error(arguments, "solid.stress") > 0.3


@pytest.mark.parametrize("pattern", ["disp_{}_solid", "solid_disp_{}", "disp_solid_{}",
                                     "Displacement field, {} component", "{}-displacement"])
def test_a_region_and_a_component_may_stand_anywhere_in_a_name(pattern):
    grid, wall = wall_of(CHANNEL)
    exact = wall.displacement(grids.points(grid), TIME)
    arrays = {pattern.format(axis): 1.5 * exact[:, k] for k, axis in enumerate("xy")}
    arguments = result(CHANNEL, grid, arrays)
    assert relative_error(arguments, "solid.displacement") == pytest.approx(0.5, abs=2e-3)


def test_the_walls_own_components_go_before_a_vector_that_names_no_region():
    grid, wall = wall_of(CHANNEL)
    exact = wall.velocity(grids.points(grid), TIME)
    arguments = result(CHANNEL, grid, {
        "displacement": wall.displacement(grids.points(grid), TIME), "vel": 0 * exact,
        "vel_x_solid": 1.5 * exact[:, 0], "vel_y_solid": 1.5 * exact[:, 1]})
    assert relative_error(arguments, "solid.velocity") == pytest.approx(0.5, abs=2e-3)


def test_components_whose_names_hold_commas_can_be_chosen():
    grid, wall = wall_of(CHANNEL)
    exact = wall.displacement(grids.points(grid), TIME)
    arguments = result(CHANNEL, grid, {"w, along": 1.5 * exact[:, 0], "w, out": 1.5 * exact[:, 1]},
                       "--field=solid.displacement=w, along,w, out")
    assert relative_error(arguments, "solid.displacement") == pytest.approx(0.5, abs=2e-3)


def test_an_array_that_looks_like_a_field_gets_a_warning_whose_advice_works():
    grid, wall = wall_of(CHANNEL)
    velocity = wall.velocity(grids.points(grid), TIME)
    arguments = result(CHANNEL, grid, {
        "displacement": wall.displacement(grids.points(grid), TIME),
        "new velocity": 1.5 * velocity, "velocity_exact": velocity, "Grid_Velocity": velocity})
    [warning] = report(*arguments)["warnings"]
    advice = shlex.split(re.search("left out.*add (.*)", warning)[1])
    assert relative_error([*arguments, *advice], "solid.velocity") == pytest.approx(0.5, abs=2e-3)


def test_a_displacement_in_the_fluid_alone_is_refused_for_that_cause():
    grid = grids.generate(CHANNEL, "--region=fluid")
    arguments = result(CHANNEL, grid, {"displacement": grids.points(grid)})
    assert "all cells were taken as fluid" in refusal(*arguments)
