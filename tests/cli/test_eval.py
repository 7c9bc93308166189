"""What eval and sample write, and how they treat the folder that they write in."""

import csv
import io
import json
import os
import pty
import resource
import subprocess
import time
import xml.etree.ElementTree as ElementTree
from pathlib import Path

import jsonschema
import meshio
import numpy as np
import pytest

import grids
from oracle import Oracle
from program import (CHANNEL, DATA, PROGRAM, ROOT, TUBE, case, files_in, read_csv, refusal, run,
                     sets)

ORACLE = Oracle(json.loads(TUBE.read_text()))
EVAL = ["eval", TUBE, "mesh.msh", *sets(time__steps=3)]


@pytest.fixture(autouse=True)
def mesh(in_empty_folder):
    run("mesh", TUBE, "-o", "mesh.msh", "--divisions", "2,1,1,2", "--order", "2")


def listed(folder="output"):
    return [entry.attrib for entry in ElementTree.parse(f"{folder}/solution.pvd").iter("DataSet")]


def vector(row, name):
    return np.array([float(row[name + axis]) for axis in "xyz"])


def exact(region, point, instant):
    fields = ORACLE.fields(region, round(np.hypot(*point[:2]), 15), point[2], instant)
    return {name: float(value) for name, value in fields.items()}


def sample(*arguments):
    return list(csv.DictReader(io.StringIO(run("sample", *arguments).stdout)))


@pytest.mark.parametrize("encoding", ["zlib", "raw", "ascii"])
def test_the_series_opens_in_vtk_and_meshio_with_exact_values(encoding):
    assert "solution.pvd in ParaView" in run(*EVAL, "--encoding", encoding).stdout
    source = meshio.read("mesh.msh")
    assert [(entry["name"], float(entry["timestep"])) for entry in listed()] == [
        (name, pytest.approx(1.024 * k / 3)) for k in range(4) for name in ("fluid", "solid")]
    for entry in listed()[2:4]:
        grid, other = grids.read(f"output/{entry['file']}"), meshio.read(f"output/{entry['file']}")
        ids = grids.array(grid, "node_id")
        assert np.all(np.diff(ids) > 0)
        assert np.array_equal(grids.points(grid), source.points[ids - 1])
        expected = [exact(entry["name"], p, float(entry["timestep"])) for p in grids.points(grid)]
        for name in ("velocity", "displacement", "pressure"):
            values = np.array([fields[name] for fields in expected])
            values = values if name == "pressure" else np.outer(values, [0, 0, 1])
            np.testing.assert_allclose(grids.array(grid, name), values, atol=2e-14, rtol=0)
            assert np.array_equal(other.point_data[name], grids.array(grid, name))


def test_tractions_are_the_stress_on_the_outward_normal():
    run(*EVAL)
    for path in Path("output/traction").iterdir():
        region, place = path.stem.split("_")
        rows = read_csv(path)
        assert len(rows) == 4 * len({row["node_id"] for row in rows})
        for row in rows[::5]:
            x, a = vector(row, ""), np.array([0, 0, 1])
            r = x * [1, 1, 0] / max(np.hypot(*x[:2]), 1e-300)
            normal = {"inlet": -a, "outlet": a}.get(
                place, -r if path.stem == "solid_interface" else r)
            fields = exact(region, x, float(row["time"]))
            stress = (fields["stress_rr"] * np.eye(3) + fields["stress_ra"] * np.outer(r, a)
                      + fields["stress_ar"] * np.outer(a, r))
            np.testing.assert_allclose(vector(row, "normal_"), normal, atol=1e-15)
            np.testing.assert_allclose(vector(row, "traction_"), stress @ normal, atol=1e-13)
            assert float(row["velocity_z"]) == pytest.approx(fields["velocity"], abs=1e-14)
    first = read_csv("output/initial/solid.csv")
    assert ",".join(first[0]) == ("node_id,x,y,z,velocity_x,velocity_y,velocity_z,displacement_x,"
                                  "displacement_y,displacement_z,pressure")
    assert [float(row["pressure"]) for row in first] == list(
        grids.array(grids.read("output/solid/solid_0000.vtu"), "pressure"))


def test_the_current_frame_takes_deformed_positions():
    run(*EVAL, "--fields", "all")
    for region in ("fluid", "solid"):
        grid = grids.read(f"output/{region}/{region}_0001.vtu")
        grids.set_points(grid, grids.points(grid) + grids.array(grid, "displacement"))
        run("eval", TUBE, grids.write(grid, "moved.vtu"), *sets(time__steps=3), "-o", "moved",
            "--frame", "current", "--fields", "stress")
        moved = grids.read(f"moved/{region}/{region}_0001.vtu")
        for name in ("pressure", "stress", "velocity"):
            np.testing.assert_allclose(grids.array(moved, name), grids.array(grid, name),
                                       atol=1e-14)
        assert len(read_csv(f"moved/traction/{region}_inlet.csv")) == len(
            read_csv(f"output/traction/{region}_inlet.csv"))


def test_the_resolved_case_gives_the_same_output_in_any_locale():
    run(*EVAL, *sets(fluid__viscosity=0.1 + 0.2))
    run("eval", "output/case.json", "mesh.msh", "-o", "again", "--threads", "1",
        env={**os.environ, "LC_ALL": "de_DE.UTF-8"})
    assert files_in("again") == files_in("output")
    before = files_in("output")
    run("eval", "output/case.json", "mesh.msh")
    assert files_in("output") == before


def test_every_case_file_agrees_with_the_schema():
    schema = json.loads((ROOT / "cases" / "schema" / "case.schema.json").read_text())
    run(*EVAL)
    for path in [*ROOT.glob("cases/*.json"), *DATA.glob("cases/*"), Path("output/case.json")]:
        jsonschema.validate(json.loads(path.read_text()), schema)
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate({**json.loads(TUBE.read_text()), "fluids": {}}, schema)


def test_a_second_run_leaves_no_stale_steps_and_spares_other_files():
    run("eval", TUBE, "mesh.msh")
    Path("output/fluid/fluid_9999.vtu").write_text("mine")
    run(*EVAL)
    assert sorted(os.listdir("output/fluid")) == [f"fluid_{k:04}.vtu" for k in (0, 1, 2, 3, 9999)]
    Path("output/initial/fluid.csv").write_text("edited")
    assert "initial/fluid.csv is in the way" in refusal(*EVAL)
    assert "is an input" in refusal("eval", TUBE, "output/fluid/fluid_0000.vtu")
    Path("case.json").write_bytes(TUBE.read_bytes())
    assert "is an input" in refusal("eval", "case.json", "mesh.msh", "-o", ".")


def test_one_command_leaves_the_output_of_another():
    run(*EVAL)
    before = files_in("output")
    run("export", "harmonics", TUBE, "mesh.msh", "-o", "output")
    del before[".fsi-analytic-files"]
    assert files_in("output").items() > before.items()
    assert "the output of eval" in refusal("solve", CHANNEL, "-o", "output")


def test_a_full_disk_leaves_no_partial_file():
    run(*EVAL, "-o", "whole")
    result = run(*EVAL, status=3,
                 preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (9000, 9000)))
    assert result.stderr.count("\n") == 1 and "File too large" in result.stderr
    whole = files_in("whole")
    assert not Path("output/solution.pvd").exists()
    for name, content in files_in("output").items():
        assert name.startswith(".fsi-analytic") or content == whole[name]


def test_output_that_cannot_fit_is_refused_at_once():
    run("mesh", TUBE, "-o", "large.vtu", "--size", "0.025")  # 10 TB over all steps
    result = run("eval", TUBE, "large.vtu", *sets(time__steps=99999), "--only", "vtu",
                 "--encoding", "raw", "--fields", "all", status=3)
    assert "not enough disk space" in result.stderr and not Path("output").exists()


def test_a_killed_run_resumes_to_the_same_files():
    long = ["eval", TUBE, "mesh.msh", *sets(time__steps=2000)]
    run(*long, "-o", "whole")
    process = subprocess.Popen([PROGRAM, *long])
    while not Path("output/solid/solid_0020.vtu").exists():
        time.sleep(0.001)
    process.kill()
    assert process.wait() < 0 and not Path("output/solution.pvd").exists()
    whole = files_in("whole")
    for name, content in files_in("output").items():
        assert ".fsi-analytic" in name or content == whole[name]
    kept = Path("output/solid/solid_0020.vtu").stat().st_ino
    assert "cannot resume" in refusal(*long, "--resume", *sets(fluid__density=3))
    assert "kept" in run(*long, "--resume").stdout
    assert files_in("output") == whole
    assert Path("output/solid/solid_0020.vtu").stat().st_ino == kept


def test_only_writes_one_kind_of_file():
    for kind, names in [("traction", {"traction"}), ("initial", {"initial"}),
                        ("vtu", {"fluid", "solid", "solution.pvd"})]:
        run(*EVAL, "--only", kind, "-o", kind)
        assert set(os.listdir(kind)) == names | {"case.json", ".fsi-analytic-files"}


def test_progress_shows_on_a_terminal_only():
    assert run(*EVAL).stderr == ""
    ours, theirs = pty.openpty()
    subprocess.run([PROGRAM, *EVAL], stderr=theirs, check=True)
    assert b"Writing [" in os.read(ours, 4096)


def test_a_batch_keeps_the_good_cases():
    Path("=other.json").write_bytes(case("tube-heavy-wall").read_bytes())
    result = run("eval", TUBE, "=other.json", "mesh.msh", *sets(time__steps=3),
                 "--sweep", "fluid.viscosity=0.01,-1,0.02", status=2)
    rows = read_csv("output/index.csv")
    assert [row["status"] for row in rows] == ["done", "failed", "done"] * 2
    assert rows[3]["case"] == "'=other.json" and "fluid.viscosity is -1" in rows[1]["message"]
    assert result.stderr.count("error: ") == 2
    run(*EVAL, *sets(fluid__viscosity=0.02), "-o", "single")
    assert files_in(f"output/{rows[2]['folder']}") == files_in("single")


def test_bad_cases_are_refused_before_any_output():
    assert "fluid.viscosity is -1" in refusal(*EVAL, *sets(fluid__viscosity=-1))
    assert "1000000" in refusal(*EVAL, *sets(time__steps=10**12))
    assert '"--fields"' in refusal(*EVAL, "--field", "stress")
    assert '"stress"' in refusal(*EVAL, "--fields", "stres")
    assert "no mesh" in refusal("eval", TUBE, CHANNEL)


@pytest.mark.parametrize("content", [
    "\ufeffX;Y;Z\r\n0,25;0;0,5\r\n0,8;0;1\r\n".encode(),
    '"z"\t"x"\t"y"\n0.5\t0.25\t0\n\n1\t0.8\t0'.encode("utf-16"),
    b"# my points\n0.25 0 0.5\n  8e-1   0   1  \n",
    b"Points:0,Points:1,Points:2,note\n0.25,0,0.5,caf\xe9\n0.8,0,1,\"a,b\"\n"])
def test_points_as_people_save_them(content):
    Path("clean.csv").write_text("x,y,z\n0.25,0,0.5\n0.8,0,1\n")
    Path("saved.csv").write_bytes(content)
    rows = sample(TUBE, "saved.csv")
    assert rows == sample(TUBE, "clean.csv") and len(rows) == 2 * 33


def test_sample_gives_both_sides_of_the_interface_and_refuses_strays():
    Path("points.csv").write_text("x,y,z,nx,ny,nz\n0,0.7,0.5,0,1,0\n")
    fluid, solid = sample(TUBE, "points.csv", "--time", "0.3")
    assert (fluid["region"], solid["region"]) == ("fluid", "solid")
    assert float(solid["pressure"]) == pytest.approx(exact("solid", [0, 0.7, 0.5], 0.3)["pressure"])
    np.testing.assert_allclose(vector(fluid, "traction_"), vector(solid, "traction_"), atol=1e-15)
    for text, cause in [("x,y,z\n0,0,0\n700,0,0", "outside"), ("x,y\n0,0", "no z"),
                        ("x,y,z\n0,0,nan", "line 2"), ("x,y,z,region\n0,0,0,solid", "not in")]:
        Path("points.csv").write_text(text)
        assert cause in refusal("sample", TUBE, "points.csv")


def test_a_list_of_points_serves_as_a_mesh():
    Path("points.csv").write_text("id,x,y,z\n7,0,0,0\n9,0.7,0,0.5\n4,1,0,0.5\n")
    run("eval", TUBE, "points.csv")
    assert [row["node_id"] for row in read_csv("output/initial/solid.csv")] == ["9", "4"]
    assert sorted(os.listdir("output/traction")) == [
        "fluid_inlet.csv", "fluid_interface.csv", "solid_interface.csv", "solid_wall.csv"]
