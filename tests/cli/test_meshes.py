"""Meshes as they really arrive give the same regions and boundaries as a clean one."""

import json
import random
import re
import subprocess
from pathlib import Path

import meshio
import numpy as np
import pytest
import vtk

import grids
import results
from program import CHANNEL, DATA, PROGRAM, TUBE, read_csv, refusal, report, run, sets

SMALL = ["--divisions", "3,2,2,4"]
ONE_STEP = sets(time={"values": [0.3]})


def found(*arguments, case=TUBE, digits=9):
    """Where eval puts the nodes of each region and boundary."""
    run("eval", case, *arguments, "-o", "out", *ONE_STEP)
    return {path.stem: {tuple(round(float(row[k]), digits) for k in "xyz")
                        for row in read_csv(path)}
            for path in Path("out").glob("*/*.csv")}


def counts(places):
    return {name: len(nodes) for name, nodes in places.items()}


@pytest.fixture
def tube():
    return grids.generate(TUBE, *SMALL)


@pytest.fixture
def clean(tube):
    return found("mesh.vtu")


@pytest.fixture
def timed_tube(tube):
    time = vtk.vtkDoubleArray()
    time.SetName("TimeValue")
    time.InsertNextValue(0.3)
    time.GetRange()  # This makes VTK write METADATA.
    tube.GetFieldData().AddArray(time)
    return tube


def in_solid(grid):
    return np.hypot(*grids.centres(grid).T[:2]) > 0.7


def test_each_boundary_has_exactly_the_nodes_that_lie_on_it(clean):
    for region in ("fluid", "solid"):
        nodes = clean[region]
        assert clean[f"{region}_inlet"] == {p for p in nodes if p[2] == 0}
        assert clean[f"{region}_outlet"] == {p for p in nodes if p[2] == 1}
        assert clean[f"{region}_interface"] == clean["fluid"] & clean["solid"]
    assert clean["solid_wall"] == {p for p in clean["solid"] if np.hypot(*p[:2]) > 0.99}
    assert len(clean["solid_wall"]) == len(clean["fluid_interface"]) == 16 * 4


@pytest.mark.parametrize("settings", [
    "SetDataModeToAscii", "SetDataModeToBinary", "SetDataModeToBinary SetCompressorTypeToNone",
    "SetDataModeToAppended", "EncodeAppendedDataOff SetCompressorTypeToLZ4",
    "SetCompressorTypeToLZMA SetHeaderTypeToUInt64", "SetByteOrderToBigEndian"])
def test_vtu_encodings(tube, clean, settings):
    assert found(grids.write(tube, "saved.vtu", None, *settings.split())) == clean


def test_legacy_partitioned_and_multiblock_files(tube, clean):
    grids.write(tube, "old.vtk", vtk.vtkUnstructuredGridWriter(), "SetFileTypeToBinary")
    assert found("old.vtk") == clean
    near = grids.centres(tube)[:, 2] < 0.4
    for number, keep in enumerate([near, ~near]):
        grids.write(grids.select(tube, keep), f"piece{number}.vtu")
    Path("all.pvtu").write_text(
        '<VTKFile type="PUnstructuredGrid"><PUnstructuredGrid><Piece Source="piece0.vtu"/>'
        '<Piece Source="piece1.vtu"/></PUnstructuredGrid></VTKFile>')
    assert found("all.pvtu") == clean
    blocks = vtk.vtkMultiBlockDataSet()
    for number, keep in enumerate([in_solid(tube), ~in_solid(tube)]):
        blocks.SetBlock(number, grids.select(tube, keep))
    assert found(grids.write(blocks, "all.vtm", vtk.vtkXMLMultiBlockDataWriter())) == clean
    Path("piece1.vtu").unlink()
    assert "piece1.vtu" in refusal("eval", TUBE, "all.pvtu")


def test_a_flat_vtp_and_a_slab_serve_the_channel():
    flat = grids.generate(CHANNEL, "--part", "half")
    expected = found("mesh.vtu", case=CHANNEL)
    surface = grids.apply(vtk.vtkGeometryFilter(), flat)
    assert found(grids.write(surface, "flat.vtp", vtk.vtkXMLPolyDataWriter()),
                 case=CHANNEL) == expected
    count = flat.GetNumberOfPoints()
    slab = grids.build([*grids.points(flat), *(grids.points(flat) + [0, 0, 0.1])],
                       [(vtk.VTK_HEXAHEDRON, [*quad, *(quad + count)])
                        for quad in grids.cells(flat)])
    doubled = {name: 2 * nodes for name, nodes in counts(expected).items()}
    assert counts(found(grids.write(slab, "slab.vtu"), case=CHANNEL)) == doubled


def test_polyhedra_repeated_points_and_two_files(tube, clean):
    assert found(grids.write(grids.as_polyhedra(tube), "polyhedra.vtu")) == clean
    assert grids.read("out/fluid/fluid_0000.vtu").GetCell(0).GetNumberOfFaces() == 6
    assert found(grids.write(grids.exploded(tube), "repeated.vtu")) == clean
    grids.write(grids.select(tube, in_solid(tube)), "a.vtu")
    grids.write(grids.select(tube, ~in_solid(tube)), "b.vtu")
    assert found("a.vtu", "b.vtu") == clean
    assert "same part of the solid" in refusal("eval", TUBE, "a.vtu", "mesh.vtu")


def test_inverted_tetrahedra_with_stray_cells_and_unused_nodes():
    grid = grids.generate(TUBE, *SMALL, "--cells", "tet")
    expected = found("mesh.vtu")
    cells = [(vtk.VTK_TETRA, nodes[[1, 0, 2, 3]]) for nodes in grids.cells(grid)]
    stray = [(vtk.VTK_VERTEX, [0]), (vtk.VTK_LINE, [0, 1]), (vtk.VTK_TRIANGLE, [0, 1, 2])]
    odd = grids.build([*grids.points(grid), [50, 50, 50]], stray + cells)
    assert found(grids.write(odd, "odd.vtu")) == expected


def test_float32_and_scattered_interface_nodes(tube, clean):
    scatter = np.random.default_rng(1).uniform(1.9971 / 2, 2.0012 / 2, tube.GetNumberOfPoints())
    grids.points(tube)[:, :2] *= scatter[:, None]
    grids.set_points(tube, grids.points(tube).astype(np.float32))
    assert counts(found(grids.write(tube, "rough.vtu"))) == counts(clean)


def test_a_thin_faceted_wall_with_straight_quadratic_cells():
    thin = sets(geometry__outer=0.703)
    grid = grids.generate(TUBE, "--divisions", "2,1,1,2", *thin)
    assert np.hypot(*grids.centres(grid).T[:2]).max() < 0.7
    straight = grids.apply(vtk.vtkLinearToQuadraticCellsFilter(), grid)
    places = counts(found(grids.write(straight, "thin.vtu"), *thin))
    assert grids.read("out/solid/solid_0000.vtu").GetNumberOfCells() == 2 * 8
    assert places["solid_wall"] == places["fluid_interface"] == 16 * 3 + 8 * 2


@pytest.mark.parametrize("name", ["ModelRegionID", "Domain_ID", "attribute"])
def test_regions_from_a_cell_array(tube, clean, name):
    grids.add_array(tube.GetCellData(), name, np.where(in_solid(tube), 3, 7))
    grids.write(tube, "tagged.vtu")
    assert name in run("eval", TUBE, "tagged.vtu", *ONE_STEP).stdout
    assert found("tagged.vtu") == found("tagged.vtu", "--region-array", name, "--solid=3") == clean
    assert "geometry.inner" in refusal("eval", TUBE, "tagged.vtu", "--region-array", name,
                                       "--fluid", "3")
    # A grid line lies there, so only the tags can show that the case is wrong.
    assert "geometry.inner" in refusal("eval", TUBE, "tagged.vtu", *sets(geometry__inner=0.85))
    assert name in refusal("eval", TUBE, "tagged.vtu", "--region-array", "nothing")


def test_a_boundary_can_be_named():
    mesh = DATA / "gmsh-formats" / "channel_41.msh"
    assert found(mesh, "--boundary", "fluid_inlet=inflow", case=CHANNEL) == found(
        mesh, case=CHANNEL)
    assert "do not look the way" in refusal("eval", CHANNEL, mesh, "--boundary",
                                            "fluid_outlet=inflow")
    assert "inflow" in refusal("eval", CHANNEL, mesh, "--boundary", "fluid_inlet=entry")


@pytest.mark.parametrize("path", sorted((DATA / "gmsh-formats").iterdir()), ids=lambda p: p.name)
def test_gmsh_versions(path):
    assert counts(found(path, case=CHANNEL)) == {
        "fluid": 9, "solid": 9, "fluid_inlet": 3, "fluid_outlet": 3, "fluid_interface": 3,
        "solid_inlet": 3, "solid_outlet": 3, "solid_interface": 3, "solid_wall": 3}
    assert grids.read("out/fluid/fluid_0000.vtu").GetNumberOfCells() == 8


@pytest.mark.parametrize("order", [3, 4])
@pytest.mark.parametrize("dimension", [2, 3])
@pytest.mark.parametrize("recombine", [0, 1])
def test_gmsh_lagrange_cells_get_the_node_order_of_vtk(order, dimension, recombine):
    Path("box.geo").write_text(f"""Point(1) = {{0, 0, 0}};
        Extrude {{1, 0, 0}} {{ Point{{1}}; Layers{{1}}; }}
        Extrude {{0, 1, 0}} {{ Line{{1}}; Layers{{1}}; Recombine {recombine}; }}
        If ({dimension} == 3)
          Extrude {{0, 0, 1}} {{ Surface{{5}}; Layers{{1}}; Recombine {recombine}; }}
        EndIf
        """)
    subprocess.run(f"gmsh box.geo -{dimension} -order {order} -v 1".split(), check=True)
    run("eval", CHANNEL, "box.msh", "--set=time.steps=1")
    grid = grids.read("output/fluid/fluid_0000.vtu")
    for nodes in grids.cells(grid):
        # The cells are straight, so their nodes are an affine image of VTK's reference nodes.
        reference = np.c_[results.reference_nodes(grid.GetCellType(0), len(nodes)),
                          np.ones(len(nodes))]
        points = grids.points(grid)[nodes]
        assert reference @ np.linalg.lstsq(reference, points, rcond=None)[0] == pytest.approx(
            points, abs=1e-9)
        assert len(nodes) >= 10


@pytest.mark.parametrize("change, fix", [
    (lambda p: 1000 * p, "--scale 0.001"), (lambda p: p / 1000, "--scale 1000"),
    (lambda p: p[:, [2, 0, 1]], "--set geometry.axis=x"),
    (lambda p: p + [0, 0, -0.5], "--set geometry.origin=[0,0,-0.5]")])
def test_a_misfit_is_refused_with_a_fix_that_works(tube, clean, change, fix):
    grids.set_points(tube, change(grids.points(tube)))
    message = refusal("eval", TUBE, grids.write(tube, "other.vtu"))
    assert "other.vtu" in message and "length 1, inner 0.7" in message and message.endswith(fix)
    assert counts(found("other.vtu", *fix.split())) == counts(clean)


def test_a_cell_that_spans_the_channel_is_fluid_alone():
    points = [[0, -1, 0], [1, -1, 0], [1, 1, 0], [0, 1, 0], [1, 1.2, 0], [0, 1.2, 0]]
    grids.write(grids.build(points, [(vtk.VTK_QUAD, [0, 1, 2, 3]), (vtk.VTK_QUAD, [3, 2, 4, 5])]),
                "one.vtu")
    places = found("one.vtu", case=CHANNEL)
    assert places["solid"] == set(map(tuple, points[2:]))
    assert places["solid_interface"] == {(0, 1, 0), (1, 1, 0)}


def test_a_surface_on_the_interface_serves_both_regions():
    points = [(0.7, 0, 0), (0.672, 0.196, 0), (0.672, 0.196, 1), (0.7, 0, 1)]
    places = found(grids.write(grids.build(points, [(vtk.VTK_QUAD, range(4))]), "face.vtu"))
    assert places["fluid_interface"] == places["solid_interface"] == set(points)


def test_a_slightly_wrong_radius_is_reported(tube):
    warning = run("eval", TUBE, "mesh.vtu", *sets(geometry__inner=0.705)).stderr
    assert "0.7 to 0.7 from the axis, but the case puts it at 0.705" in warning
    assert "must end at the interface" in refusal("eval", TUBE, "mesh.vtu",
                                                  *sets(geometry__inner=0.77))


def test_bad_files_are_refused_with_their_cause(tube):
    text = Path(grids.write(tube, "text.vtu", None, "SetDataModeToAscii")).read_text()
    gmsh = (DATA / "gmsh-formats" / "channel_22.msh").read_text()
    nodes = f'NumberOfPoints="{tube.GetNumberOfPoints()}"'
    grids.points(tube)[5, 1] = np.nan
    grids.write(tube, "nan.vtu")
    grids.write(grids.build(np.eye(3), [(vtk.VTK_TRIANGLE, [0, 1, 7])]), "range.vtu")
    for name, content, cause in [
            ("nan.vtu", None, "not finite"), ("range.vtu", None, "out of range"),
            ("missing.vtu", None, "No such file"), ("empty.vtu", "", "empty"),
            ("cut.vtu", text[:len(text) // 2], "truncated"),
            ("huge.vtu", text.replace(nodes, 'NumberOfPoints="2000000000"'), "claims"),
            ("cut.msh", gmsh[:300], "truncated"),
            ("huge.msh", gmsh.replace("$Nodes\n15", "$Nodes\n1500000000"), "1500000000"),
            ("fluent.msh", '(0 "Fluent")\n(2 3)\n', "convert"),
            ("mesh.stl", "solid part\n", "not a format")]:
        if content is not None:
            Path(name).write_text(content)
        message = refusal("eval", TUBE, name)
        assert name in message and cause in message


@pytest.mark.parametrize("name, settings", [
    ("a.vtu", "SetDataModeToAscii"), ("a.vtu", "SetDataModeToBinary"),
    ("a.vtu", "EncodeAppendedDataOff SetCompressorTypeToNone"),
    ("a.vtk", "SetFileTypeToASCII"), ("a.vtk", "SetFileTypeToBinary")])
def test_a_truncated_vtk_file_never_gives_a_partial_mesh(tube, clean, name, settings):
    writer = vtk.vtkUnstructuredGridWriter() if name.endswith("k") else None
    whole = Path(grids.write(tube, name, writer, settings.split()[0],
                             *settings.split()[1:])).read_bytes()
    rng = random.Random(1)
    for length in [rng.randrange(len(whole)) for _ in range(25)] + [len(whole) - 60]:
        Path(name).write_bytes(whole[:length])
        result = subprocess.run([PROGRAM, "eval", TUBE, name, "-o", "cut", *ONE_STEP],
                                capture_output=True, text=True)
        if result.returncode == 0:  # Only closing tags were lost.
            assert found(name) == clean, length
        else:
            assert result.returncode == 2 and result.stderr.count("\n") == 1, result.stderr


@pytest.mark.parametrize("mode", ["SetFileTypeToASCII", "SetFileTypeToBinary"])
def test_a_legacy_file_that_ends_in_its_field_data_is_refused(timed_tube, mode):
    writer = vtk.vtkUnstructuredGridWriter()
    whole = Path(grids.write(timed_tube, "a.vtk", writer, mode)).read_bytes()
    assert whole.index(b"FIELD") < whole.index(b"INFORMATION") < whole.index(b"POINTS")
    for length in range(whole.index(b"FIELD"), whole.index(b"POINTS")):
        Path("a.vtk").write_bytes(whole[:length])
        assert "a.vtk" in refusal("error", TUBE, "a.vtk", "--time", 0.3)


@pytest.mark.parametrize("old, new", [
    ("FieldData 1", "FieldData 999999999"), ("TimeValue 1 1", "TimeValue 1 999999999"),
    ("TimeValue 1 1", "TimeValue 999999999 1"), ("INFORMATION 0", "INFORMATION 999999999"),
    ("INFORMATION 0", "INFORMATION 1\nNAME L2_NORM_RANGE LOCATION vtkDataArray\nDATA 999999999 1")])
def test_field_data_that_a_legacy_file_cannot_hold_is_refused(timed_tube, old, new):
    path = Path(grids.write(timed_tube, "a.vtk", vtk.vtkUnstructuredGridWriter()))
    path.write_text(path.read_text().replace(old, new, 1))
    assert "= 999999999, more than a file" in refusal("error", TUBE, path, "--time", 0.3)


def test_values_may_stand_on_the_line_of_a_legacy_heading(tube, clean):
    path = Path(grids.write(tube, "a.vtk", vtk.vtkUnstructuredGridWriter()))
    text = re.sub(r"(POINTS .*)\n", r"\1 ", path.read_text())
    count = tube.GetNumberOfPoints()
    path.write_text(f"{text}POINT_DATA {count}\nSCALARS depth double\nLOOKUP_TABLE default"
                    + " -1e9" * count + "\n")
    assert found(path) == clean


def test_a_time_of_an_unknown_type_is_refused(timed_tube):
    path = Path(grids.write(timed_tube, "a.vtu"))
    path.write_text(path.read_text().replace('"Float64" Name="TimeV', '"Real" Name="TimeV'))
    assert 'Unknown data type "Real"' in refusal("error", TUBE, path, "--time", 0.3)


@pytest.mark.parametrize("word, value", [(0, 2**32 - 1), (0, 0), (1, 0), (2, 2**32 - 1),
                                         (3, 2**32 - 1)])
@pytest.mark.parametrize("array", [0, 1])
@pytest.mark.parametrize("byte_order", ["Little", "Big"])
def test_an_impossible_compression_header_is_refused(timed_tube, byte_order, array, word, value):
    """Its words are the number of blocks, their size, that of the last, and their packed sizes."""
    path = Path(grids.write(timed_tube, "a.vtu", None, "EncodeAppendedDataOff",
                            f"SetByteOrderTo{byte_order}Endian"))
    data = bytearray(path.read_bytes())
    start = data.index(b"_", data.index(b"<Appended")) + 1
    at = start + int(re.findall(rb'offset="(\d+)"', data)[array]) + 4 * word
    data[at:at + 4] = value.to_bytes(4, "little")
    path.write_bytes(data)
    assert "header of a compressed array" in refusal("error", TUBE, path, "--time", 0.3)


@pytest.mark.parametrize("byte_order", ["SetByteOrderToLittleEndian", "SetByteOrderToBigEndian"])
@pytest.mark.parametrize("mode", ["SetDataModeToBinary", "EncodeAppendedDataOn",
                                  "EncodeAppendedDataOff"])
def test_an_array_that_ends_early_is_refused(tube, mode, byte_order):
    """VTK's readers make up the missing values, from memory or from what follows in the file."""
    whole = Path(grids.write(tube, "a.vtu", None, mode, byte_order,
                             "SetCompressorTypeToNone")).read_bytes()
    if mode == "SetDataModeToBinary":
        ends = [digits.end() for digits in re.finditer(rb"[A-Za-z0-9+/=]{100,}", whole)]
        damaged = [whole[:end - 16] + whole[end:] for end in ends]
    else:
        start, end = whole.index(b"_", whole.index(b"<Appended")) + 1, whole.rindex(b"\n  </App")
        damaged = [whole[:end - 16], whole[:end - 16] + whole[end:]]
        # The points lose their end, and the offsets allow for that.
        cut = start + int(re.findall(rb'offset="(\d+)"', whole)[1])
        head = re.sub(rb'offset="([1-9]\d*)"', lambda old: b'offset="%d"' % (int(old[1]) - 16),
                      whole[:start])
        damaged.append(head + whole[start:cut - 16] + whole[cut:])
    assert len(damaged) >= 3
    for content in damaged:
        Path("a.vtu").write_bytes(content)
        assert "an array ends before" in refusal("eval", TUBE, "a.vtu", "-o", "out", *ONE_STEP)


@pytest.mark.parametrize("case, options", [
    (CHANNEL, "--cells tri --order 2 --part half"), (CHANNEL, "--cells quad --order 1"),
    (TUBE, "--cells hex --order 2 --part half"), (TUBE, "--cells tet --order 2 --part quarter"),
    (TUBE, "--cells tet --size 0.4"), (TUBE, "--level coarse")])
def test_generated_meshes_agree_in_gmsh_meshio_and_vtk(case, options):
    run("mesh", case, "-o", "ours.msh", *options.split())
    run("mesh", case, "-o", "ours.vtu", *options.split())
    subprocess.run("gmsh ours.msh -save -format msh22 -bin -o theirs.msh -v 1".split(), check=True)
    places = found("ours.vtu", case=case)
    assert found("ours.msh", case=case) == found("theirs.msh", case=case) == places
    mesh = meshio.read("ours.msh")
    for name in ("fluid_inlet", "solid_outlet", "solid_wall"):
        nodes = np.concatenate([block.data[members].ravel() for block, members
                                in zip(mesh.cells, mesh.cell_sets[name])]).astype(int)
        assert {tuple(np.round(p, 9)) for p in mesh.points[nodes]} == places[name]
    if case == TUBE:
        geometry = json.loads(case.read_text())["geometry"]
        for name, radius in [("fluid_interface", "inner"), ("solid_wall", "outer")]:
            for row in read_csv(f"out/traction/{name}.csv"):
                assert np.hypot(float(row["x"]), float(row["y"])) == pytest.approx(
                    geometry[radius], rel=5e-16)


@pytest.mark.parametrize("extension", ["msh", "inp", "xdmf", "e"])
@pytest.mark.parametrize("path, options", [
    (CHANNEL, ["--cells=quad8", "--divisions=2,2,1"]),
    (TUBE, ["--cells=hex20", "--divisions=2,2,1,2"]),
    (TUBE, ["--part=axisymmetric", "--cells=quad8", "--divisions=2,2,1", "--set=geometry.axis=y"])])
def test_cells_without_face_nodes_are_the_same_in_each_format(path, options, extension):
    placed = [option for option in options if option.startswith("--set")]
    found = []
    for name in ("vtu", extension):
        run("mesh", path, "-o", f"mesh.{name}", *options)
        run("eval", path, f"mesh.{name}", "-o", name, "--set=time.steps=1", *placed)
        found.append(report("error", path, name, *placed)["errors"]["fluid.velocity"]["l2"])
    assert found[0] == pytest.approx(found[1], rel=1e-7)
