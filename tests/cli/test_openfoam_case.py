"""Whole cases that pimpleFoam runs as they are, and its results as it writes them."""

import json
import os
import re
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest

import grids
from program import CHANNEL, WITH_PROGRAM, case, refusal, report, run, sets
from test_openfoam import append, first_list, foam, internal_field

PERISTALTIC = case("channel-peristaltic")
ENVIRONMENT = {"WM_PROJECT_DIR": "/usr/share/openfoam", **WITH_PROGRAM}
SHORT = sets(time={"end": 0.0625, "steps": 2})
MPIRUN = ["mpirun", "--allow-run-as-root", "--oversubscribe"]
MOVING_WALL = "type movingWallVelocity; value $startVelocity;"


def study(path, *options, before="", status=0):
    run("study", path, "--region=fluid", "--part=half", "--time-order=2", "--export=openfoam",
        "--run", before + "pimpleFoam -case openfoam", *options, status=status, env=ENVIRONMENT)
    return json.loads(Path("study/report.json").read_text())["cases"][0]


def finest_orders(found):
    return {name: orders["pairwise"][-1] for name, orders in found["orders"].items()}


def export(path, *options, cells=("--divisions=12,4,1",)):
    run("mesh", path, "-o", "fluid.vtu", "--region=fluid", *cells)
    return run("export", "openfoam", path, "fluid.vtu", "-o", "foam", *SHORT, *options)


def errors(path, *options):
    found = report("error", path, "foam", *SHORT, *options)["errors"]
    return {name: norms["l2"] for name, norms in found.items()}


@pytest.mark.parametrize("name", ["channel-peristaltic", "channel-peristaltic-carreau",
                                  "channel-wave"])
def test_stock_openfoam_has_second_order_and_its_force_on_the_wall_converges(name):
    found = study(case(name))
    orders = finest_orders(found)
    assert found["verdict"] == "passed" and not found["diagnosis"]
    assert orders["fluid.velocity"] == pytest.approx(2, abs=0.15)
    assert min(orders["fluid.pressure"], orders["interface.traction"],
               orders["interface.wall_shear_stress"]) > 1.3
    model = Path("study/level-1/openfoam/constant/transportProperties").read_text()
    assert ("BirdCarreau" in model) == ("carreau" in name)


def test_the_wall_of_fsi_solvers_is_named_and_a_second_study_starts_afresh():
    found = study(PERISTALTIC, status=1,
                  before=f"echo '{MOVING_WALL}' > openfoam/constant/interfaceVelocity; ")
    assert [each["fault"] for each in found["diagnosis"]["findings"]] == [
        "boundary.fluid_interface"]
    assert finest_orders(found)["interface.velocity"] == pytest.approx(1, abs=0.15)
    Path("study/level-1/openfoam/notes.txt").write_text("Mine")
    assert study(CHANNEL, *sets(time__steps=10), "--levels=2")["verdict"] == "passed"
    assert "Mapped" in Path("study/level-1/openfoam/constant/interfaceVelocity").read_text()
    assert Path("study/level-1/openfoam/notes.txt").read_text() == "Mine"


def test_a_wrong_viscosity_fails_and_is_named():
    found = study(PERISTALTIC, *sets(time={"end": 0.3125, "steps": 10}), status=1,
                  before="echo 'nu 0.27;' >> openfoam/constant/transportProperties; ")
    finding = found["diagnosis"]["findings"][0]
    assert finding["fault"] == "fluid.viscosity"
    assert finding["factor"] == pytest.approx(1.3, abs=0.05)


def test_a_solver_that_writes_nothing_has_no_results():
    result = run("study", PERISTALTIC, "--region=fluid", "--export=openfoam", "--run=true",
                 status=1)
    assert "left no results" in result.stderr


@pytest.mark.parametrize("path, cells", [
    (case("tube-peristaltic"), ["--part=quarter", "--divisions=8,2,1,2"]),
    (case("tube-wave"), ["--part=half", "--divisions=8,2,1,2", "--order=2"]),
    (PERISTALTIC, ["--cells=tri", "--divisions=12,4,1"])], ids=["quarter", "quadratic", "prisms"])
def test_openfoam_finds_each_mesh_sound_and_runs_on_it(path, cells):
    export(path, cells=cells)
    check = subprocess.run(["checkMesh", "-case", "foam", "-time", "0"], capture_output=True,
                           text=True, env=ENVIRONMENT)
    assert "Mesh OK" in check.stdout, check.stdout
    foam("pimpleFoam")
    found = report("error", path, "foam", *SHORT)["errors"]
    assert found["fluid.velocity"]["l2_relative"] < 0.2
    assert found["interface.velocity"]["l2_relative"] < 1e-3


def test_a_law_that_openfoam_lacks_becomes_a_table():
    carreau = case("channel-peristaltic-carreau")
    formula = json.loads(carreau.read_text())["fluid"]["viscosity"]
    found = []
    for law, model in [(formula, "BirdCarreau"), (formula + " + 1e-9*shear_rate^2", "table")]:
        shutil.rmtree("foam", ignore_errors=True)
        export(carreau, *sets(fluid__viscosity=law))
        assert model in Path("foam/constant/transportProperties").read_text()
        foam("pimpleFoam")
        found.append(errors(carreau))
    assert found[1]["fluid.velocity"] == pytest.approx(found[0]["fluid.velocity"], rel=1e-4)


def test_every_form_of_the_results_has_the_same_errors():
    export(PERISTALTIC)
    assert "has no results; run its solver" in refusal("error", PERISTALTIC, "foam")
    shutil.copytree("foam", "unsolved")
    foam("pimpleFoam")
    binary = errors(PERISTALTIC)
    foam("foamToVTK")
    converted = errors(PERISTALTIC, "--pressure-scale=1.3", "--free-pressure", "--from=0")
    for name in ("fluid.velocity", "fluid.pressure", "interface.wall_shear_stress"):
        assert converted[name] == pytest.approx(binary[name], rel=1e-4)

    shutil.rmtree("foam")
    shutil.copytree("unsolved", "foam")
    append("system/controlDict", "writeFormat ascii; writePrecision 15; writeCompression on;")
    foam("pimpleFoam")
    assert Path("foam/0.0625/U.gz").exists()
    assert errors(PERISTALTIC) == pytest.approx(binary, rel=1e-6, abs=1e-12)
    Path("foam/case.foam").touch()
    assert report("error", PERISTALTIC, "foam/case.foam", *SHORT)["errors"].keys() == binary.keys()

    shutil.rmtree("foam")
    os.rename("unsolved", "foam")
    Path("foam/system/decomposeParDict").write_text(
        "FoamFile { version 2.0; format ascii; class dictionary; object decomposeParDict; }\n"
        "numberOfSubdomains 2; method simple; coeffs { n (2 1 1); }\n")
    foam("decomposePar", "-time", "0:")
    subprocess.run([*MPIRUN, "-np", "2", "pimpleFoam", "-parallel", "-case", "foam"], check=True,
                   env=ENVIRONMENT, stdout=subprocess.DEVNULL, timeout=100)
    assert errors(PERISTALTIC) == pytest.approx(binary, rel=0.02, abs=1e-12)
    shutil.rmtree("foam/processor1/0.0625")
    assert "only 1 of its 2 processors" in refusal("error", PERISTALTIC, "foam")


def test_the_traction_is_the_force_that_openfoam_itself_finds():
    """Its `forces` gives each face's force; ours is measured against the solution for that."""
    export(PERISTALTIC, cells=["--part=half", "--divisions=12,4,1"])
    append("system/controlDict", """writeFormat ascii; writePrecision 15;
        functions { forces { type forces; libs ("libforces.so"); patches (interface); rho rhoInf;
                             rhoInf 1.3; CofR (0 0 0); writeFields yes; writeControl writeTime; } }
        """)
    foam("pimpleFoam")
    run("error", PERISTALTIC, "foam", *SHORT, "--time=0.0625", "--write-fields=fields")
    ours = grids.read(sorted(Path("fields/interface").glob("*.vtu"))[-1])
    forces = first_list(Path("foam/0.0625/forces:force").read_text().split("interface")[1])
    points = first_list(Path("foam/0.0625/polyMesh/points").read_text().split("// *")[-2] + ";")
    faces = np.array(re.findall(r"4\((\d+) (\d+) (\d+) (\d+)\)",
                                Path("foam/constant/polyMesh/faces").read_text()), int)
    first = int(re.search(r"interface.*startFace (\d+)",
                          Path("foam/constant/polyMesh/boundary").read_text())[1])
    corners = points[faces[first:first + len(forces)]]
    areas = np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1]) / 2
    sizes = np.linalg.norm(areas, axis=1)[:, None]
    # That is the force on the wall, and it has the pressure's free level, which is normal to it.
    difference = grids.array(ours, "traction") + forces / sizes
    level = np.sum(difference * areas / sizes, axis=1)
    assert len(internal_field("foam/0.0625/U")) == 48 and np.ptp(forces / sizes) > 1
    assert np.ptp(level) < 0.01 and np.abs(np.cross(difference, areas / sizes)).max() < 0.01


def test_the_users_own_dictionary_is_kept_and_the_cases_constants_are_not():
    export(PERISTALTIC)
    append("system/fvSchemes", "ddtSchemes { default Euler; }")
    assert "your own foam/system/fvSchemes is kept" in export(PERISTALTIC).stderr
    assert "Euler" in Path("foam/system/fvSchemes").read_text()
    append("constant/transportProperties", "nu 1;")
    assert "transportProperties is in the way" in refusal(
        "export", "openfoam", PERISTALTIC, "fluid.vtu", "-o", "foam")
    export(PERISTALTIC, "--overwrite")
    assert "Euler" not in Path("foam/system/fvSchemes").read_text()


def test_the_mesh_of_a_users_case_serves_the_peristaltic_family_too():
    shape = sets(geometry={"length": 2.2, "inner": 0.55, "outer": 1.05})
    run("init", "channel-wave", "-o", "wave.json", *shape)
    export("wave.json")
    os.rename("foam", "mine")
    assert "give -o DIR" in refusal("export", "openfoam", PERISTALTIC, "mine")
    run("export", "openfoam", PERISTALTIC, "mine", "-o", "foam", *SHORT)
    foam("pimpleFoam")
    from_case = errors(PERISTALTIC)
    shutil.rmtree("foam")
    export(PERISTALTIC)
    foam("pimpleFoam")
    assert from_case == pytest.approx(errors(PERISTALTIC), rel=1e-3, abs=1e-12)


@pytest.mark.parametrize("path, cells, changes, cause", [
    (PERISTALTIC, [], [], "--region fluid"),
    (case("channel-manufactured"), ["--region=fluid"], [], "channel-peristaltic"),
    (PERISTALTIC, ["--region=fluid"], sets(fluid__transient=False), "--set fluid.transient=true"),
    (PERISTALTIC, ["--region=fluid"], sets(time={"values": [0, 0.1, 0.3]}), "equal time steps"),
    (case("tube-wave"), ["--region=fluid", "--part=axisymmetric"], sets(geometry__axis="y"),
     "--part quarter")])
def test_what_pimplefoam_cannot_run_is_refused(path, cells, changes, cause):
    run("mesh", path, "-o", "mesh.vtu", *cells, *changes)
    assert cause in refusal("export", "openfoam", path, "mesh.vtu", *changes)
