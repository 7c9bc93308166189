"""The solvers, each with the orders that it claims.

A claim below the method's order keeps the steps few, since `study` shrinks them as h^(P/Q).
"""

import planted

from .cases import Case
from .trial import Solver

TIME_ORDERS = {"euler": 1, "bdf2": 2}


def claim(space: int, time: int) -> list[str]:
    return [f"--space-order={space}", f"--time-order={time}"]


def solve(scheme: str, order: int, *mesh: str) -> Solver:
    return Solver(f"`solve`, {scheme}",
                  f'"$SOLVE" solve {{case}} {{mesh}} --scheme {scheme} --threads 1 -o {{out}}',
                  [*claim(order, TIME_ORDERS[scheme]), "--order=2", *mesh])


def pair(*options: str, scheme: str = "bdf2", order: int = 3) -> Solver:
    return Solver("The pair", " ".join(['"$PYTHON" -m pair {case} {out} --refine {refine}',
                                        f"--scheme {scheme}", *options]),
                  claim(order, TIME_ORDERS[scheme]))


def dolfinx(changes: list[tuple[str, str]], space: int = 3, time: int = 2) -> Solver:
    is_linear = planted.STABILISED[0] in changes
    return Solver("DOLFINx, " + ("linear" if is_linear else "quadratic"),
                  '"$PYTHON" "$PWD/../solver.py" {case} {out} --refine {refine}',
                  claim(space, time), files={"solver.py": planted.changed(changes)})


def calculix(*options: str) -> Solver:
    return Solver("CalculiX", "ccx calculix/wall",
                  ["--region=solid", "--export=calculix", "--levels=3", *options],
                  result="calculix/wall.frd")


def openfoam(case: Case, columns: int, rows: int, viscosity_factor: float = 1) -> Solver:
    fluid, shape = case["fluid"], case["geometry"]
    numbers = (columns, rows, shape["length"], shape["inner"],
               viscosity_factor * fluid["viscosity"] / fluid["density"])
    return Solver("OpenFOAM", '"$PROJECT/scripts/fault_study/openfoam.sh" '
                  + " ".join(map(str, numbers)), [*claim(2, 2), "--region=fluid"],
                  reading=[f"--pressure-scale={fluid['density']}"], result="out/foam")
