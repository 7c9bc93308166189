"""Mistakes in what the participants exchange."""

import numpy as np

from ..coupling import Coupling
from ..fluid import Fluid
from ..mapping import Mapping
from ..tensors import IDENTITY, apply, product, transpose


def projected(fluid, values):
    """The nodal values of a traction that is given at the interface's quadrature points."""
    return Fluid.traction(fluid, fluid.interface.integrate(values)[:, fluid.interface.nodes])


def pressure_load(fluid):
    side = fluid.interface
    return projected(fluid, (side.linear @ fluid.pressure) * fluid.area_vector(side))


class Velocity(Fluid):
    """The mesh follows the wall, but the fluid's velocity there is scaled."""

    def interface_velocity(self):
        return self.size * super().interface_velocity()


class IncrementForTotal(Coupling):
    def motion(self, displacement):
        return super().motion(displacement - self.displacements[-1])


class TotalForIncrement(Coupling):
    def motion(self, displacement):
        last = self.fluid.displacements.last[:, self.fluid.interface.nodes]
        return last + super().motion(displacement)


class FirstOrderVelocity(Fluid):
    """The wall's velocity is the last change of place over the step, which lags by half a step."""

    def interface_velocity(self):
        change = self.displacement - self.displacements.last
        return change[:, self.interface.nodes] / self.problem.dt


class LateMotion(Coupling):
    """The displacement is read `size` steps before the window's end."""

    def motion(self, displacement):
        return super().motion((1 - self.size) * displacement + self.size * self.displacements[-1])


class LateLoad(Coupling):
    """The traction is read `size` steps before the window's end."""

    last = None

    def load(self, traction):
        self.newest = traction
        last = traction if self.last is None else self.last
        return super().load((1 - self.size) * traction + self.size * last)

    def advance(self, time):
        super().advance(time)
        self.last = self.newest


class NearestNeighbours(Mapping):
    def matrix(self, source, target):
        distances = np.abs(target.nodes[:, None] - source.nodes)
        return np.eye(len(source.nodes))[distances.argmin(axis=1)]


class Traction(Coupling):
    def load(self, traction):
        return self.size * super().load(traction)


class ForceForStress(Fluid):
    def traction(self, nodal_forces):
        return nodal_forces


class Pressure(Fluid):
    def traction(self, nodal_forces):
        return super().traction(nodal_forces) + (self.size - 1) * pressure_load(self)


class PressureOnly(Fluid):
    def traction(self, nodal_forces):
        return pressure_load(self)


class UndeformedNormal(Fluid):
    """The load is Cauchy's stress times the undeformed normal."""

    def traction(self, nodal_forces):
        side = self.interface
        deformation = side.gradient(self.moved_nodes(self.displacement))
        inverse = np.linalg.inv(deformation.T).T
        gradient = product(side.gradient(self.velocity), inverse)
        stress = (self.viscosity * (gradient + transpose(gradient))
                  - (side.linear @ self.pressure) * IDENTITY)
        change = apply(stress, self.area_vector(side) - side.normal)
        return super().traction(nodal_forces) + projected(self, change)


class UndeformedArea(Fluid):
    """The traction per deformed area is applied to the undeformed area."""

    def traction(self, nodal_forces):
        along = self.grid.along
        traction = super().traction(nodal_forces) @ along.basis(along.points).T
        return projected(self, traction / np.hypot(*self.area_vector(self.interface)))
