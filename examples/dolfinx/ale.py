"""A monolithic ALE solver in DOLFINx: Navier-Stokes flow beside a St Venant-Kirchhoff wall.

It solves half of the channel on its undeformed mesh. One biquadratic velocity spans both regions,
which couples them, and time advances by BDF2. docs/tutorial.md gives the equations.
"""

import argparse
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
DEGREE = 2


class HalfChannel:
    """The mesh, and the exact fields on it."""

    def __init__(self, path: Path, refine: int) -> None:
        self.case = fsi_analytic.load(path)
        self.exact = {FLUID: self.case.fluid, SOLID: self.case.solid}
        self.deformed_fluid = fsi_analytic.load(path, frame="current").fluid
        self.length, self.inner, self.outer = (self.case.parameters["geometry"][key]
                                               for key in ("length", "inner", "outer"))
        self.mesh = mesh.create_rectangle(
            MPI.COMM_SELF, [np.zeros(2), np.array([self.length, 3])], [8 * refine, 3 * refine],
            mesh.CellType.quadrilateral)
        y = self.mesh.geometry.x[:, 1]
        y[:] = np.interp(y, [0, 2, 3], [0, self.inner, self.outer])
        cells = np.arange(24 * refine**2, dtype=np.int32)
        in_fluid = mesh.compute_midpoints(self.mesh, 2, cells)[:, 1] < self.inner
        self.cells = {FLUID: cells[in_fluid], SOLID: cells[~in_fluid]}
        tags = mesh.meshtags(self.mesh, 2, cells, np.where(in_fluid, FLUID, SOLID).astype(np.int32))
        self.dx = ufl.Measure("dx", self.mesh, subdomain_data=tags,
                              metadata={"quadrature_degree": 5})

    def set_exact(self, function: fem.Function, field: str, t: float) -> None:
        for tag, region in self.exact.items():
            values = getattr(region, field)
            function.interpolate(lambda x: values(x[:2].T, t).reshape(x.shape[1], -1).T,
                                 self.cells[tag])


class Solver:
    """Takes the first two instants, the body force, the traction on the ends, and the motion of the
    outer wall and of the mesh's ends."""

    def __init__(self, channel: HalfChannel) -> None:
        self.channel = channel
        self.t, self.dt = channel.case.times[0], np.diff(channel.case.times)[0]
        vector = ufl.VectorElement("Q", ufl.quadrilateral, DEGREE)
        scalar = ufl.FiniteElement("Q", ufl.quadrilateral, 1)
        space = fem.FunctionSpace(channel.mesh, ufl.MixedElement([vector, vector, scalar]))
        self.unknowns = fem.Function(space)  # Velocity, mesh velocity and pressure
        self.dofs = [np.array(space.sub(i).collapse()[1]) for i in range(3)]
        vectors, scalars = space.sub(0).collapse()[0], space.sub(2).collapse()[0]
        self.velocity = fem.Function(vectors, name="velocity")
        self.displacement = fem.Function(vectors, name="displacement")
        self.pressure = fem.Function(scalars, name="fluid_pressure")
        self.fields = [self.velocity, self.displacement, self.pressure]

        # BDF2 has dv/dt = (v - v_past) / weight, and u = u_past + weight w.
        self.v_past, self.u_past, self.target = (fem.Function(vectors) for _ in range(3))
        self.weight = fem.Constant(channel.mesh, 2 / 3 * self.dt)
        self.earlier = []
        for field in (self.velocity, self.displacement):
            channel.set_exact(field, field.name, self.t - self.dt)
            self.earlier.append(field.x.array.copy())
            channel.set_exact(field, field.name, self.t)
        channel.set_exact(self.pressure, "pressure", self.t)

        cubics = fem.FunctionSpace(channel.mesh, ufl.VectorElement("DQ", ufl.quadrilateral, 3))
        self.force, self.moved = fem.Function(cubics), fem.Function(cubics)
        self.force_points = cubics.tabulate_dof_coordinates()[:, :2]
        self.in_fluid = np.concatenate([cubics.dofmap.cell_dofs(c) for c in channel.cells[FLUID]])
        self.load = fem.Function(
            fem.FunctionSpace(channel.mesh, ufl.TensorElement("DQ", ufl.quadrilateral, 2)))
        self.conditions = self.hold_boundaries(vectors, scalars)
        residual = self.weak_form(channel.case.parameters)
        self.residual = fem.form(residual)
        self.jacobian = fem.form(ufl.derivative(residual, self.unknowns))
        self.lu = PETSc.KSP().create(channel.mesh.comm)
        self.lu.setType("preonly")
        self.lu.getPC().setType("lu")
        self.lu.getPC().setFactorSolverType("mumps")

    def hold_boundaries(self, vectors: fem.FunctionSpace, scalars: fem.FunctionSpace) -> list:
        """Newton's corrections are zero there, and advance() sets the values."""
        channel = self.channel
        x, y = np.repeat(vectors.tabulate_dof_coordinates(), 2, axis=0).T[:2]
        on_wall = np.isclose(y, channel.outer)
        on_fluid_ends = (np.isclose(x, 0) | np.isclose(x, channel.length)) & (
            y < channel.inner * (1 - 1e-9))
        across_axis = np.isclose(y, 0) & (np.arange(y.size) % 2 == 1)
        self.led = [on_wall | across_axis, on_wall | across_axis | on_fluid_ends]
        in_wall = scalars.tabulate_dof_coordinates()[:, 1] > channel.inner * (1 + 1e-9)
        held = np.concatenate([dofs[mask] for dofs, mask in zip(self.dofs, [*self.led, in_wall])])
        zero = fem.Function(self.unknowns.function_space)
        return [fem.dirichletbc(zero, np.sort(held).astype(np.int32))]

    def weak_form(self, parameters: dict) -> ufl.Form:
        domain, dx = self.channel.mesh, self.channel.dx
        v, w, p = ufl.split(self.unknowns)
        test_v, test_w, test_p = ufl.TestFunctions(self.unknowns.function_space)
        fluid, solid = parameters["fluid"], parameters["solid"]
        nu = solid["poisson_ratio"]
        # As constants, these can change without a new compilation.
        rho_f, mu_f, rho_s, mu, lame = (fem.Constant(domain, float(value)) for value in (
            fluid["density"], fluid["viscosity"], solid["density"], solid["shear_modulus"],
            2 * solid["shear_modulus"] * nu / (1 - 2 * nu)))
        one = ufl.Identity(2)
        f = one + ufl.grad(self.u_past + self.weight * w)
        j = ufl.det(f)
        rate = (v - self.v_past) / self.weight

        gradient = ufl.grad(v) * ufl.inv(f)
        divergence = ufl.tr(ufl.grad(v) * ufl.inv(f))
        fluid_inertia = rho_f * (rate + gradient * (v - w))
        viscous = mu_f * (gradient + gradient.T)
        fluid_stress = (viscous - p * one) * ufl.inv(f).T
        in_fluid = j * (ufl.dot(fluid_inertia - self.force, test_v)
                        + ufl.inner(fluid_stress, ufl.grad(test_v)) - divergence * test_p)

        strain = (f.T * f - one) / 2
        piola = f * (2 * mu * strain + lame * ufl.tr(strain) * one)
        in_solid = ufl.dot(rho_s * rate - self.force, test_v) + ufl.inner(piola, ufl.grad(test_v))

        # The mesh follows the wall. Its smoothing is so weak that it does not pull on the wall.
        mesh_motion = (ufl.dot(w - v, test_w) * dx(SOLID)
                       + 1e-12 * ufl.inner(ufl.grad(w), ufl.grad(test_w)) * dx(FLUID))
        traction = ufl.dot(self.load * ufl.FacetNormal(domain), test_v) * ufl.ds
        return in_fluid * dx(FLUID) + in_solid * dx(SOLID) + mesh_motion - traction

    def follow_mesh(self) -> None:
        """The fluid's force belongs to the place where the mesh has moved each point."""
        self.displacement.x.array[:] = (self.u_past.x.array
                                        + self.weight.value * self.unknowns.x.array[self.dofs[1]])
        self.moved.interpolate(self.displacement)
        points = (self.force_points + self.moved.x.array.reshape(-1, 2))[self.in_fluid]
        self.force.x.array.reshape(-1, 2)[self.in_fluid] = self.channel.deformed_fluid.body_force(
            points, self.t)

    def newton(self) -> None:
        """Keeps the Jacobian, also from step to step, while it converges quickly."""
        correction = self.unknowns.vector.duplicate()
        for iteration in range(1, 60):
            self.follow_mesh()
            if iteration % 8 == 0 or not self.lu.getOperators()[0].assembled:
                matrix = fem.petsc.assemble_matrix(self.jacobian, self.conditions)
                matrix.assemble()
                self.lu.setOperators(matrix)
            residual = fem.petsc.assemble_vector(self.residual)
            fem.petsc.set_bc(residual, self.conditions)
            self.lu.solve(residual, correction)
            self.unknowns.x.array[:] -= correction.array
            if correction.norm() <= 1e-7 * self.unknowns.vector.norm():
                return self.follow_mesh()
        raise SystemExit(f"Newton's method did not converge at t = {self.t}")

    def advance(self) -> None:
        self.t += self.dt
        for past, now, earlier in zip((self.v_past, self.u_past), self.fields, self.earlier):
            past.x.array[:] = (4 * now.x.array - earlier) / 3
            earlier[:] = now.x.array
        self.channel.set_exact(self.load, "piola_stress", self.t)
        self.channel.set_exact(self.force, "body_force", self.t)
        self.channel.set_exact(self.target, "displacement", self.t)
        speed = (self.target.x.array - self.u_past.x.array) / self.weight.value
        for dofs, led in zip(self.dofs, self.led):
            self.unknowns.x.array[dofs[led]] = speed[led]
        self.newton()
        self.velocity.x.array[:] = self.unknowns.x.array[self.dofs[0]]
        self.pressure.x.array[:] = self.unknowns.x.array[self.dofs[2]]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("case", type=Path, help="with equal time steps")
    parser.add_argument("folder", type=Path, help="gets one PVD series for each field")
    parser.add_argument("--refine", type=int, default=2, help="N, for 8N by 3N cells")
    arguments = parser.parse_args()
    logging.disable(logging.INFO)  # The form compiler would echo each command.

    solver = Solver(HalfChannel(arguments.case, arguments.refine))
    with ExitStack() as stack:
        files = [stack.enter_context(
            io.VTKFile(MPI.COMM_SELF, str(arguments.folder / f"{field.name}.pvd"), "w"))
            for field in solver.fields]
        for step, time in enumerate(solver.channel.case.times):
            if step > 0:
                solver.advance()
            for file, field in zip(files, solver.fields):
                file.write_function(field, time)


if __name__ == "__main__":
    main()
