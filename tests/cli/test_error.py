"""`error` on results as solvers write them."""

import json
import os
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
import vtk

import grids
import results
from program import PROGRAM, case, files_in, refusal, report, run, sets

CASE = case("channel-neo-hookean-transient-fluid-transient-solid")
STEPS = sets(time__steps=8)
DT = 1.024 / 8
MPIRUN = ["mpirun", "--allow-run-as-root", "--oversubscribe", "--quiet", "-n", "2"]


@pytest.fixture(autouse=True)
def clean(in_empty_folder):
    run("mesh", CASE, "-o", "mesh.vtu", "--order", "2", "--divisions", "2,40,16", "--part", "half")
    run("eval", CASE, "mesh.vtu", *STEPS, "-o", "run", "--only", "vtu")
    return norms("run")


def norms(*arguments):
    return {(quantity, norm): found[norm] for norm in ("l2", "h1", "max")
            for quantity, found in report("error", CASE, *arguments)["errors"].items()}


def same(expected):
    return pytest.approx(expected, rel=1e-7, abs=1e-11)


def part(expected, prefix):
    return {key: value for key, value in expected.items() if key[0].startswith(prefix)}


def step(region, number):
    return grids.read(f"run/{region}/{region}_{number:04}.vtu")


def hints(*options):
    return "\n".join(report("error", CASE, "run", *options)["hints"])


def test_the_series_norm_sums_the_steps_in_the_window():
    whole = report("error", CASE, "run/solution.pvd")
    assert (whole["dt"], whole["from"], whole["to"], whole["hints"]) == (
        pytest.approx(DT), 0, 1.024, [])
    assert whole["h"] == pytest.approx(np.sqrt(1 / 80))
    each = np.array([entry["errors"]["fluid.velocity"]["l2"] for entry in whole["steps"]])
    key = "fluid.velocity", "l2"
    assert norms("run")[key] == pytest.approx(np.sqrt(DT * sum(each[1:] ** 2)))
    for nudge in (-1e-7, 1e-7):
        assert norms("run", "--from", 2 * DT + nudge, "--to", 5 * DT + nudge)[key] == (
            pytest.approx(np.sqrt(DT * sum(each[3:6] ** 2))))
    assert norms("run", "--time", 3 * DT)[key] == norms("run/fluid/fluid_0003.vtu")[key] == each[3]
    assert "does not cover" in refusal("error", CASE, "run", "--to", 2)
    assert "no instant at" in refusal("error", CASE, "run", "--time", 0.3)


def test_numbered_files_with_or_without_times(clean):
    assert norms("run/fluid", "run/solid") == same(clean)
    for number in range(1, 9):
        grid = step("solid", number)
        grid.GetFieldData().Initialize()
        grids.write(grid, f"result_{5 * number}.vtu")
    files = sorted(Path().glob("result_*"))
    assert "--dt" in refusal("error", CASE, *files)
    assert norms(*files, "--dt", DT / 5) == same(part(clean, "solid"))
    Path("all.vtu.series").write_text(json.dumps(
        {"files": [{"name": f"result_{5 * n}.vtu", "time": n * DT} for n in range(1, 9)]}))
    assert norms("all.vtu.series") == same(part(clean, "solid"))


def test_one_series_for_each_field_with_ghosts(clean):
    for old, new in [("velocity", "u"), ("pressure", "p"), ("displacement", "mesh_displacement")]:
        for number in range(9):
            grid = step("fluid", number)
            values = grids.array(grid, old).copy()
            grid.GetPointData().Initialize()
            grids.add_array(grid.GetPointData(), new, values[:, :2] if values.ndim > 1 else values)
            grid.InsertNextCell(grid.GetCellType(0), 9, grids.cells(grid)[70].tolist())
            grids.add_array(grid.GetCellData(), "vtkGhostType", np.uint8(np.arange(81) == 80))
            grids.write(grid, f"{new}{number}.vtu")
        results.write_pvd(f"{new}.pvd", [(n * DT, f"{new}{n}.vtu") for n in range(9)])
    assert norms(".") == same(part(clean, "fluid"))
    assert "to move the mesh" in run("error", CASE, ".").stdout


def test_legacy_files_with_six_digits_and_the_time_in_the_title():
    for number in range(9):
        grid = step("fluid", number)
        grid.GetFieldData().Initialize()
        for old, new in [("velocity", "nodal fluid velocity"), ("pressure", "fluid pressure")]:
            values = np.vectorize(lambda v: float(f"{v:.6g}"))(grids.array(grid, old) * (1 + 1e-7))
            grid.GetPointData().RemoveArray(old)
            grids.add_array(grid.GetPointData(), new, values)
        writer = vtk.vtkUnstructuredGridWriter()
        writer.SetHeader(f"time {number * DT:g}")
        grids.write(grid, f"febio.{number}.vtk", writer)
    result = report("error", CASE, *Path().glob("*.vtk"))
    assert result["errors"]["fluid.velocity"]["l2_relative"] < 1e-3
    assert any("fluid.pressure" in text and "precision" in text for text in result["warnings"])


def test_unknown_and_ambiguous_names_list_the_arrays(clean):
    def rename(names):
        grid = step("fluid", 3)
        velocity = grids.array(grid, "velocity").copy()
        grid.GetPointData().Initialize()
        for name in names:
            grids.add_array(grid.GetPointData(), name, velocity)
        return grids.write(grid, "odd.vtu")

    assert '"w (1)"' in refusal("error", CASE, rename(["w (1)"]))
    assert norms("odd.vtu", "--field", "fluid.velocity=w (1)") == same(
        part(norms("run", "--time", 3 * DT), "fluid.velocity"))
    message = refusal("error", CASE, rename(["Velocity", "vel"]))
    assert '"Velocity"' in message and '"vel"' in message and "--field" in message


def test_deformed_coordinates(clean):
    results.edit("run", lambda grid, *_: grids.set_points(
        grid, grids.points(grid) + grids.array(grid, "displacement")))
    assert norms("run", "--frame", "current") == same(clean)
    assert norms("run") == same(clean)
    assert "--frame current" in hints("--frame", "reference")


def test_a_fluid_mesh_that_moves_in_its_own_way(clean):
    def wobble(grid, region, number):
        if region == "fluid":
            move = 0.05 * grids.points(grid)[:, 0] * (1 - grids.points(grid)[:, 1])
            grids.array(grid, "displacement")[:, 0] += move
            grids.array(grid, "pressure")[:] -= move * np.cos(2 * np.pi * number / 8)

    results.edit("run", wobble)
    assert norms("run")["fluid.pressure", "l2"] < 1e-14
    assert norms("run", "--field", "fluid.displacement=none")["fluid.pressure", "l2"] > 1e-3


def test_pressure_scale_and_constant(clean):
    results.edit("run", lambda grid, *_: grids.array(grid, "pressure").__itruediv__(4))
    assert "--pressure-scale 4 " in hints()
    assert norms("run", "--pressure-scale", 4) == same(clean)
    results.edit("run", lambda grid, _, n: grids.array(grid, "pressure").__iadd__(1e5 * n))
    assert "--free-pressure" in hints("--pressure-scale", 4)
    free = norms("run", "--pressure-scale", 4, "--free-pressure")
    assert free["solid.pressure", "l2"] == pytest.approx(clean["solid.pressure", "l2"], rel=0.05)
    assert free["fluid.pressure", "l2"] < 0.2 * free["solid.pressure", "l2"]


@pytest.mark.parametrize("form", ["b", "b-minus-i"])
def test_stress_forms(form):
    run("eval", CASE, "mesh.vtu", *STEPS, "-o", "run", "--stress-form", form)
    assert f"(--stress-form {form})" in hints()
    assert norms("run", "--stress-form", form)["solid.pressure", "l2"] < 1e-5


def test_a_wrong_sign_is_named():
    results.edit("run", lambda grid, *_: grids.array(grid, "velocity").__imul__(-1))
    assert hints().count("velocity has the opposite sign") == 2


@pytest.mark.parametrize("name", ["velocity", "pressure", "displacement"])
@pytest.mark.parametrize("value", [np.nan, np.inf])
def test_nan_fails_and_names_the_file(name, value):
    grid = step("fluid", 5)
    grids.array(grid, name)[17] = value
    grids.write(grid, "run/fluid/fluid_0005.vtu")
    result = run("error", CASE, "run", "--json", "nan.json", status=1)
    assert "fluid_0005.vtu" in result.stderr
    found = json.loads(Path("nan.json").read_text())
    broken = found["errors"]["fluid.pressure" if name == "pressure" else "fluid.velocity"]
    assert not found["passed"] and broken["l2"] is None and broken["max"] is None


def test_missing_files_and_fields_are_refused():
    grid = step("solid", 4)
    grid.GetPointData().RemoveArray("pressure")
    grids.write(grid, "run/solid/solid_0004.vtu")
    assert "solid_0004.vtu" in refusal("error", CASE, "run")
    os.remove("run/fluid/fluid_0002.vtu")
    assert "fluid_0002.vtu" in refusal("error", CASE, "run")
    assert "would replace an input" in refusal("error", CASE, "run", "--to", DT, "--json",
                                               "run/solution.pvd")


def test_error_fields_show_where_the_error_sits():
    results.edit("run", lambda grid, *_: grids.array(grid, "velocity")[7].__iadd__(0.5))
    total = report("error", CASE, "run", "--write-fields", "where")["steps"][2]["errors"]
    grid = grids.read("where/fluid/fluid_0002.vtu")
    error = grids.array(grid, "velocity_error")
    assert error[7] == pytest.approx([0.5] * 3) and np.abs(np.delete(error, 7, 0)).max() < 1e-13
    assert np.sqrt(np.mean(grids.array(grid, "velocity_error_rms") ** 2)) == pytest.approx(
        total["fluid.velocity"]["l2"])
    assert Path("where/error.pvd").read_text().count("<DataSet") == 18


def test_memory_does_not_grow_with_the_steps():
    def peak_kilobytes(*arguments):
        process = subprocess.Popen(["/usr/bin/time", "-f", "%M", PROGRAM, *map(str, arguments)],
                                   stderr=subprocess.PIPE, stdout=subprocess.DEVNULL, text=True)
        return int(process.communicate()[1].split()[-1])

    run("mesh", CASE, "-o", "large.vtu", "--divisions", "50,50,10")
    peaks = []
    for steps in (20, 200):
        options = [*sets(time__steps=steps), "--threads", 1]
        peaks.append([peak_kilobytes("eval", CASE, "large.vtu", "--encoding=raw", *options),
                      peak_kilobytes("error", CASE, "output", *options)])
    shutil.rmtree("output")
    # One step's fields take 350 kB, so keeping them would add 63 MB.
    assert np.all(np.diff(peaks, axis=0) < 3000)


def test_ranks_and_threads_give_the_same_files_and_numbers():
    evaluate = ["eval", CASE, "mesh.vtu", "-o"]
    run(*evaluate, "one", "--threads", 1)
    assert run(*evaluate, "two", launcher=MPIRUN).stdout.count("Wrote") == 1
    assert files_in("one") == files_in("two")
    alone = run("error", CASE, "one", "--json", "one.json", "--threads", 1).stdout
    assert run("error", CASE, "one", "--json", "two.json", launcher=MPIRUN).stdout == alone
    assert Path("one.json").read_bytes() == Path("two.json").read_bytes()


@pytest.mark.parametrize("number", [4, 5])
def test_a_failure_on_either_rank_ends_both_with_one_message(number):
    Path(f"run/solid/solid_{number:04}.vtu").write_text("<VTKFile")
    result = run("error", CASE, "run", launcher=MPIRUN, status=2)
    assert result.stdout == "" and result.stderr.count("error: ") == 1
    assert f"solid_{number:04}.vtu" in result.stderr
