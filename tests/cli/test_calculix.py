"""Real CalculiX from mesh to verdict, and its files."""

import re
import shlex
import shutil
import subprocess
from pathlib import Path

import meshio
import numpy as np
import pytest

import fsi_analytic
import grids
from program import DATA, TUBE, WITH_PROGRAM, case, refusal, report, run, sets

CHANNEL_WAVE, TUBE_WAVE = case("channel-wave"), case("tube-wave")
BULGE = case("channel-manufactured-st-venant-kirchhoff")
PERISTALTIC, MOONEY_RIVLIN = case("channel-peristaltic"), case("channel-peristaltic-mooney-rivlin")
QUADRATIC_IN_J = sets(solid__energy="(J - 1)^2*kappa/2 + c2*(I2bar - 3) + c1*(I1*J^(-2/3) - 3)")
STATIC = sets(solid__transient=False, time={"end": 0.6, "steps": 3})


def study(path, *options, before="", status=0):
    """The orders of the wall's quantities. `before` is a command that changes the deck."""
    command = ["study", path, "--region=solid", "--export=calculix", "--timeout=200",
               "--run", before + "ccx calculix/wall", *options]
    output = run(*command, status=status, env=WITH_PROGRAM).stdout
    assert f"Verdict: {'FAILED' if status else 'PASSED'}" in output
    levels = sorted(Path("study").glob("level-*"))
    reports = [report("error", level / "case.json", level / "calculix/wall.frd")
               for level in levels[-2:]]
    return {name: np.log2(errors["l2"] / reports[1]["errors"][name]["l2"])
            for name, errors in reports[0]["errors"].items()}


def solve(path, *options, change=lambda deck: deck):
    run("mesh", path, "-o", "mesh.inp", "--region=solid", *options)
    run("export", "calculix", path, "mesh.inp", *STATIC, "--overwrite")
    Path("wall.inp").write_text(change(Path("calculix/wall.inp").read_text()))
    subprocess.run(["ccx", "wall"], check=True, capture_output=True, timeout=100)
    return report("error", path, "wall.frd", *STATIC)["errors"]


@pytest.mark.parametrize("path, cells, divisions", [
    (CHANNEL_WAVE, ["--cells=quad8"], "8,1,1"),
    (CHANNEL_WAVE, ["--cells=tri", "--order=2"], "8,1,1"),
    (TUBE_WAVE, ["--cells=hex20", "--part=quarter"], "4,1,1,2"),
    (BULGE, ["--cells=quad8"], "8,1,2"),
    (case("channel-manufactured-neo-hookean-split"), ["--cells=quad8"], "8,1,1"),
    (PERISTALTIC, ["--cells=quad8", "--part=half"], "8,1,2"),
    (MOONEY_RIVLIN, ["--cells=quad8", "--part=half", *QUADRATIC_IN_J], "8,1,2")])
def test_quadratic_elements_have_third_order(path, cells, divisions):
    orders = study(path, *STATIC, *cells, "--divisions", divisions, "--vary=space")
    assert orders["solid.displacement"] > 2.85
    assert orders["solid.stress"] == pytest.approx(2, abs=0.25)
    deck = Path("study/level-1/calculix/wall.inp").read_text()
    assert ("*STEP, INC=1000000, NLGEOM" in deck) == ("wave" not in path.name)
    assert "was not run in Abaqus" in deck


def test_a_wall_with_inertia_has_second_order_in_time():
    orders = study(CHANNEL_WAVE, *sets(time={"end": 0.5, "steps": 5}), "--cells=quad8",
                   "--divisions=6,1,1", "--vary=time", "--time-order=2")
    assert orders["solid.displacement"] == pytest.approx(2, abs=0.15)
    assert orders["solid.velocity"] == pytest.approx(2, abs=0.15)


@pytest.mark.parametrize("inertia, depth", [(False, 1), (True, 0.5)])
def test_a_deck_for_a_coupling_lacks_just_the_fluids_traction(inertia, depth):
    """The sum of what is left out is the exact force on the interface, by Gauss's rule."""
    changes = sets(solid__transient=inertia, time={"end": 0.1, "steps": 1})
    run("mesh", PERISTALTIC, "-o", "mesh.inp", "--region=solid", "--cells=quad8", "--part=half",
        "--divisions=32,1,1")
    totals = []
    for option in ([], ["--no-interface-load"]):
        printed = run("export", "calculix", PERISTALTIC, "mesh.inp", *changes, *option).stdout
        deck = Path("calculix/wall.inp").read_text()
        pattern = r"NAME=N\d+Y\n.*\n0.1,(\S+)" if inertia else r"(?m)^\d+,2,([^,\n]+)$"
        totals.append(sum(map(float, re.findall(pattern, deck[deck.index("*SOLID"):]))))
    assert f"Depth    {depth};" in printed and "NSET=NINTERFACE" in deck
    x, weights = np.polynomial.legendre.leggauss(40)
    run("init", PERISTALTIC.stem, "-o", "case.json", *changes)
    exact = fsi_analytic.load("case.json").solid
    traction = exact.traction(np.column_stack([1.1 * (x + 1), np.full(40, 0.55)]), [0, -1], 0.1)
    force = depth * 1.1 * weights @ traction[:, 1]
    if not inertia:  # The corners are held, and so have no load.
        force -= 2 * 2.2 / 32 / 6 * exact.traction([0, 0.55], [0, -1], 0.1)[1]
    assert totals[0] - totals[1] == pytest.approx(force, abs=1e-4)


@pytest.mark.parametrize("path, edit", [(CHANNEL_WAVE, "s/^26,0.3$/26,0.29/"),
                                        (BULGE, "s/, NLGEOM//")])
def test_a_wrong_deck_fails(path, edit):
    orders = study(path, *STATIC, "--cells=quad8", "--divisions=8,1,1", "--vary=space", status=1,
                   before=f"sed -i '{edit}' calculix/wall.inp; ")
    assert orders["solid.displacement"] < 1


def test_an_axisymmetric_wall_is_near_the_solution():
    upright = sets(geometry__axis="y", solid__transient=False)
    run("init", TUBE_WAVE.stem, "-o", "case.json", *upright)
    errors = solve("case.json", "--part=axisymmetric", "--cells=quad8", "--divisions=32,1,4")
    assert errors["solid.displacement"]["l2_relative"] < 5e-4
    assert errors["solid.stress"]["l2_relative"] < 1e-2


def test_binary_results_equal_those_in_text():
    options = ["--part=quarter", "--cells=tet", "--order=2", "--divisions=4,1,1,2"]
    text = solve(TUBE_WAVE, *options)
    binary = solve(TUBE_WAVE, *options, change=lambda deck: deck.replace(
        "*NODE FILE", "*NODE OUTPUT").replace("*EL FILE", "*ELEMENT OUTPUT"))
    assert b"\0" in Path("wall.frd").read_bytes()
    for name in ("solid.displacement", "solid.stress"):
        assert binary[name]["l2"] == pytest.approx(text[name]["l2"], rel=1e-3)


@pytest.mark.parametrize("path", [TUBE, case("tube-manufactured-neo-hookean"),
                                  case("tube-manufactured-neo-hookean-log"),
                                  case("tube-wave-forced-incompressible"), MOONEY_RIVLIN],
                         ids=lambda p: p.stem)
def test_the_advice_on_a_material_that_calculix_lacks_works(path):
    run("mesh", path, "-o", "mesh.inp", "--region=solid", "--size=0.6")
    advice = refusal("export", "calculix", path, "mesh.inp")
    run("export", "calculix", path, "mesh.inp", *shlex.split(advice[advice.index("--set"):]))


def test_the_advice_on_a_law_works_in_shear():
    run("init", TUBE.stem, "-o", "case.json", *sets(
        pressure_gradient__as="body-force", solid__law="neo-hookean-log", solid__poisson_ratio=0.3))
    test_the_advice_on_a_material_that_calculix_lacks_works("case.json")


def test_results_on_a_node_set_are_said_to_be_so():
    solve(CHANNEL_WAVE, "--cells=quad8", "--divisions=2,1,1")
    whole = Path("wall.frd").read_text()
    head = re.search(r"(?m)^(  100C.{18})(.{12})(.*\n -4  DISP(?:.*\n -5)+.*\n) -1.*\n", whole)
    Path("some.frd").write_text(
        whole.replace(head[0], f"{head[1]}{int(head[2]) - 1:12}{head[3]}", 1))
    result = run("error", CHANNEL_WAVE, "some.frd", *STATIC, status=1)
    assert "leaves out some nodes" in result.stderr


@pytest.mark.parametrize("options, kind", [(["--cells=hex20"], "hexahedron20"),
                                           (["--cells=tet", "--order=2"], "tetra10")])
def test_an_inp_mesh_is_that_of_the_other_formats(options, kind):
    for name in ("mesh.inp", "mesh.vtu"):
        run("mesh", TUBE, "-o", name, "--divisions=2,2,1,2", *options)
        run("eval", TUBE, name, "-o", name[-3:], *sets(time__steps=1))
    # meshio does not know C3D20, whose nodes are those of C3D20RH.
    Path("theirs.inp").write_text(Path("mesh.inp").read_text().replace("C3D20,", "C3D20RH,"))
    theirs, ours = meshio.read("theirs.inp"), meshio.read("mesh.vtu")
    centres = [mesh.points[mesh.cells_dict[kind]].mean(axis=1) for mesh in (theirs, ours)]
    np.testing.assert_allclose(*centres, atol=1e-14)
    inp, vtu = (report("error", TUBE, name)["errors"]["fluid.velocity"] for name in ("inp", "vtu"))
    assert inp["l2"] == pytest.approx(vtu["l2"], rel=1e-6)


def test_includes_are_followed_and_instances_placed():
    Path("parts").mkdir()
    shutil.copy(DATA / "calculix/parts.inp", "parts/both.msh")
    Path("deck.inp").write_bytes(b"** A deck\r\n*include, input=parts/both.msh\r\n*STEP\r\n")
    run("eval", CHANNEL_WAVE, "deck.inp", "--only=vtu", *sets(time__steps=1))
    centres = grids.centres(grids.read("output/solid/solid_0000.vtu"))
    np.testing.assert_allclose(centres, [[0.5, 0.625, 0], [1.5, 0.625, 0]], atol=1e-15)


@pytest.mark.parametrize("text, cause", [
    ("*INCLUDE, INPUT=gone.msh\n", "gone.msh"), ("*INCLUDE, INPUT=bad.inp\n", "itself"),
    ("*NODE\n1,0,0,0\n*ELEMENT, TYPE=C3D4\n1,1,2,3,4\n", "node 2"),
    ("*NODE\n1,0,zero,0\n", "zero"), ("*NODE\n1,0,0\n*ELEMENT, TYPE=CPE4\n1,1,1\n", "line 4")])
def test_a_damaged_deck_is_refused(text, cause):
    Path("bad.inp").write_text(text)
    message = refusal("eval", CHANNEL_WAVE, "bad.inp")
    assert "bad.inp" in message and cause in message


@pytest.mark.parametrize("name", ["text.frd", "binary.frd"])
def test_truncated_results_are_refused(name):
    whole = (DATA / "calculix" / name).read_bytes()
    for size in (len(whole) // 5, len(whole) // 2, whole.rindex(b" 9999")):
        Path("cut.frd").write_bytes(whole[:size])
        assert re.search("cut.frd: .*(truncated|cut short)", refusal("error", TUBE_WAVE, "cut.frd"))
