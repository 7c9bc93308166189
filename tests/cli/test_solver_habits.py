"""Results that are right but are written in a solver's own way, and the hints that lead to them."""

import json
import re
import shlex
import shutil
from pathlib import Path

import meshio
import numpy as np
import pytest

import fsi_analytic
import grids
from program import case, refusal, report, run, sets

CASE = case("channel-peristaltic")
UNDEFORMED, DEFORMED = fsi_analytic.load(CASE), fsi_analytic.load(CASE, frame="current")
END = 0.25


def write_fluid(folder, level, first_step=0, pressure_lag=0, scale=1):
    """Exact nodal values on a mesh that moves otherwise than ours, in files without times."""
    Path(folder).mkdir()
    grid = grids.generate(CASE, "--region=fluid", f"--divisions={12 * level},{3 * level},1")
    rest, dt = grids.points(grid).copy(), END / (4 * level)

    def nodes(t):
        bulge = np.cos(np.pi * rest[:, 1] / 1.1) * np.sin(np.pi * rest[:, 0] / 2.2)
        return rest + UNDEFORMED.fluid.displacement(rest, t) + np.outer(bulge, [0.6 * t, 0, 0])

    for number, step in enumerate(range(first_step, 4 * level + 1)):
        t, early = step * dt, (step - pressure_lag) * dt
        grids.set_points(grid, nodes(t))
        grids.add_array(grid.GetPointData(), "U", scale * DEFORMED.fluid.velocity(nodes(t), t))
        grids.add_array(grid.GetPointData(), "p", DEFORMED.fluid.pressure(nodes(early), early))
        grids.write(grid, f"{folder}/flow_{number:03}.vtu")
    return dt


def nodal_errors(folder, dt, *options):
    found = report("error", CASE, folder, "--dt", dt, "--nodal", *options)
    return {name: norms["l2_relative"] for name, norms in found["errors"].items()}, found


def advised(found):
    """The options of the first hint."""
    return shlex.split(re.search(r"(--\S+ \S+) allows for it", found["hints"][0])[1])


def test_nodes_that_move_are_deformed_unless_the_user_says_otherwise():
    dt = write_fluid("run", 1)
    errors, found = nodal_errors("run", dt)
    assert max(errors.values()) < 1e-12 and found["options"]["--fluid-frame"] == "current"
    assert "taken as deformed" in found["assumptions"][0] and not found["warnings"]
    for arguments in (["run", "--dt", dt, "--frame=reference"], ["run/flow_000.vtu", "--time=0"]):
        assert "deformed, give --frame current" in refusal("error", CASE, *arguments)


def test_an_undeformed_wall_may_lie_beside_a_deformed_fluid():
    dt = write_fluid("run", 1)
    wall = grids.generate(CASE, "--region=solid", "--divisions=12,1,16")
    for step in range(5):
        grids.add_array(wall.GetPointData(), "displacement",
                        UNDEFORMED.solid.displacement(grids.points(wall), step * dt))
        grids.add_array(wall.GetPointData(), "U",
                        UNDEFORMED.solid.velocity(grids.points(wall), step * dt))
        grids.write(wall, f"run/wall_{step:03}.vtu")
    errors, found = nodal_errors("run", dt)
    assert len(errors) == 4 and max(errors.values()) < 1e-12
    assert "--solid-frame" not in found["options"]


@pytest.mark.parametrize("habit, option", [
    ({"first_step": 1}, ["--t0", "1dt"]),
    ({"pressure_lag": 0.5}, ["--shift", "fluid.pressure=-0.5dt"]),
    ({"scale": 0.4}, ["--field", "fluid.velocity=2.5*U"])], ids=["t0", "shift", "factor"])
def test_the_hint_on_the_coarsest_run_mends_the_whole_study(habit, option):
    steps = [write_fluid(f"run{level}", level, **habit) for level in (1, 2, 4)]
    assert advised(report("error", CASE, "run1", "--dt", steps[0])) == option
    study = ["converge", CASE, "run1", "run2", "run4", "--dt", ",".join(map(str, steps)),
             "--expect=fluid.velocity=2,fluid.pressure=2"]
    run(*study, status=1)
    found = report(*study, *option)
    assert found["verdict"] == "passed" and not found["diagnosis"]
    # The nodes are followed to a shifted instant at second order; all else is exact.
    coarser = max(nodal_errors("run2", steps[1], *option)[0].values())
    errors, stored = nodal_errors("run4", steps[2], *option)
    assert max(errors.values()) < (coarser / 3.7 if "pressure_lag" in habit else 1e-12)
    assert not stored["hints"]

    for level, dt in zip((1, 2, 4), steps):
        Path(f"{level}.json").write_text(json.dumps(report("error", CASE, f"run{level}", "--dt", dt,
                                                           *option)))
    assert report("converge", CASE, "1.json", "2.json", "4.json", *option)["orders"] == (
        found["orders"])


def test_a_hint_counts_the_options_that_were_given():
    dt = write_fluid("run", 2, first_step=1, scale=0.4)
    found = report("error", CASE, "run", "--dt", dt, "--t0=2dt", "--field=fluid.velocity=2.5*U")
    assert advised(found) == ["--t0", "1dt"]
    found = report("error", CASE, "run", "--dt", dt, "--t0=1dt", "--field=fluid.velocity=5*U")
    assert advised(found) == ["--field", "fluid.velocity=2.5*U"]
    assert "a wrong factor of that size in the solver would not show" in found["assumptions"][1]


@pytest.mark.parametrize("option, cause", [
    ("--t0=1step", "neither a time nor a number of steps"), ("--shift=pressure=1dt", "quantity"),
    ("--shift=fluid.pressure=dt2", "neither a time"), ("--field=fluid.velocity=0*U", "not zero")])
def test_a_misspelt_offset_or_factor_is_refused(option, cause):
    assert cause in refusal("error", CASE, "run", "--dt", write_fluid("run", 1), option)


def test_a_shift_in_steps_needs_their_length():
    write_fluid("run", 1)
    assert "give --dt" in refusal("error", CASE, "run/flow_000.vtu", "--time=0", "--shift=1dt",
                                  "--frame=current")


def test_empty_files_and_those_of_other_boundaries_are_left_out():
    dt = write_fluid("run", 1)
    inlet = grids.build([[0, 0, 0], [0, 0.2, 0]], [(3, [0, 1])])
    grids.add_array(inlet.GetPointData(), "U", np.ones((2, 3)))
    for step in range(5):
        grids.write(grids.build(np.zeros((0, 3)), []), f"run/empty_{step}.vtu")
        grids.write(inlet, f"run/inlet_{step}.vtu")
    errors, found = nodal_errors("run", dt)
    assert max(errors.values()) < 1e-12
    assert sorted(text.split()[0] for text in found["warnings"]) == [
        "run/empty_*.vtu", "run/inlet_*.vtu"]
    shutil.copy("run/empty_0.vtu", "run/flow_002.vtu")
    assert "flow_002.vtu: the file has no cells" in refusal("error", CASE, "run", "--dt", dt)
    assert "has no cells" in refusal("error", CASE, "run/empty_0.vtu", "--time=0")


@pytest.mark.parametrize("path, options, kind", [
    (CASE, ["--divisions=3,2,1"], "quad"), (CASE, ["--cells=tri", "--divisions=3,2,1"], "triangle"),
    (case("tube-wave"), ["--part=quarter", "--divisions=2,1,1,2"], "hexahedron"),
    (case("tube-wave"), ["--cells=tet", "--divisions=2,1,1,2"], "tetra")])
def test_a_mesh_for_su2_is_that_of_the_other_formats(path, options, kind):
    for name in ("fluid.su2", "fluid.vtu"):
        run("mesh", path, "-o", name, "--region=fluid", *options)
    theirs, ours = meshio.read("fluid.su2"), meshio.read("fluid.vtu")
    centres = [mesh.points[mesh.cells_dict[kind]].mean(axis=1) for mesh in (theirs, ours)]
    np.testing.assert_allclose(centres[0], centres[1][:, :centres[0].shape[1]], atol=1e-14)
    assert "MARKER_TAG= fluid_inlet" in Path("fluid.su2").read_text()

    for name in ("both.su2", "both.vtu"):
        run("mesh", path, "-o", name, *options)
        run("eval", path, name, "-o", name[-3:], "--boundary=fluid_inlet=fluid_inlet"
            if name.endswith("su2") else "--quiet", *sets(time__steps=1))
    assert Path("both.su2").read_text().startswith("NZONE= 2")
    su2, vtu = (report("error", path, name)["errors"] for name in ("su2", "vtu"))
    for name in ("fluid.velocity", "solid.displacement"):
        assert su2[name]["l2"] == pytest.approx(vtu[name]["l2"], rel=1e-4)


def test_su2_takes_no_quadratic_cells():
    assert "--order 1" in refusal("mesh", CASE, "-o", "mesh.su2", "--order=2")
