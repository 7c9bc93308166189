"""Algebra at many points at once. Vectors have the shape (2, n), and tensors (2, 2, n)."""

from collections.abc import Callable

import numpy as np

Array = np.ndarray
Field = Callable[[Array, float], Array]  # Of points and a time

IDENTITY = np.eye(2)[:, :, None]


def product(a: Array, b: Array) -> Array:
    return np.einsum("ijn,jkn->ikn", a, b)


def apply(a: Array, vector: Array) -> Array:
    return np.einsum("ijn,jn->in", a, vector)


def transpose(a: Array) -> Array:
    return a.swapaxes(0, 1)


def trace(a: Array) -> Array:
    return a[0, 0] + a[1, 1]


def determinant(a: Array) -> Array:
    return a[0, 0] * a[1, 1] - a[0, 1] * a[1, 0]


def cofactor(a: Array) -> Array:
    """The determinant times the inverse's transpose."""
    return np.array([[a[1, 1], -a[1, 0]], [-a[0, 1], a[0, 0]]])


def at_points(field: Field, points: Array, time: float) -> Array:
    """An exact field of fsi_analytic, in the shapes of this module."""
    return np.moveaxis(field(points.T, time), 0, -1)
