"""Carries nodal values between the two sides of the interface."""

import numpy as np

from .elements import gauss_rule


class Mapping:
    """The L2 projection, as in the mortar method. It keeps the elements' order of accuracy."""

    def __init__(self, fluid_line, wall_line):
        self.fluid_from_wall = self.matrix(wall_line, fluid_line)
        self.wall_from_fluid = self.matrix(fluid_line, wall_line)

    def matrix(self, source, target):
        points, weights = gauss_rule(np.union1d(source.edges, target.edges))
        overlap = target.basis(points).T @ (weights[:, None] * source.basis(points))
        return np.linalg.solve(target.mass, overlap)

    def to_fluid(self, displacement):
        return displacement @ self.fluid_from_wall.T

    def to_wall(self, traction):
        return traction @ self.wall_from_fluid.T
