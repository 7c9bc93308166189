"""Restarts, staggered fields and steps in one file give the errors of the plain run."""

from pathlib import Path

import numpy as np
import pytest

import grids
from program import refusal, report, run
from results import write_pvd
from series import TIMES, make_run


@pytest.fixture
def sample():
    return make_run("--order=2")


def write_step(sample, name, **arrays):
    grid = grids.build(sample.points, [(sample.cell_type, nodes) for nodes in sample.cells])
    for title, values in arrays.items():
        grids.add_array(grid.GetPointData(), title, values)
    return grids.write(grid, name)


def write_steps(sample, stem, times, factor=1, fields=("velocity", "pressure")):
    """Returns the entries of an index."""
    return [(time, write_step(sample, f"{stem}_{step}.vtu",
                              **{name: factor * getattr(sample, name)(time) for name in fields}))
            for step, time in enumerate(times)]


@pytest.mark.parametrize("abandoned", [[0.2, 0.3], [0.25, 0.4], [0.21, 0.22, 0.23, 0.24, 0.5]])
@pytest.mark.parametrize("apart", [False, True], ids=["one index", "two indices"])
def test_a_restart_abandons_all_that_was_written_beyond_it(sample, abandoned, apart):
    first = write_steps(sample, "kept", TIMES[:2]) + write_steps(sample, "lost", abandoned, 7)
    second = write_steps(sample, "again", TIMES[2:])
    if apart:
        sample.assert_same(write_pvd("first.pvd", first), write_pvd("second.pvd", second))
    else:
        sample.assert_same(write_pvd("run.pvd", first + second))


def test_a_restarts_first_step_may_lack_a_field_that_the_earlier_run_has_there(sample):
    first = write_steps(sample, "first", TIMES[:3])
    second = (write_steps(sample, "start", TIMES[2:3], fields=["velocity"])
              + write_steps(sample, "then", TIMES[3:]))
    sample.assert_same(write_pvd("run.pvd", first + second))
    sample.assert_same(write_pvd("first.pvd", first), write_pvd("second.pvd", second))


def test_a_field_may_lie_half_a_step_from_the_others(sample):
    halves = [time - 0.05 for time in TIMES[1:]]
    indices = [write_pvd(f"{name}.pvd", write_steps(sample, name, times, fields=[name]))
               for name, times in (("velocity", TIMES), ("pressure", halves))]
    together = sample.errors(*indices)
    assert together["fluid.velocity", "l2"] == sample.errors(indices[0])["fluid.velocity", "l2"]
    squares = [sample.errors(f"pressure_{step}.vtu", f"--time={time}")["fluid.pressure", "l2"]**2
               for step, time in enumerate(halves)]
    assert together["fluid.pressure", "l2"]**2 == pytest.approx(0.1 * sum(squares))


def test_a_field_that_ends_a_whole_step_early_is_still_refused(sample):
    indices = [write_pvd(f"{name}.pvd", write_steps(sample, name, times, fields=[name]))
               for name, times in (("velocity", TIMES), ("pressure", TIMES[:-1]))]
    assert "0.2" in refusal("error", sample.case, *indices)


@pytest.mark.parametrize("pattern, options", [
    ("{name}_{step:05d}", ["--dt=0.1"]), ("{name}_@_t={time}", []), ("{name} {time:.3f}", [])])
def test_steps_may_be_arrays_of_one_file(sample, pattern, options):
    arrays = {pattern.format(name=name, step=step, time=time): getattr(sample, name)(time)
              for name in ("velocity", "pressure") for step, time in enumerate(TIMES)}
    sample.assert_same(write_step(sample, "whole.vtu", **arrays), *options)


def test_an_index_in_a_folder_is_not_counted_beside_its_own_files(sample):
    Path("out").mkdir()
    entries = []
    for time, name in write_steps(sample, "out/piece", TIMES):
        entries.append((time, Path(name).with_suffix(".vtm").name.replace("piece", "step")))
        Path("out", entries[-1][1]).write_text(
            '<VTKFile type="vtkMultiBlockDataSet" version="1.0"><vtkMultiBlockDataSet><DataSet '
            f'index="0" file="{Path(name).name}"/></vtkMultiBlockDataSet></VTKFile>')
    write_pvd("out/run.pvd", entries)
    sample.assert_same(*sorted(Path("out").iterdir()))
    sample.assert_same("out")
    assert report("error", sample.case, "out")["omissions"] == []


@pytest.mark.parametrize("marks", ["vtkGhostLevels", "avtGhostZones"])
def test_ghosts_under_their_older_names_count_once(sample, marks):
    cells = [*sample.cells, *sample.cells[:3]]
    grid = grids.build(sample.points, [(sample.cell_type, nodes) for nodes in cells])
    grids.add_array(grid.GetCellData(), marks, np.uint8([0] * len(sample.cells) + [1, 2, 2]))
    grids.add_array(grid.GetPointData(), "velocity", sample.velocity(0.2))
    run("info", sample.case, grids.write(grid, "ghosts.vtu"))
    plain = write_step(sample, "plain.vtu", velocity=sample.velocity(0.2))
    assert sample.errors("ghosts.vtu", "--time=0.2") == pytest.approx(
        sample.errors(plain, "--time=0.2"), rel=1e-12)
