"""The fluid participant: Navier-Stokes flow on a moving (ALE) mesh, written on the undeformed one.

It reads the interface's displacement, and writes the traction on the wall. Its ends get the exact
traction, and its bottom is a plane of symmetry.
"""

from collections.abc import Sequence
from types import SimpleNamespace

import numpy as np

from .elements import Grid, Side
from .problem import Problem
from .stepping import History, WeakForm
from .tensors import (IDENTITY, Array, apply, at_points, cofactor, determinant, product,
                      trace, transpose)


class Fluid:
    def __init__(self, problem: Problem, cells: Sequence[int]) -> None:
        self.problem, self.time = problem, problem.times[0]
        self.density = problem.density("fluid")
        self.viscosity = problem.parameters["fluid"]["viscosity"]
        self.grid = Grid(problem.length, 0, problem.inner, cells)
        self.interface = self.grid.top
        self.form = WeakForm(self.grid, self.terms, has_pressure=True, tolerance=1e-6)
        self.velocity, self.pressure = self.form.vector, self.form.pressure

    def start(self, earlier: Array, last: Array) -> None:
        """Takes the interface's displacement one step before the start, and at the start."""
        self.displacement = self.extend(last)
        self.displacements = History(self.problem, self.extend(earlier), self.displacement)
        self.velocities = History(
            self.problem, self.initial_velocity(self.extend(earlier), self.time - self.problem.dt),
            self.initial_velocity(self.displacement, self.time))
        self.velocity[:] = self.velocities.last
        self.pressure[:] = at_points(self.problem.deformed_fluid.pressure,
                                     self.moved_nodes(self.displacement), self.time
                                     )[self.grid.vertices]

    def initial_velocity(self, displacement: Array, time: float) -> Array:
        return at_points(self.problem.deformed_fluid.velocity, self.moved_nodes(displacement), time)

    def begin_step(self, time: float) -> None:
        self.time = time
        self.velocity[:] = self.velocities.extrapolated()
        self.past_rate = self.grid.inside.value(self.velocities.past())

    def solve(self, interface_displacement: Array) -> Array:
        """Returns the traction on the wall, per undeformed area. It may be repeated in a step."""
        self.displacement = self.extend(interface_displacement)
        self.move_mesh()
        self.prescribe()
        load = np.add(*(end.integrate(self.end_traction(end))
                        for end in (self.grid.inlet, self.grid.outlet)))
        self.form.solve(load)
        reaction = self.form.residual(load)[:load.size].reshape(2, -1)
        return self.traction(-reaction[:, self.interface.nodes])

    def end_step(self) -> None:
        self.velocities.push(self.velocity)
        self.displacements.push(self.displacement)

    def fields(self) -> dict[str, Array]:
        fields = {"velocity": self.velocity, "pressure": self.grid.at_nodes.linear @ self.pressure}
        return fields if self.problem.is_linear else {**fields, "displacement": self.displacement}

    def extend(self, interface_displacement: Array) -> Array:
        """The mesh's displacement. It fades towards the mid-plane, unlike the exact solution's."""
        height = self.grid.across.nodes / self.problem.inner
        return np.array([np.kron(interface_displacement[0], height**2),
                         np.kron(interface_displacement[1], height)])

    def moved_nodes(self, displacement: Array) -> Array:
        return self.grid.nodes if self.problem.is_linear else self.grid.nodes + displacement

    def move_mesh(self) -> None:
        inside, nodes = self.grid.inside, self.moved_nodes(self.displacement)
        deformation = inside.gradient(nodes)
        self.volume, self.area = determinant(deformation), cofactor(deformation)
        self.inverse = transpose(self.area) / self.volume
        self.points = inside.value(nodes)
        self.w = inside.value(self.mesh_velocity())
        self.force = self.body_force()

    def mesh_velocity(self) -> Array:
        return self.displacements.rate(self.displacement)

    def body_force(self) -> Array:
        return at_points(self.problem.deformed_fluid.body_force, self.points, self.time)

    def prescribe(self) -> None:
        self.form.prescribe(self.grid.bottom.nodes, 0, components=1)
        self.form.prescribe(self.interface.nodes, self.interface_velocity())

    def interface_velocity(self) -> Array:
        return self.displacements.rate(self.displacement)[:, self.interface.nodes]

    def area_vector(self, side: Side) -> Array:
        """The deformed normal, times the deformed area per undeformed area."""
        return apply(cofactor(side.gradient(self.moved_nodes(self.displacement))), side.normal)

    def end_traction(self, end: Side) -> Array:
        points = end.value(self.moved_nodes(self.displacement))
        return apply(at_points(self.problem.deformed_fluid.stress, points, self.time),
                     self.area_vector(end))

    def traction(self, nodal_forces: Array) -> Array:
        return np.linalg.solve(self.grid.along.mass, nodal_forces.T).T

    def terms(self, v: Array, undeformed_gradient: Array, p: Array) -> tuple[Array, Array, Array]:
        at = SimpleNamespace(v=v, p=p, undeformed_gradient=undeformed_gradient,
                             gradient=product(undeformed_gradient, self.inverse))
        return (self.volume * self.source(at), product(self.stress(at), self.area),
                -self.volume * self.divergence(at))

    def source(self, at: SimpleNamespace) -> Array:
        advection = 0 if self.problem.is_linear else self.advection(at)
        return self.density * (self.rate(at) + advection) - self.force

    def rate(self, at: SimpleNamespace) -> Array:
        return self.velocities.weights[0] * at.v + self.past_rate

    def advection(self, at: SimpleNamespace) -> Array:
        return apply(at.gradient, at.v - self.w)

    def stress(self, at: SimpleNamespace) -> Array:
        return self.viscous_stress(at) - at.p * IDENTITY

    def viscous_stress(self, at: SimpleNamespace) -> Array:
        return self.viscosity * (at.gradient + transpose(at.gradient))

    def divergence(self, at: SimpleNamespace) -> Array:
        return trace(at.gradient)
