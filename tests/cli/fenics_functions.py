"""Stores a polynomial pressure in several of legacy FEniCS's spaces, each as NAME.xdmf."""

import dolfin as df

df.set_log_level(30)
df.parameters["form_compiler"]["cpp_optimize"] = False  # Optimising takes longer than it saves.
MESHES = {"triangle": df.UnitSquareMesh(3, 2), "tetrahedron": df.UnitCubeMesh(2, 2, 1)}
SPACES = {"triangle": [("CG", 4), ("DG", 0), ("CR", 1)], "tetrahedron": [("CG", 4), ("DG", 2)]}
for shape, mesh in MESHES.items():
    for family, degree in SPACES[shape]:
        space = df.FunctionSpace(mesh, family, degree)
        function = df.Function(space)
        x, y = space.tabulate_dof_coordinates().T[:2]
        function.vector().set_local(1e6 * (x + 2 * y)**degree)
        function.vector().apply("insert")
        with df.XDMFFile(f"{shape}-{family}{degree}.xdmf") as file:
            file.write_checkpoint(function, "pressure", 0.25)
