"""Mistakes in the boundary data and the initial data. Each scales them by its size."""

from ..fluid import Fluid
from ..tensors import at_points
from ..wall import Wall


def traction_on(part, end_name):
    class Traction(part):
        def end_traction(self, end):
            factor = self.size if end is getattr(self.grid, end_name) else 1
            return factor * super().end_traction(end)

    return Traction


def displacement_on(side_name):
    class Displacement(Wall):
        def prescribe(self):
            super().prescribe()
            side = getattr(self.grid, side_name)
            self.form.prescribe(side.nodes, self.size * self.exact_displacement(side))

    return Displacement


class InletVelocity(Fluid):
    """The inlet gets a velocity in place of its traction. The corner still follows the wall."""

    def prescribe(self):
        nodes = self.grid.inlet.nodes
        points = self.moved_nodes(self.displacement)[:, nodes]
        self.form.prescribe(nodes, self.size * at_points(self.problem.deformed_fluid.velocity,
                                                         points, self.time))
        super().prescribe()


class InitialFlow(Fluid):
    def initial_velocity(self, displacement, time):
        return self.size * super().initial_velocity(displacement, time)


class InitialWallVelocity(Wall):
    """The earlier displacement, which BDF2 needs, agrees with the wrong velocity."""

    def __init__(self, *inputs):
        super().__init__(*inputs)
        u, v = self.displacements, self.velocities
        u.earlier = u.last + self.size * (u.earlier - u.last)
        v.earlier *= self.size
        v.last *= self.size
