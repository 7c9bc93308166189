"""What both participants share: their command line, and their loop over preCICE's time windows."""

import argparse
import copy
from pathlib import Path
from typing import Any

from binding import Participant  # It must be loaded first.

import meshio
import numpy as np

from solvers.output import Series
from solvers.problem import Problem
from solvers.stepping import SCHEMES
from solvers.tensors import Array


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description="A participant for the upper half of a channel.")
    parser.add_argument("case", type=Path, help="its time step is the coupling's time window")
    parser.add_argument("mesh", type=Path, help="of its region, made with --part half --order 2")
    parser.add_argument("configuration", help="preCICE's configuration")
    parser.add_argument("folder", type=Path, help="for the results")
    parser.add_argument("--load", choices=["Stress", "Force"], default="Stress")
    parser.add_argument("--motion", choices=["Displacement", "DisplacementDelta"],
                        default="Displacement")
    parser.add_argument("--depth", type=float, default=1, help="of the slab on which forces act")
    parser.add_argument("--scheme", choices=SCHEMES, default="bdf2")
    parser.add_argument("--substeps", type=int, default=1, help="time steps in each window")
    return parser.parse_args()


def count_cells(mesh: Path) -> list[int]:
    """Returns the number of biquadratic cells along and across the channel."""
    points = meshio.read(mesh).points.round(12)
    return [len(np.unique(points[:, axis])) // 2 for axis in (0, 1)]


class Adapter:
    """Joins a solver to preCICE. Arrays on the interface have the solvers' shape, (2, nodes)."""

    name: str
    reads: str
    writes: str
    solver: Any
    state: tuple[str, ...]  # All attributes of the solver that one step hands to the next

    def __init__(self, options: argparse.Namespace) -> None:
        self.options = options
        self.problem = Problem(options.case, options.scheme)
        self.problem.dt /= options.substeps

    def initial_data(self) -> Array:
        raise NotImplementedError

    def take_initial_data(self) -> None:
        """It is called once preCICE has delivered those of the other side."""

    def step(self, data: Array) -> Array:
        """Takes one time step with the data that were read, and returns those to write."""
        raise NotImplementedError

    def deformed_mass(self, displacement: Array) -> Array:
        """Returns the matrix that turns a stress, which is per deformed area, into nodal forces."""
        line = self.solver.grid.along
        if self.problem.is_linear:
            return line.mass
        tangent = displacement @ line.basis(line.points, derivative=1).T + [[1], [0]]
        values = line.basis(line.points)
        return values.T @ ((line.weights * np.hypot(*tangent))[:, None] * values)

    def define_mesh(self) -> None:
        self.mesh = f"{self.name}-Mesh"
        vertices = self.solver.grid.nodes[:, self.solver.interface.nodes]
        self.ids = self.precice.set_mesh_vertices(self.mesh, vertices.T)
        if self.precice.requires_mesh_connectivity_for(self.mesh):
            self.precice.set_mesh_edges(self.mesh, np.column_stack([self.ids[:-1], self.ids[1:]]))

    def read(self, after: float) -> Array:
        return self.precice.read_data(self.mesh, self.reads, self.ids, after).T

    def write(self, data: Array) -> None:
        self.precice.write_data(self.mesh, self.writes, self.ids, data.T)

    def begin_window(self) -> None:
        """Notes the interface's displacement, from which DisplacementDelta counts."""
        self.at_window_start = self.solver.displacements.last[:, self.solver.interface.nodes]

    def save(self) -> None:
        self.checkpoint = {name: copy.copy(getattr(self.solver, name)) for name in self.state}

    def restore(self) -> None:
        for name, value in self.checkpoint.items():
            setattr(self.solver, name, copy.copy(value))

    def step_size(self) -> float:
        """Returns the solver's own step, without the rounding by which preCICE's may differ."""
        left = self.precice.get_max_time_step_size()
        steps = round(left / self.problem.dt)
        if not np.isclose(steps * self.problem.dt, left, atol=0):
            raise SystemExit(f"The time window must be the case's step, and not {left}.")
        return left / steps

    def run(self) -> None:
        precice = self.precice = Participant(self.name, self.options.configuration)
        self.define_mesh()
        self.begin_window()
        if precice.requires_initial_data():
            self.write(self.initial_data())
        precice.initialize()
        self.take_initial_data()
        self.begin_window()
        series = Series(self.options.folder, self.name.lower(), self.solver)
        series.write(self.solver.time)
        while precice.is_coupling_ongoing():
            if precice.requires_writing_checkpoint():
                self.save()
            dt = self.step_size()
            self.write(self.step(self.read(after=dt)))  # Backward differences need the step's end.
            precice.advance(dt)
            if precice.requires_reading_checkpoint():
                self.restore()
            elif precice.is_time_window_complete():
                self.begin_window()
                series.write(self.solver.time)
        series.write_index()
        precice.finalize()
