"""The command line."""

import argparse
from pathlib import Path

from .coupling import Coupling
from .fluid import Fluid
from .mapping import Mapping
from .mistakes import planted_in
from .output import Series
from .problem import Problem
from .stepping import SCHEMES
from .wall import IncompressibleWall, Wall

# The coarsest cells along and across each region
FLUID_CELLS, WALL_CELLS = (7, 2), (6, 1)


def main():
    parser = argparse.ArgumentParser(prog="pair", description="A partitioned solver for a channel.")
    parser.add_argument("case", type=Path, help="with equal time steps")
    parser.add_argument("folder", type=Path, help="gets fluid.pvd and solid.pvd")
    parser.add_argument("--refine", type=int, default=1, help="multiplies the cells each way")
    parser.add_argument("--scheme", choices=SCHEMES, default="bdf2")
    parser.add_argument("--mistake", action="append", default=[], metavar="NAME[=VALUE]")
    arguments = parser.parse_args()

    def make(part, *inputs):
        return planted_in(part, arguments.mistake)(*inputs)

    def refined(cells):
        return [arguments.refine * count for count in cells]

    problem = Problem(arguments.case, arguments.scheme)
    fluid = make(Fluid, problem, refined(FLUID_CELLS))
    wall = make(IncompressibleWall if problem.law == "neo-hookean" else Wall,
                problem, refined(WALL_CELLS))
    coupling = make(Coupling, fluid, wall, make(Mapping, fluid.grid.along, wall.grid.along))
    outputs = [Series(arguments.folder, "fluid", fluid), Series(arguments.folder, "solid", wall)]
    for step, time in enumerate(problem.times):
        if step > 0:
            coupling.advance(time)
        for series in outputs:
            series.write(time)
    for series in outputs:
        series.write_index()
    print(f"{coupling.iterations / step:.1f} coupling iterations for each step")


main()
