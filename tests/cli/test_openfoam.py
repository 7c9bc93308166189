"""`export openfoam`, and the tutorial of docs/openfoam.md, with real OpenFOAM."""

import json
import os
import re
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest

from oracle import Oracle
from program import CHANNEL, ROOT, TUBE, WITH_PROGRAM, files_in, refusal, report, run, sets

EXAMPLE = ROOT / "examples" / "openfoam"
DATA = Path("foam/constant/boundaryData")
MESH = Path("foam/constant/polyMesh")
EXPORT = ["export", "openfoam", CHANNEL, "foam", *sets(time__steps=2)]

# Two graded blocks that meet along a slanted line.
SKEWED = """
vertices ((0 -1 0) (0.3 -1 0) (1 -1 0) (0 1 0) (0.7 1 0) (1 1 0)
          (0 -1 0.1) (0.3 -1 0.1) (1 -1 0.1) (0 1 0.1) (0.7 1 0.1) (1 1 0.1));
blocks (hex (0 1 4 3 6 7 10 9) (2 5 1) simpleGrading (3 0.2 1)
        hex (1 2 5 4 7 8 11 10) (3 5 1) simpleGrading (0.5 0.2 1));
defaultPatch { name sides; type empty; }
boundary (inlet { type patch; faces ((0 6 9 3)); } outlet { type patch; faces ((2 5 11 8)); }
          walls { type wall; faces ((0 1 7 6) (1 2 8 7) (3 9 10 4) (4 10 11 5)); });
"""
# A whole tube in one graded block. Its end faces are irregular quadrilaterals.
ROUND = """
vertices ((0.7 0 0) (0 0.7 0) (-0.7 0 0) (0 -0.7 0) (0.7 0 1) (0 0.7 1) (-0.7 0 1) (0 -0.7 1));
blocks (hex (0 1 2 3 4 5 6 7) (4 4 3) simpleGrading (1.5 1 4));
edges (arc 0 1 (0.42 0.56 0) arc 1 2 (-0.42 0.56 0) arc 2 3 (-0.42 -0.56 0) arc 3 0 (0.42 -0.56 0)
       arc 4 5 (0.42 0.56 1) arc 5 6 (-0.42 0.56 1) arc 6 7 (-0.42 -0.56 1) arc 7 4 (0.42 -0.56 1));
defaultPatch { name walls; type wall; }
boundary (inlet { type patch; faces ((0 3 2 1)); } outlet { type patch; faces ((4 5 6 7)); });
"""
# A thin sector of the tube, whose cells on the axis are prisms.
X, Y = 0.7 * np.cos(0.02), 0.7 * np.sin(0.02)
WEDGE = f"""
vertices ((0 0 0) ({X} {-Y} 0) ({X} {Y} 0) (0 0 1) ({X} {-Y} 1) ({X} {Y} 1));
blocks (hex (0 1 2 0 3 4 5 3) ($rows 1 3) simpleGrading (1 1 1));
boundary (ends {{ type patch; faces ((0 2 1 0) (3 4 5 3)); }}
          walls {{ type wall; faces ((1 2 5 4)); }} axis {{ type empty; faces ((0 3 3 0)); }}
          front {{ type wedge; faces ((0 1 4 3)); }} back {{ type wedge; faces ((0 3 5 2)); }});
"""


def foam(tool, *arguments, folder="foam"):
    result = subprocess.run([tool, "-case", folder, *arguments], capture_output=True, text=True,
                            env={"WM_PROJECT_DIR": "/usr/share/openfoam", **os.environ})
    assert result.returncode == 0, result.stdout[-2000:] + result.stderr


def append(name, text):
    """In a dictionary, the last entry of a name counts."""
    with open(f"foam/{name}", "a") as file:
        file.write(text + "\n")


def make_case(blocks=None, control="writeFormat ascii;", columns=2, rows=6):
    """The tutorial's case, perhaps with another mesh."""
    shutil.rmtree("foam", ignore_errors=True)
    shutil.copytree(EXAMPLE / "channel", "foam", copy_function=shutil.copyfile)
    append("system/resolution", f"columns {columns}; rows {rows}; step 0.016;")
    append("system/controlDict", f"writePrecision 17; {control}")
    append("system/blockMeshDict", blocks or "")
    foam("blockMesh")


def first_list(text):
    count, body = re.search(r"(\d+)\s*\((.*?)\)\s*(?:;|\Z)", text, re.DOTALL).groups()
    return np.array(re.sub("[()]", " ", body).split(), float).reshape(int(count), -1)


def internal_field(path):
    return first_list(Path(path).read_text().split("internalField")[1])


def conditions(field):
    return dict(re.findall(r"(\w+)\s*{\s*type\s+(\w+);", Path("foam/0", field).read_text()))


def exported():
    return {name: content for name, content in files_in("foam").items()
            if name.startswith(("0/", "constant/boundaryData/"))}


@pytest.fixture(scope="module")
def tutorial(tmp_path_factory):
    folder = tmp_path_factory.mktemp("tutorial")
    result = subprocess.run([EXAMPLE / "run.sh"], cwd=folder, env=WITH_PROGRAM, text=True,
                            capture_output=True)
    assert result.returncode == 0, result.stdout + result.stderr
    (folder / "output.txt").write_text(result.stdout)
    return folder


def test_the_tutorial_finds_second_order(tutorial):
    study = json.loads((tutorial / "study.json").read_text())
    assert study["passed"]
    assert study["orders"]["fluid.velocity"]["pairwise"] == pytest.approx([2, 2], abs=0.1)
    verdict = (tutorial / "output.txt").read_text().splitlines()[-1]
    assert verdict.startswith("Verdict: PASSED")
    assert verdict in (ROOT / "docs" / "openfoam.md").read_text(encoding="utf-8")


def test_a_wave_converges_at_second_order_too():
    small = sets(geometry={"length": 1, "inner": 1, "outer": 1.2}, wave__amplitude=1e-5,
                 wave__wavelength=3, fluid__viscosity=0.01, time={"end": 0.512, "steps": 4})
    run("init", "channel-wave", "-o", "case.json", *small)
    for level in (1, 2, 4):
        step = 0.016 / level
        make_case(control=f"deltaT {step}; endTime 0.512;", columns=10 * level, rows=60 * level)
        append("system/fvSolution", 'solvers { "p|pFinal" { tolerance 1e-12; } }')
        run("export", "openfoam", "case.json", "foam", *sets(time__step=step))
        assert [conditions(name)["inlet"] for name in "Up"] == ["timeVaryingMappedFixedValue",
                                                                "zeroGradient"]
        foam("pimpleFoam")
        foam("foamToVTK")
        Path("foam").rename(f"run{level}")
    study = report("converge", "case.json", "run1", "run2", "run4", "--dt=0.016,0.008,0.004",
                   "--expect=fluid.velocity=2")
    assert study["orders"]["fluid.velocity"]["fitted"] == pytest.approx(2, abs=0.2)
    assert "up to a constant" in "".join(study["notes"])
    assert study["orders"]["fluid.pressure"]["fitted"] > 1.5


def test_diagnose_accuses_cell_data_only_of_a_fault_that_they_have(tutorial):
    for name in ("coarse", "medium", "fine"):
        diagnosis = report("diagnose", CHANNEL, tutorial / name)
        assert diagnosis["checked"] and not diagnosis["findings"] and "suspicion" not in diagnosis
    shutil.copytree(tutorial / "fine", "foam")
    foam("foamToVTK")
    finding = report("diagnose", CHANNEL, "foam/VTK", *sets(fluid__viscosity=0.011),
                     "--dt", 0.004, status=1)["findings"][0]
    assert finding["fault"] == "fluid.viscosity"
    assert finding["factor"] == pytest.approx(1 / 1.1, abs=0.005)


def test_round_initial_pressures_are_not_taken_for_a_file_of_few_digits(tutorial):
    shutil.copytree(tutorial / "fine", "foam")
    foam("foamToVTK")
    errors = report("error", CHANNEL, "foam")
    assert errors["errors"]["fluid.pressure"]["l2_relative"] < 1e-6
    assert [text[text.index("precision"):][:28] for text in errors["warnings"]] == [
        "precision of its file, 6e-08"]


@pytest.mark.parametrize("options", [["-legacy"], ["-ascii"], ["-legacy", "-ascii"],
                                     ["-no-boundary", "-no-point-data"]], ids=" ".join)
def test_the_error_is_that_of_the_cell_values_in_each_form_of_output(tutorial, options):
    shutil.copytree(tutorial / "coarse", "foam", ignore=shutil.ignore_patterns("VTK"))
    unconverted = report("error", CHANNEL, "foam", "--time", 1.024)["errors"]["fluid.velocity"]
    foam("foamToVTK", *options)
    append("system/controlDict", "writeFormat ascii; writePrecision 17;")
    foam("foamFormatConvert", "-latestTime", "-noConstant")
    oracle, error = Oracle(json.loads(CHANNEL.read_text())), internal_field("foam/1.024/U")
    error[:, 0] -= [float(oracle.fields("fluid", abs(y), 0, 1.024)["velocity"])
                    for y in np.repeat((np.arange(80) + 0.5) / 40 - 1, 2)]
    found = report("error", CHANNEL, "foam", "--time", 1.024)["errors"]["fluid.velocity"]
    expected = np.sqrt(2 * np.sum(error**2) / len(error))
    assert found["l2"] == pytest.approx(expected, rel=1e-3)
    assert unconverted["l2"] == pytest.approx(expected, rel=1e-10)


@pytest.mark.parametrize("source, blocks", [(CHANNEL, SKEWED), (TUBE, ROUND)],
                         ids=["channel", "tube"])
def test_values_are_exact_at_openfoams_own_centres(source, blocks):
    make_case(blocks)
    run("export", "openfoam", source, "foam",
        *sets(time__values=[0.125, 0.7], fluid__density=2.1))
    foam("postProcess", "-func", "writeCellCentres")
    case = json.loads(source.read_text())
    case["fluid"]["density"] = 2.1
    oracle, axis = Oracle(case), 2 if source == TUBE else 0

    def assert_exact(points, time, velocity, pressure):
        for point, found_velocity, found_pressure in zip(points, velocity, pressure, strict=True):
            s = np.hypot(*point[:2]) if source == TUBE else abs(point[1])
            # A neo-Hookean case's fluid slides with the wall, and OpenFOAM's mesh stands still.
            slide = oracle.fields("fluid", s, 0, time)["displacement"] if source == TUBE else 0
            exact = oracle.fields("fluid", s, point[axis] - slide, time)
            assert found_velocity == pytest.approx(np.eye(3)[axis] * float(exact["velocity"]),
                                                   abs=1e-13)
            assert found_pressure[0] == pytest.approx(float(exact["pressure"]) / 2.1, abs=1e-13)

    assert_exact(internal_field("foam/0.125/C"), 0.125, internal_field("foam/0.125/U"),
                 internal_field("foam/0.125/p"))
    assert {path.name for path in DATA.iterdir()} == {"entries.txt", "inlet", "outlet", "walls"}
    for patch in ("inlet", "outlet", "walls"):
        centres = first_list(Path("foam/0.125/C").read_text().split(patch)[1])
        assert first_list((DATA / patch / "points").read_text()) == pytest.approx(centres,
                                                                                  abs=1e-14)
        for time in (0.125, 0.7):
            assert_exact(centres, time, *(first_list((DATA / patch / str(time) / name).read_text())
                                          for name in "Up"))


def test_openfoam_solves_a_dense_fluid_in_a_wedge_from_the_pasted_entries():
    for rows, step in [(40, 0.004), (80, 0.002)]:
        make_case(WEDGE, rows=rows)
        times = sets(time__start=1 / 3, time__step=step, time__steps=round(0.128 / step))
        run("export", "openfoam", TUBE, "foam", *times)
        parts = re.split(r"// For (\S+)\n", (DATA / "entries.txt").read_text())[1:]
        assert len(parts) == 8
        for name, entries in zip(parts[::2], parts[1::2]):
            append(name, entries)
        append("system/controlDict", f"deltaT {step}; writeInterval 0.064;")
        foam("pimpleFoam")
        foam("foamToVTK")
        Path("foam").rename(f"run{rows}")
    study = ["converge", TUBE, "run40", "run80", *times, "--frame", "current"]
    assert "--pressure-scale 2.1" in "".join(report(*study)["notes"])
    scaled = report(*study, "--pressure-scale", 2.1)
    assert scaled["orders"]["fluid.velocity"]["fitted"] == pytest.approx(2, abs=0.1)
    assert scaled["runs"][1]["errors"]["fluid.pressure"]["l2_relative"] < 1e-5


@pytest.mark.parametrize("columns, rows", [(1, 1), (1, 4), (3, 4)])
def test_the_ends_get_the_pressure_and_the_walls_the_velocity(columns, rows):
    make_case(control="", columns=columns, rows=rows)
    assert "warning" not in run(*EXPORT).stderr
    given, free = "timeVaryingMappedFixedValue", "zeroGradient"
    assert conditions("U") == {"inlet": free, "outlet": free, "walls": given, "sides": "empty"}
    assert conditions("p") == {"inlet": given, "outlet": given, "walls": free, "sides": "empty"}


def test_a_mesh_without_patches_for_its_ends_gets_a_warning():
    make_case(ROUND + "boundary ();")
    assert "no patch lies on the inlet" in run("export", "openfoam", TUBE, "foam").stderr


def test_text_binary_and_gzipped_meshes_give_the_same_files():
    results = []
    for control, file, mark in [("writeFormat ascii;", "faces", b"ascii"),
                                ("writeFormat binary;", "faces", b"faceCompactList"),
                                ("writeFormat ascii; writeCompression on;", "faces.gz", b"\x1f")]:
        make_case(SKEWED, control)
        assert mark in (MESH / file).read_bytes()
        run(*EXPORT)
        results.append(exported())
    assert len(results[0]) == 3 + 3 * 7
    assert results[0] == results[1] == results[2]


def test_openfoam_org_gets_points_that_span_a_plane_and_its_own_dictionary():
    make_case()
    run("export", "openfoam", CHANNEL, "foam", *sets(time__steps=1), "-o", "com")
    Path("foam/constant/physicalProperties").touch()
    run("export", "openfoam", CHANNEL, "foam", *sets(time__steps=1), "-o", "org")
    assert "physicalProperties" in Path("org/constant/boundaryData/entries.txt").read_text()
    for path in Path("com").glob("constant/boundaryData/*/points"):
        centres, listed = (first_list(Path(top, *path.parts[1:]).read_text())
                           for top in ("com", "org"))
        assert np.linalg.matrix_rank(listed - listed[0], tol=1e-6) >= 2
        assert (listed[:len(centres)] == centres).all()
        assert len(first_list(Path("org", *path.parts[1:-1], "0/U").read_text())) == len(listed)


def test_wide_labels_are_found_without_an_arch_entry():
    make_case(control="writeFormat binary;")
    run("export", "openfoam", CHANNEL, "foam", *sets(time__steps=1), "-o", "narrow")
    for name in ("faces", "owner", "neighbour"):
        path = Path("foam/constant/polyMesh", name)
        rest, wide = re.sub(rb"arch .*\n", b"", path.read_bytes(), count=1), b""
        while start := re.search(rb"\n(\d+)\n\(", rest):
            labels = np.frombuffer(rest, "<i4", int(start[1]), start.end())
            wide += rest[:start.end()] + labels.astype("<i8").tobytes()
            rest = rest[start.end() + labels.nbytes:]
        path.write_bytes(wide + rest)
    run("export", "openfoam", CHANNEL, "foam", *sets(time__steps=1), "-o", "wide")
    assert Path("wide/0/U").read_bytes() == Path("narrow/0/U").read_bytes()


def test_the_users_files_are_replaced_only_on_request():
    make_case()
    run(*EXPORT)
    ours = exported()
    append("0/U", "// My own change")
    assert re.search("0/U is in the way.*--overwrite", refusal(*EXPORT))
    before = files_in("foam")
    run(*EXPORT, "-o", "elsewhere")
    assert files_in("foam") == before
    assert ours.items() <= files_in("elsewhere").items()
    run(*EXPORT, "--overwrite")
    assert exported() == ours

    make_case()
    Path("foam/0").mkdir()
    append("0/p", "// Mine from the start")
    assert "0/p is in the way" in refusal(*EXPORT)


def test_a_second_export_leaves_no_stale_times_and_warns_of_the_users():
    make_case()
    before = files_in("foam")
    run(*EXPORT)
    again = ["export", "openfoam", CHANNEL, "foam", *sets(time__values=[0.25, 0.5])]
    assert "warning" not in run(*again).stderr
    assert {path.name for path in (DATA / "walls").iterdir()} == {"points", "0.25", "0.5"}
    assert {path.name for path in Path("foam").glob("[0-9]*")} == {"0.25"}
    assert before.items() <= files_in("foam").items()

    shutil.copytree(DATA / "walls/0.25", DATA / "walls/0.3")
    assert re.search("warning: .* 1 time .*walls/0.3", run(*again).stderr)
    assert (DATA / "walls/0.3/U").exists()


@pytest.mark.parametrize("control", ["writeFormat ascii;", "writeFormat binary;",
                                     "writeFormat ascii; writeCompression on;"])
def test_a_truncated_or_missing_file_is_refused_by_name(control):
    make_case(control=control, rows=40)
    for name in ("points", "faces", "owner", "neighbour", "boundary"):
        file, = MESH.glob(name + "*")
        whole = file.read_bytes()
        file.write_bytes(whole[:-150])
        assert re.search(f"{file}: .*truncated", refusal(*EXPORT))
        file.unlink()
        assert ("no constant/polyMesh" if name == "faces" else name) in refusal(*EXPORT)
        file.write_bytes(whole)


def test_what_openfoam_cannot_use_is_refused():
    make_case(rows=4)
    assert "4 of its cells lie in the solid" in refusal(
        *EXPORT, *sets(geometry__inner=0.5, geometry__outer=1))
    assert "needs a fluid.density" in refusal(
        *EXPORT, *sets(fluid__transient=False, fluid__density=None))
    assert "transformPoints" in refusal(*EXPORT, "--scale", 0.001)
    assert "does not fit the case" in refusal(*EXPORT, *sets(geometry__length=0.5))
    assert "give -o DIR" in refusal(*EXPORT, "--sweep", "fluid.viscosity=0.01,0.02")
    shutil.rmtree(MESH)
    assert "after blockMesh" in refusal(*EXPORT)
