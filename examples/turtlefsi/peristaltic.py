"""A problem file with which turtleFSI solves a peristaltic case in a channel.

Every outer boundary follows the exact motion, so no load has to be added to turtleFSI's equations.
docs/solvers.md has the commands that run it.
"""

import json
import os
from typing import Any

import dolfin as df
import numpy as np

import fsi_analytic

CASE = os.environ["FSI_CASE"]
FLUID, SOLID = 1, 2
DISPLACEMENT, VELOCITY = 0, 1  # Their places among turtleFSI's unknowns
undeformed, deformed = fsi_analytic.load(CASE), fsi_analytic.load(CASE, frame="current")


def set_problem_parameters(**_: Any) -> dict[str, Any]:
    with open(CASE, encoding="utf-8") as file:
        case = json.load(file)
    fluid, solid, times = case["fluid"], case["solid"], undeformed.times
    if "energy" in solid:  # It must be turtleFSI's neo-Hookean law, with these constants.
        law, mu, lame = "NeoHookean", solid["constants"]["mu"], solid["constants"]["lambda"]
    else:
        law, mu, nu = "StVenantKirchoff", solid["shear_modulus"], solid["poisson_ratio"]
        lame = 2 * mu * nu / (1 - 2 * nu)
    # turtleFSI takes one step beyond its T.
    return dict(t=times[0], dt=times[1] - times[0], T=times[-2], rho_f=fluid["density"],
                mu_f=fluid["viscosity"], rho_s=solid["density"], material_model=law, mu_s=mu,
                lambda_s=lame, folder=os.environ["FSI_OUT"], save_step=1, save_deg=2,
                checkpoint_step=10**9, atol=1e-10, rtol=1e-10, verbose=False)


def get_mesh_domain_and_boundaries(**_: Any) -> tuple[Any, Any, Any]:
    mesh = df.Mesh()
    with df.XDMFFile(os.environ["FSI_MESH"]) as file:
        file.read(mesh)
    inner = undeformed.parameters["geometry"]["inner"]
    regions = df.MeshFunction("size_t", mesh, 2)
    regions.set_values([FLUID if abs(cell.midpoint().y()) < inner else SOLID
                        for cell in df.cells(mesh)])
    return mesh, regions, df.MeshFunction("size_t", mesh, 1, 0)


def set_exact(state: Any, t: float, mesh_moves: Any = None) -> None:
    """The fluid's velocity is taken where `mesh_moves`, or else our mesh, puts the nodes."""
    space = state.function_space()
    points, values = space.tabulate_dof_coordinates(), state.vector().get_local()
    inner = undeformed.parameters["geometry"]["inner"]
    for k in range(2):
        d, v = (np.array(space.sub(i).sub(k).dofmap().dofs()) for i in (DISPLACEMENT, VELOCITY))
        for dofs, field in ((d, "displacement"), (v, "velocity")):
            in_wall = abs(points[dofs, 1]) > inner * (1 - 1e-9)
            for some, region in ((dofs[in_wall], undeformed.solid),
                                 (dofs[~in_wall], undeformed.fluid)):
                values[some] = getattr(region, field)(points[some], t)[:, k]
        if mesh_moves is not None:
            inside = abs(points[:, 1]) < inner * (1 - 1e-9)
            d, v = d[inside[d]], v[inside[v]]
            values[d] = [mesh_moves(x)[k] for x in points[d]]
            values[v] = deformed.fluid.velocity([x + mesh_moves(x) for x in points[v]], t)[:, k]
    state.vector().set_local(values)
    state.vector().apply("insert")


def initiate(DVP: Any, dvp_: dict[str, Any], domains: Any, t: float, **_: Any) -> dict[str, Any]:
    """The fluid's mesh starts where turtleFSI's own smoothing has it, or it would jump."""
    exact = df.Function(DVP)
    set_exact(exact, t)
    ours = exact.sub(DISPLACEMENT, deepcopy=True)
    space, inner = ours.function_space(), undeformed.parameters["geometry"]["inner"]
    held = [df.DirichletBC(space, ours, where, method) for where, method in (
        ("on_boundary", "topological"), (f"fabs(x[1]) > {inner} * (1 - 1e-9)", "pointwise"))]
    trial, test, smooth = df.TrialFunction(space), df.TestFunction(space), df.Function(space)
    df.solve(df.inner(df.grad(trial), df.grad(test)) * df.dx
             == df.inner(df.Constant((0, 0)), test) * df.dx, smooth, held)
    for state in dvp_.values():
        set_exact(state, t, smooth)
    return dict(exact=exact)


def create_bcs(DVP: Any, exact: Any, **_: Any) -> dict[str, Any]:
    return dict(bcs=[df.DirichletBC(DVP.sub(i), exact.sub(i), "on_boundary")
                     for i in (DISPLACEMENT, VELOCITY)])


def pre_solve(exact: Any, t: float, **_: Any) -> None:
    set_exact(exact, t)
