"""The example's participants in a coupling of three dimensions: a channel's slab, or a tube.

Each still solves in a plane, which it sweeps across the slab or around a quarter of the tube.
"""

import functools
from types import SimpleNamespace

import adapter
import fluid
import fsi_analytic
import meshio
import numpy as np
import wall
from solvers.tensors import IDENTITY, trace


class Swept:
    """Has `frames`, the plane's two directions in each layer, and `widths`, each layer's share."""

    def vertices(self):
        nodes = self.solver.grid.nodes[:, self.solver.interface.nodes]
        return np.einsum("ljk,jn->lnk", self.frames, nodes)

    def define_mesh(self):
        self.mesh = f"{self.name}-Mesh"
        self.ids = self.precice.set_mesh_vertices(self.mesh, self.vertices().reshape(-1, 3))

    def read(self, after):
        layers = super().read(after).T.reshape(len(self.frames), -1, 3)
        total = np.einsum("ljk,lnk->jn", self.frames, layers)
        return total / (self.widths.sum() if self.reads == "Force" else len(self.frames))

    def write(self, data):
        layers = np.einsum("ljk,jn->lnk", self.frames, data)
        if self.writes == "Force":
            layers *= self.widths[:, None, None]
        super().write(layers.reshape(-1, 3).T)


def simpson_weights(cells):
    return np.array([1, *[4, 2] * (cells - 1), 4, 1]) / (6 * cells)


class Slab(Swept):
    frames, widths = np.array([np.eye(2, 3)] * 3), simpson_weights(1)

    def vertices(self):
        return super().vertices() + np.outer([0, 0.5, 1], [0, 0, self.options.depth])[:, None]


class Tube(Swept):
    def __init__(self, options):
        super().__init__(options)
        x, y, _ = meshio.read(options.mesh).points.T
        on_interface = np.isclose(np.hypot(x, y), self.problem.inner)
        angles = np.unique(np.arctan2(y, x)[on_interface].round(9))
        self.frames = np.array([[(0, 0, 1), (np.cos(a), np.sin(a), 0)] for a in angles])
        self.widths = np.pi / 2 * self.problem.inner * simpson_weights(len(angles) // 2)


class Meridian:
    """A region's exact fields in the plane of the axis z and of x, in that order."""

    def __init__(self, region):
        self.region = region

    def __getattr__(self, name):
        def field(points, time):
            values = getattr(self.region, name)(points @ [(0, 0, 1), (1, 0, 0)], time)
            for axis in range(1, values.ndim):
                values = values.take([2, 0], axis)
            return values
        return field


class TubeProblem(adapter.Problem):
    def __init__(self, path, scheme):
        case = fsi_analytic.load(path)
        self.exact = SimpleNamespace(fluid=Meridian(case.fluid), solid=Meridian(case.solid))
        self.deformed_fluid, self.parameters = self.exact.fluid, case.parameters
        self.length, self.inner, self.outer = (case.parameters["geometry"][key]
                                               for key in ("length", "inner", "outer"))
        self.law, self.is_linear, self.scheme = "linear", True, scheme
        self.times, self.dt = case.times, case.times[1] - case.times[0]


class Axisymmetric:
    """Weighs a linear solver's integrals with r / R, and adds the terms of the hoop direction."""

    @functools.cached_property
    def r(self):
        return self.grid.inside.points[1]

    def terms(self, vector, gradient, p):
        source, flux, constraint = super().terms(vector, gradient, p)
        in_plane, hoop, divergence = self.hoop_terms(vector[1] / self.r, trace(gradient), p)
        return tuple(self.r / self.problem.inner * term for term in (
            source + [0 * hoop, hoop / self.r], flux + in_plane * IDENTITY,
            constraint - divergence))

    def end_traction(self, end):
        return super().end_traction(end) * end.points[1] / self.problem.inner


class TubeFluid(Axisymmetric, fluid.Fluid):
    def hoop_terms(self, strain, in_plane, p):
        """Returns what the hoop strain adds to the normal stresses, to its own, and to div v."""
        return 0, 2 * self.viscosity * strain - p, strain


class TubeWall(Axisymmetric, wall.Wall):
    def hoop_terms(self, strain, in_plane, p):
        return (self.lame() * strain,
                2 * self.shear_modulus * strain + self.lame() * (in_plane + strain), 0)


def count_tube_cells(mesh):
    x, y, z = meshio.read(mesh).points.round(9).T
    return [len(np.unique(z)) // 2, len(np.unique(x[y == 0])) // 2]


def in_shape(plane, shape):
    if shape != "tube":
        return type("InSlab", (Slab, plane), {}) if shape else plane
    adapter.Problem = TubeProblem
    fluid.count_cells = wall.count_cells = count_tube_cells
    return type("InTube", (Tube, plane),
                {"solver_class": TubeFluid if plane.name == "Fluid" else TubeWall})
