"""Copies of the DOLFINx example with faults planted in them. The example itself has none."""

import subprocess
import sys
from pathlib import Path

from program import ROOT, run, sets

EXAMPLE = ROOT / "examples" / "dolfinx" / "ale.py"
PRESET = "channel-manufactured-st-venant-kirchhoff"
STEPS = {1: 16, 2: 45, 4: 128}  # To t = 0.6, by refinement

ADVECTION = "gradient * (v - w)"
VISCOUS = "viscous = mu_f * (gradient + gradient.T)"
SOLID_INERTIA = "ufl.dot(rho_s * rate"
STRAIN = "strain = (f.T * f - one) / 2"
PIOLA = "piola = f * (2 * mu * strain + lame * ufl.tr(strain) * one)"
HALF_ACROSS = "ufl.as_vector([rate[0], rate[1] / 2])"
# On the interface a fluid cell's own traction changes what the wall carries.
EXTRA_LOAD = '''
        in_fluid_cell = fem.Function(fem.FunctionSpace(domain, ("DQ", 0)))
        in_fluid_cell.x.array[self.channel.cells[FLUID]] = 1
        sides = in_fluid_cell("+") - in_fluid_cell("-")
        traction -= sum(
            sides**2 * ufl.dot(in_fluid_cell * ({}) * ufl.FacetNormal(domain), test_v)(side)
            for side in "+-") * ufl.dS(metadata={{"quadrature_degree": 5}})
        return in_fluid'''


def extra_load(piola):
    return [("\n        return in_fluid", EXTRA_LOAD.format(piola))]


# Each has the fault's name, its factor if it has one, and the replacements that plant it.
TRIED = {
    "density": ("fluid.density", 1.05, [("fluid_inertia = rho_f", "fluid_inertia = 1.05 * rho_f")]),
    "transverse": ("fluid.inertia.transverse", 0.5, [("rho_f * (rate", f"rho_f * ({HALF_ACROSS}")]),
    "no-advection": ("fluid.advection", 0, [(" + " + ADVECTION, "")]),
    "transposed": ("fluid.advection.transposed", None, [(ADVECTION, "gradient.T * (v - w)")]),
    "no-mesh-velocity": ("fluid.mesh-velocity", 0, [(ADVECTION, "gradient * v")]),
    "mesh-velocity-sign": ("fluid.mesh-velocity", -1, [(ADVECTION, "gradient * (v + w)")]),
    "viscosity": ("fluid.viscosity", 1.05, [("viscous = mu_f", "viscous = 1.05 * mu_f")]),
    "unsymmetric": ("fluid.stress.unsymmetric", None, [(VISCOUS, "viscous = mu_f * gradient")]),
    "normal": ("fluid.stress.normal", 0.5, [(VISCOUS, VISCOUS + " - mu_f * ufl.diag(gradient)")]),
    "gradient": ("fluid.map.gradient", None,
                 [("gradient = ufl.grad(v) * ufl.inv(f)", "gradient = ufl.grad(v)")]),
    "volume": ("fluid.map.volume", None, [("in_fluid = j * (", "in_fluid = (")]),
    "area": ("fluid.map.area", None, [(" * ufl.inv(f).T", "")]),
    "continuity": ("fluid.continuity.undeformed", None,
                   [("ufl.tr(ufl.grad(v) * ufl.inv(f))", "ufl.div(v)")]),
    "solid-density": ("solid.density", 1.05, [(SOLID_INERTIA, "ufl.dot(1.05 * rho_s * rate")]),
    "solid-transverse": ("solid.inertia.transverse", 0.5,
                         [(SOLID_INERTIA, f"ufl.dot(rho_s * {HALF_ACROSS}")]),
    "modulus": ("solid.modulus", 1.05, [("piola = f", "piola = 1.05 * f")]),
    "plane-stress": ("solid.lame", 4 / 7, [("nu / (1 - 2 * nu)", "nu / (1 - nu)")]),
    "linear-strain": ("solid.strain.linear", None, [(STRAIN, "strain = ufl.sym(f) - one")]),
    "left-strain": ("solid.strain.left", None, [("f.T * f", "f * f.T")]),
    "second-piola": ("solid.stress.second-piola", None, [("piola = f * ", "piola = ")]),
}
FURTHER = {
    "law": ("solid.law", None,
            [(PIOLA, "piola = mu * f + (lame * ufl.ln(j) - mu) * ufl.inv(f).T")]),
    "load": ("interface.traction", 0.8, extra_load("-0.2 * j * fluid_stress")),
    "pressure-only": ("interface.traction.pressure-only", None,
                      extra_load("-j * viscous * ufl.inv(f).T")),
    "lag": ("interface.lag", None, [
        ("        one = ufl.Identity(2)\n", """        one = ufl.Identity(2)
        old = one + ufl.grad(self.displacement)
        old_rate = ufl.grad(self.velocity) * ufl.inv(old)
        old_stress = (mu_f * (old_rate + old_rate.T) - self.pressure * one) * ufl.cofac(old)
"""), *extra_load("old_stress - j * fluid_stress")]),
    "force-per-mass": ("solid.body-force", 1.2,
                       [("rate - self.force, test_v) +", "rate - rho_s * self.force, test_v) +")]),
    "force-per-volume": ("fluid.body-force", None,
                         [("fluid_inertia - self.force", "fluid_inertia - self.force / j")]),
}
FAULTS = TRIED | FURTHER
PAIRS = [("no-advection", "modulus"), ("viscosity", "left-strain"), ("density", "plane-stress"),
         ("volume", "solid-transverse"), ("no-mesh-velocity", "unsymmetric")]
# Not in our table; each with the equation that it breaks.
STRANGERS = {
    "drag": ("fluid.momentum", [("fluid_inertia - self.force", "fluid_inertia + v - self.force")]),
    "springs": ("solid.momentum", [(SOLID_INERTIA, SOLID_INERTIA + " + 20 * self.u_past")]),
    "leak": ("fluid.continuity",
             [("- divergence * test_p", "- (divergence + 0.3 * v[0]) * test_p")]),
}
# Right in another way: linear elements, with Brezzi and Pitkäranta's stabilisation.
STABILISED = [("DEGREE = 2", "DEGREE = 1"), (
    "- divergence * test_p",
    "- divergence * test_p - 0.005 * ufl.CellDiameter(domain)**2 / mu_f"
    " * ufl.dot(ufl.grad(p), ufl.grad(test_p))")]
EULER = [("2 / 3 * self.dt", "self.dt"), ("(4 * now.x.array - earlier) / 3", "now.x.array")]
WRONG_OUTLET = [("        self.channel.set_exact(self.force,", """\
        self.load.x.array.reshape(-1, 4)[
            self.load.function_space.tabulate_dof_coordinates()[:, 0] > 1] *= 0.7
        self.channel.set_exact(self.force,""")]


def plant(path, replacements):
    text = EXAMPLE.read_text()
    for old, new in replacements:
        assert text.count(old) == 1, old
        text = text.replace(old, new)
    Path(path).write_text(text)
    return path


def solve(folder, replacements, refine, environment):
    """Returns the case and the result."""
    folder = Path(folder)
    folder.mkdir(parents=True, exist_ok=True)
    case, result = folder / f"case{refine}.json", folder / f"run{refine}"
    # A lagging load is unstable unless the wall outweighs the fluid that it must move.
    lags = FURTHER["lag"][2][0] in replacements
    wall = sets(solid__density=20, solid__shear_modulus=7, fluid__density=0.1) if lags else []
    run("init", PRESET, "-f", "-o", case, *sets(time__end=0.6, time__steps=STEPS[refine]), *wall)
    subprocess.run([sys.executable, plant(folder / "solver.py", replacements), case, result,
                    "--refine", str(refine)], env=environment, check=True)
    return case, result


def is_named(finding, key):
    """With its size within 5%: of the factor, or of the whole term if that is missing."""
    name, factor, _ = FAULTS[key]
    return finding["fault"] == name and (
        factor is None or abs(finding["factor"] - factor) <= 0.05 * (abs(factor) or 1))
