"""What a user would write in place of `eval`, for the transient neo-Hookean tube.

Each node's complex amplitude is computed once, and VTK writes each step. It writes no CSV files.
"""

import json
from pathlib import Path
from typing import Any

import numpy as np
from scipy.special import j0, j1, jv, y0, y1
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkFiltersCore import vtkThreshold
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader, vtkXMLUnstructuredGridWriter


def read_grid(path: Path) -> Any:
    reader = vtkXMLUnstructuredGridReader()
    reader.SetFileName(str(path))
    reader.Update()
    return reader.GetOutput()


class Tube:
    """Complex amplitudes, from the wall condition and the two coupling conditions."""

    def __init__(self, path: Path) -> None:
        case = json.loads(path.read_text())
        fluid, solid, forcing = case["fluid"], case["solid"], case["pressure_gradient"]
        self.length, self.inner, outer = (case["geometry"][k] for k in ("length", "inner", "outer"))
        self.period, self.mu = forcing["period"], solid["shear_modulus"]
        self.omega = 2 * np.pi / self.period
        self.drop = forcing["amplitude"] * np.exp(1j * forcing.get("phase", 0))
        iw = 1j * self.omega
        self.kf = kf = np.sqrt(-iw * fluid["density"] / fluid["viscosity"])
        self.ks = ks = self.omega * np.sqrt(solid["density"] / self.mu)
        self.v0 = self.drop / (iw * fluid["density"])
        self.u0 = -self.drop / (solid["density"] * self.omega**2)
        x, y = kf * self.inner, ks * self.inner
        self.c = np.linalg.solve(
            [[0, j0(ks * outer), y0(ks * outer)], [jv(0, x), -iw * j0(y), -iw * y0(y)],
             [fluid["viscosity"] * kf * jv(1, x), -self.mu * ks * j1(y), -self.mu * ks * y1(y)]],
            [-self.u0, iw * self.u0 - self.v0, 0])

    def velocity(self, s: Any) -> Any:
        return self.v0 + self.c[0] * jv(0, self.kf * s)

    def displacement(self, s: Any) -> Any:
        return self.u0 + self.c[1] * j0(self.ks * s) + self.c[2] * y0(self.ks * s)

    def slope(self, s: Any) -> Any:
        return -self.ks * (self.c[1] * j1(self.ks * s) + self.c[2] * y1(self.ks * s))


def region_of(grid: Any, tag: int) -> Any:
    threshold = vtkThreshold()
    threshold.SetInputData(grid)
    threshold.SetInputArrayToProcess(0, 0, 0, 1, "region")
    threshold.SetLowerThreshold(tag)
    threshold.SetUpperThreshold(tag)
    threshold.Update()
    threshold.GetOutput().GetCellData().Initialize()
    return threshold.GetOutput()


def evaluate(case: Path, mesh: Path, folder: Path, instants: int, raw_lz4: bool) -> None:
    tube, grid = Tube(case), read_grid(mesh)
    folder.mkdir()
    for tag, region in enumerate(("fluid", "solid"), 1):
        part = region_of(grid, tag)
        x, y, z = vtk_to_numpy(part.GetPoints().GetData()).T
        s, lip = np.hypot(x, y), tube.displacement(tube.inner)
        if region == "fluid":
            v, u, slope = tube.velocity(s), lip, 0j
        else:
            u, slope = tube.displacement(s), tube.slope(s)
            v = 1j * tube.omega * u
        velocity, displacement = np.zeros((len(s), 3)), np.zeros((len(s), 3))
        pressure = np.zeros(len(s))
        for name, values in (("velocity", velocity), ("displacement", displacement),
                             ("pressure", pressure)):
            view = numpy_to_vtk(values)
            view.SetName(name)
            part.GetPointData().AddArray(view)
        writer = vtkXMLUnstructuredGridWriter()
        writer.SetInputData(part)
        if raw_lz4:
            writer.EncodeAppendedDataOff()
            writer.SetCompressorTypeToLZ4()
        for step, t in enumerate(np.linspace(0, tube.period, instants)):
            phase = np.exp(1j * tube.omega * t)
            velocity[:, 2], displacement[:, 2] = (v * phase).real, (u * phase).real
            pressure[:] = ((tube.length - z + (lip * phase).real - displacement[:, 2])
                           * (tube.drop * phase).real - tube.mu / 3 * (slope * phase).real ** 2)
            writer.SetFileName(str(folder / f"{region}_{step:04}.vtu"))
            writer.Write()
