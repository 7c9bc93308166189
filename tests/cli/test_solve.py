"""solve: its orders of convergence, its output, and how it fails."""

import json
import resource
import subprocess
import sys
import xml.etree.ElementTree as ElementTree
from pathlib import Path

import meshio
import numpy as np
import pytest

from program import (BUILD, CHANNEL, PERMUTATIONS, PROGRAM, ROOT, TUBE, case, files_in,
                     refusal, report, run, sets)

pytestmark = pytest.mark.skipif(not (BUILD / "lib/fsi-analytic/mumps.so").exists(),
                                reason="built without MUMPS")

SOFT_CHANNEL = case("channel-neo-hookean-transient-fluid-transient-solid")
# Profiles that a few cells resolve, with a shear of about 0.3 in the wall.
SMOOTH = sets(fluid__viscosity=0.6, solid__shear_modulus=4)
SMALL = ["--divisions", "2,2,2", "--part", "half"]
ORDERS = {"fluid.velocity": 3, "solid.displacement": 3, "solid.velocity": 3,
          "fluid.pressure": 2, "solid.pressure": 2, "interface.traction": 2}


def solve(source, *options, folder="run"):
    run("solve", source, *options, "--threads", 1, "-o", folder)
    return Path(folder)


def errors_of(source, *options):
    folder = solve(source, *options)
    errors = report("error", folder / "case.json", folder / "solution.pvd")["errors"]
    return {name: errors[name]["l2_relative"] for name in ORDERS}


def small_mesh(name):
    return SMALL if "channel" in str(name) else ["--divisions", "1,2,2,2", "--part", "quarter"]


def exact_quantities(name):
    """Those that lie in the discrete spaces, and that no error in the others reaches."""
    pressures = {"fluid.pressure", "solid.pressure"}
    if name.startswith("channel") and name.endswith("static-fluid-static-solid"):
        # Under either law: the two terms of the neo-Hookean pressure in y^2 cancel.
        return pressures | {"interface.traction", "solid.displacement"}
    if name.startswith("channel-linear-static-fluid"):
        return pressures | {"interface.traction"}
    return pressures if "linear" in name else set()


def study_of(source, *options, end, steps, factors=(1, 2)):
    """What converge makes of runs with these numbers of steps, on meshes refined by the factors."""
    runs = [solve(source, *SMOOTH, *small_mesh(source), *options, "--refine", factor,
                  *sets(time={"start": 0.1, "end": end, "steps": count}), folder=f"run{factor}")
            for factor, count in zip(factors, steps)]
    return report("converge", runs[0] / "case.json", *(path / "solution.pvd" for path in runs))


def listed_times(folder):
    entries = ElementTree.parse(folder / "solution.pvd").findall(".//DataSet")
    assert all((folder / entry.get("file")).exists() for entry in entries)
    return sorted({float(entry.get("timestep")) for entry in entries})


def write_mesh(source, *options, file="mesh.vtu"):
    run("mesh", source, *options, "--no-boundaries", "-o", file)
    return meshio.read(file)


@pytest.mark.parametrize("name", PERMUTATIONS)
def test_each_permutation_converges_when_dt_follows_h_cubed(name):
    if "channel" in name:
        # Newton's own error must stay below the bound on what is exact.
        options = ["--tolerance", 1e-12] if "neo-hookean" in name else []
        study = study_of(case(name), *options, end=0.125, steps=(4, 32), factors=(2, 4))
    else:
        study = study_of(case(name), end=0.2, steps=(4, 32))
    for quantity, order in ORDERS.items():
        if quantity in exact_quantities(name):
            assert all(each["errors"][quantity]["l2_relative"] < 1e-11 for each in study["runs"])
        else:
            assert study["orders"][quantity]["fitted"] > order - 0.3, quantity


@pytest.mark.parametrize("cells", ["tri", "quad"])
def test_steady_channel_flow_is_exact(cells):
    steady = sets(pressure_gradient={"period": 1, "harmonics": [{"n": 0, "amplitude": 1}]})
    folder = solve(CHANNEL, *steady, "--divisions", "3,2,2", "--cells", cells)
    errors = report("error", folder / "case.json", folder / "solution.pvd")["errors"]
    assert len(errors) == len(ORDERS)
    assert max(norms["max"] for norms in errors.values()) < 1e-10


@pytest.mark.parametrize("source, cells", [(SOFT_CHANNEL, "tri"), (SOFT_CHANNEL, "quad"),
                                           (TUBE, "tet"), (TUBE, "hex")])
def test_each_cell_shape_has_third_order_in_space(source, cells):
    # So short a time that its own error is far below that of the mesh.
    orders = study_of(source, "--cells", cells, end=0.101, steps=(4, 4))["orders"]
    for quantity in ("fluid.velocity", "solid.displacement"):
        assert orders[quantity]["fitted"] > 2.7, quantity


def test_converge_reads_the_runs_and_finds_first_order_in_time():
    runs = [solve(CHANNEL, *SMOOTH, *sets(time__steps=steps), folder=f"run{steps}") / "solution.pvd"
            for steps in (32, 64, 128)]
    orders = report("converge", "run32/case.json", *runs)["orders"]
    assert orders["fluid.velocity"]["fitted"] == pytest.approx(1, abs=0.1)


def test_the_soft_tube_survives_suction():
    # Half-way through the cycle the pressure is -10 shear moduli.
    errors = errors_of(TUBE, "--divisions", "2,3,6,3", "--part", "quarter", *sets(time__steps=100))
    assert errors["solid.displacement"] < 0.2


@pytest.mark.parametrize("level, unknowns", [("coarse", 1288), ("medium", 4728), ("fine", 18088)])
def test_the_channel_has_the_papers_unknowns(level, unknowns):
    assert report("solve", CHANNEL, "--level", level, "--dry-run")["unknowns"] == unknowns
    assert set(files_in()) == {"report.json"}


def test_the_study_script_matches_the_paper():
    subprocess.run([sys.executable, ROOT / "scripts/paper-study.py", "work", "--program", PROGRAM,
                    "--threads", "1", "--runs", "2D-medium-160", "2D-coarse-640"], check=True)
    # The figures are from paper-convergence.csv. Time error dominates the first run.
    errors = json.loads(Path("work/2D-medium-160.json").read_text())["errors"]
    assert errors["fluid.velocity"] == pytest.approx(0.04481856, rel=0.05)
    assert errors["interface.traction"] == pytest.approx(0.03787704, rel=0.05)
    assert errors["lagged displacement"] == pytest.approx(0.00813278, rel=0.05)
    errors = json.loads(Path("work/2D-coarse-640.json").read_text())["from_interpolant"]
    assert errors["fluid.velocity"] == pytest.approx(0.01484448, rel=0.03)
    assert errors["lagged displacement"] == pytest.approx(0.00360224, rel=0.03)
    assert ElementTree.parse("work/solver-2d.svg").findall("{*}circle")


def test_a_linear_problem_is_factorised_once_for_each_step_size():
    cost = report("solve", CHANNEL, *SMALL, *sets(time={"start": 7, "end": 8, "steps": 30}))
    assert (cost["factorisations"]["count"], cost["substitutions"]["count"]) == (1, 30 + 1)
    cost = report("solve", CHANNEL, *SMALL, *sets(time={"values": [0, 0.1, 0.2, 0.25, 0.3]}))
    assert cost["factorisations"]["count"] == 2


def test_newton_reuses_its_jacobian():
    assert report("solve", SOFT_CHANNEL, *SMOOTH, *SMALL)["factorisations"]["count"] < 32 / 4


def test_last_cycle_has_its_starting_instant_and_the_same_numbers():
    options = [*SMALL, *sets(time={"end": 3.072, "steps": 12})]
    whole = solve(CHANNEL, *options, folder="whole")
    last = solve(CHANNEL, *options, "--last-cycle")
    assert listed_times(last) == listed_times(whole)[8:]
    for part in ("fluid", "solid", "interface"):
        assert len(files_in(last / part)) == 5
        assert files_in(last / part).items() <= files_in(whole / part).items()


@pytest.mark.parametrize("source", [SOFT_CHANNEL, TUBE])
def test_errors_do_not_depend_on_placement(source):
    options = [*SMOOTH, *small_mesh(source), *sets(time={"end": 0.1, "steps": 2})]
    axis = [1, 2, 2] if source == TUBE else [3, -4, 0]
    moved = errors_of(source, *options, *sets(geometry__origin=[5, -1, 0], geometry__axis=axis))
    assert moved == pytest.approx(errors_of(source, *options), rel=1e-6)


def test_a_linear_mesh_with_mirrored_and_unjoined_cells_is_like_the_generated_one():
    options = [*SMOOTH, *sets(time={"end": 0.1, "steps": 2})]
    mesh = write_mesh(TUBE, *small_mesh(TUBE))
    cells = mesh.cells[0].data.copy()
    cells[::2] = np.roll(cells[::2], 4, axis=1)
    meshio.write_points_cells("loose.vtu", mesh.points[cells.ravel()],
                              [("hexahedron", np.arange(cells.size).reshape(-1, 8))])
    assert errors_of(TUBE, "loose.vtu", *options) == pytest.approx(
        errors_of(TUBE, *small_mesh(TUBE), *options), rel=1e-6)


@pytest.mark.parametrize("fluid, solid", [(3, 5), (5, 3)])
def test_unrelated_meshes_meet_without_loss(fluid, solid):
    write_mesh(CHANNEL, "--region", "fluid", "--divisions", f"{fluid},4,1", "--cells", "tri",
               file="fluid.vtu")
    write_mesh(CHANNEL, "--region", "solid", "--divisions", f"{solid},1,2", file="solid.vtu")
    name = "channel-linear-static-fluid-static-solid"
    errors = errors_of(case(name), "fluid.vtu", "solid.vtu")
    assert max(errors[quantity] for quantity in exact_quantities(name)) < 1e-11


def test_a_sector_with_oblique_sides_is_as_accurate_as_an_aligned_one():
    options = [*SMOOTH, *sets(time={"end": 0.1, "steps": 2})]
    mesh = write_mesh(TUBE, *small_mesh(TUBE))
    mesh.points = mesh.points @ np.array([[0.6, 0.8, 0], [-0.8, 0.6, 0], [0, 0, 1]])
    mesh.write("turned.vtu")
    turned, aligned = (errors_of(TUBE, file, *options) for file in ("turned.vtu", "mesh.vtu"))
    assert turned["fluid.velocity"] == pytest.approx(aligned["fluid.velocity"], rel=0.05)


def test_a_failed_step_is_named_and_the_earlier_ones_are_kept():
    result = run("solve", SOFT_CHANNEL, *SMALL, "-o", "run", status=3,
                 *sets(pressure_gradient__amplitude=300, time={"values": [0, 1e-5, 2e-5, 0.4]}))
    assert "step 3 of 3, to t = 0.4" in result.stderr and "3 earlier instants" in result.stderr
    assert listed_times(Path("run")) == [0, 1e-5, 2e-5]


@pytest.mark.parametrize("source, words", [(CHANNEL, "rounding changes the solution"),
                                           (SOFT_CHANNEL, "did not converge")])
def test_a_tolerance_that_cannot_be_met_is_a_failure(source, words):
    assert words in run("solve", source, *SMALL, "--tolerance", 1e-30, status=3).stderr


def test_too_little_memory_is_reported_before_anything_is_replaced():
    before = files_in(solve(CHANNEL, *SMALL))
    needed = report("solve", TUBE, "--dry-run")["forecast"]["bytes"] / 1e9
    result = run("solve", TUBE, "--memory", 0.9 * needed, "-o", "run", status=3)
    assert "not enough memory: factorising" in result.stderr
    assert files_in("run") == before


def test_the_limit_of_the_address_space_counts_as_memory():
    result = run("solve", TUBE, "--level", "medium", "--threads", 1, status=3,
                 preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (10**9, 10**9)))
    assert "not enough memory" in result.stderr


@pytest.mark.parametrize("options, words", [
    (sets(time={"values": [0]}), "one instant"),
    (["--tolerance", "0"], "--tolerance is 0"),
    (["--memory", "-1"], "--memory is -1"),
    (["--order", "1"], "always quadratic"),
    (["--scale", "2"], "needs a mesh file"),
    (["mesh.vtu", "--level", "fine"], "either a mesh file or"),
])
def test_bad_options_are_refused(options, words):
    assert words in refusal("solve", CHANNEL, *options)


def test_meshes_that_do_not_pose_the_problem_are_refused():
    write_mesh(CHANNEL, "--region", "fluid")
    assert "no solid" in refusal("solve", CHANNEL, "mesh.vtu")
    write_mesh(CHANNEL, "--region", "solid", "--part", "half", file="half.vtu")
    assert "same sector" in refusal("solve", CHANNEL, "mesh.vtu", "half.vtu")

    mesh = write_mesh(CHANNEL, "--part", "half")
    meshio.write_points_cells("holed.vtu", mesh.points,
                              [("quad", np.delete(mesh.cells[0].data, 20, axis=0))])
    assert "open side" in refusal("solve", CHANNEL, "holed.vtu")
    mesh.points[mesh.cells[0].data[20, 2], :2] -= [0.12, 0.06]
    mesh.write("folded.vtu")
    assert "flat or folded" in refusal("solve", CHANNEL, "folded.vtu")

    mesh = write_mesh(TUBE, *small_mesh(TUBE))
    halves = mesh.cells[0].data[:, [0, 1, 2, 4, 5, 6, 0, 2, 3, 4, 6, 7]].reshape(-1, 6)
    meshio.write_points_cells("split.vtu", mesh.points, [("wedge", halves)])
    assert "has a wedge" in refusal("solve", TUBE, "split.vtu")


@pytest.mark.parametrize("law", ["neo-hookean", "neo-hookean-log", "neo-hookean-split",
                                 "small-strain"])
def test_bdf2_has_order_3_on_the_bulge(law):
    """test_diagnose.py has St Venant and Kirchhoff's law."""
    run("study", case(f"channel-manufactured-{law}"), *sets(time={"end": 0.4, "steps": 10}),
        "--order", 2, "--time-order", 2, "--part", "half", "--run",
        f"'{PROGRAM}' solve {{case}} {{mesh}} --scheme bdf2 -o {{out}}")


@pytest.mark.parametrize("name", ["channel-neo-hookean-static-fluid-transient-solid", "tube-aorta"])
def test_a_preset_beyond_the_default_mesh_is_refused_with_advice_that_works(name):
    assert "--set solid.law=linear" in refusal("solve", case(name))
    solve(case(name), *sets(solid__law="linear", time__steps=2))
