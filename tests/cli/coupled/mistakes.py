"""Mistakes in an adapter. Each class goes before the right adapter of either side."""

import os
import time

from pair.mistakes import planted_in
from pair.mistakes.on_interface import pressure_load
from pair.fluid import Fluid
from pair.wall import Wall


class PressureOverDensity:
    def load(self, forces):
        fluid = self.solver
        of_pressure = pressure_load(fluid) @ fluid.grid.along.mass
        return super().load(forces + (1 / fluid.density - 1) * of_pressure)


class ForceForStress:
    """The fluid writes forces into Stress, and the wall applies Stress as forces."""

    def load(self, forces):
        return forces

    def forces(self, load):
        return load


class IncrementForTotal:
    """The wall writes increments into Displacement."""

    def motion(self, displacement):
        return displacement - self.at_window_start


class TotalForIncrement:
    def motion(self, displacement):
        return displacement


class IncrementAsTotal:
    """The fluid takes DisplacementDelta as the whole displacement."""

    def step(self, data):
        return super().step(data - self.at_window_start)


class ReadAtStart:
    def read(self, after):
        return super().read(0)


class ReadInMiddle:
    def read(self, after):
        return super().read(after / 2)


class LostVelocity:
    """The checkpoint lacks the earlier velocities."""

    state = ("time", "displacements")


class LostTime:
    """The checkpoint lacks the time, at which the solver takes its boundary data."""

    state = ("velocities", "displacements")


class OwnExactData:
    """It reads nothing but takes the exact displacement, as a fluid that is set up alone would."""

    def read(self, after):
        nodes = self.solver.grid.nodes[:, self.solver.interface.nodes]
        return self.problem.exact.solid.displacement(nodes.T, self.solver.time + after).T[:2]


class Dies:
    def step(self, data):
        if self.solver.time > 1.5 * self.problem.dt:
            os._exit(7)
        return super().step(data)


class Hangs:
    def step(self, data):
        if self.solver.time > 1.5 * self.problem.dt:
            print("hanging", flush=True)
            time.sleep(60)
        return super().step(data)


IN_ADAPTER = {"pressure-over-density": PressureOverDensity, "force-for-stress": ForceForStress,
              "increment-for-total": IncrementForTotal, "total-for-increment": TotalForIncrement,
              "increment-as-total": IncrementAsTotal, "read-at-start": ReadAtStart,
              "read-in-middle": ReadInMiddle, "lost-velocity": LostVelocity,
              "lost-time": LostTime, "own-exact-data": OwnExactData,
              "dies": Dies, "hangs": Hangs}


def with_mistake(adapter, name):
    """Takes one of the names above, or solver:NAME for a mistake of the package `pair`."""
    if name is None:
        return adapter
    if name.startswith("solver:"):
        part = Fluid if adapter.name == "Fluid" else Wall
        return type(name, (adapter,), {"solver_class": planted_in(part, [name[len("solver:"):]])})
    return type(name, (IN_ADAPTER[name], adapter), {})
