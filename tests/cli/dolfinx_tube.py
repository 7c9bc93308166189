"""The tube's axial flow with DOLFINx on our curved mesh.xdmf, by its tags, into run.xdmf.

Usage: dolfinx_tube.py CASE FLUID_TAG INTERFACE_TAG. It prints its own L2 error at the last step,
and the sizes of what the tags mark.
"""

import json
import sys

import basix
import numpy as np
import ufl
from dolfinx import fem, io
from mpi4py import MPI

import fsi_analytic

case, (fluid_tag, interface_tag) = fsi_analytic.load(sys.argv[1]), map(int, sys.argv[2:])
fluid, dt = case.parameters["fluid"], 0.01
with io.XDMFFile(MPI.COMM_WORLD, "mesh.xdmf", "r") as file:
    mesh = file.read_mesh()
    mesh.topology.create_connectivity(2, 3)
    regions, boundaries = (file.read_meshtags(mesh, name) for name in ("region", "boundary"))

space = fem.FunctionSpace(mesh, ("Lagrange", 2))
flow, on_wall = fem.Function(space), fem.Function(space)
velocity = fem.Function(fem.VectorFunctionSpace(mesh, ("Lagrange", 2)), name="velocity")
flow.interpolate(lambda x: case.fluid.velocity(x.T, 0)[:, 2])
wall = boundaries.indices[boundaries.values == interface_tag]
v, w, drop = ufl.TrialFunction(space), ufl.TestFunction(space), fem.Constant(mesh, 0.0)
dx = ufl.Measure("dx", mesh, subdomain_data=regions, metadata={"quadrature_degree": 6})(fluid_tag)
inertia = fluid["density"] / dt
problem = fem.petsc.LinearProblem(
    (inertia * v * w + fluid["viscosity"] * ufl.dot(ufl.grad(v), ufl.grad(w))) * dx,
    (inertia * flow + drop) * w * dx,
    [fem.dirichletbc(on_wall, fem.locate_dofs_topological(space, 2, wall))],
    petsc_options={"ksp_type": "preonly", "pc_type": "lu"})
with io.XDMFFile(mesh.comm, "run.xdmf", "w") as file:
    file.write_mesh(mesh)
    file.write_meshtags(boundaries)
    for t in dt * np.arange(1, 4):
        drop.value = case.fluid.pressure([0, 0, 0], t)
        on_wall.interpolate(lambda x: case.fluid.velocity(x.T, t)[:, 2])
        flow.x.array[:] = velocity.x.array[2::3] = problem.solve().x.array
        file.write_function(velocity, t)

points, weights = basix.make_quadrature(
    basix.cell.string_to_type(mesh.ufl_cell().cellname()), 12)
values = fem.Expression(ufl.as_vector([*ufl.SpatialCoordinate(mesh), flow, abs(
    ufl.JacobianDeterminant(mesh))]), points).eval(regions.indices).reshape(-1, len(points), 5)
exact = case.fluid.velocity(values[..., :3].reshape(-1, 3), t)[:, 2].reshape(len(values), -1)
ds = ufl.Measure("ds", mesh, subdomain_data=boundaries)(interface_tag)
print(json.dumps({"l2": np.sum((values[..., 3] - exact)**2 * values[..., 4] * weights)**0.5,
                  "volume": np.sum(values[..., 4] * weights),
                  "interface": fem.assemble_scalar(fem.form(1 * ds))}))
