"""`export c`, `fortran` and `formulas`, in the compilers and the parser that their users have."""

import csv
import json
import re
import subprocess
from pathlib import Path

import numpy as np
import pytest

from program import case, refusal, run, sets

PLACED = sets(geometry__axis=[3, 4, 0], geometry__origin=[1, -2, 0.5])
SHEAR = "tube-neo-hookean-transient-fluid-transient-solid"
TIME = 0.4321
DRIVERS = {
    "c": ("cc -std=c99 -pedantic -Wall -Wextra -Wconversion -Werror -Ic c/exact.c driver.c -lm",
          "driver.c", """#include <stdio.h>
#include "exact.h"
int main(void) {{
  double x[3], t, v[9];
  int f;
  while (scanf("%d %lf %lf %lf %lf", &f, x, x + 1, x + 2, &t) == 5) {{
{}
    for (int i = 0; i < 9; ++i) printf("%.17g ", v[i]);
  }}
}}
""", "if (f == {}) exact_{}(x, t, v);"),
    "fortran": ("gfortran -std=f2008 -Wall -Wextra -Werror -fcheck=all fortran/exact.f90 main.f90",
                "main.f90", """program main
  use exact
  double precision :: x(3), t, v(9) = 0
  integer :: f, status
  do
    read (*, *, iostat=status) f, x, t
    if (status /= 0) exit
{}
    print '(9es26.16e3)', v
  end do
end program
""", "if (f == {}) call exact_{}(x, t, v)")}
MUPARSER = """#include <muParser.h>
#include <iomanip>
#include <iostream>
int main() {
  double x, y, z, t;
  mu::Parser parser;
  for (auto [name, place] : {std::pair{"x", &x}, {"y", &y}, {"z", &z}, {"t", &t}})
    parser.DefineVar(name, place);
  for (std::string formula; std::cin >> formula >> x >> y >> z >> t;) {
    parser.SetExpr(formula);
    std::cout << std::setprecision(17) << parser.Eval() << ' ';
  }
}
"""


def export(language, preset, changes, *options):
    run("init", preset, "-o", "case.json", *changes)
    return run("export", language, "case.json", "-o", language, *options)


def exact(region, points, frame):
    """Returns every field from `sample`, which the other tests hold against references."""
    np.savetxt("points.csv", points, delimiter=",", fmt="%.17g")
    header, *rows = csv.reader(run("sample", "case.json", "points.csv", "--time", TIME, "--region",
                                   region, "--frame", frame, "--fields=all").stdout.splitlines())
    fields = np.array([re.sub("_[xyz]+$", "", column) for column in header])
    return {field: np.array(rows)[:, fields == field].astype(float)
            for field in fields[header.index("velocity_x"):]}


def samples(region, frame):
    """Returns some points of a region, on its sides too, and all exact fields there."""
    parameters = json.loads(Path("case.json").read_text())
    shape, is_tube = parameters["geometry"], parameters["dimension"] == 3
    axis = np.array(shape.get("axis", [0, 0, 1] if is_tube else [1, 0, 0]), float)
    axis /= np.linalg.norm(axis)
    across = np.cross([0, 0, 1], axis) if axis[2] == 0 else np.array([1, 0, 0])
    random = np.random.default_rng(5)
    sides = (0, shape["inner"]) if region == "fluid" else (shape["inner"], shape["outer"])
    s = np.interp(random.uniform(-0.3, 1.3, (24, 1)), (0, 1), sides)
    angle = random.uniform(0, 7, (24, 1)) if is_tube else np.pi * random.integers(2, size=(24, 1))
    points = (shape.get("origin", 0) + random.uniform(0, shape["length"], (24, 1)) * axis
              + s * (np.cos(angle) * across + np.sin(angle) * np.cross(axis, across)))
    if frame == "current":
        points += exact(region, points, "reference")["displacement"]
    return points, exact(region, points, frame)


def output_of(command, lines):
    text = subprocess.run(command, input="\n".join(lines) + "\n", text=True, check=True,
                          stdout=subprocess.PIPE).stdout
    return np.array(text.split(), float)


def compiled(language, fields):
    """Returns a function that gives a field's values at some points."""
    names = [f"{region}_{field}" for region in ("fluid", "solid") for field in fields]
    command, file, program, call = DRIVERS[language]
    Path(file).write_text(program.format("\n".join(call.format(*each)
                                                   for each in enumerate(names))))
    subprocess.run(command.split(), check=True)
    return lambda region, field, points: output_of(["./a.out"], [
        f"{names.index(f'{region}_{field}')} {x} {y} {z} {TIME}" for x, y, z in points
    ]).reshape(-1, 9)


def assert_within(found, expected, tolerance):
    """One instant's peak may be well below that of the period, to which the tolerance refers."""
    expected = expected.reshape(len(found), -1)
    assert abs(found[:, :expected.shape[1]] - expected).max() <= tolerance * abs(expected).max()


@pytest.mark.parametrize("language, preset, changes, frame, tolerance", [
    ("c", SHEAR, PLACED, "current", 1e-10),
    ("c", "tube-peristaltic-fibres", [], "current", 1e-10),
    ("c", "channel-wave", PLACED, "reference", 1e-10),
    ("c", "tube-manufactured", [], "reference", 1e-6),
    ("fortran", SHEAR, [], "reference", 1e-10),
    ("fortran", "channel-manufactured", PLACED, "current", 1e-6),
    ("fortran", "tube-wave-free", PLACED, "reference", 1e-10),
    ("fortran", "channel-peristaltic", PLACED, "current", 1e-10)])
def test_the_code_compiles_and_meets_its_tolerance(language, preset, changes, frame, tolerance):
    export(language, preset, changes, "--frame", frame, "--tolerance", tolerance)
    fields = ["velocity", "displacement", "pressure", "stress", "piola_stress"]
    evaluate = compiled(language, fields)
    for region in ("fluid", "solid"):
        points, values = samples(region, frame)
        for field in fields:
            assert_within(evaluate(region, field, points), values[field], tolerance)


@pytest.mark.parametrize("measure, frame", [
    ("mass", "current"), ("deformed-volume", "current"), ("undeformed-volume", "reference")])
def test_the_force_has_the_measure_that_is_asked_for(measure, frame):
    result = export("c", "channel-manufactured", [], "--fields=body_force", "--tolerance=1e-5",
                    "--force-per", measure, "--frame", frame)
    assert ("not yours" in result.stderr) == (frame == "reference")
    evaluate = compiled("c", ["body_force"])
    for region, density in [("fluid", 1.3), ("solid", 1.7)]:
        gradient = samples(region, "reference")[1]["displacement_gradient"].reshape(-1, 3, 3)
        j = np.linalg.det(np.eye(3) + gradient)[:, None]
        factor = {"mass": 1 / density, "deformed-volume": 1 if region == "fluid" else 1 / j,
                  "undeformed-volume": j if region == "fluid" else 1}[measure]
        points, values = samples(region, frame)
        assert_within(evaluate(region, "body_force", points), factor * values["body_force"], 1e-5)


@pytest.fixture(scope="module")
def muparser(tmp_path_factory):
    program = tmp_path_factory.mktemp("muparser") / "parse"
    subprocess.run(["c++", "-std=c++17", "-xc++", "-", "-lmuparser", "-o", program], input=MUPARSER,
                   text=True, check=True)
    return program


@pytest.mark.parametrize("preset, changes, frame, options", [
    ("channel-peristaltic", [], "reference", []),
    ("tube-peristaltic", [], "current", ["--region=fluid"]),
    ("tube-wave-free", PLACED, "reference", []),
    ("tube-wave", PLACED, "reference", ["--fields=stress"]),
    (SHEAR, [], "reference", [])])
def test_muparser_evaluates_the_formulas_to_their_tolerance(preset, changes, frame, options,
                                                            muparser):
    export("formulas", preset, changes, "--frame", frame, *options)
    known = {region: samples(region, frame) for region in ("fluid", "solid")}
    for name, formulas in json.loads(Path("formulas/formulas.json").read_text()).items():
        region, field = name.split(".")
        points, values = known[region]
        found = output_of([muparser], [f"{formula} {x} {y} {z} {TIME}" for x, y, z in points
                                       for formula in formulas])
        assert_within(found.reshape(len(points), -1), values[field], 1e-6)
        assert all(formula in Path("formulas/formulas.txt").read_text() for formula in formulas)


def test_what_cannot_be_exported_is_refused():
    assert "peristaltic family" in refusal("export", "formulas", case("channel-manufactured"))
    assert "has none" in refusal("export", "c", case("channel-wave"), "--force-per=mass")
    assert "--tolerance" in refusal("export", "c", case("channel-wave"), "--tolerance=0")
    assert not Path("formulas").exists()
