"""Copies of the DOLFINx example with changes planted in them. The example itself has no fault.

The package `pair` carries a mistake for each fault that the diagnosis can name.
"""

from pathlib import Path

from program import ROOT

EXAMPLE = ROOT / "examples" / "dolfinx" / "ale.py"
PRESET = "channel-manufactured-st-venant-kirchhoff"

# Each has the fault's name, its factor if it has one, and the replacements that plant it.
FAULTS = {"no-advection": ("fluid.advection", 0, [(" + gradient * (v - w)", "")])}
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


def changed(replacements):
    text = EXAMPLE.read_text()
    for old, new in replacements:
        assert text.count(old) == 1, old
        text = text.replace(old, new)
    return text


def plant(path, replacements):
    Path(path).write_text(changed(replacements))
    return path


def is_named(finding, key):
    """With its size within 5%: of the factor, or of the whole term if that is missing."""
    name, factor, _ = FAULTS[key]
    return finding["fault"] == name and (
        factor is None or abs(finding["factor"] - factor) <= 0.05 * (abs(factor) or 1))
