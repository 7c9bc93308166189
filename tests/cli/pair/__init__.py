"""A partitioned solver for half of the channel, in which the tests plant mistakes.

    python3 -m pair CASE FOLDER --refine N [--scheme euler] [--mistake NAME[=VALUE]]

A fluid and a wall with Taylor-Hood elements meet on an interface where their nodes do not match.
They exchange nodal values only: the wall's displacement, and the traction on it per undeformed
area. It solves the wave, and the manufactured and peristaltic solutions with a St Venant-Kirchhoff
or an incompressible neo-Hookean wall.

The right fluid and wall are those of examples/precice/solvers, and mapping and coupling join them.
They know nothing of the mistakes, which are subclasses in the package `mistakes`.
"""

from pathlib import Path

# The example's solvers count as modules of this package.
__path__.append(str(Path(__file__).resolve().parents[3] / "examples/precice/solvers"))
