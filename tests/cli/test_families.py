"""The manufactured and wave families, in every command."""

import math
from pathlib import Path

import numpy as np
import pytest
from selenium.webdriver.common.keys import Keys

import fsi_analytic
import grids
from browser import opened
from program import CHANNEL, DATA, case, read_csv, refusal, report, run, sets
from results import edit, write_pvd

BULGE = case("channel-manufactured-st-venant-kirchhoff")
FEW = sets(time={"end": 0.6, "steps": 3})


def vectors(rows, name):
    return np.array([[float(row[f"{name}{axis}"]) for axis in "xyz"] for row in rows])


@pytest.mark.parametrize("name", ["channel-manufactured-st-venant-kirchhoff",
                                  "tube-manufactured-neo-hookean"])
def test_the_body_force_in_python_and_from_sample(name):
    exact = fsi_analytic.load(case(name))
    rows = [row for row in read_csv(DATA / "family-values.csv")
            if row["case"] == name and row["field"] == "body_force"]
    assert len(rows) >= 2
    for row in rows:
        point, expected = vectors([row], ""), np.array(row["values"].split(), dtype=float)
        found = getattr(exact, row["region"]).body_force(point, float(row["time"]))
        assert found[0] == pytest.approx(expected, abs=1e-11)
        np.savetxt("point.csv", point, delimiter=",", fmt="%.17g")
        run("sample", case(name), "point.csv", "--time", row["time"], "--region", row["region"],
            "-o", "values.csv")
        assert vectors(read_csv("values.csv"), "body_force_") == pytest.approx(found)


def test_the_two_tractions_on_the_moving_interface_are_one_force():
    grids.generate(BULGE, "--divisions", "400,1,1", "--part", "half")
    run("eval", BULGE, "mesh.vtu", "-o", "run", *sets(time={"values": [0.4]}))
    rows = sorted(read_csv("run/traction/solid_interface.csv"), key=lambda row: float(row["x"]))
    x = vectors(rows, "")
    moved = x + fsi_analytic.load(BULGE).solid.displacement(x, 0.4)
    tangent = np.gradient(moved, x[:, 0], axis=0, edge_order=2)
    stretch = np.linalg.norm(tangent, axis=1)[:, None]
    assert np.abs(np.sum(tangent * vectors(rows, "deformed_normal_"), axis=1)).max() < 1e-3
    assert vectors(rows, "cauchy_traction_") * stretch == pytest.approx(
        vectors(rows, "traction_"), abs=1e-3)


def orders(*options):
    study = report("converge", BULGE, *FEW, "run1", "run2", "run4", *options)
    return study["orders"]["fluid.velocity"]["pairwise"][-1]


@pytest.mark.parametrize("deformed", [False, True])
def test_a_fluid_mesh_may_move_in_its_own_way(deformed):
    reference, current = fsi_analytic.load(BULGE), fsi_analytic.load(BULGE, frame="current")

    def move(grid, region, step):
        x, t = grids.points(grid), 0.2 * step
        u = getattr(reference, region).displacement(x, t)
        if region == "fluid":
            u[:, 0] += 0.2 * t * np.sin(np.pi * x[:, 0] / 2) * np.cos(np.pi * x[:, 1])
            grids.array(grid, "displacement")[:] = u
            grids.array(grid, "velocity")[:] = current.fluid.velocity(x + u, t)
            grids.array(grid, "pressure")[:] = current.fluid.pressure(x + u, t)
        if deformed:
            grids.set_points(grid, x + u)

    for refine in (1, 2, 4):
        grids.generate(BULGE, "--divisions", "8,3,1", "--order", 2, "--refine", refine)
        run("eval", BULGE, "mesh.vtu", "-o", f"run{refine}", *FEW)
        edit(f"run{refine}", move)
    assert orders(*["--frame", "current"] * deformed) == pytest.approx(3, abs=0.15)


def test_the_interface_may_cut_a_fixed_mesh():
    """Each cell has its own nodes, and the region of its centre."""
    reference, current = fsi_analytic.load(BULGE), fsi_analytic.load(BULGE, frame="current")
    for refine in (1, 2, 4):
        Path(f"run{refine}").mkdir()
        grids.generate(BULGE, "--divisions", "24,9,1", "--refine", refine, "--part", "half",
                       "--no-boundaries", *sets(geometry__inner=0.54, geometry__outer=0.6))
        for step in range(4):
            grid, t = grids.exploded(grids.read("mesh.vtu")), 0.2 * step
            line = np.linspace([-1, 0.5, 0], [3, 0.5, 0], 2000)
            line += reference.solid.displacement(line, t)
            x, centres = grids.points(grid), grids.centres(grid)
            in_fluid = centres[:, 1] < np.interp(centres[:, 0], line[:, 0], line[:, 1])
            velocity = np.empty_like(x)
            for region, inside in [(current.fluid, in_fluid), (current.solid, ~in_fluid)]:
                velocity[np.repeat(inside, 4)] = region.velocity(x[np.repeat(inside, 4)], t)
            grids.add_array(grid.GetPointData(), "velocity", velocity)
            grids.add_array(grid.GetCellData(), "phase", np.where(in_fluid, 1, 2))
            grids.write(grid, f"run{refine}/{step}.vtu")
        write_pvd(f"run{refine}/all.pvd", [(0.2 * step, f"{step}.vtu") for step in range(4)])
    assert orders("--frame", "current", "--region-array", "phase", "--fluid", 1, "--solid", 2
                  ) == pytest.approx(2, abs=0.15)


def test_the_presets_that_a_verdict_names_show_all_that_shear_cannot():
    untested = set(report("info", CHANNEL)["untested"])
    assert {"fluid.advection", "fluid.mesh-velocity", "fluid.map.volume"} <= untested
    assert "fluid.viscosity" not in untested
    for preset in (case("channel-manufactured"), case("channel-manufactured-neo-hookean")):
        assert preset.stem + " " in run("info", CHANNEL).stdout
        untested -= set(report("info", preset)["exercised"])
    assert not untested
    assert "solid.density" in report("info", BULGE, *sets(solid__transient=False))["untested"]


def test_export_refuses_what_its_format_cannot_hold():
    grids.generate(BULGE, "--divisions", "4,2,1")
    assert "harmonics" in refusal("export", "harmonics", BULGE, "mesh.vtu")
    assert "body force" in refusal("export", "svmultiphysics", BULGE, "mesh.vtu")


@pytest.mark.parametrize("name", [BULGE.stem, "tube-wave-free"])
def test_the_page_animates_the_domain(name):
    run("plot", case(name), "-o", "page.html")
    with opened("page.html") as page:
        first = page.find_element("tag name", "body").screenshot_as_png
        page.find_element("id", "slider").send_keys(Keys.ARROW_RIGHT * 9)
        assert page.find_element("tag name", "body").screenshot_as_png != first


def test_a_thin_wall_carries_the_wave_of_moens_and_korteweg():
    radius, density, young = 0.01, 1000, 3e6
    gaps = []
    for thickness, viscosity in [(1e-3, 1e-3), (1e-4, 1e-4), (1e-5, 1e-6)]:
        speed = report("info", case("tube-wave-artery"), *sets(
            geometry={"length": 1, "inner": radius, "outer": radius + thickness},
            fluid={"density": density, "viscosity": viscosity},
            solid={"law": "linear", "transient": False, "youngs_modulus": young,
                   "poisson_ratio": 0}))["wave"]["speed"]
        gaps.append(abs(speed / math.sqrt(young * thickness / (2 * density * radius)) - 1))
    assert gaps == sorted(gaps, reverse=True) and gaps[-1] < 2e-3


def test_a_free_wave_that_is_too_short_is_refused_and_the_advice_works():
    short = [case("tube-wave-free"), *sets(wave__period=0.05)]
    assert "wave.wavelength" in refusal("info", *short)
    run("verify", *short, *sets(wave__wavelength=1))


def test_a_nonlinear_solvers_floor_is_noted():
    wave = case("channel-wave")
    for refine in (2, 4):
        grids.generate(wave, "--divisions", "8,2,1", "--order=2", "--refine", refine)
        run("eval", wave, "mesh.vtu", "-o", f"run{refine}", *FEW)
    assert "lower wave.amplitude" in run("converge", wave, *FEW, "run2", "run4").stdout
