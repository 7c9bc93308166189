"""Runs that are incomplete, mixed up or not comparable must not give a plausible number."""

import re
import shutil
from pathlib import Path

import numpy as np
import pytest
import vtk

import grids
import results
from program import CHANNEL, refusal, report, run, sets

DT = 1.024 / 8


def make_run(folder, *options, steps=8):
    run("mesh", CHANNEL, "-o", "mesh.vtu", "--divisions", "2,40,8", "--part", "half", *options)
    run("eval", CHANNEL, "mesh.vtu", *sets(time__steps=steps), "-o", folder, "--only", "vtu")
    return folder


def file(region, number, folder="run"):
    return f"{folder}/{region}/{region}_{number:04}.vtu"


def index(numbers, time=lambda n: n * DT, path="some.pvd", regions=("fluid",)):
    return results.write_pvd(path, [(time(n), file(r, n)) for n in numbers for r in regions])


def measure(*arguments):
    """The fluid velocity's L2 error, the time step, and the warnings."""
    found = report("error", CHANNEL, *arguments)
    return found["errors"]["fluid.velocity"]["l2"], found["dt"], "\n".join(found["warnings"])


@pytest.fixture(autouse=True)
def clean(in_empty_folder):
    return measure(make_run("run"))


def test_missing_steps_are_reported_and_leave_dt_alone():
    _, dt, warnings = measure(index([0, 1, 2, 7, 8]))
    assert dt == pytest.approx(DT) and "0.128 to 0.64 apart" in warnings


def test_a_gap_before_the_window_is_no_part_of_it():
    assert measure(index([0, 5, 6, 7, 8]), "--from", 4 * DT) == pytest.approx(
        measure("run", "--from", 4 * DT))


def test_a_restart_that_rounds_its_times_differently(clean):
    entries = [(n * DT * (1 + 1e-13 * late), file("fluid", n))
               for late, numbers in enumerate([range(6), range(3, 9)]) for n in numbers]
    *numbers, warnings = measure(results.write_pvd("restart.pvd", entries))
    assert numbers == pytest.approx(clean[:2]) and "3 times again" in warnings


def test_parts_that_have_no_names(clean):
    assert measure(index(range(9), regions=("fluid", "solid")))[0] == pytest.approx(clean[0])


def test_an_index_of_step_numbers(clean):
    assert "if they count steps" in measure(index(range(9), int), "--dt", DT)[2]
    assert measure("some.pvd", "--dt", DT, "--t0", 0) == pytest.approx(clean)


def test_dt_does_not_retime_files_that_were_written_every_few_steps(clean):
    assert measure("run/fluid", "--dt", DT / 4) == pytest.approx((clean[0], DT / 4, ""))
    assert "does not divide" in refusal("error", CHANNEL, "run/fluid", "--dt", 0.1)
    assert "state other times" in measure("run/fluid", "--dt", 0.1, "--t0", 0)[2]


def test_one_pressure_constant_serves_series_with_rounded_times():
    results.edit("run", lambda grid, region, _: grids.array(grid, "pressure").__iadd__(
        1 if region == "fluid" else 7))
    solid = index(range(9), lambda n: n * DT * (1 + 1e-12), "solid.pvd", ["solid"])
    errors = report("error", CHANNEL, index(range(9)), solid, "--free-pressure")["errors"]
    # The regions' areas are 1 and 0.2, so the best constant is 2.
    assert [errors[f"{r}.pressure"]["max"] for r in ("fluid", "solid")] == pytest.approx([1, 5])


def test_files_of_another_mesh_or_another_part():
    shutil.copy(file("fluid", 8, make_run("finer", "--refine", 2)), file("fluid", 8))
    assert "changes in time" in measure("run")[2]
    grid = grids.read(file("fluid", 4))
    for keep, cause in [(lambda y: y < 0.5, "pieces of one instant"),
                        (lambda y: abs(y - 0.5) > 0.2, "a part is missing")]:
        grids.write(grids.select(grid, keep(grids.centres(grid)[:, 1])), file("fluid", 4))
        message = refusal("error", CHANNEL, "run/fluid")
        assert "fluid_0004.vtu" in message and cause in message


def test_ghosts_without_a_mark():
    grid = grids.read(file("fluid", 3))
    grid.InsertNextCell(grid.GetCellType(0), 4, grids.cells(grid)[70].tolist())
    assert "vtkGhostType" in refusal("error", CHANNEL, grids.write(grid, "twice.vtu"))


def test_arrays_and_files_that_are_left_out_are_named():
    grid = grids.read(file("fluid", 3))
    grid.GetPointData().GetArray("velocity").SetName("flow")
    warning = run("error", CHANNEL, grids.write(grid, "odd.vtu")).stderr
    assert "fluid.velocity is not measured" in warning and '"flow"' in warning
    assert run("error", CHANNEL, "odd.vtu", "--field", "fluid.velocity=none").stderr == ""
    index(range(9))
    shutil.copy(file("solid", 1), "solid_1.vtu")
    assert "solid_1.vtu and files like it are not read" in measure(".")[2]


@pytest.mark.parametrize("word", ["nan", "-nan", "NaN", "inf"])
def test_nan_in_a_text_file_is_a_failed_check(word):
    grid = grids.read(file("fluid", 3))
    grids.array(grid, "pressure")[5] = 12345
    grids.write(grid, "text.vtk", vtk.vtkUnstructuredGridWriter())
    Path("text.vtk").write_text(re.sub(r"\b12345\b", word, Path("text.vtk").read_text()))
    assert re.search("text.vtk.*NaN", run("error", CHANNEL, "text.vtk", status=1).stderr)


def test_nan_in_deformed_coordinates_is_a_failed_check():
    results.edit("run", lambda grid, _, n: n == 5 and grids.points(grid)[3].fill(np.nan))
    assert "_0005.vtu" in run("error", CHANNEL, "run", "--frame", "current", status=1).stderr


def test_the_finest_run_is_judged_even_with_a_step_of_its_own():
    runs = ["run", make_run("medium", "--refine", 2), make_run("fine", "--refine", 4, steps=16)]
    gate = ["converge", "--expect=fluid.velocity=2", CHANNEL, *runs]
    assert len(report(*gate)["orders"]["fluid.velocity"]["pairwise"]) == 2
    results.edit("fine", lambda grid, *_: grids.array(grid, "velocity").__imul__(1.5))
    run(*gate, status=1)
    make_run("extra", steps=32)
    assert "would not judge the finest run, fine" in refusal(*gate, "extra")


def test_runs_must_cover_the_same_part():
    run("mesh", CHANNEL, "-o", "whole.vtu", "--divisions", "1,20,4")
    run("eval", CHANNEL, "whole.vtu", *sets(time__steps=8), "-o", "whole")
    assert "same part of the domain" in refusal("converge", CHANNEL, "whole", "run")


@pytest.mark.parametrize("fluid, solid", [("4,160", "2,32"), ("2,80", "4,32"), ("3,160", "3,32")])
def test_each_region_has_its_own_refinement(fluid, solid):
    for name, cells in [("coarse", ("2,80", "2,16")), ("fine", (fluid, solid))]:
        run("mesh", CHANNEL, "-o", "f.vtu", "--region=fluid", "--divisions", cells[0] + ",1")
        run("mesh", CHANNEL, "-o", "s.vtu", "--region=solid", "--divisions",
            cells[1].replace(",", ",1,"))
        run("eval", CHANNEL, "f.vtu", "s.vtu", *sets(time__steps=2), "-o", name)
    orders = report("converge", CHANNEL, "coarse", "fine")["orders"]
    assert orders["solid.displacement"]["fitted"] == pytest.approx(2, abs=0.1)
    assert orders["fluid.velocity"]["fitted"] == (
        None if fluid == "2,80" else pytest.approx(2, abs=0.1))


def test_options_cannot_change_a_stored_report():
    for name in ("run", make_run("fine", "--refine", 2)):
        run("error", CHANNEL, name, "--pressure-scale", 2, "--json", f"{name}.json")
        shutil.rmtree(name)
    study = ["converge", CHANNEL, "run.json", "fine.json"]
    run(*study, "--pressure-scale", 2)
    assert "--free-pressure" in refusal(*study, "--free-pressure")
