"""Seeded cases from the whole parameter space, against extended precision."""

import csv
import io
import json
import math
import random
from pathlib import Path

import mpmath as mp
import pytest

from oracle import Oracle
from program import DATA, case, read_csv, run


def test_the_oracle_reproduces_the_reference_values():
    oracles = {}
    for row in read_csv(DATA / "values.csv"):
        name, region = row.pop("case"), row.pop("region")
        if name not in oracles:
            oracles[name] = Oracle(json.loads(case(name).read_text()))
        fields = oracles[name].fields(region, *(float(row.pop(k)) for k in ("s", "axial", "time")))
        for column, expected in row.items():
            assert float(fields[column]) == pytest.approx(float(expected), rel=1e-12, abs=1e-16)
    assert len(oracles) == 29


def random_case(seed):
    """The first 32 seeds visit the corners of the space; the others, its inside."""
    rng = random.Random(seed)
    corner = iter(range(1, 5))

    def between(low, high):
        share = (seed >> next(corner)) & 1 if seed < 32 else rng.random()
        return low * (high / low) ** share

    womersley, waves, wall, impedance = (
        between(1e-6, 1e4), between(1e-9, 200), between(1e-4, 2), between(1e-6, 1e6))
    inner, period, viscosity = (10 ** rng.uniform(-3, 1) for _ in range(3))
    omega = 2 * math.pi / period
    modulus = impedance * viscosity * omega
    harmonics = [{"n": 1, "amplitude": 10 ** rng.uniform(-2, 4), "phase": rng.uniform(-3, 3)}]
    if seed % 5 == 4:
        harmonics += [{"n": n, "amplitude": harmonics[0]["amplitude"] / 3, "phase": 0.7}
                      for n in (0, 3)]
    return {
        "dimension": 2 + seed % 2,
        "geometry": {"length": 5 * inner, "inner": inner, "outer": inner * (1 + wall)},
        "fluid": {"transient": seed < 32 or rng.random() < 0.8, "viscosity": viscosity,
                  "density": womersley**2 * viscosity / (omega * inner**2)},
        "solid": {"law": rng.choice(["linear", "neo-hookean"]), "shear_modulus": modulus,
                  "transient": seed < 32 or rng.random() < 0.8,
                  "density": modulus * (waves / (omega * wall * inner)) ** 2},
        "pressure_gradient": {"period": period, "harmonics": harmonics},
    }, womersley


def error_over_peak(seed):
    parameters, womersley = random_case(seed)
    rng = random.Random(seed)
    length, inner, outer = parameters["geometry"].values()
    tube = parameters["dimension"] == 3
    layer = [inner * (1 - rng.uniform(0, 4) / max(womersley, 4)) for _ in range(2)]
    radii = {"fluid": [0, inner * rng.random(), *layer, inner],
             "solid": [inner, rng.uniform(inner, outer), rng.uniform(inner, outer), outer]}
    lines = ["x,y,z,region"]
    for region, distances in radii.items():
        for s in distances:
            z, turn = rng.uniform(0, length), rng.uniform(0, 1.2)
            point = (s * math.cos(turn), s * math.sin(turn), z) if tube else (z, s, 0)
            lines.append(",".join([*map(repr, point), region]))
    Path("points.csv").write_text("\n".join(lines))
    Path("case.json").write_text(json.dumps(parameters))
    period = parameters["pressure_gradient"]["period"]
    times = ",".join(repr(period * (cycle + rng.random()) / 4) for cycle in (0, 1, 2, 4003))
    output = run("sample", "case.json", "points.csv", "--time", times, "--fields", "all").stdout

    oracle, errors, peaks = Oracle(parameters), {}, {}
    a, r = "zx" if tube else "xy"
    for row in csv.DictReader(io.StringIO(output)):
        region, across = row["region"], float(row[r])
        s = mp.hypot(across, float(row["y"]) if tube else 0)
        exact = oracle.fields(region, s, float(row[a]), float(row["time"]))
        moving = "velocity" if region == "fluid" else "displacement"
        columns = {"velocity": f"velocity_{a}", "displacement": f"displacement_{a}",
                   "acceleration": f"acceleration_{a}", "pressure": "pressure",
                   "slope": f"{moving}_gradient_{a}{r}", "stress_rr": f"piola_stress_{r}{r}",
                   "stress_ra": f"piola_stress_{r}{a}", "stress_ar": f"piola_stress_{a}{r}"}
        for field, column in columns.items():
            share = across / s if s and column[-2:] in (a + r, r + a) else 1
            error = float(abs(float(row[column]) - share * exact[field]))
            assert math.isfinite(error)
            errors[region, field] = max(errors.get((region, field), 0), error)
            peaks[region, field] = max(peaks.get((region, field), 0), float(abs(exact[field])))
    assert len(errors) == 16
    return max((errors[key] / peaks[key], key) for key in errors)


@pytest.mark.parametrize("seed", range(120))
def test_error_over_peak(seed):
    error, field = error_over_peak(seed)
    assert error <= 2e-15, field
