"""What both participants read: the case, its exact data, and the time scheme."""

from pathlib import Path

import fsi_analytic


class Problem:
    def __init__(self, path: Path, scheme: str) -> None:
        self.exact = fsi_analytic.load(path)
        self.deformed_fluid = fsi_analytic.load(path, frame="current").fluid
        self.parameters = self.exact.parameters
        self.length, self.inner, self.outer = (self.parameters["geometry"][key]
                                               for key in ("length", "inner", "outer"))
        self.law = self.parameters["solid"]["law"]
        if self.parameters["dimension"] != 2 or "pressure_gradient" in self.parameters or (
                self.law not in ("linear", "st-venant-kirchhoff", "neo-hookean")):
            raise SystemExit("The pair solves a channel's wave, or its manufactured or peristaltic "
                             "solution with the law st-venant-kirchhoff or neo-hookean.")
        # A linear case has Stokes flow on a mesh that does not move.
        self.is_linear = self.law == "linear"
        self.scheme = scheme
        self.times = self.exact.times
        self.dt = self.times[1] - self.times[0]

    def density(self, region: str) -> float:
        constants = self.parameters[region]
        return constants["density"] if constants["transient"] else 0
