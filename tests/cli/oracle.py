"""The solutions from Bessel and circular functions in 120 digits. It shares no method with src/."""

import mpmath as mp

mp.mp.dps = 120


class Mode:
    """Complex amplitudes for a pressure drop of 1. Each function returns (value, slope)."""

    def __init__(self, case, n):
        self.tube = case["dimension"] == 3
        self.inner, outer = (mp.mpf(case["geometry"][key]) for key in ("inner", "outer"))
        self.omega = 2 * mp.pi * n / mp.mpf(case["pressure_gradient"]["period"])
        fluid, solid = case["fluid"], case["solid"]
        self.muf, self.mus = mp.mpf(fluid["viscosity"]), mp.mpf(solid["shear_modulus"])
        rhof, rhos = (mp.mpf(part["density"] if part["transient"] else 0)
                      for part in (fluid, solid))
        self.kf = mp.sqrt(1j * self.omega * rhof / self.muf)
        self.ks = self.omega * mp.sqrt(rhos / self.mus)
        (vp, dvp), (vh, dvh) = self.fluid_parts(self.inner)
        (up, dup), (ua, dua), (ub, dub) = self.solid_parts(self.inner)
        (wp, _), (wa, _), (wb, _) = self.solid_parts(outer)
        iw, mus, muf = 1j * self.omega, self.mus, self.muf
        matrix = mp.matrix([[0, wa, wb], [vh, -iw * ua, -iw * ub],
                            [muf * dvh, -mus * dua, -mus * dub]])
        self.c = mp.lu_solve(matrix, mp.matrix([-wp, iw * up - vp, mus * dup - muf * dvp]))

    def parabola(self, s, mu):
        scale = -1 / (mu * (4 if self.tube else 2))
        return scale * s * s, 2 * scale * s

    def fluid_parts(self, s):
        k = self.kf
        if k == 0:
            return self.parabola(s, self.muf), (1, 0)
        even, odd = ((lambda x: mp.besseli(0, x), lambda x: mp.besseli(1, x)) if self.tube
                     else (mp.cosh, mp.sinh))
        scale = even(k * self.inner)
        return (1 / (self.muf * k * k), 0), (even(k * s) / scale, k * odd(k * s) / scale)

    def solid_parts(self, s):
        k = self.ks
        if k == 0:
            return self.parabola(s, self.mus), (1, 0), (mp.log(s), 1 / s) if self.tube else (s, 1)
        uniform = (-1 / (self.mus * k * k), 0)
        if self.tube:
            return uniform, *[(f(0, k * s), -k * f(1, k * s)) for f in (mp.besselj, mp.bessely)]
        return uniform, (mp.cos(k * s), -k * mp.sin(k * s)), (mp.sin(k * s), k * mp.cos(k * s))

    def velocity(self, s):
        return [p + self.c[0] * h for p, h in zip(*self.fluid_parts(s))]

    def displacement(self, s):
        return [p + self.c[1] * a + self.c[2] * b for p, a, b in zip(*self.solid_parts(s))]


class Oracle:
    def __init__(self, case):
        self.case = case
        forcing = case["pressure_gradient"]
        terms = forcing.get("harmonics", [{"n": 1, **forcing}])
        self.modes = [(term["amplitude"] * mp.expj(term.get("phase", 0)), Mode(case, term["n"]))
                      for term in terms]
        self.known = {}

    def profiles(self, region, s):
        if (region, s) not in self.known:
            self.known[region, s] = [(mode.velocity if region == "fluid" else mode.displacement)(s)
                                     for _, mode in self.modes]
        return self.known[region, s]

    def fields(self, region, s, axial, time):
        """The columns of data/values.csv, and the acceleration."""
        s, geometry, solid = mp.mpf(s), self.case["geometry"], self.case["solid"]
        factors = [c * mp.expj(mode.omega * time) for c, mode in self.modes]

        def real(profiles, part, rate=0):
            return sum(mp.re(f * (1j * mode.omega) ** rate * w[part])
                       for f, (_, mode), w in zip(factors, self.modes, profiles))

        here = self.profiles(region, s)
        lip = real(self.profiles("solid", mp.mpf(geometry["inner"])), 0)
        drop, slope, fluid = sum(map(mp.re, factors)), real(here, 1), region == "fluid"
        u = lip if fluid else real(here, 0)
        mu = self.case["fluid"]["viscosity"] if fluid else solid["shear_modulus"]
        finite = not fluid and solid["law"] == "neo-hookean"
        q = (mp.mpf(geometry["length"]) - axial + finite * (lip - u)) * drop
        return {"velocity": real(here, 0, 1 - fluid), "displacement": u, "slope": slope,
                "pressure": q - finite * mu * slope**2 / self.case["dimension"], "stress_rr": -q,
                "stress_ra": mu * slope + finite * q * slope, "stress_ar": mu * slope,
                "acceleration": real(here, 0, 2 - fluid)}
