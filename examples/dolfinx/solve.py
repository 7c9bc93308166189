"""Solves the linear channel with DOLFINx: Stokes flow between incompressible elastic walls.

One biquadratic velocity spans both regions, which couples them. The pressure is bilinear, and
time advances by the trapezoidal rule. It makes the runs of run.sh, in docs/tutorial.md.
"""

import argparse
import json
import logging
from contextlib import ExitStack
from pathlib import Path

import numpy as np
import ufl
from dolfinx import fem, io, mesh
from mpi4py import MPI
from petsc4py import PETSc

import fsi_analytic

FLUID, SOLID = 1, 2
OUTPUTS = 8  # After the first instant


class Channel:
    """A tagged mesh of the whole channel, and the exact fields on it."""

    def __init__(self, case: fsi_analytic.Case, columns: int, rows: int) -> None:
        length, inner, outer = (case.parameters["geometry"][key]
                                for key in ("length", "inner", "outer"))
        if not np.isclose(np.linspace(-outer, outer, rows + 1), inner).any():
            raise SystemExit(f"with {rows} rows, the interface cuts through cells")
        self.exact = {FLUID: case.fluid, SOLID: case.solid}
        self.mesh = mesh.create_rectangle(
            MPI.COMM_WORLD, [np.array([0, -outer]), np.array([length, outer])], [columns, rows],
            mesh.CellType.quadrilateral)
        self.walls = mesh.locate_entities_boundary(
            self.mesh, 1, lambda x: np.isclose(abs(x[1]), outer))
        numbering = self.mesh.topology.index_map(2)
        cells = np.arange(numbering.size_local + numbering.num_ghosts, dtype=np.int32)
        in_fluid = abs(mesh.compute_midpoints(self.mesh, 2, cells)[:, 1]) < inner
        self.cells = {FLUID: cells[in_fluid], SOLID: cells[~in_fluid]}
        tags = mesh.meshtags(self.mesh, 2, cells, np.where(in_fluid, FLUID, SOLID).astype(np.int32))
        self.dx = ufl.Measure("dx", self.mesh, subdomain_data=tags)

    def set_exact(self, function: fem.Function, field: str, t: float) -> None:
        for tag, region in self.exact.items():
            values = getattr(region, field)
            function.interpolate(lambda x: values(x[:2].T, t).reshape(x.shape[1], -1).T,
                                 self.cells[tag])
        function.x.scatter_forward()


class Solver:
    """Takes from the exact solution only the first instant, and the traction on both ends."""

    def __init__(self, channel: Channel, parameters: dict, start: float, dt: float) -> None:
        self.channel, self.t, self.dt = channel, start, dt
        space = fem.FunctionSpace(channel.mesh, ufl.VectorElement("Q", ufl.quadrilateral, 2)
                                  * ufl.FiniteElement("Q", ufl.quadrilateral, 1))
        vectors, self.velocity_dofs = space.sub(0).collapse()
        scalars, self.pressure_dofs = space.sub(1).collapse()
        self.unknowns = fem.Function(space)
        self.velocity = fem.Function(vectors, name="velocity")
        self.displacement = fem.Function(vectors, name="displacement")
        self.pressure = fem.Function(scalars, name="pressure")
        self.fields = [self.velocity, self.displacement, self.pressure]
        for field in self.fields:
            channel.set_exact(field, field.name, start)
        self.load = fem.Function(
            fem.FunctionSpace(channel.mesh, ufl.TensorElement("DQ", ufl.quadrilateral, 2)))

        wall_dofs = fem.locate_dofs_topological((space.sub(0), vectors), 1, channel.walls)
        self.clamps = [fem.dirichletbc(fem.Function(vectors), wall_dofs, space.sub(0))]
        left, self.right = map(fem.form, ufl.system(self.weak_form(parameters)))
        matrix = fem.petsc.assemble_matrix(left, self.clamps)
        matrix.assemble()
        self.lu = PETSc.KSP().create(channel.mesh.comm)
        self.lu.setOperators(matrix)
        self.lu.setType("preonly")
        self.lu.getPC().setType("lu")
        self.lu.getPC().setFactorSolverType("mumps")

    def weak_form(self, parameters: dict) -> ufl.Form:
        domain, dx = self.channel.mesh, self.channel.dx
        v, p = ufl.TrialFunctions(self.unknowns.function_space)
        w, q = ufl.TestFunctions(self.unknowns.function_space)
        # As constants, these can change without a new compilation.
        dt, rho_f, mu_f, rho_s, mu_s = (fem.Constant(domain, float(value)) for value in (
            self.dt, parameters["fluid"]["density"], parameters["fluid"]["viscosity"],
            parameters["solid"]["density"], parameters["solid"]["shear_modulus"]))
        acceleration = (v - self.velocity) / dt
        v_mean, p_mean = (v + self.velocity) / 2, (p + self.pressure) / 2
        u_mean = self.displacement + dt / 2 * v_mean

        def momentum(rho: fem.Constant, mu: fem.Constant,
                     strained: ufl.core.expr.Expr) -> ufl.core.expr.Expr:
            stress = 2 * mu * ufl.sym(ufl.grad(strained)) - p_mean * ufl.Identity(2)
            return rho * ufl.dot(acceleration, w) + ufl.inner(stress, ufl.grad(w))

        return (momentum(rho_f, mu_f, v_mean) * dx(FLUID)
                + momentum(rho_s, mu_s, u_mean) * dx(SOLID)
                - q * ufl.div(v) * dx
                - ufl.dot(self.load * ufl.FacetNormal(domain), w) * ufl.ds)

    def advance(self) -> None:
        self.channel.set_exact(self.load, "stress", self.t + self.dt / 2)
        right = fem.petsc.assemble_vector(self.right)
        right.ghostUpdate(PETSc.InsertMode.ADD, PETSc.ScatterMode.REVERSE)
        fem.petsc.set_bc(right, self.clamps)
        self.lu.solve(right, self.unknowns.vector)
        self.unknowns.x.scatter_forward()
        velocity = self.unknowns.x.array[self.velocity_dofs]
        self.displacement.x.array[:] += self.dt * (self.velocity.x.array + velocity) / 2
        self.velocity.x.array[:] = velocity
        self.pressure.x.array[:] = self.unknowns.x.array[self.pressure_dofs]
        self.t += self.dt


def l2_error(channel: Channel, field: fem.Function, tag: int, t: float) -> float:
    """DOLFINx's own measure, to compare with that of `fsi-analytic error`."""
    element = ufl.VectorElement if field.ufl_shape else ufl.FiniteElement
    exact = fem.Function(fem.FunctionSpace(channel.mesh, element("DQ", ufl.quadrilateral, 5)))
    channel.set_exact(exact, field.name, t)
    square = fem.assemble_scalar(fem.form((field - exact)**2 * channel.dx(tag)))
    return float(np.sqrt(channel.mesh.comm.allreduce(square)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("case", type=Path)
    parser.add_argument("folder", type=Path, help="gets one PVD series for each field")
    parser.add_argument("--columns", type=int, required=True, help="along the channel")
    parser.add_argument("--rows", type=int, required=True, help="from wall to wall")
    parser.add_argument("--steps", type=int, required=True, help=f"a multiple of {OUTPUTS}")
    arguments = parser.parse_args()
    if arguments.steps <= 0 or arguments.steps % OUTPUTS:
        parser.error(f"--steps must be a positive multiple of {OUTPUTS}")
    logging.disable(logging.INFO)  # The form compiler would echo each command.

    case = fsi_analytic.load(arguments.case)
    start, end = case.times[[0, -1]]
    channel = Channel(case, arguments.columns, arguments.rows)
    solver = Solver(channel, case.parameters, start, (end - start) / arguments.steps)
    with ExitStack() as stack:
        files = [stack.enter_context(
            io.VTKFile(channel.mesh.comm, str(arguments.folder / f"{field.name}.pvd"), "w"))
            for field in solver.fields]
        for step in range(arguments.steps + 1):
            if step > 0:
                solver.advance()
            if step % (arguments.steps // OUTPUTS) == 0:
                for file, field in zip(files, solver.fields):
                    file.write_function(field, solver.t)

    errors = {"fluid.velocity": l2_error(channel, solver.velocity, FLUID, end),
              "fluid.pressure": l2_error(channel, solver.pressure, FLUID, end),
              "solid.displacement": l2_error(channel, solver.displacement, SOLID, end)}
    if channel.mesh.comm.rank == 0:
        (arguments.folder / "final-l2.json").write_text(json.dumps(errors, indent=2) + "\n")


if __name__ == "__main__":
    main()
