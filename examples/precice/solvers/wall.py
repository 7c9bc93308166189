"""The wall participant, in plane strain.

It reads the traction on the interface, and writes the interface's displacement. Its ends get the
exact traction, and its outside the exact displacement.
"""

from collections.abc import Sequence
from types import SimpleNamespace

import numpy as np

from .elements import Grid, Side
from .problem import Problem
from .stepping import History, WeakForm
from .tensors import (IDENTITY, Array, Field, apply, at_points, cofactor, determinant, product,
                      trace, transpose)


class Wall:
    """Linear elasticity, or the St Venant-Kirchhoff law."""

    has_pressure = False

    def __init__(self, problem: Problem, cells: Sequence[int]) -> None:
        self.problem, self.exact, self.time = problem, problem.exact.solid, problem.times[0]
        self.density = problem.density("solid")
        self.shear_modulus = problem.parameters["solid"]["shear_modulus"]
        self.poisson_ratio = problem.parameters["solid"]["poisson_ratio"]
        self.grid = Grid(problem.length, problem.inner, problem.outer, cells)
        self.interface = self.grid.bottom
        self.form = WeakForm(self.grid, self.terms, self.has_pressure, tolerance=1e-9)
        self.displacements = self.initial(self.exact.displacement)
        self.velocities = self.initial(self.exact.velocity)
        self.displacement, self.velocity = self.form.vector, self.velocities.last
        self.displacement[:] = self.displacements.last

    def initial(self, field: Field) -> History:
        return History(self.problem, *(at_points(field, self.grid.nodes, time)
                                       for time in (self.time - self.problem.dt, self.time)))

    def start(self) -> list[Array]:
        """Returns the interface's displacement one step before the start, and at the start."""
        return [nodal[:, self.interface.nodes]
                for nodal in (self.displacements.earlier, self.displacements.last)]

    def begin_step(self, time: float) -> None:
        self.time = time
        self.displacement[:] = self.displacements.extrapolated()
        self.prescribe()
        self.past_velocity = self.grid.inside.value(self.displacements.past())
        self.past_rate = self.grid.inside.value(self.velocities.past())
        self.force = self.body_force()
        self.end_load = np.add(*(end.integrate(self.end_traction(end))
                                 for end in (self.grid.inlet, self.grid.outlet)))

    def solve(self, traction: Array) -> Array:
        """Returns the interface's displacement. It may be repeated in a step."""
        load = self.end_load.copy()
        load[:, self.interface.nodes] += traction @ self.grid.along.mass
        self.form.solve(load)
        self.velocity = self.new_velocity(self.displacements.rate(self.displacement),
                                          self.velocities.past())
        return self.displacement[:, self.interface.nodes]

    def end_step(self) -> None:
        self.displacements.push(self.displacement)
        self.velocities.push(self.velocity)

    def fields(self) -> dict[str, Array]:
        return {"displacement": self.displacement, "velocity": self.velocity}

    def prescribe(self) -> None:
        self.form.prescribe(self.grid.top.nodes, self.exact_displacement(self.grid.top))

    def exact_displacement(self, side: Side) -> Array:
        return at_points(self.exact.displacement, self.grid.nodes[:, side.nodes], self.time)

    def end_traction(self, end: Side) -> Array:
        return apply(at_points(self.exact.piola_stress, end.points, self.time), end.normal)

    def body_force(self) -> Array:
        return at_points(self.exact.body_force, self.grid.inside.points, self.time)

    def new_velocity(self, displacement_rate: Array, past_acceleration: Array) -> Array:
        """The kinematic equation, v = ∂u/∂t, which needs nothing of the past."""
        return displacement_rate

    def terms(self, u: Array, gradient: Array, p: Array) -> tuple[Array, Array, Array]:
        v = self.new_velocity(self.displacements.weights[0] * u + self.past_velocity,
                              self.past_rate)
        at = SimpleNamespace(u=u, v=v, p=p, gradient=gradient, f=IDENTITY + gradient)
        return self.source(at), self.piola_stress(at), self.constraint(at)

    def source(self, at: SimpleNamespace) -> Array:
        return self.density * self.acceleration(at) - self.force

    def acceleration(self, at: SimpleNamespace) -> Array:
        return self.velocities.weights[0] * at.v + self.past_rate

    def lame(self) -> float:
        return 2 * self.shear_modulus * self.poisson_ratio / (1 - 2 * self.poisson_ratio)

    def strain(self, at: SimpleNamespace) -> Array:
        small = (at.gradient + transpose(at.gradient)) / 2
        if self.problem.is_linear:
            return small
        return small + product(transpose(at.gradient), at.gradient) / 2

    def second_piola_stress(self, at: SimpleNamespace) -> Array:
        strain = self.strain(at)
        return 2 * self.shear_modulus * strain + self.lame() * trace(strain) * IDENTITY

    def piola_stress(self, at: SimpleNamespace) -> Array:
        stress = self.second_piola_stress(at)
        return stress if self.problem.is_linear else product(at.f, stress)

    def constraint(self, at: SimpleNamespace) -> Array:
        return np.zeros_like(at.p)


class IncompressibleWall(Wall):
    """The neo-Hookean law, σ = μ (B − tr B/2 I) − p I with J = 1."""

    has_pressure = True

    def __init__(self, problem: Problem, cells: Sequence[int]) -> None:
        super().__init__(problem, cells)
        self.form.pressure[:] = at_points(self.exact.pressure,
                                          self.grid.nodes[:, self.grid.vertices], self.time)

    def fields(self) -> dict[str, Array]:
        return {**super().fields(), "pressure": self.grid.at_nodes.linear @ self.form.pressure}

    def piola_stress(self, at: SimpleNamespace) -> Array:
        b = product(at.f, transpose(at.f))
        stress = self.shear_modulus * (b - trace(b) / 2 * IDENTITY) - at.p * IDENTITY
        return product(stress, cofactor(at.f))

    def constraint(self, at: SimpleNamespace) -> Array:
        return 1 - determinant(at.f)
