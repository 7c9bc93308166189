"""Prints the same four numbers as probe.cpp."""

import sys

import fsi_analytic

try:
    case = fsi_analytic.load(sys.argv[1])
except fsi_analytic.InputError as error:
    print(error, file=sys.stderr)
    sys.exit(2)

in_wall, t = [[0.8, 0, 0.5]], 0.3
print(case.fluid.velocity([[0.2, 0, 0.5]], t)[0, 2])
print(case.solid.pressure(in_wall, t)[0])
print(case.solid.traction(in_wall, [[0, 0, 1]], t)[0, 2])
print(case.solid.piola_stress(in_wall, t)[0, 2, 0])
