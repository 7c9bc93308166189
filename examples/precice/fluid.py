#!/usr/bin/python3 -B
"""The participant Fluid. It reads the wall's displacement, and writes its load on the wall."""

import argparse

from adapter import Adapter, count_cells, parse_arguments

import numpy as np

from solvers.fluid import Fluid
from solvers.tensors import Array, apply, at_points


class FluidAdapter(Adapter):
    name = "Fluid"
    state = ("time", "velocities", "displacements")
    solver_class = Fluid

    def __init__(self, options: argparse.Namespace) -> None:
        super().__init__(options)
        self.reads, self.writes = options.motion, options.load
        fluid = self.solver = self.solver_class(self.problem, count_cells(options.mesh))
        fluid.form.tolerance = 1e-10  # It must lie well below that of the coupling.
        nodes = fluid.grid.nodes[:, fluid.interface.nodes]
        self.earlier, self.last = (at_points(self.problem.exact.solid.displacement, nodes, time)
                                   for time in (fluid.time - self.problem.dt, fluid.time))
        fluid.start(self.earlier, self.last)

    def take_initial_data(self) -> None:
        """Starts from the mapped displacement, or else the mapping's error would be a jump."""
        if self.reads == "Displacement":
            mapped = self.read(after=0)
            self.solver.start(self.earlier + mapped - self.last, mapped)

    def initial_data(self) -> Array:
        side = self.solver.interface
        stress = at_points(self.problem.exact.fluid.piola_stress, side.points, self.solver.time)
        return self.load(side.integrate(-apply(stress, side.normal))[:, side.nodes])

    def step(self, data: Array) -> Array:
        fluid = self.solver
        fluid.begin_step(fluid.time + self.problem.dt)
        traction = fluid.solve(data if self.reads == "Displacement"
                               else self.at_window_start + data)
        fluid.end_step()
        return self.load(traction @ fluid.grid.along.mass)

    def load(self, forces: Array) -> Array:
        """Takes the nodal forces per unit depth."""
        if self.writes == "Force":
            return self.options.depth * forces
        mass = self.deformed_mass(self.solver.displacement[:, self.solver.interface.nodes])
        return np.linalg.solve(mass, forces.T).T


if __name__ == "__main__":
    FluidAdapter(parse_arguments()).run()
