"""Fields that not every step, block or run has."""

import shutil
from pathlib import Path

import numpy as np
import pytest
import vtk

import grids
import results
from program import CHANNEL, case, refusal, report, run, sets

BULGE = case("channel-manufactured-st-venant-kirchhoff")
STEPS = sets(time__steps=4)


def make_run(path, lacking=None, steps=(), folder="run", refine=1, factor=1):
    """The exact fields, with the fluid's pressure times `factor`."""
    run("mesh", path, "-o", "mesh.vtu", "--divisions=4,4,1", "--order=2", "--refine", refine)
    run("eval", path, "mesh.vtu", *STEPS, "-o", folder, "--only=vtu")

    def change(grid, region, step):
        if region == "fluid":
            grids.array(grid, "pressure")[:] *= factor
            if step in steps:
                grid.GetPointData().RemoveArray(lacking)

    results.edit(folder, change)
    return folder


def norms(path, *arguments):
    errors = report("error", path, *arguments, *STEPS)["errors"]
    return {name: (found["l2"], found["max"]) for name, found in errors.items()}


@pytest.mark.parametrize("lacking", ["pressure", "velocity", "displacement"])
def test_the_initial_state_may_lack_a_field(lacking):
    whole = norms(BULGE, make_run(BULGE, folder="whole", factor=3))
    assert norms(BULGE, make_run(BULGE, lacking, [0], factor=3), "--write-fields=fields") == whole
    assert len(whole) >= 4 and Path("fields/error.pvd").exists()


def test_the_initial_state_may_lack_a_field_and_have_another_mesh():
    whole = norms(CHANNEL, make_run(CHANNEL, folder="whole", factor=3))
    make_run(CHANNEL, "pressure", [0], "fine", refine=2)
    shutil.copy("fine/fluid/fluid_0000.vtu", make_run(CHANNEL, factor=3) + "/fluid")
    assert norms(CHANNEL, "run") == whole


def test_a_wrong_pressure_fails_though_the_initial_state_lacks_it():
    folders = [make_run(BULGE, "pressure", [0], f"run{n}", n, factor=3) for n in (1, 2, 4)]
    study = report("converge", BULGE, *folders, *STEPS, "--expect=fluid.pressure=2", status=1)
    assert abs(study["orders"]["fluid.pressure"]["fitted"]) < 0.1


def test_diagnose_starts_from_the_first_whole_step():
    assert not report("diagnose", BULGE, make_run(BULGE, "pressure", [0], refine=2),
                      *STEPS)["findings"]


def test_a_first_step_that_counts_must_be_whole():
    make_run(CHANNEL, "pressure", [1])
    results.write_pvd("some.pvd", [(n * 0.256, f"run/fluid/fluid_{n:04}.vtu") for n in range(1, 5)])
    message = refusal("error", CHANNEL, "some.pvd")
    assert "--from 0.256" in message and "--field fluid.pressure=none" in message
    assert "fluid.pressure" in norms(CHANNEL, "some.pvd", "--from", 0.256)
    assert "fluid.pressure" not in norms(CHANNEL, "some.pvd", "--field=fluid.pressure=none")


def test_a_field_that_begins_later_gets_a_warning_whose_advice_works():
    found = report("error", CHANNEL, make_run(CHANNEL, "pressure", [0, 1, 2]))
    assert sum('"pressure"' in text and "is left out" in text for text in found["warnings"]) == 1
    for window in (["--time", 0.768], ["--from", 0.512]):
        assert "fluid.pressure" in norms(CHANNEL, "run", *window)
    assert not report("error", CHANNEL, "run", "--field=fluid.pressure=none")["omissions"]


@pytest.mark.parametrize("lacks", [{1: [0, 1], 2: [0, 1], 4: [0, 1]}, {1: range(5)}],
                         ids=["early steps", "one run"])
def test_a_pressure_that_is_left_out_is_a_doubt(lacks):
    for n in (1, 2, 4):
        make_run(BULGE, "pressure", lacks.get(n, []), f"run{n}", n)
        run("error", BULGE, f"run{n}", *STEPS, "--json", f"{n}.json")
    command = ["converge", BULGE, *STEPS, "--expect=fluid.velocity=3", "--strict"]
    doubt, = report(*command, "1.json", "2.json", "4.json", status=1)["doubts"]
    assert "--field fluid.pressure=none" in doubt
    run(*command, "run1", "run2", "run4", "--field=fluid.pressure=none")


@pytest.mark.parametrize("lacking", [0, 1, 2])
def test_a_field_on_only_some_blocks_is_an_omission(lacking):
    whole = grids.generate(CHANNEL, "--region=fluid", "--divisions=3,4,1")
    thirds = (3 * grids.centres(whole)[:, 0]).astype(int)
    for third in range(3):
        nodes = np.array(grids.cells(whole))[thirds == third].ravel()
        grid = grids.build(grids.points(whole)[nodes],
                           [(vtk.VTK_QUAD, cell) for cell in np.arange(len(nodes)).reshape(-1, 4)])
        grids.add_array(grid.GetPointData(), "velocity", np.ones((len(nodes), 3)))
        if third != lacking:
            grids.add_array(grid.GetPointData(), "pressure", np.ones(len(nodes)))
        grids.write(grid, f"{third}.vtu")
    results.write_pvd("all.pvd", [(0.3, f"{third}.vtu") for third in range(3)])
    omission, = report("error", CHANNEL, "all.pvd")["omissions"]
    assert "fluid.pressure is measured on only a part" in omission


def test_a_restart_is_joined_to_a_run_whose_initial_state_lacks_a_field():
    whole = norms(CHANNEL, make_run(CHANNEL, "pressure", [0]) + "/fluid", "--dt=0.256")
    for name, steps in [("old.pvd", range(3)), ("new.pvd", range(2, 5))]:
        results.write_pvd(name, [(n * 0.256, f"run/fluid/fluid_{n:04}.vtu") for n in steps])
    assert norms(CHANNEL, "old.pvd", "new.pvd") == whole


@pytest.mark.parametrize("name", ["{kind}_{count}.vtu", "{kind}_{time}.vtu"])
@pytest.mark.parametrize("flow_steps, mesh_steps", [([0, 2, 4], range(5)), (range(1, 5), range(5)),
                                                    (range(5), range(1, 5))])
def test_a_separate_mesh_displacement_is_paired_by_time(name, flow_steps, mesh_steps):
    make_run(BULGE)
    Path("apart").mkdir()
    for kind, steps, drop in [("flow", flow_steps, ["displacement"]),
                              ("ale", mesh_steps, ["velocity", "pressure"])]:
        for count, step in enumerate(steps):
            grid = grids.read(f"run/fluid/fluid_{step:04}.vtu")
            for array in drop:
                grid.GetPointData().RemoveArray(array)
            grids.add_array(grid.GetFieldData(), "TimeValue", np.array([step / 4]))
            grids.write(grid, "apart/" + name.format(kind=kind, count=count, time=step / 4))
    results.write_pvd("one.pvd", [(n / 4, f"run/fluid/fluid_{n:04}.vtu") for n in flow_steps])
    assert norms(BULGE, "apart") == norms(BULGE, "one.pvd")


def test_a_field_that_stops_is_named_with_its_time():
    assert "at time 0.768 it lacks fluid.pressure" in refusal(
        "error", CHANNEL, make_run(CHANNEL, "pressure", [3]))


def test_a_mesh_displacement_that_stops_is_refused():
    assert "displacement" in refusal("error", BULGE, make_run(BULGE, "displacement", [3]), *STEPS)
