"""Backward differences in time, and Newton's method for the equations of one step."""

from collections.abc import Callable
from typing import Any, Union

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from .elements import Grid
from .problem import Problem
from .tensors import Array

Terms = Callable[[Array, Array, Array], tuple[Array, Array, Array]]

# The time derivative is the sum of these weights times the newest values, over the step.
SCHEMES = {"euler": (1, -1, 0), "bdf2": (1.5, -2, 0.5)}


class History:
    """A field's last two values."""

    def __init__(self, problem: Problem, earlier: Array, last: Array) -> None:
        self.weights = np.array(SCHEMES[problem.scheme]) / problem.dt
        self.earlier, self.last = earlier, last

    def rate(self, new: Array) -> Array:
        return self.weights[0] * new + self.past()

    def past(self) -> Array:
        """The part of the rate that the new value does not change."""
        return self.weights[1] * self.last + self.weights[2] * self.earlier

    def extrapolated(self) -> Array:
        return 2 * self.last - self.earlier

    def push(self, new: Array) -> None:
        self.earlier, self.last = self.last, new.copy()


class WeakForm:
    """Solves ∫ (source·φ + flux:∇φ + constraint ψ) = load·φ for all test functions φ and ψ.

    The unknowns are a quadratic vector and, optionally, a linear pressure. `terms` takes the
    vector, its gradient and the pressure at the quadrature points, and returns the source, the flux
    and the constraint there. The Jacobian comes from differences of `terms`, and its factors are
    kept, also from step to step, while the iteration converges quickly.
    """

    def __init__(self, grid: Grid, terms: Terms, has_pressure: bool, tolerance: float) -> None:
        inside = grid.inside
        self.terms, self.tolerance, self.weights = terms, tolerance, inside.weights
        pressure = inside.linear if has_pressure else inside.linear[:, :0]
        self.sample = sparse.bmat([[sparse.block_diag([inside.quadratic] * 2), None],
                                   [sparse.block_diag([inside.slopes] * 2), None],
                                   [None, pressure]], "csr")
        self.test = self.sample.T.tocsr()
        self.unknowns = np.zeros(self.sample.shape[1])
        self.vector = self.unknowns[:grid.nodes.size].reshape(2, -1)
        self.pressure = self.unknowns[grid.nodes.size:]
        self.is_free = np.ones(len(self.unknowns), bool)
        self.factors: Any = None

    def prescribe(self, nodes: Array, values: Union[Array, float],
                  components: Union[int, slice] = slice(None)) -> None:
        self.vector[components, nodes] = values
        self.is_free[:self.vector.size].reshape(2, -1)[components, nodes] = False

    def state(self) -> Array:
        return (self.sample @ self.unknowns).reshape(7, -1)

    def integrand(self, state: Array) -> Array:
        source, flux, constraint = self.terms(state[:2], state[2:6].reshape(2, 2, -1), state[6])
        return np.vstack([source, flux.reshape(4, -1), constraint]) * self.weights

    def residual(self, load: Array) -> Array:
        residual = self.test @ self.integrand(self.state()).ravel()
        residual[:load.size] -= load.ravel()
        return residual

    def factorise(self) -> Any:
        state, step = self.state(), 1e-6
        centre = self.integrand(state)
        slopes = np.array([(self.integrand(state + step * unit[:, None]) - centre) / step
                           for unit in np.eye(7)])
        by, of, point = np.nonzero(slopes)
        count = state.shape[1]
        pointwise = sparse.csr_matrix((slopes[by, of, point], (of * count + point,
                                                               by * count + point)),
                                      shape=(state.size, state.size))
        jacobian = self.test[self.is_free] @ pointwise @ self.sample[:, self.is_free]
        return splu(jacobian.tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=1e-3)

    def solve(self, load: Array) -> None:
        rounding, before = 1e-14, np.inf
        for _ in range(50):
            self.factors = self.factors or self.factorise()
            correction = self.factors.solve(self.residual(load)[self.is_free])
            self.unknowns[self.is_free] -= correction
            size = np.abs(correction).max()
            if size <= self.tolerance * np.abs(self.unknowns).max() + rounding:
                return
            if size > 0.1 * before:
                self.factors = None
            before = size
        raise SystemExit("Newton's method did not converge.")
