"""Mistakes in the wall's equations."""

import numpy as np

from ..tensors import IDENTITY, cofactor, determinant, product, trace, transpose
from ..wall import IncompressibleWall, Wall


class Density(Wall):
    def acceleration(self, at):
        return self.size * super().acceleration(at)


class TransverseInertia(Wall):
    def acceleration(self, at):
        return [[1], [self.size]] * super().acceleration(at)


class Modulus(Wall):
    def __init__(self, *inputs):
        super().__init__(*inputs)
        self.shear_modulus *= self.size


class Lame(Wall):
    def lame(self):
        return self.size * super().lame()


class SwappedConstants(Wall):
    def second_piola_stress(self, at):
        strain = self.strain(at)
        return 2 * self.lame() * strain + self.shear_modulus * trace(strain) * IDENTITY


class LinearStrain(Wall):
    def strain(self, at):
        return (at.gradient + transpose(at.gradient)) / 2


class LeftStrain(Wall):
    def strain(self, at):
        return (product(at.f, transpose(at.f)) - IDENTITY) / 2


class SecondPiola(Wall):
    def piola_stress(self, at):
        return self.second_piola_stress(at)


class LogarithmicLaw(Wall):
    def piola_stress(self, at):
        j, mu = determinant(at.f), self.shear_modulus
        return mu * at.f + (self.lame() * np.log(j) - mu) * cofactor(at.f) / j


class StressAtRest(Wall):
    """The strain's trace is taken as (tr C − 3)/2, though C has only two rows."""

    def second_piola_stress(self, at):
        return super().second_piola_stress(at) - self.lame() / 2 * IDENTITY


class LinearisedVolume(IncompressibleWall):
    def constraint(self, at):
        return -trace(at.gradient)


class Force(Wall):
    def body_force(self):
        return self.size * super().body_force()


class WeakKinematics(Wall):
    """One test function serves momentum and kinematics, so that τ ∂v/∂t + v = ∂u/∂t.

    The size is τ, the density over the penalty.
    """

    def new_velocity(self, displacement_rate, past_acceleration):
        return ((displacement_rate - self.size * past_acceleration)
                / (1 + self.size * self.velocities.weights[0]))


class ScaledKinematics(Wall):
    def new_velocity(self, displacement_rate, past_acceleration):
        return self.size * displacement_rate
