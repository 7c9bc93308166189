"""Studies of solvers with planted mistakes."""

from collections.abc import Iterator
from typing import Any

from pair.mistakes import HELD_OUT, MISTAKES, NAMED, STRANGERS
from pair.mistakes.mistake import INCOMPRESSIBLE
from pair.mistakes.table import IN_FLUID, IN_WALL, ON_INTERFACE

from .cases import Draws, preset
from .right import BULGE, SHEAR, openfoam_case
from .solvers import dolfinx, openfoam, pair, solve
from .trial import Trial

# The mistakes of the pair that scale a constant, and how the DOLFINx example reads that constant
CONSTANTS = {"viscosity": ['fluid["viscosity"]'], "fluid-density": ['fluid["density"]'],
             "solid-density": ['solid["density"]'],
             "modulus": ['solid["shear_modulus"],', 'solid["shear_modulus"] * nu']}


def in_pair(seed: int, mistakes: list[Any]) -> Iterator[Trial]:
    for mistake in mistakes:
        draws = Draws(seed, mistake.name)
        if mistake.sizes:
            mistake = mistake.resized(draws.between(*mistake.sizes))
        yield Trial(mistake.name, draws.case(mistake.preset, mistake.settings),
                    pair(mistake.option), mistake)


def faults(seed: int) -> Iterator[Trial]:
    return in_pair(seed, NAMED)


def peristaltic(seed: int) -> Iterator[Trial]:
    """Each mistake in a term again, on the family that has no body force."""
    for mistake in IN_FLUID + IN_WALL + ON_INTERFACE:
        if "body-force" in mistake.fault:
            continue
        draws = Draws(seed, f"peristaltic {mistake.name}")
        if mistake.sizes:
            mistake = mistake.resized(draws.between(*mistake.sizes))
        settings: dict[str, Any] = {"time.end": 0.4, "time.steps": 10}
        settings |= {key: value for key, value in mistake.needs.items() if "poisson" in key}
        # These are so violent that the pair survives them only in a small wave, or a heavy wall.
        if mistake.preset != BULGE or mistake.fault == "interface.motion.increment":
            settings["peristaltic.amplitude"] = 0.002 if mistake.preset != INCOMPRESSIBLE else 0.02
        if "solid.density" in mistake.needs:
            settings |= {"solid.density": 40, "solid.shear_modulus": 330, "fluid.density": 0.3}
        if mistake.preset == INCOMPRESSIBLE:
            settings |= {"solid.law": "neo-hookean", "solid.poisson_ratio": 0.5}
        yield Trial(mistake.name, draws.case("channel-peristaltic", settings),
                    pair(mistake.option), mistake)


def strangers(seed: int) -> Iterator[Trial]:
    return in_pair(seed, STRANGERS + HELD_OUT)


def fine(seed: int) -> Iterator[Trial]:
    """Slight faults on the default levels, and right runs there.

    `solve` cannot carry them: given another case, it takes that case's body force too.
    """
    yield Trial("solve", preset(BULGE, {}), solve("bdf2", 3, "--part=half"))
    for name, solver in [("solve-drawn", solve("bdf2", 3, "--part=half")),
                         ("dolfinx", dolfinx([])), ("pair", pair())]:
        yield Trial(name, Draws(seed, f"fine {name}").case(BULGE, {}), solver)
    for name, constants in CONSTANTS.items():
        draws = Draws(seed, f"fine {name}")
        mistake = MISTAKES[name].resized(draws.random.choice([0.997, 1.003]))
        changes = [(constant, f"{mistake.size} * {constant}") for constant in constants]
        yield Trial(f"dolfinx-{name}", draws.case(BULGE, {}), dolfinx(changes), mistake)
        yield Trial(f"pair-{name}", draws.case(BULGE, {}), pair(mistake.option), mistake)
    case = openfoam_case(Draws(seed, "fine openfoam"), SHEAR, {})
    yield Trial("openfoam-viscosity", case, openfoam(case, 2, 80, viscosity_factor=1.05),
                MISTAKES["viscosity"].resized(1.05))
