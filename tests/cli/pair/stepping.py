"""Backward differences in time, and Newton's method for the equations of one step."""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

# The time derivative is the sum of these weights times the newest values, over the step.
SCHEMES = {"euler": (1, -1, 0), "bdf2": (1.5, -2, 0.5)}


class History:
    """A field's last two values."""

    def __init__(self, problem, earlier, last):
        self.weights = np.array(SCHEMES[problem.scheme]) / problem.dt
        self.earlier, self.last = earlier, last

    def rate(self, new):
        return self.weights[0] * new + self.past()

    def past(self):
        """The part of the rate that the new value does not change."""
        return self.weights[1] * self.last + self.weights[2] * self.earlier

    def extrapolated(self):
        return 2 * self.last - self.earlier

    def push(self, new):
        self.earlier, self.last = self.last, new.copy()


class WeakForm:
    """Solves ∫ (source·φ + flux:∇φ + constraint ψ) = load·φ for all test functions φ and ψ.

    The unknowns are a quadratic vector and, optionally, a linear pressure. `terms` takes the
    vector, its gradient and the pressure at the quadrature points, and returns the source, the flux
    and the constraint there. The Jacobian comes from differences of `terms`, and its factors are
    kept, also from step to step, while the iteration converges quickly.
    """

    def __init__(self, grid, terms, has_pressure, tolerance):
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
        self.factors = None

    def prescribe(self, nodes, values, components=slice(None)):
        self.vector[components, nodes] = values
        self.is_free[:self.vector.size].reshape(2, -1)[components, nodes] = False

    def state(self):
        return (self.sample @ self.unknowns).reshape(7, -1)

    def integrand(self, state):
        source, flux, constraint = self.terms(state[:2], state[2:6].reshape(2, 2, -1), state[6])
        return np.vstack([source, flux.reshape(4, -1), constraint]) * self.weights

    def residual(self, load):
        residual = self.test @ self.integrand(self.state()).ravel()
        residual[:load.size] -= load.ravel()
        return residual

    def factorise(self):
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
        self.factors = splu(jacobian.tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=1e-3)

    def solve(self, load):
        rounding, before = 1e-14, np.inf
        for _ in range(50):
            if self.factors is None:
                self.factorise()
            correction = self.factors.solve(self.residual(load)[self.is_free])
            self.unknowns[self.is_free] -= correction
            size = np.abs(correction).max()
            if size <= self.tolerance * np.abs(self.unknowns).max() + rounding:
                return
            if size > 0.1 * before:
                self.factors = None
            before = size
        raise SystemExit("Newton's method did not converge.")
