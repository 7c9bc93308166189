"""Biquadratic and bilinear elements on a rectangle, as products of elements on two lines."""

from collections.abc import Sequence

import numpy as np
from numpy.polynomial import Polynomial
from scipy import sparse

from .tensors import Array

SHAPES = {1: [Polynomial([1, -1]), Polynomial([0, 1])],
          2: [Polynomial([1, -3, 2]), Polynomial([0, 4, -4]), Polynomial([0, -1, 2])]}


def gauss_rule(edges: Array) -> tuple[Array, Array]:
    """The points and weights of three-point quadrature on each interval between the edges."""
    points, weights = np.polynomial.legendre.leggauss(3)
    half = np.diff(edges)[:, None] / 2
    return (edges[:-1, None] + half * (1 + points)).ravel(), (half * weights).ravel()


class Line:
    """Equal cells on an interval."""

    def __init__(self, start: float, end: float, cells: int) -> None:
        self.cells, self.h = cells, (end - start) / cells
        self.edges = np.linspace(start, end, cells + 1)
        self.nodes = np.linspace(start, end, 2 * cells + 1)
        self.points, self.weights = gauss_rule(self.edges)
        values = self.basis(self.points)
        self.mass = values.T @ (self.weights[:, None] * values)

    def basis(self, points: Array, degree: int = 2, derivative: int = 0) -> Array:
        """The matrix that takes nodal values to values at the points."""
        position = (points - self.edges[0]) / self.h
        cell = np.clip(position.astype(int), 0, self.cells - 1)
        matrix = np.zeros((len(points), degree * self.cells + 1))
        for node, shape in enumerate(SHAPES[degree]):
            matrix[np.arange(len(points)), degree * cell + node] = (
                shape.deriv(derivative)(position - cell) / self.h**derivative)
        return matrix


class Samples:
    """The points (x, y) for each of the given x and y, and the fields' values there."""

    def __init__(self, along: Line, across: Line, x: Array, y: Array,
                 weights: Array = np.empty(0)) -> None:
        def matrix(degree: int, by_x: int, by_y: int) -> sparse.csr_matrix:
            return sparse.kron(sparse.csr_matrix(along.basis(x, degree, by_x)),
                               sparse.csr_matrix(across.basis(y, degree, by_y)), "csr")

        self.points = np.array([np.repeat(x, len(y)), np.tile(y, len(x))])
        self.weights = weights
        self.quadratic, self.linear = matrix(2, 0, 0), matrix(1, 0, 0)
        self.slopes = sparse.vstack([matrix(2, 1, 0), matrix(2, 0, 1)], "csr")

    def value(self, nodal: Array) -> Array:
        return np.array([self.quadratic @ component for component in nodal])

    def gradient(self, nodal: Array) -> Array:
        return np.array([self.slopes @ component for component in nodal]).reshape(2, 2, -1)

    def integrate(self, values: Array) -> Array:
        """The nodal forces of a distributed load."""
        return (values * self.weights) @ self.quadratic


class Side(Samples):
    """The quadrature points of one side of the rectangle, with its nodes and outward normal."""

    def __init__(self, along: Line, across: Line, normal: tuple[int, int], nodes: Array) -> None:
        def end(line: Line, sign: int) -> Array:
            return line.edges[[0 if sign < 0 else -1]]

        if normal[0]:
            super().__init__(along, across, end(along, normal[0]), across.points, across.weights)
        else:
            super().__init__(along, across, along.points, end(across, normal[1]), along.weights)
        self.normal = np.outer(normal, np.ones_like(self.weights))
        self.nodes = nodes


class Grid:
    """Nodes are numbered across the channel first, which keeps the matrices' bands narrow."""

    def __init__(self, length: float, bottom: float, top: float, cells: Sequence[int]) -> None:
        self.along, self.across = lines = Line(0, length, cells[0]), Line(bottom, top, cells[1])
        self.at_nodes = Samples(*lines, self.along.nodes, self.across.nodes)
        self.nodes = self.at_nodes.points
        self.inside = Samples(*lines, self.along.points, self.across.points,
                              np.kron(self.along.weights, self.across.weights))
        self.numbers = np.arange(self.nodes.shape[1]).reshape(len(self.along.nodes), -1)
        self.vertices = self.numbers[::2, ::2].ravel()
        self.inlet = Side(*lines, (-1, 0), self.numbers[0])
        self.outlet = Side(*lines, (1, 0), self.numbers[-1])
        self.bottom = Side(*lines, (0, -1), self.numbers[:, 0])
        self.top = Side(*lines, (0, 1), self.numbers[:, -1])
