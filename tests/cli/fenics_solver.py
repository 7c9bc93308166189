"""Unsteady Stokes flow in the channel with legacy FEniCS: P2-P1, and the trapezoidal rule.

Usage: fenics_solver.py CASE FOLDER CELLS STEPS. Its PVD files hold only the vertices' values,
and its checkpoint all.
"""

import json
import sys
from pathlib import Path

import dolfin as df
import numpy as np

import fsi_analytic

case, folder = fsi_analytic.load(sys.argv[1]), Path(sys.argv[2])
cells, steps = map(int, sys.argv[3:])
df.set_log_level(30)
df.parameters["form_compiler"]["cpp_optimize"] = False  # Optimising takes longer than it saves.
fluid, dt = case.parameters["fluid"], case.times[-1] / steps
mesh = df.UnitSquareMesh(cells, cells)
vertices = mesh.coordinates()
# On a uniform mesh, the vertices' values would be of fourth order.
vertices += 0.2 / cells * np.sin(1e3 * vertices @ [[1, 3], [7, 2]]) * (vertices % 1 > 0)
space = df.FunctionSpace(mesh, df.VectorElement("P", "triangle", 2)
                         * df.FiniteElement("P", "triangle", 1))
vectors = space.sub(0).collapse()


def set_exact(function, t):
    own = function.function_space()
    values = case.fluid.velocity(own.tabulate_dof_coordinates(), t)
    values[own.sub(1).dofmap().dofs(), 0] = 0  # The flow is along x.
    function.vector()[:] = np.ascontiguousarray(values[:, 0])


velocity, on_boundary = df.Function(vectors, name="velocity"), df.Function(vectors)
set_exact(velocity, 0)
(v, p), (w, q) = df.TrialFunctions(space), df.TestFunctions(space)
inertia, viscosity = df.Constant(fluid["density"] / dt), df.Constant(fluid["viscosity"])
left, right = df.system((inertia * df.dot(v - velocity, w) - p * df.div(w) - q * df.div(v)
                         + viscosity * df.inner(df.grad(v + velocity) / 2, df.grad(w))) * df.dx)
# The outlet is left free, where the exact pressure is zero.
held = df.DirichletBC(space.sub(0), on_boundary,
                      df.AutoSubDomain(lambda x, outside: outside and (x[0] < 1 or x[1] % 1 == 0)))
matrix, unknowns = df.assemble(left), df.Function(space)
held.apply(matrix)
solver, series = df.LUSolver(matrix), df.File(str(folder / "velocity.pvd"))
series << (velocity, 0.0)
for step in range(1, steps + 1):
    set_exact(on_boundary, step * dt)
    load = df.assemble(right)
    held.apply(load)
    solver.solve(unknowns.vector(), load)
    velocity.assign(unknowns.split(deepcopy=True)[0])
    if step % (steps // 4) == 0:
        series << (velocity, step * dt)
        with df.XDMFFile(str(folder / "checkpoint.xdmf")) as file:
            file.write_checkpoint(velocity, "velocity", step * dt, append=step > steps // 4)

exact = df.Function(df.VectorFunctionSpace(mesh, "P", 5))
set_exact(exact, steps * dt)
(folder / "own-error.json").write_text(
    json.dumps(df.assemble((velocity - exact)**2 * df.dx)**0.5))
