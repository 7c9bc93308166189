"""Mistakes in the time stepping."""

import numpy as np

from ..coupling import Coupling
from ..fluid import Fluid
from ..stepping import SCHEMES
from ..tensors import at_points
from ..wall import Wall


class Explicit(Coupling):
    """Each step has one exchange, which starts from the wall's last displacement and rate."""

    def iterate(self, guess):
        return self.exchange(guess)


def follows_restart(time, times, share):
    return time == times[round(share * (len(times) - 1)) + 1]


class Restart(Coupling):
    """A restart file holds one instant's velocities, so BDF2 takes them for the earlier ones too.

    The size is the share of the run that has passed by then.
    """

    def advance(self, time):
        if follows_restart(time, self.wall.problem.times, self.size):
            for history in (self.fluid.velocities, self.wall.velocities):
                history.earlier = history.last
        super().advance(time)


class RestartOfDisplacements(Coupling):
    """The same, and the displacements lose their history too."""

    def advance(self, time):
        if follows_restart(time, self.wall.problem.times, self.size):
            for side in (self.fluid, self.wall):
                for history in (side.velocities, side.displacements):
                    history.earlier = history.last
        super().advance(time)


class EulerInFluid(Fluid):
    def start(self, *displacements):
        super().start(*displacements)
        self.velocities.weights = np.array(SCHEMES["euler"]) / self.problem.dt


class EulerInWall(Wall):
    def __init__(self, *inputs):
        super().__init__(*inputs)
        self.velocities.weights = np.array(SCHEMES["euler"]) / self.problem.dt


class EulerEverywhere(Coupling):
    def __init__(self, fluid, wall, mapping):
        super().__init__(fluid, wall, mapping)
        for side in (fluid, wall):
            for history in (side.velocities, side.displacements):
                history.weights = np.array(SCHEMES["euler"]) / wall.problem.dt


class EarlyFluidForce(Fluid):
    def body_force(self):
        return at_points(self.problem.deformed_fluid.body_force, self.points,
                         self.time - self.size * self.problem.dt)


class EarlyWallForce(Wall):
    def body_force(self):
        return at_points(self.exact.body_force, self.grid.inside.points,
                         self.time - self.size * self.problem.dt)


class StaleMeshVelocity(Fluid):
    """The advection term gets the mesh velocity of the step before."""

    stale = None

    def mesh_velocity(self):
        return super().mesh_velocity() if self.stale is None else self.stale

    def end_step(self):
        self.stale = super().mesh_velocity()
        super().end_step()
