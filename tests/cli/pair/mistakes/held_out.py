"""More mistakes that the diagnosis has no name for, as in strangers.py.

These are kept for the final count. Do not tune the diagnosis on them, or they measure nothing.
"""

import numpy as np

from ..coupling import Coupling
from ..fluid import Fluid
from ..tensors import apply, trace, transpose
from ..wall import IncompressibleWall, Wall
from .mistake import INCOMPRESSIBLE, WAVE, stranger


class FluidGravity(Fluid):
    def body_force(self):
        return super().body_force() - [[0], [self.size * self.density]]


class RotatingFrame(Fluid):
    """The Coriolis force of a frame that turns at the rate `size`."""

    def source(self, at):
        return super().source(at) + 2 * self.size * self.density * np.array([-at.v[1], at.v[0]])


class ShearThinning(Fluid):
    """Carreau's law with the exponent 1/2, whose time constant is the size."""

    def viscous_stress(self, at):
        rate_squared = ((at.gradient + transpose(at.gradient))**2).sum(axis=(0, 1)) / 2
        return (1 + self.size**2 * rate_squared)**-0.25 * super().viscous_stress(at)


class AxialAdvection(Fluid):
    """A loop over the directions stops early, so nothing is carried across the channel."""

    def advection(self, at):
        return apply(at.gradient, [[1], [0]] * (at.v - self.w))


class PressurePenalty(Fluid):
    def divergence(self, at):
        return super().divergence(at) + self.size * at.p


class AxisymmetricDivergence(Fluid):
    def divergence(self, at):
        return super().divergence(at) + at.v[1] / self.points[1]


class AxialSlip(Fluid):
    """Only the transverse velocity is prescribed on the interface."""

    def prescribe(self):
        self.form.prescribe(self.grid.bottom.nodes, 0, components=1)
        self.form.prescribe(self.interface.nodes, self.interface_velocity()[1], components=1)


class WallGravity(Wall):
    def body_force(self):
        return super().body_force() - [[0], [self.size * self.density]]


class GradedDensity(Wall):
    """The density rises along the axis, and is right on average."""

    def acceleration(self, at):
        position = self.grid.inside.points[0] / self.problem.length
        return (1 + self.size * (position - 0.5)) * super().acceleration(at)


class Fibres(Wall):
    """Axial fibres add their stiffness."""

    def second_piola_stress(self, at):
        stress = super().second_piola_stress(at)
        stress[0, 0] += self.size * self.shear_modulus * self.strain(at)[0, 0]
        return stress


class KelvinVoigt(Wall):
    def begin_step(self, time):
        super().begin_step(time)
        self.past_gradient = self.grid.inside.gradient(self.displacements.past())

    def piola_stress(self, at):
        rate = self.displacements.weights[0] * at.gradient + self.past_gradient
        return super().piola_stress(at) + self.size * (rate + transpose(rate))


class Stiffening(Wall):
    """Fung's exponential factor on the stress."""

    def second_piola_stress(self, at):
        strain = self.strain(at)
        exponent = self.size * trace(np.einsum("ijn,jkn->ikn", strain, strain))
        return np.exp(exponent) * super().second_piola_stress(at)


class EngineeringShear(Wall):
    """The shear strain of Voigt's notation, which is twice the tensor's, is taken for it."""

    def strain(self, at):
        return np.array([[1, 2], [2, 1]])[:, :, None] * super().strain(at)


class VolumePenalty(IncompressibleWall):
    """The size is the bulk modulus's inverse."""

    def constraint(self, at):
        return super().constraint(at) - self.size * at.p


class Dashpot(Coupling):
    """A damper that was added to steady the coupling."""

    def exchange(self, displacement):
        self.rate = (displacement - self.displacements[-1]) / self.wall.problem.dt
        return super().exchange(displacement)

    def load(self, traction):
        return super().load(traction) - self.size * self.rate


class ReferencePressure(Coupling):
    """The wall's load is offset by a constant."""

    def load(self, traction):
        return super().load(traction) + [[0], [self.size]]


HELD_OUT = [
    stranger("fluid-gravity", FluidGravity, 0.3, "fluid.momentum"),
    stranger("rotating-frame", RotatingFrame, 0.7, "fluid.momentum"),
    stranger("shear-thinning", ShearThinning, 0.3, "fluid.momentum", "interface.load"),
    stranger("axial-advection", AxialAdvection, 1, "fluid.momentum"),
    stranger("pressure-penalty", PressurePenalty, 0.2, "fluid.continuity"),
    stranger("axisymmetric-divergence", AxisymmetricDivergence, 1, "fluid.continuity"),
    stranger("axial-slip", AxialSlip, 1, "interface.motion", preset=WAVE),
    stranger("wall-gravity", WallGravity, 0.4, "solid.momentum"),
    stranger("graded-density", GradedDensity, 0.6, "solid.momentum"),
    stranger("fibres", Fibres, 1, "solid.momentum", "interface.load"),
    stranger("kelvin-voigt", KelvinVoigt, 0.04, "solid.momentum", "interface.load"),
    stranger("stiffening", Stiffening, 2, "solid.momentum", "interface.load"),
    stranger("engineering-shear", EngineeringShear, 1, "solid.momentum", "interface.load"),
    stranger("volume-penalty", VolumePenalty, 0.15, "solid.volume", preset=INCOMPRESSIBLE),
    stranger("dashpot", Dashpot, 0.3, "interface.load"),
    stranger("reference-pressure", ReferencePressure, 0.06, "interface.load"),
]
