"""A series gives the errors of its steps one by one, whatever `error` reuses or adds up early."""

import re
from pathlib import Path

import numpy as np
import pytest

import grids
from program import CHANNEL, refusal, report, run, sets
from results import write_pvd
from series import TIMES, make_run


def write_steps(sample, settings, change=lambda grid, step: None, kind=float):
    for step, time in enumerate(TIMES):
        grid = grids.build(sample.points, [(sample.cell_type, nodes) for nodes in sample.cells])
        grids.add_array(grid.GetPointData(), "velocity", sample.velocity(time).astype(kind))
        grids.add_array(grid.GetCellData(), "pressure", sample.pressure(time)[sample.cells[:, 0]])
        grids.add_array(grid.GetFieldData(), "TimeValue", np.array([time], kind))
        change(grid, step)
        grids.write(grid, f"run_{step}.vtu", None, *settings)
    return sorted(Path().glob("run_*.vtu"))


def assert_same_as_one_by_one(sample, files):
    together = report("error", sample.case, *files)["steps"]
    for step, file in zip(together[-2:], files[-2:]):
        [alone] = report("error", sample.case, file)["steps"]
        assert step["time"] == alone["time"] and step["errors"].keys() == alone["errors"].keys()
        for name, norms in step["errors"].items():  # A moved node may change its cell's rule.
            assert [norms["l2"], norms["h1"]] == pytest.approx(
                [alone["errors"][name]["l2"], alone["errors"][name]["h1"]], rel=1e-7)


@pytest.mark.parametrize("kind", [np.float32, np.float64])
@pytest.mark.parametrize("settings", [
    [], ["EncodeAppendedDataOff"], ["SetDataModeToAscii"], ["SetCompressorTypeToLZ4"],
    ["SetDataModeToBinary", "SetHeaderTypeToUInt64"], ["SetByteOrderToBigEndian"],
    ["SetDataModeToBinary", "SetCompressorTypeToNone"], ["SetCompressorTypeToNone"],
    ["EncodeAppendedDataOff", "SetCompressorTypeToNone"]], ids=" ".join)
def test_a_repeated_mesh_in_each_encoding(settings, kind):
    sample = make_run("--order=2", "--refine=6")  # Arrays of several compressed blocks
    assert_same_as_one_by_one(sample, write_steps(sample, settings, kind=kind))


def test_one_changed_node_or_ghost_is_seen():
    def change(grid, step):
        grids.points(grid)[grids.cells(grid)[4][8], 0] += 0.01 * (step == 2)
        ghosts = (np.arange(grid.GetNumberOfCells()) == 4) * (step == 3)
        grids.add_array(grid.GetCellData(), "vtkGhostType", np.uint8(32 * ghosts))

    sample = make_run("--order=2")
    assert_same_as_one_by_one(sample, write_steps(sample, [], change))


@pytest.mark.parametrize("mode", ["SetDataModeToBinary", "SetDataModeToAscii"])
def test_a_damaged_field_on_a_known_mesh_is_refused(mode):
    sample = make_run("--order=2")
    files = write_steps(sample, [mode])
    text = files[2].read_text()
    middle = text.index(">", text.index('Name="velocity"')) + 200
    for damaged in (text[:middle] + text[middle + 60:], text[:middle] + "1 2 3 4" + text[middle:]):
        files[2].write_text(damaged)
        assert "run_2.vtu" in refusal("error", sample.case, *files)


def test_rounds_of_steps_add_up_to_the_norm_of_all():
    run("mesh", CHANNEL, "-o", "mesh.vtu", "--divisions=1,2,1")
    run("eval", CHANNEL, "mesh.vtu", "--only=vtu", *sets(time__steps=300))
    listed = re.findall(r'timestep="(.*?)".*?file="(.*?)"', Path("output/solution.pvd").read_text())
    series = [write_pvd(f"output/{region}.pvd", [entry for entry in listed if region in entry[1]])
              for region in ("fluid", "solid")]
    options = ["--free-pressure", *sets(pressure_gradient__amplitude=2)]
    apart = report("error", CHANNEL, *series, *options)
    assert len(apart["steps"]) == 301
    whole = report("error", CHANNEL, "output/solution.pvd", *options)["errors"]
    for name, errors in apart["errors"].items():
        squares = [step["errors"][name]["l2"]**2 for step in apart["steps"][1:]]
        assert errors["l2"] == pytest.approx(np.sqrt(1.024 * np.mean(squares)), rel=1e-12)
        assert errors["l2"] == pytest.approx(whole[name]["l2"], rel=1e-12)
