"""One short run with known errors, for tests that store it in another format."""

import resource
from dataclasses import dataclass

import numpy as np
import pytest

import grids
from program import case, refusal, report, run
from results import write_pvd

TIMES = [0.0, 0.1, 0.2, 0.3]


@dataclass
class Run:
    """Both regions on one mesh, with a velocity and a pressure that are smooth but not exact."""
    case: object
    points: np.ndarray
    cells: np.ndarray
    cell_type: int
    regions: np.ndarray

    def velocity(self, time):
        return np.sin(self.points @ [[1, 2, 3], [3, 1, 2], [2, 3, 1]] + time) * (
            [1, 1, self.points[:, 2].any()])

    def pressure(self, time):
        return np.cos(self.points @ [1, 2, 3] - time)

    def errors_in_vtu(self, *options):
        grid = grids.build(self.points, [(self.cell_type, nodes) for nodes in self.cells])
        for step, time in enumerate(TIMES):
            grids.add_array(grid.GetPointData(), "velocity", self.velocity(time))
            grids.add_array(grid.GetPointData(), "pressure", self.pressure(time))
            grids.write(grid, f"reference_{step}.vtu")
        write_pvd("reference.pvd", [(t, f"reference_{step}.vtu") for step, t in enumerate(TIMES)])
        return self.errors("reference.pvd", *options)

    def errors(self, *arguments):
        errors = report("error", self.case, *arguments)["errors"]
        return {(name, norm): errors[name][norm] for name in errors for norm in ("l2", "h1", "max")}

    def assert_same(self, *arguments):
        assert self.errors(*arguments) == pytest.approx(self.errors_in_vtu(), rel=1e-12)

    def refusal(self, *arguments):
        """Within two gigabytes of data, whatever the file claims."""
        limit = resource.getrlimit(resource.RLIMIT_DATA)
        resource.setrlimit(resource.RLIMIT_DATA, (2 << 30, limit[1]))
        try:
            return refusal("error", self.case, *arguments)
        finally:
            resource.setrlimit(resource.RLIMIT_DATA, limit)


def make_run(*options, tube=False):
    path = case(f"{'tube' if tube else 'channel'}-linear-transient-fluid-transient-solid")
    run("mesh", path, "-o", "source.vtu", "--no-boundaries",
        "--divisions=" + ("2,2,1,2" if tube else "3,4,2"), *options)
    grid = grids.read("source.vtu")
    return Run(path, grids.points(grid).copy(), np.array(grids.cells(grid)), grid.GetCellType(0),
               grids.array(grid, "region").copy())
