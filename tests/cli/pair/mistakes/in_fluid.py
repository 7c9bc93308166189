"""Mistakes in the fluid's equations."""

import numpy as np

from ..fluid import Fluid
from ..tensors import IDENTITY, apply, at_points, trace, transpose


class Density(Fluid):
    def __init__(self, *inputs):
        super().__init__(*inputs)
        self.density *= self.size


class Viscosity(Fluid):
    def viscous_stress(self, at):
        return self.size * super().viscous_stress(at)


class Inertia(Fluid):
    def rate(self, at):
        return self.size * super().rate(at)


class TransverseInertia(Fluid):
    def rate(self, at):
        return [[1], [self.size]] * super().rate(at)


class Advection(Fluid):
    def advection(self, at):
        return self.size * super().advection(at)


class TransposedAdvection(Fluid):
    def advection(self, at):
        return apply(transpose(at.gradient), at.v - self.w)


class MeshVelocity(Fluid):
    def mesh_velocity(self):
        return self.size * super().mesh_velocity()


class TransposedMeshVelocity(Fluid):
    def advection(self, at):
        return apply(at.gradient, at.v) - apply(transpose(at.gradient), self.w)


class MeshFlux(Fluid):
    """The conservative form, ∂(J v)/∂t / J + div(v ⊗ v) − div(v ⊗ w), scaled in its last term."""

    def move_mesh(self):
        super().move_mesh()
        gradient = self.grid.inside.gradient(self.mesh_velocity())
        self.expansion = np.einsum("ijn,jin->n", gradient, self.inverse)

    def advection(self, at):
        mesh_flux = apply(at.gradient, self.w) + at.v * self.expansion
        return super().advection(at) + (1 - self.size) * mesh_flux


class UnsymmetricStress(Fluid):
    def viscous_stress(self, at):
        return self.viscosity * at.gradient


class NormalStress(Fluid):
    def viscous_stress(self, at):
        return (1 + (self.size - 1) * IDENTITY) * super().viscous_stress(at)


class UndeformedGradient(Fluid):
    """Only the divergence is still taken by deformed coordinates."""

    def advection(self, at):
        return apply(at.undeformed_gradient, at.v - self.w)

    def viscous_stress(self, at):
        return self.viscosity * (at.undeformed_gradient + transpose(at.undeformed_gradient))


class UndeformedVolume(Fluid):
    def terms(self, *state):
        return [term / self.volume for term in super().terms(*state)]


class UndeformedArea(Fluid):
    def move_mesh(self):
        super().move_mesh()
        self.area = self.volume * IDENTITY


class UndeformedDivergence(Fluid):
    def divergence(self, at):
        return trace(at.undeformed_gradient)


class Force(Fluid):
    def body_force(self):
        return self.size * super().body_force()


class ForcePerUndeformedVolume(Fluid):
    def body_force(self):
        return super().body_force() / self.volume


class ForceAtUndeformedPoints(Fluid):
    def body_force(self):
        return at_points(self.problem.deformed_fluid.body_force, self.grid.inside.points, self.time)


class ForceOnTheExactMesh(Fluid):
    def body_force(self):
        return at_points(self.problem.exact.fluid.body_force, self.grid.inside.points, self.time)


class Upwinding(Fluid):
    """The numerical viscosity of first-order upwinding, ρ |v − w| h / 2 in each direction."""

    def stress(self, at):
        h = np.array([[self.grid.along.h], [self.grid.across.h]])
        return super().stress(at) + self.density * np.abs(at.v - self.w) * h / 2 * at.gradient


class ArtificialViscosity(Fluid):
    """A viscosity of ρ c h, where the size is the speed c."""

    def stress(self, at):
        return super().stress(at) + self.density * self.size * self.grid.along.h * at.gradient
