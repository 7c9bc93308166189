"""Draws cases near the presets."""

import json
import math
import random
from typing import Any

from . import ROOT

Case = dict[str, Any]
CONSTANTS = [("fluid", "density"), ("fluid", "viscosity"), ("solid", "density"),
             ("solid", "shear_modulus")]


def preset(name: str, settings: dict[str, Any]) -> Case:
    """The settings have keys as --set takes them, such as fluid.viscosity."""
    case = json.loads((ROOT / "cases" / f"{name}.json").read_text())
    for key, value in settings.items():
        group, item = key.split(".")
        case[group][item] = value
    return case


class Draws:
    """Each trial has its own sequence, so that adding a trial does not change the others."""

    def __init__(self, seed: int, name: str) -> None:
        self.random = random.Random(f"{seed} {name}")

    def between(self, low: float, high: float) -> float:
        return float(f"{self.random.uniform(low, high):.4g}")

    def near(self, value: float, ratio: float) -> float:
        return float(f"{value * math.exp(self.random.uniform(-1, 1) * math.log(ratio)):.4g}")

    def case(self, name: str, settings: dict[str, Any]) -> Case:
        """Varies the constants, the shape and the end time. A Poisson ratio that is set stays."""
        case = preset(name, settings)
        for region, key in CONSTANTS:
            if key in case[region]:
                case[region][key] = self.near(case[region][key], 1.2)
        if case["solid"].get("poisson_ratio", 0.5) < 0.5 and "solid.poisson_ratio" not in settings:
            case["solid"]["poisson_ratio"] = self.between(0.22, 0.36)
        shape = case["geometry"]
        thickness = self.near(shape["outer"] - shape["inner"], 1.1)
        shape["length"], shape["inner"] = (self.near(shape[key], 1.1)
                                           for key in ("length", "inner"))
        shape["outer"] = round(shape["inner"] + thickness, 10)
        case["time"]["end"] = self.between(case["time"]["end"], 1.1 * case["time"]["end"])
        return case
