#!/usr/bin/python3
"""Computes the values of tests/data/family-values.csv from the formulas, with 120 digits.

The table's other columns say which case, point, time and field each row is for. By default the
script compares its values with the stored ones, and exits with 1 if they differ. To add a row,
append it with an empty last column and give --write.

It shares neither code nor method with src/. The manufactured solution follows docs/manufactured.md,
and is differentiated by central differences in Cartesian coordinates. Waves are sums of Bessel or
exponential functions, where src/ integrates power series. Needs python3-mpmath and python3-numpy.

Inside, a vector's first component is along the axis, whichever coordinate that is in the case.
"""

import argparse
import csv
import json
import sys
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import mpmath as mp
import numpy as np

mp.mp.dps = 120

ROOT = Path(__file__).resolve().parents[1]
TABLE = ROOT / "tests" / "data" / "family-values.csv"
# The fluid's force nests five differences. With this step they lose 75 of the 120 digits to
# cancellation, and each has a truncation error near 1e-30.
STEP = mp.ldexp(1, -50)
# Of a field's peak. Both sets of values are rounded to doubles, so only a last bit may differ.
TOLERANCE = 1e-15

Number = Any  # A real or complex number of mpmath
Array = Any  # A NumPy array of such numbers
Fields = dict[str, Array]

IDENTITY = np.identity(3, dtype=object)


def derivative(function: Callable[[Number], Array], x: Number) -> Array:
    return (function(x + STEP) - function(x - STEP)) / (2 * STEP)


def gradient(function: Callable[[Array], Array], x: Array) -> Array:
    """The last index is that of the coordinate."""
    return np.stack([derivative(lambda d: function(x + unit * d), 0) for unit in IDENTITY], axis=-1)


def divergence(tensor: Callable[[Array], Array], x: Array) -> Array:
    return np.trace(gradient(tensor, x), axis1=1, axis2=2)


def cofactors(a: Array) -> Array:
    return np.array([[a[i - 2, j - 2] * a[i - 1, j - 1] - a[i - 2, j - 1] * a[i - 1, j - 2]
                      for j in range(3)] for i in range(3)])


def determinant(a: Array) -> Number:
    return a[0].dot(cofactors(a)[0])


def inverse(a: Array) -> Array:
    return cofactors(a).T / determinant(a)


class Case:
    """The constants and the geometry that both families have."""

    def __init__(self, keys: dict, family: str) -> None:
        self.n = keys["dimension"] - 1
        self.is_tube = self.n == 2
        self.length, self.inner, self.outer = (
            mp.mpf(keys["geometry"][key]) for key in ("length", "inner", "outer"))
        self.density = {
            region: mp.mpf(keys[region]["density"] if keys[region].get("transient", True) else 0)
            for region in ("fluid", "solid")}
        self.viscosity = mp.mpf(keys["fluid"]["viscosity"])
        self.mu = mp.mpf(keys["solid"]["shear_modulus"])
        self.nu = mp.mpf(keys["solid"].get("poisson_ratio", 0.5))
        self.omega = 2 * mp.pi / keys[family]["period"]
        self.amplitude = mp.mpf(keys[family]["amplitude"])

    def radial(self, x: Array) -> tuple[Number, Array]:
        """The distance from the axis or mid-plane, and the unit vector away from it."""
        offset = x * [0, 1, int(self.is_tube)]
        s = mp.sqrt(offset.dot(offset))
        return s, offset / s

    def moved(self, x: Array, z: Number, s: Number) -> Array:
        """The point with these coordinates that has the same angle as x."""
        distance, outwards = self.radial(x)
        return x + IDENTITY[0] * (z - x[0]) + outwards * (s - distance)

    def fields(self, region: str, point: Array, t: Number) -> Fields:
        """All fields of the table at an undeformed point."""
        raise NotImplementedError


class Manufactured(Case):
    """The names are the symbols of docs/manufactured.md. x is always a deformed position."""

    def __init__(self, keys: dict) -> None:
        super().__init__(keys, "manufactured")
        self.law = keys["solid"]["law"]
        self.volumetric = keys["solid"].get("volumetric", "quadratic")
        self.k = 2 * mp.pi / self.length
        self.wall_area = self.area(self.outer) - self.area(self.inner)

    def area(self, s: Number) -> Number:
        return s**self.n / self.n

    def distance(self, area: Number) -> Number:
        return mp.root(self.n * area, self.n)

    @cache
    def a(self, t: Number) -> Number:
        return self.amplitude * mp.sin(self.omega * t / 2)**4

    @cache
    def section(self, z: Number, t: Number) -> tuple[Number, Number, Number, Number]:
        """h, g, c and W"""
        a, kz, wt = self.a(t), self.k * z, self.omega * t
        h = self.distance(self.area(self.inner) * (1 + a * mp.sin(kz - wt)))
        g = z - a / self.k * mp.sin(kz) * mp.cos(wt)
        c = a * mp.cos(kz + wt)
        w = self.wall_area * (1 - a * mp.cos(kz) * mp.cos(wt)) * (1 + (1 - 2 * self.nu) * c)
        return h, g, c, w

    def xi(self, x: Array, t: Number) -> Number:
        h, _, _, w = self.section(x[0], t)
        return (self.area(self.radial(x)[0]) - self.area(h)) / w

    def origin(self, region: str, x: Array, t: Number) -> Array:
        """Where the wall's material point, or the point of the fluid's mesh, came from."""
        h, g, _, _ = self.section(x[0], t)
        if region == "fluid":
            return self.moved(x, g, self.radial(x)[0] * self.inner / h)
        xi = self.xi(x, t)
        shear = self.a(t) * (self.outer - self.inner) * mp.sin(2 * xi) * mp.sin(self.omega * t)
        return self.moved(x, g - shear, self.distance(self.area(self.inner) + xi * self.wall_area))

    def deformation_gradient(self, region: str, x: Array, t: Number) -> Array:
        return inverse(gradient(lambda y: self.origin(region, y, t), x))

    def deformed(self, region: str, point: Array, t: Number) -> Array:
        """Inverts origin() by Newton's method."""
        x = point
        for _ in range(50):
            miss = self.origin(region, x, t) - point
            if max(abs(miss)) < 1e-40:
                return x
            x = x - self.deformation_gradient(region, x, t).dot(miss)
        raise ArithmeticError("Newton's method did not find the deformed point")

    def wall_velocity(self, x: Array, t: Number) -> Array:
        rate = derivative(lambda time: self.origin("solid", x, time), t)
        return -self.deformation_gradient("solid", x, t).dot(rate)

    def wall_stress(self, x: Array, t: Number) -> Array:
        """Cauchy's, with the entry out of a channel's plane."""
        f = self.deformation_gradient("solid", x, t)
        j, b, mu = determinant(f), f.dot(f.T), self.mu
        if self.law == "neo-hookean":
            q = -mu * self.section(x[0], t)[2] * mp.cos(self.xi(x, t))
            return (b - IDENTITY) * mu - IDENTITY * q
        lame = 2 * mu * self.nu / (1 - 2 * self.nu)

        def hooke(strain: Array) -> Array:
            return IDENTITY * (lame * np.trace(strain)) + strain * (2 * mu)

        match self.law:
            case "neo-hookean-log":
                return ((b - IDENTITY) * mu + IDENTITY * (lame * mp.log(j))) / j
            case "neo-hookean-split":
                slopes = {"quadratic": j - 1, "simo-taylor": (j - 1 / j) / 2, "log": mp.log(j) / j}
                return ((b - IDENTITY * (np.trace(b) / 3)) * (mu / mp.cbrt(j)**5)
                        + IDENTITY * ((lame + 2 * mu / 3) * slopes[self.volumetric]))
            case "st-venant-kirchhoff":
                return f.dot(hooke((f.T.dot(f) - IDENTITY) / 2)).dot(f.T) / j
            case "small-strain":
                return hooke((f + f.T) / 2 - IDENTITY).dot(f.T) / j
        raise ValueError(f"no formula for the law {self.law}")

    def interface(self, z: Number, t: Number) -> Array:
        return np.array([z, self.section(z, t)[0], mp.mpf(0)])

    @cache
    def interface_velocity(self, z: Number, t: Number) -> Array:
        return self.wall_velocity(self.interface(z, t), t)

    @cache
    def flow(self, z: Number, t: Number) -> tuple[Array, Number]:
        """The coefficients c0, c1 and c2, and the fluid's pressure on the interface."""
        n, h = self.n, self.section(z, t)[0]
        along = derivative(lambda place: self.interface(place, t), z)
        arc = mp.sqrt(along.dot(along))
        tangent = along / arc
        normal = np.array([-tangent[1], tangent[0], 0])
        v = self.interface_velocity(z, t)
        v_prime = derivative(lambda place: self.interface_velocity(place, t), z) / arc
        traction = self.wall_stress(self.interface(z, t), t).dot(normal)

        e = -tangent.dot(v_prime) - (n - 1) * v[1] / h
        d = tangent * (tangent.dot(traction) / self.viscosity - normal.dot(v_prime)) + normal * e
        crest_rate = derivative(lambda time: self.crest(z, time), t)
        flux = self.area(self.inner) / self.k * (crest_rate + self.omega * self.a(t))
        conditions = np.array([[1, 1, 1], [0, 2, 4], [1, mp.mpf(n) / (n + 2), mp.mpf(n) / (n + 4)]])
        values = [v[0], h * (tangent[1] * v_prime[0] + normal[1] * d[0]), flux / self.area(h)]
        return inverse(conditions).dot(values), 2 * self.viscosity * e - normal.dot(traction)

    def crest(self, z: Number, t: Number) -> Number:
        return self.a(t) * mp.cos(self.k * z - self.omega * t)

    def fluid_velocity(self, x: Array, t: Number) -> Array:
        s, outwards = self.radial(x)

        def terms(z: Number) -> Array:
            eta = s / self.section(z, t)[0]
            return self.flow(z, t)[0] * [1, eta**2, eta**4]

        radial = -s * derivative(lambda z: sum(terms(z) / [self.n, self.n + 2, self.n + 4]), x[0])
        return IDENTITY[0] * sum(terms(x[0])) + outwards * radial

    def fluid_pressure(self, x: Array, t: Number) -> Number:
        eta = self.radial(x)[0] / self.section(x[0], t)[0]
        return self.flow(x[0], t)[1] + self.mu * self.crest(x[0], t) * (1 - eta**2)

    def fluid_stress(self, x: Array, t: Number) -> Array:
        rate = gradient(lambda y: self.fluid_velocity(y, t), x)
        return (rate + rate.T) * self.viscosity - IDENTITY * self.fluid_pressure(x, t)

    def fields(self, region: str, point: Array, t: Number) -> Fields:
        in_fluid = region == "fluid"
        velocity = self.fluid_velocity if in_fluid else self.wall_velocity
        stress = self.fluid_stress if in_fluid else self.wall_stress
        x = self.deformed(region, point, t)
        f = self.deformation_gradient(region, x, t)
        v, sigma = velocity(x, t), stress(x, t)
        acceleration = (derivative(lambda time: velocity(x, time), t)
                        + gradient(lambda y: velocity(y, t), x).dot(v))
        if in_fluid:
            pressure = self.fluid_pressure(x, t)
        else:
            # The incompressible law's default form takes its deviator in the case's dimension.
            entries = self.n + 1 if self.law == "neo-hookean" else 3
            pressure = -sum(np.diagonal(sigma)[:entries]) / entries
        volume = 1 if in_fluid else determinant(f)
        return {"velocity": v, "displacement": x - point, "pressure": pressure,
                "acceleration": acceleration, "stress": sigma,
                "piola_stress": sigma.dot(cofactors(f)),
                "body_force": (acceleration * self.density[region]
                               - divergence(lambda y: stress(y, t), x) * volume)}


class Wave(Case):
    """Every field is the real part of a profile times exp(i (omega t - k z)).

    The fluid is an incompressible solid with the shear modulus G = i omega mu_f. In both regions
    the displacement (U along the axis, W away from it) is a sum of pressure waves and shear waves:

        pressure wave   U = -i k f     W = f'         alpha^2 = k^2 - rho omega^2 / (lambda + 2 G)
        shear wave      U = alpha^2 f  W = i k f'     alpha^2 = k^2 - rho omega^2 / G

    where f'' + (n - 1) f' / s = alpha^2 f. The wall has two such f for each kind, and the fluid the
    one that is even in s. Six conditions on the interface and the outer wall fix their weights.
    """

    def __init__(self, keys: dict) -> None:
        super().__init__(keys, "wave")
        # Without inertia the two kinds of wave coincide. So little of it changes no printed digit.
        for region, modulus in (("fluid", self.viscosity * self.omega), ("solid", self.mu)):
            self.density[region] += mp.mpf("1e-40") * modulus / (self.omega * self.outer)**2
        load = self.amplitude * mp.expj(keys["wave"].get("phase", 0))
        is_forced = "wavelength" in keys["wave"]
        self.k = 2 * mp.pi / keys["wave"]["wavelength"] if is_forced else self.free_wavenumber()
        weights = self.weights_under_unit_load(self.k)
        self.weights = {"fluid": weights[:2], "solid": weights[2:]}
        # A free wave is the response at resonance, scaled to its pressure on the axis.
        self.scale = load if is_forced else load / self.profile("fluid", mp.mpf("1e-40"))[-1]

    def shapes(self, region: str, alpha: Number, s: Number) -> list[tuple[Number, Number]]:
        """Each f and f', scaled by its size on the interface."""
        x, size = alpha * s, mp.exp(alpha * self.inner)
        if self.is_tube:
            shapes = [(mp.besseli(0, x) / size, alpha * mp.besseli(1, x) / size)]
        else:
            shapes = [(mp.cosh(x) / size, alpha * mp.sinh(x) / size)]
        if region == "solid" and self.is_tube:
            shapes.append((mp.besselk(0, x) * size, -alpha * mp.besselk(1, x) * size))
        elif region == "solid":
            shapes.append((mp.exp(-x) * size, -alpha * mp.exp(-x) * size))
        return shapes

    @cache
    def modes(self, region: str, k: Number, s: Number) -> Array:
        """A column for each wave, of U, W, the stresses sz, ss, zz and hoop, and the pressure."""
        modulus = 1j * self.omega * self.viscosity if region == "fluid" else self.mu
        chi = 1 if region == "fluid" else self.nu / (1 - self.nu)  # lambda / (lambda + 2 G)
        inertia, ik = self.density[region] * self.omega**2, 1j * k
        columns = []
        for is_shear in (False, True):
            square = k**2 - inertia / modulus * (1 if is_shear else (1 - chi) / mp.mpf(2))
            axial, radial = (square, ik) if is_shear else (-ik, 1)
            for f, slope in self.shapes(region, mp.sqrt(square), s):
                u, w = axial * f, radial * slope
                hoop = (self.n - 1) * w / s
                isotropic = 0 if is_shear else -chi * inertia * f  # lambda div u
                normal = [isotropic + 2 * modulus * strain
                          for strain in (radial * square * f - hoop, -ik * u, hoop)]
                columns.append([u, w, modulus * (axial * slope - ik * w), *normal,
                                -sum(normal) / 3])
        return np.array(columns).T

    def weights_under_unit_load(self, k: Number) -> Array:
        """U, W and both tractions are continuous, and the outer wall has a pressure of 1."""
        fluid, wall, outside = (self.modes(region, k, s) for region, s in (
            ("fluid", self.inner), ("solid", self.inner), ("solid", self.outer)))
        system = np.block([[fluid[:4], -wall[:4]], [np.zeros((2, 2), dtype=object), outside[2:4]]])
        return np.array(list(mp.lu_solve(system.tolist(), [0, 0, 0, 0, 0, -1])))

    def free_wavenumber(self) -> Number:
        """The resonance that the secant method finds from Womersley's estimate for long waves."""
        x = self.inner * mp.sqrt(1j * self.omega * self.density["fluid"] / self.viscosity)
        friction = 1 - 2 * mp.besseli(1, x) / (x * mp.besseli(0, x))
        stiffness = self.mu / self.density["fluid"] * (1 - (self.inner / self.outer)**2)
        before = self.omega / mp.sqrt(stiffness * friction)
        k = before * 1.01
        for _ in range(50):
            if abs(k - before) < 1e-20 * abs(k):
                return k
            old, new = (1 / self.weights_under_unit_load(each)[0] for each in (before, k))
            before, k = k, k - new * (k - before) / (new - old)
        raise ArithmeticError("the secant method did not find the free wave")

    def profile(self, region: str, s: Number) -> Array:
        return self.modes(region, self.k, s).dot(self.weights[region])

    def fields(self, region: str, point: Array, t: Number) -> Fields:
        s, r = self.radial(point)
        a = IDENTITY[0]
        factor = self.scale * mp.expj(self.omega * t - self.k * point[0])
        u, w, sz, ss, zz, hoop, pressure = self.profile(region, s) * factor
        displacement = a * u + r * w
        stress = (IDENTITY * hoop + np.outer(a, a) * (zz - hoop) + np.outer(r, r) * (ss - hoop)
                  + (np.outer(a, r) + np.outer(r, a)) * sz)
        fields = {"velocity": displacement * (1j * self.omega), "pressure": pressure,
                  "stress": stress}
        return fields | {"displacement": displacement} if region == "solid" else fields


@cache
def load(name: str) -> Case:
    """One of the tests' own cases, or else a preset. It must have the default placement."""
    own = TABLE.parent / "cases" / f"{name}.json"
    keys = json.loads((own if own.exists() else ROOT / "cases" / own.name).read_text())
    return Wave(keys) if "wave" in keys else Manufactured(keys)


@cache
def fields_at(name: str, region: str, x: str, y: str, z: str, time: str) -> dict[str, list[float]]:
    """As the program reports them: in the case's axes, and with zeros out of a channel's plane."""
    case = load(name)
    point = np.array([mp.mpf(float(text)) for text in ((z, x, y) if case.is_tube else (x, y, z))])
    to_case = np.roll(IDENTITY, -1, axis=0) if case.is_tube else np.diag([1, 1, 0])
    reported = {}
    for field, value in case.fields(region, point, mp.mpf(float(time))).items():
        for _ in range(np.ndim(value)):
            value = to_case.dot(value).T
        reported[field] = [float(mp.re(entry)) for entry in np.ravel(value)]
    return reported


def values_for(row: dict[str, str]) -> list[float]:
    place = (row[column] for column in ("case", "region", "x", "y", "z", "time"))
    return fields_at(*place)[row["field"]]


def largest_difference(rows: list[dict[str, str]]) -> float:
    """Between the stored values and ours, over the peak of each region's field."""
    differences = []
    for group in {(row["region"], row["field"]) for row in rows}:
        members = [row for row in rows if (row["region"], row["field"]) == group]
        stored = np.array([row["values"].split() for row in members], dtype=float)
        ours = np.array([values_for(row) for row in members])
        differences.append(np.abs(ours - stored).max() / np.abs(stored).max())
    return float(np.max(differences))  # Unlike max(), it keeps a NaN.


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("cases", nargs="*", help="only the rows of these cases")
    parser.add_argument("--write", action="store_true", help="replace the table's values")
    arguments = parser.parse_args()
    with TABLE.open(newline="") as file:
        rows = list(csv.DictReader(file))
    known = list(dict.fromkeys(row["case"] for row in rows))
    if unknown := set(arguments.cases) - set(known):
        parser.error(f"the table has no rows for {', '.join(sorted(unknown))}")
    names = arguments.cases or known

    if arguments.write:
        for row in rows:
            if row["case"] in names:
                row["values"] = " ".join(map(repr, values_for(row)))
        with TABLE.open("w", newline="") as file:
            writer = csv.DictWriter(file, list(rows[0]), lineterminator="\n")
            writer.writeheader()
            writer.writerows(rows)
        return 0

    differences = []
    for name in names:
        differences.append(largest_difference([row for row in rows if row["case"] == name]))
        print(f"{differences[-1]:.1e}  {name}", flush=True)
    print(f"The largest difference is {np.max(differences):.1e} of a field's peak.")
    return 0 if np.max(differences) <= TOLERANCE else 1


if __name__ == "__main__":
    sys.exit(main())
