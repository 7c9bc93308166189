#!/usr/bin/python3 -B
"""The participant Solid. It reads the fluid's load, and writes the interface's displacement."""

import argparse

from adapter import Adapter, count_cells, parse_arguments

import numpy as np

from solvers.tensors import Array
from solvers.wall import IncompressibleWall, Wall


class WallAdapter(Adapter):
    name = "Solid"
    state = ("time", "velocities", "displacements")
    solver_class = Wall

    def __init__(self, options: argparse.Namespace) -> None:
        super().__init__(options)
        self.reads, self.writes = options.load, options.motion
        wall = IncompressibleWall if self.problem.law == "neo-hookean" else self.solver_class
        self.solver = wall(self.problem, count_cells(options.mesh))
        self.solver.form.tolerance = 1e-12  # The fluid's load goes with its second derivative.

    def initial_data(self) -> Array:
        return self.motion(self.at_window_start)

    def step(self, data: Array) -> Array:
        wall = self.solver
        wall.begin_step(wall.time + self.problem.dt)
        displacement = wall.solve(np.linalg.solve(wall.grid.along.mass, self.forces(data).T).T)
        wall.end_step()
        return self.motion(displacement)

    def forces(self, load: Array) -> Array:
        """Returns the nodal forces per unit depth."""
        if self.reads == "Force":
            return load / self.options.depth
        # The displacement is extrapolated here, which keeps the second order in time.
        return load @ self.deformed_mass(self.solver.displacement[:, self.solver.interface.nodes])

    def motion(self, displacement: Array) -> Array:
        if self.writes == "Displacement":
            return displacement
        return displacement - self.at_window_start


if __name__ == "__main__":
    WallAdapter(parse_arguments()).run()
