"""Studies of right solvers."""

from collections.abc import Iterator
from typing import Any

import planted

from .cases import Case, Draws
from .solvers import calculix, dolfinx, openfoam, pair, solve
from .trial import Solver, Trial

Settings = dict[str, Any]
BULGE, WAVE = "channel-manufactured", "channel-wave"
SHEAR = "channel-linear-transient-fluid-transient-solid"
FINITE_SHEAR = "channel-neo-hookean-transient-fluid-transient-solid"

# A little more than half a period, in as few steps as `study` allows
SHORT: Settings = {"time.end": 0.65, "time.steps": 6}
SHORTER: Settings = {"time.end": 0.52, "time.steps": 6}
# Shear's boundary layers and elastic waves are then resolved by a few cells.
SMOOTH: Settings = SHORT | {"fluid.viscosity": 0.15, "solid.shear_modulus": 0.5}
STATIC_WALL: Settings = {"solid.transient": False, "time.end": 0.6, "time.steps": 3}


def half(divisions: str, *more: str) -> list[str]:
    return ["--part=half", f"--divisions={divisions}", *more]


def quarter(divisions: str) -> list[str]:
    return ["--part=quarter", f"--divisions={divisions}"]


def poisson(ratio: float) -> Settings:
    return {"solid.poisson_ratio": ratio}


def law(name: str) -> str:
    return f"{BULGE}-{name}"


ROWS: list[tuple[str, str, Settings, Solver]] = [
    ("bulge", BULGE, SHORT, solve("bdf2", 3, *half("8,2,1"))),
    ("bulge-euler", BULGE, SHORT, solve("euler", 1, *half("8,2,1"))),
    ("bulge-coarse-steps", BULGE, SHORT, solve("bdf2", 2, *half("8,2,1"))),
    ("bulge-triangles", BULGE, SHORT, solve("bdf2", 3, *half("6,2,1", "--cells=tri"))),
    ("bulge-whole", BULGE, SHORT, solve("bdf2", 2, "--divisions=6,2,1")),
    ("bulge-thin", BULGE, SHORT | {"geometry.outer": 0.6}, solve("bdf2", 3, *half("8,2,1"))),
    ("bulge-light", BULGE, SHORT | {"solid.density": 0.05}, solve("bdf2", 3, *half("6,2,1"))),
    ("bulge-0.49", BULGE, SHORT | poisson(0.49) | {"manufactured.amplitude": 0.05},
     solve("bdf2", 3, *half("8,2,1"))),
    ("bulge-incompressible", law("neo-hookean"), SHORTER, solve("bdf2", 3, *half("8,2,1"))),
    ("bulge-incompressible-euler", law("neo-hookean"), SHORTER, solve("euler", 1, *half("6,2,1"))),
    ("bulge-log", law("neo-hookean-log"), SHORTER, solve("bdf2", 3, *half("6,2,1"))),
    ("bulge-split-0.4999", law("neo-hookean-split"), SHORTER | poisson(0.4999),
     solve("bdf2", 2, *half("8,2,1"))),
    ("bulge-small-strain", law("small-strain"), SHORTER, solve("bdf2", 2, *half("8,2,1"))),
    ("wave", WAVE, SHORT, solve("bdf2", 3, *half("6,2,1"))),
    ("wave-euler", WAVE, SHORT, solve("euler", 2, *half("4,2,1"))),
    ("wave-coarse-steps", WAVE, SHORT, solve("bdf2", 2, *half("8,3,2"))),
    ("wave-triangles", WAVE, SHORT, solve("bdf2", 3, *half("6,2,1", "--cells=tri"))),
    ("wave-0.499", WAVE, SHORT | poisson(0.499), solve("bdf2", 3, *half("6,2,1"))),
    ("wave-0.4999", WAVE, SHORT | poisson(0.4999), solve("bdf2", 3, *half("8,3,2"))),
    ("wave-0.4999-euler", WAVE, SHORT | poisson(0.4999), solve("euler", 1, *half("6,2,1"))),
    ("wave-incompressible", WAVE, SHORT | poisson(0.5), solve("bdf2", 3, *half("6,2,1"))),
    ("wave-thin", WAVE, SHORT | {"geometry.outer": 0.52}, solve("bdf2", 3, *half("6,2,1"))),
    ("wave-light", "channel-wave-light-wall", SHORT, solve("bdf2", 3, *half("8,3,1"))),
    ("wave-light-euler", "channel-wave-light-wall", SHORT, solve("euler", 2, *half("6,2,1"))),
    ("shear", SHEAR, SHORT, solve("bdf2", 3, *half("1,12,3"))),
    ("shear-euler", SHEAR, SMOOTH, solve("euler", 2, *half("1,5,2"))),
    ("shear-static-fluid", "channel-linear-static-fluid-transient-solid", SMOOTH,
     solve("bdf2", 3, *half("2,3,2"))),
    ("shear-static-wall", "channel-linear-transient-fluid-static-solid", SMOOTH,
     solve("bdf2", 2, *half("2,5,1"))),
    ("shear-finite", FINITE_SHEAR, SMOOTH, solve("bdf2", 3, *half("2,5,2"))),
    ("shear-finite-euler", FINITE_SHEAR, SMOOTH, solve("euler", 1, *half("2,5,2"))),
    ("tube-shear", "tube-linear-transient-fluid-transient-solid",
     SMOOTH | {"fluid.viscosity": 0.5}, solve("bdf2", 2, *quarter("1,2,1,2"))),
    ("tube-wave", "tube-wave", SHORT, solve("bdf2", 2, *quarter("2,1,1,2"))),
    ("tube-wave-free-euler", "tube-wave-free", SHORTER, solve("euler", 1, *quarter("1,1,1,2"))),
    ("tube-bulge", "tube-manufactured", SHORT | {"manufactured.amplitude": 0.1},
     solve("bdf2", 2, *quarter("2,1,1,2"))),
    ("dolfinx", BULGE, SHORT, dolfinx([])),
    ("dolfinx-euler", planted.PRESET, SHORTER, dolfinx(planted.EULER, 1, 1)),
    ("dolfinx-linear", BULGE, SHORT, dolfinx(planted.STABILISED, 2)),
    ("dolfinx-linear-light", planted.PRESET, SHORTER | {"solid.density": 0.1},
     dolfinx(planted.STABILISED, 2)),
    ("dolfinx-linear-euler", BULGE, SHORT, dolfinx(planted.STABILISED + planted.EULER, 1, 1)),
    ("pair-bulge", BULGE, SHORT, pair()),
    ("pair-bulge-euler", BULGE, SHORT, pair(scheme="euler", order=1)),
    ("pair-bulge-heavy", BULGE, SHORT | {"solid.density": 40, "fluid.density": 0.3}, pair()),
    ("pair-bulge-late-start", BULGE, SHORT | {"time.start": 0.3, "time.end": 0.95}, pair()),
    ("pair-incompressible", law("neo-hookean"), SHORTER, pair()),
    ("pair-wave", WAVE, SHORT, pair()),
    ("pair-wave-light", "channel-wave-light-wall", SHORT, pair()),
    ("pair-wave-0.49", WAVE, SHORT | poisson(0.49), pair(order=2)),
    ("calculix-wave", WAVE, STATIC_WALL,
     calculix("--cells=quad8", "--divisions=8,1,1", "--vary=space")),
    ("calculix-wave-linear", WAVE, STATIC_WALL,
     calculix("--cells=quad", "--divisions=12,1,3", "--vary=space")),
    ("calculix-wave-inertia", WAVE, SHORTER,
     calculix("--cells=quad8", "--divisions=6,1,1", "--space-order=2", "--time-order=2")),
    ("calculix-bulge", BULGE, STATIC_WALL,
     calculix("--cells=quad8", "--divisions=8,1,2", "--vary=space")),
    ("calculix-split", law("neo-hookean-split"), STATIC_WALL,
     calculix("--cells=tri", "--order=2", "--divisions=8,1,1", "--vary=space")),
    ("calculix-tube", "tube-wave", STATIC_WALL,
     calculix("--cells=hex20", *quarter("4,1,1,2"), "--vary=space")),
]


def openfoam_case(draws: Draws, name: str, settings: Settings) -> Case:
    """OpenFOAM names folders by their times, so those are kept round."""
    case = draws.case(name, settings)
    steps = draws.random.randint(33, 40)
    case["time"] = {"end": round(0.016 * steps, 3), "steps": steps}
    return case


def trials(seed: int) -> Iterator[Trial]:
    for name, preset, settings, solver in ROWS:
        yield Trial(name, Draws(seed, name).case(preset, settings), solver)
    small_wave = {"geometry.length": 1, "geometry.inner": 1, "geometry.outer": 1.2,
                  "wave.amplitude": 1e-5, "wave.wavelength": 3, "fluid.viscosity": 0.01}
    flows: list[tuple[str, str, Settings, int, int]] = [
        ("openfoam-shear", SHEAR, {}, 2, 80),
        ("openfoam-shear-viscous", SHEAR, {"fluid.viscosity": 0.2, "fluid.density": 2}, 4, 24),
        ("openfoam-wave", WAVE, small_wave, 8, 48)]
    for name, preset, settings, columns, rows in flows:
        case = openfoam_case(Draws(seed, name), preset, settings)
        yield Trial(name, case, openfoam(case, columns, rows))
