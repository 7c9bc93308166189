"""Fields that not every step has."""

import shutil
from pathlib import Path

import pytest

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


def test_a_field_that_begins_later_gets_a_warning():
    warnings = report("error", CHANNEL, make_run(CHANNEL, "pressure", [0, 1, 2]))["warnings"]
    assert sum('"pressure"' in text and "is left out" in text for text in warnings) == 1


def test_a_field_that_stops_is_named_with_its_time():
    assert "at time 0.768 it lacks fluid.pressure" in refusal(
        "error", CHANNEL, make_run(CHANNEL, "pressure", [3]))


def test_a_mesh_displacement_that_stops_is_refused():
    assert "displacement" in refusal("error", BULGE, make_run(BULGE, "displacement", [3]), *STEPS)
