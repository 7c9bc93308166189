"""Solves the wall or the fluid of a peristaltic channel with SU2: channel.py solid|fluid.

`fsi-analytic study` gives it the case, the mesh and the folder. docs/solvers.md has the commands.
"""

import os
import sys
from typing import Any

import numpy as np
import pysu2
from mpi4py import MPI

import fsi_analytic

case = fsi_analytic.load(os.environ["FSI_CASE"])
deformed = fsi_analytic.load(os.environ["FSI_CASE"], frame="current")
start, dt, steps = case.times[0], float(os.environ["FSI_DT"]), len(case.times) - 1


def make_driver(iterations: int, **settings: Any) -> Any:
    settings.update(
        MESH_FILENAME=os.environ["FSI_MESH"], TIME_DOMAIN="YES", TIME_STEP=dt, MAX_TIME=1e30,
        TIME_ITER=iterations, OUTPUT_FILES="PARAVIEW", OUTPUT_WRT_FREQ=1, LINEAR_SOLVER_PREC="ILU",
        VOLUME_FILENAME=os.path.join(os.environ["FSI_OUT"], "result"), SCREEN_WRT_FREQ_INNER=1000)
    with open("su2.cfg", "w", encoding="utf-8") as file:
        file.writelines(f"{key}= {value}\n" for key, value in settings.items())
    return pysu2.CSinglezoneDriver("su2.cfg", 1, MPI.COMM_WORLD)


def rows_of(view: Any) -> np.ndarray:
    return np.array([view.Get(row) for row in range(view.Shape()[0])])


def fill(view: Any, columns: list[int], values: np.ndarray) -> None:
    for (row, k), value in np.ndenumerate(values):
        view.Set(row, columns[k], float(value))


def marker_nodes(driver: Any) -> dict[int, list[int]]:
    return {marker: [driver.GetMarkerNode(marker, i)
                     for i in range(driver.GetNumberMarkerNodes(marker))]
            for marker in driver.GetMarkerIndices().values()}


def advance(driver: Any, iteration: int) -> None:
    driver.Run()
    driver.Postprocess()
    driver.Update()
    driver.Monitor(iteration)
    driver.Output(iteration)


def solve_wall() -> None:
    """Every boundary bears the exact traction. File n holds step n + 1."""
    solid = case.parameters["solid"]
    markers = ["interface", "solid_inlet", "solid_outlet", "solid_wall"]
    driver = make_driver(
        steps, SOLVER="ELASTICITY", GEOMETRIC_CONDITIONS="LARGE_DEFORMATIONS",
        MATERIAL_MODEL="NEO_HOOKEAN", FORMULATION_ELASTICITY_2D="PLANE_STRAIN",
        ELASTICITY_MODULUS=2 * solid["shear_modulus"] * (1 + solid["poisson_ratio"]),
        POISSON_RATIO=solid["poisson_ratio"], MATERIAL_DENSITY=solid["density"],
        TIME_DISCRE_FEA="NEWMARK_IMPLICIT", NEWMARK_BETA=0.25, NEWMARK_GAMMA=0.5,
        MARKER_FLUID_LOAD=", ".join(markers), MARKER_PRESSURE=", 0, ".join(markers) + ", 0",
        INNER_ITER=20, CONV_FIELD="RMS_UTOL", CONV_RESIDUAL_MINVAL=-10, CONV_STARTITER=1,
        LINEAR_SOLVER="CONJUGATE_GRADIENT", LINEAR_SOLVER_ERROR=1e-8, LINEAR_SOLVER_ITER=1000)
    points, solver = rows_of(driver.Coordinates()), driver.GetSolverIndices()["FEA"]
    state = np.hstack([field(points, start) for field in (
        case.solid.displacement, case.solid.velocity, case.solid.acceleration)])
    for view in (driver.Solution(solver), driver.SolutionTimeN(solver)):
        fill(view, list(range(6)), state)
    nodes = marker_nodes(driver)
    edges = np.array([driver.GetMarkerElementNodes(marker, i) for marker in nodes
                      for i in range(driver.GetNumberMarkerElements(marker))])
    # SU2 turns each edge so that the wall lies on its left. A node gets half of its edges' loads.
    halves = (points[edges[:, 1]] - points[edges[:, 0]]) @ [[0, -0.5], [0.5, 0]]
    for step in range(steps):
        loads = np.zeros_like(points)
        for ends in edges.T:
            np.add.at(loads, ends, case.solid.traction(points[ends], halves, case.times[step + 1]))
        for marker, members in nodes.items():
            for i, node in enumerate(members):
                driver.SetMarkerCustomFEALoad(marker, i, loads[node].tolist())
        driver.Preprocess(step)
        advance(driver, step)


def solve_fluid() -> None:
    """The ends are periodic, and the wall moves the mesh. File n holds step n - 1.

    The scheme needs the mesh of two earlier instants. So those are run too, and then given the
    exact solution.
    """
    fluid, length = case.parameters["fluid"], case.parameters["geometry"]["length"]
    driver = make_driver(
        steps + 2, SOLVER="INC_NAVIER_STOKES", INC_NONDIM="DIMENSIONAL",
        INC_DENSITY_INIT=fluid["density"], VISCOSITY_MODEL="CONSTANT_VISCOSITY",
        MU_CONSTANT=fluid["viscosity"], TIME_MARCHING="DUAL_TIME_STEPPING-2ND_ORDER",
        MARKER_HEATFLUX="interface, 0", DEFORM_MESH="YES", DEFORM_LINEAR_SOLVER_ERROR=1e-12,
        MARKER_PERIODIC=f"fluid_inlet, fluid_outlet, 0, 0, 0, 0, 0, 0, {length}, 0, 0",
        MARKER_DEFORM_MESH="interface, fluid_inlet, fluid_outlet",
        DEFORM_STIFFNESS_TYPE="CONSTANT_STIFFNESS", CONV_NUM_METHOD_FLOW="FDS", MUSCL_FLOW="YES",
        SLOPE_LIMITER_FLOW="NONE", NUM_METHOD_GRAD="WEIGHTED_LEAST_SQUARES", CFL_NUMBER=1000,
        TIME_DISCRE_FLOW="EULER_IMPLICIT", INNER_ITER=200, CONV_FIELD="RMS_PRESSURE",
        CONV_RESIDUAL_MINVAL=-8, LINEAR_SOLVER_ERROR=1e-2, LINEAR_SOLVER_ITER=50)
    points, solver = rows_of(driver.InitialCoordinates()), driver.GetSolverIndices()["INC.FLOW"]
    for iteration in range(steps + 2):
        t = start + (iteration - 1) * dt
        for marker, members in marker_nodes(driver).items():
            for i, move in enumerate(case.fluid.displacement(points[members], t)):
                driver.SetMarkerCustomDisplacement(marker, i, move.tolist())
        driver.CommunicateMeshDisplacements()
        driver.Preprocess(iteration)
        if iteration < 2:
            moved = rows_of(driver.Coordinates())
            fill(driver.Solution(solver), [0, 1, 2], np.column_stack(
                [deformed.fluid.pressure(moved, t), deformed.fluid.velocity(moved, t)]))
            driver.Update()
        else:
            advance(driver, iteration)


{"solid": solve_wall, "fluid": solve_fluid}[sys.argv[1]]()
