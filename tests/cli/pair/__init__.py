"""A partitioned solver for half of the channel, in which the tests plant mistakes.

    python3 -m pair CASE FOLDER --refine N [--scheme euler] [--mistake NAME[=VALUE]]

A fluid and a wall with Taylor-Hood elements meet on an interface where their nodes do not match.
They exchange nodal values only: the wall's displacement, and the traction on it per undeformed
area. It solves the wave, and the manufactured and peristaltic solutions with a St Venant-Kirchhoff
or an incompressible neo-Hookean wall.

The right solver is in problem, elements, tensors, stepping, fluid, wall, mapping, coupling and
output. It knows nothing of the mistakes, which are subclasses in the package `mistakes`.
"""
