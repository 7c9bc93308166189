"""Serial implicit Dirichlet-Neumann coupling, with quasi-Newton acceleration."""

import numpy as np


class QuasiNewton:
    """Finds x = H(x) by the multi-vector method (IQN-IMVJ).

    The matrix M estimates how H(x) changes with the residual H(x) − x, so the next guess is
    H(x) − M (H(x) − x). Each step changes the M of the step before as little as its secants allow.
    """

    def __init__(self, size, relaxation=0.1):
        self.matrix = self.inherited = (1 - relaxation) * np.eye(size)

    def begin_step(self):
        self.inherited, self.results, self.residuals = self.matrix, [], []

    def next_guess(self, guess, result):
        self.results.append(result.ravel())
        self.residuals.append((result - guess).ravel())
        if len(self.results) > 1:
            v, w = (np.diff(values, axis=0).T for values in (self.residuals, self.results))
            scale = np.linalg.norm(v, axis=0)
            self.matrix = self.inherited + (w - self.inherited @ v) / scale @ np.linalg.pinv(
                v / scale, rcond=1e-6)
        return result - (self.matrix @ self.residuals[-1]).reshape(result.shape)


class Coupling:
    tolerance = 1e-8  # Of the displacement's residual, relative to the displacement

    def __init__(self, fluid, wall, mapping):
        self.fluid, self.wall, self.mapping = fluid, wall, mapping
        self.displacements = wall.start()
        fluid.start(*map(mapping.to_fluid, self.displacements))
        self.acceleration = QuasiNewton(self.displacements[-1].size)
        self.iterations = 0

    def advance(self, time):
        self.fluid.begin_step(time)
        self.wall.begin_step(time)
        self.displacements = [*self.displacements[-2:], self.iterate(self.predict())]
        self.fluid.end_step()
        self.wall.end_step()

    def predict(self):
        weights = (-1, 2) if len(self.displacements) == 2 else (1, -3, 3)
        return np.tensordot(weights, self.displacements, 1)

    def iterate(self, guess):
        rounding = 1e-13
        self.acceleration.begin_step()
        for _ in range(100):
            result = self.exchange(guess)
            if np.abs(result - guess).max() <= self.tolerance * np.abs(result).max() + rounding:
                return result
            guess = self.acceleration.next_guess(guess, result)
        raise SystemExit(f"The coupling did not converge at t = {self.wall.time}.")

    def exchange(self, displacement):
        self.iterations += 1
        return self.wall.solve(self.load(self.fluid.solve(self.motion(displacement))))

    def motion(self, displacement):
        return self.mapping.to_fluid(displacement)

    def load(self, traction):
        return self.mapping.to_wall(traction)
