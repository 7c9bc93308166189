"""Mistakes that the diagnosis has no name for. It was developed with these in view.

Each lists the equations that it breaks. A wrong stress breaks its region's momentum and also the
balance of loads on the interface, since the right stresses no longer match there.
"""

import numpy as np

from ..coupling import Coupling
from ..fluid import Fluid
from ..tensors import determinant
from ..wall import IncompressibleWall, Wall
from .mistake import INCOMPRESSIBLE, stranger


class Drag(Fluid):
    """A porous zone was left switched on."""

    def source(self, at):
        return super().source(at) + self.size * at.v


class WarmOutlet(Fluid):
    """The viscosity falls towards the outlet, and is right on average."""

    def viscous_stress(self, at):
        position = self.points[0] / self.problem.length
        return (1 + self.size * (0.5 - position)) * super().viscous_stress(at)


class Leak(Fluid):
    def divergence(self, at):
        return super().divergence(at) + self.size * at.v[0]


class Suction(Fluid):
    """Fluid seeps into the wall, at a speed that rises from zero."""

    def interface_velocity(self):
        speed = self.size * np.sin(2 * (self.time - self.problem.times[0]))**2
        return super().interface_velocity() + [[0], [speed]]


class Springs(Wall):
    def source(self, at):
        return super().source(at) + self.size * at.u


class Damping(Wall):
    """Rayleigh damping in proportion to the mass."""

    def source(self, at):
        return super().source(at) + self.size * self.density * at.v


class Growth(IncompressibleWall):
    def constraint(self, at):
        return 1 + self.size * (self.time - self.problem.times[0])**3 - determinant(at.f)


class Tether(Coupling):
    """Springs hold the interface itself."""

    def exchange(self, displacement):
        self.pull = -self.size * displacement
        return super().exchange(displacement)

    def load(self, traction):
        return super().load(traction) + self.pull


STRANGERS = [
    stranger("drag", Drag, 1, "fluid.momentum"),
    stranger("warm-outlet", WarmOutlet, 0.5, "fluid.momentum", "interface.load"),
    stranger("leak", Leak, 0.3, "fluid.continuity"),
    stranger("suction", Suction, 0.03, "interface.motion"),
    stranger("springs", Springs, 20, "solid.momentum"),
    stranger("damping", Damping, 2, "solid.momentum"),
    stranger("growth", Growth, 0.3, "solid.volume", preset=INCOMPRESSIBLE),
    stranger("tether", Tether, 2, "interface.load"),
]
