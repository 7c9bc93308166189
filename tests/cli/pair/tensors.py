"""Algebra at many points at once. Vectors have the shape (2, n), and tensors (2, 2, n)."""

import numpy as np

IDENTITY = np.eye(2)[:, :, None]


def product(a, b):
    return np.einsum("ijn,jkn->ikn", a, b)


def apply(a, vector):
    return np.einsum("ijn,jn->in", a, vector)


def transpose(a):
    return a.swapaxes(0, 1)


def trace(a):
    return a[0, 0] + a[1, 1]


def determinant(a):
    return a[0, 0] * a[1, 1] - a[0, 1] * a[1, 0]


def cofactor(a):
    """The determinant times the inverse's transpose."""
    return np.array([[a[1, 1], -a[1, 0]], [-a[0, 1], a[0, 0]]])


def at_points(field, points, time):
    """An exact field of fsi_analytic, in the shapes of this module."""
    return np.moveaxis(field(points.T, time), 0, -1)
