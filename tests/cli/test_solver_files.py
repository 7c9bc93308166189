"""Results as real solvers write them, each against the same values in a plain file."""

import shutil
from pathlib import Path

import meshio
import numpy as np
import pytest
import vtk

import grids
import results
from program import CHANNEL, TUBE, case, refusal, report, run, sets

CASE = case("channel-neo-hookean-transient-fluid-transient-solid")
AT = ["--time", 0.25]


def with_velocity(grid, time=0.25, of=CHANNEL):
    grids.add_array(grid.GetPointData(), "velocity",
                    results.exact(of, "fluid", grids.points(grid), time)["velocity"])
    return grid


def fluid(*options):
    return grids.generate(CHANNEL, "--region=fluid", "--part=half", "--divisions=2,12,1", *options)


def l2(*arguments, quantity="fluid.velocity", of=CHANNEL):
    return report("error", of, *arguments)["errors"][quantity]["l2"]


@pytest.fixture
def plain():
    return pytest.approx(l2(grids.write(with_velocity(fluid()), "plain.vtu"), *AT), rel=1e-12)


@pytest.mark.parametrize("names, sign, choice", [
    ("vel_x vel_y", 1, None), ("u v", 1, None), ("Ux Uy Uz", 1, None), ("v1 v2", 1, None),
    ("x-velocity y-velocity", 1, None), ("velocity[0] velocity[1]", 1, None),
    ("a b", 1, "a,b"), ("a", 1, "a,0"), ("a b", -1, "-a,-b"), ("q_x q_y", -1, "-q_")])
def test_scalar_components_are_joined(plain, names, sign, choice):
    grid = fluid()
    for name, values in zip(names.split(), grids.array(grids.read("plain.vtu"), "velocity").T):
        grids.add_array(grid.GetPointData(), name, sign * values)
    options = [f"--field=fluid.velocity={choice}"] if choice else []
    assert l2(grids.write(grid, "split.vtu"), *AT, *options) == plain


def test_the_advice_on_a_flipped_sign_works(plain):
    grid = grids.read("plain.vtu")
    grids.array(grid, "velocity")[:] *= -1
    hint, = report("error", CHANNEL, grids.write(grid, "flipped.vtu"), *AT)["hints"]
    assert l2("flipped.vtu", *AT, *hint.split("(")[1].split()[:2]) == plain


def test_nodal_measures_the_interpolant_of_the_nodal_error(plain):
    grid = grids.read("plain.vtu")
    grids.array(grid, "velocity")[:, 1] += grids.points(grid)[:, 0]  # On the unit square
    errors = report("error", CHANNEL, grids.write(grid, "off.vtu"), *AT, "--nodal")["errors"]
    assert [errors["fluid.velocity"][norm] for norm in ("l2", "h1", "max")] == pytest.approx(
        [3**-0.5, 1, 1])


def test_displacement_is_measured_on_a_surface():
    nodes = np.array([[0, 1, 0], [0.5, 1, 0], [1, 1, 0]])
    grid = grids.build(nodes, [(vtk.VTK_LINE, [0, 1]), (vtk.VTK_LINE, [1, 2])])
    grids.add_array(grid.GetPointData(), "Displacement",
                    results.exact(CASE, "solid", nodes, 0.25)["displacement"] + [0, 0.125, 0])
    assert l2(grids.write(grid, "surface.vtu"), *AT, quantity="interface.displacement",
              of=CASE) == pytest.approx(0.125)


def test_the_fluids_displacement_of_svmultiphysics_does_not_move_the_mesh():
    grid = fluid()
    exact = results.exact(CASE, "fluid", grids.points(grid), 0.25)
    for name, values in [("Velocity", exact["velocity"]), ("Pressure", exact["pressure"]),
                         ("Displacement", exact["velocity"])]:
        grids.add_array(grid.GetPointData(), name, values)
    assert l2(grids.write(grid, "other.vtu"), *AT, quantity="fluid.pressure", of=CASE) > 1e-4
    grids.add_array(grid.GetCellData(), "Domain_ID", np.ones(24, dtype=np.int32))
    assert l2(grids.write(grid, "sv.vtu"), *AT, quantity="fluid.pressure", of=CASE) < 1e-15


@pytest.mark.parametrize("cell_type, count, reorder", [
    (vtk.VTK_TRIQUADRATIC_HEXAHEDRON, 27, lambda nodes: nodes[:26]),
    (vtk.VTK_QUADRATIC_TETRA, 10, lambda nodes: nodes[[*range(8), 9, 8]]),
    (vtk.VTK_LAGRANGE_HEXAHEDRON, 64, lambda nodes: nodes[np.r_[:28, 30:32, 28:30, 32:64]])])
def test_nodes_in_another_order_or_without_the_centre(cell_type, count, reorder):
    shape = "tetrahedron" if count == 10 else "hexahedron"
    grid = results.channel_of(shape, cell_type, count, 3)
    other = grids.build(grids.points(grid), [(cell_type, reorder(n)) for n in grids.cells(grid)])
    if count == 27:
        grid = grids.build(grids.points(grid), [(25, nodes[:20]) for nodes in grids.cells(grid)])
    assert l2(grids.write(with_velocity(other), "other.vtu"), *AT) == pytest.approx(
        l2(grids.write(with_velocity(grid), "right.vtu"), *AT), rel=1e-12)


def test_the_pieces_of_a_polyhedron_are_one_cell():
    whole = grids.generate(TUBE, "--region=fluid", "--divisions=2,3,1,4")
    nodes = np.vstack([grids.points(whole), grids.centres(whole)])
    cones, owners = [], []
    for number, cell in enumerate(grids.cells(whole)):
        apex = whole.GetNumberOfPoints() + number
        for a, b, c, d in cell[np.array(results.PYRAMID_BASES)]:
            cones += [(vtk.VTK_TETRA, [a, b, c, apex]), (vtk.VTK_TETRA, [a, c, d, apex])]
        owners += [number] * 12
    pieces, whole = grids.build(nodes, cones), grids.as_polyhedra(whole)
    values = results.exact(TUBE, "fluid", nodes[-len(owners) // 12:], 0.25)["velocity"]
    grids.add_array(whole.GetCellData(), "U", values)
    grids.add_array(pieces.GetCellData(), "U", values[owners])
    assert l2(grids.write(pieces, "pieces.vtu"), *AT, of=TUBE) == pytest.approx(
        l2(grids.write(whole, "whole.vtu"), *AT, of=TUBE), rel=1e-9)


def test_polyhedra_as_vtk_94_stores_them():
    def array(name, values, kind="Int64", width=1):
        return (f'<DataArray type="{kind}" Name="{name}" NumberOfComponents="{width}" '
                f'format="ascii">{" ".join(map(str, np.ravel(values)))}</DataArray>')

    cells = {"connectivity": range(8), "offsets": [8], "face_connectivity": results.PYRAMID_BASES,
             "face_offsets": range(4, 25, 4), "polyhedron_to_faces": range(6),
             "polyhedron_offsets": [6]}
    text = ('<VTKFile type="UnstructuredGrid" version="2.3"><UnstructuredGrid>'
            '<Piece NumberOfPoints="8" NumberOfCells="1"><Points>'
            + array("Points", results.CUBE[:8] * [1, 1, 0.5], "Float64", 3) + "</Points><Cells>"
            + array("types", [42], "UInt8") + "".join(array(*entry) for entry in cells.items())
            + "</Cells></Piece></UnstructuredGrid></VTKFile>")
    Path("new.vtu").write_text(text)
    assert report("info", CHANNEL, "new.vtu")["mesh"]["regions"]["fluid"]["volume"] == (
        pytest.approx(0.5))
    Path("new.vtu").write_text(text.replace(">4 8 12 ", ">4 80 12 "))
    assert "damaged" in refusal("info", CHANNEL, "new.vtu")


@pytest.mark.parametrize("mode", ["Ascii", "Binary", "Appended"])
def test_an_array_with_too_many_numbers_is_refused(plain, mode):
    path = Path(grids.write(grids.read("plain.vtu"), "long.vtu", None, f"SetDataModeTo{mode}"))
    path.write_bytes(path.read_bytes().replace(b'"velocity" NumberOfComponents="3"',
                                               b'"velocity" NumberOfComponents="2"'))
    assert '"velocity" has more than the 78 values' in refusal("error", CHANNEL, path, *AT)


@pytest.mark.parametrize("name", ["text.vtu", "text.vtk"])
def test_fortrans_exponent_without_its_letter_is_refused(plain, name):
    mesh = meshio.read("plain.vtu")
    mesh.point_data["velocity"][3, 1] = 7.5
    meshio.write(name, mesh, binary=False)
    text = Path(name).read_text()
    word, = (word for word in text.split() if word in ("7.5", "7.50000000000e+00"))
    Path(name).write_text(text.replace(word + ("\n" if "e" in word else " "), "7.5-120 "))
    assert name in refusal("error", CHANNEL, name, *AT)


def test_an_empty_or_repeated_piece_is_skipped_and_a_copy_refused(plain):
    Path("empty.vtu").write_text(
        '<VTKFile type="UnstructuredGrid"><UnstructuredGrid><Piece NumberOfPoints="0" '
        'NumberOfCells="0"><Cells/></Piece></UnstructuredGrid></VTKFile>')
    Path("copy.vtu").write_bytes(Path("plain.vtu").read_bytes())
    for name, first in [("once.pvtu", "empty"), ("again.pvtu", "plain"), ("twice.pvtu", "copy")]:
        Path(name).write_text(
            f'<VTKFile type="PUnstructuredGrid"><PUnstructuredGrid><Piece Source="{first}.vtu"/>'
            '<Piece Source="plain.vtu"/></PUnstructuredGrid></VTKFile>')
    assert l2("once.pvtu", *AT) == l2("again.pvtu", *AT) == plain
    for command in ("info", "eval", "error"):
        assert "two cells lie at" in refusal(command, CHANNEL, "twice.pvtu",
                                             *(AT if command == "error" else []))


def test_parts_of_a_series_that_overlap_are_refused(plain):
    grid = grids.read("plain.vtu")
    grids.write(grids.select(grid, grids.centres(grid)[:, 1] < 0.1), "again.vtu")
    Path("run.pvd").write_text(
        '<VTKFile type="Collection"><Collection>'
        '<DataSet timestep="0.25" part="0" file="plain.vtu"/>'
        '<DataSet timestep="0.25" part="1" file="again.vtu"/></Collection></VTKFile>')
    assert "two cells lie at" in refusal("error", CHANNEL, "run.pvd")


@pytest.mark.parametrize("writer, suffix", [(vtk.vtkXMLImageDataWriter, "vti"),
                                            (vtk.vtkXMLPImageDataWriter, "pvti")])
def test_grids_are_read_in_a_folder_beside_a_mesh(plain, writer, suffix):
    image = vtk.vtkImageData()
    image.SetDimensions(3, 13, 1)
    image.SetSpacing(0.5, 1 / 12, 1)
    nodes = [image.GetPoint(i) for i in range(39)]
    grids.add_array(image.GetPointData(), "velocity",
                    results.exact(CHANNEL, "fluid", nodes, 0.25)["velocity"])
    Path("run").mkdir()
    shutil.copy("mesh.vtu", "run")
    grids.write(image, f"run/result.{suffix}", writer())
    assert l2("run", *AT) == plain


@pytest.fixture
def steps():
    """Eight steps of 0.128 without times, with their error."""
    Path("run").mkdir()
    for n in range(9):
        grids.write(with_velocity(fluid(), 0.128 * n), f"run/r_{n}.vtu")
    return l2("run", "--dt", 0.128)


def test_a_restarted_run_has_two_indexes(steps):
    results.write_pvd("run/a.pvd", [(0.128 * n, f"r_{n if n < 4 else 0}.vtu") for n in range(6)])
    results.write_pvd("run/b.pvd", [(0.128 * n, f"r_{n}.vtu") for n in range(4, 9)])
    assert l2("run") == pytest.approx(steps, rel=1e-12)


def test_files_that_fit_a_multiple_of_the_step_are_told_so(steps):
    text = run("error", CHANNEL, "run", "--dt", 0.032).stdout
    assert "step number n is at 0 + n * 0.032" in text and "(--dt 0.128)" in text
    assert "Hint" not in run("error", CHANNEL, "run", "--dt", 0.128).stdout


def test_a_field_near_zero_is_not_taken_for_a_blow_up():
    """The pressure is 1e-9 of its peak then, and the runs' errors are far above that."""
    time = 0.256 + 1e-10
    for n in (1, 2, 4):
        run("mesh", CHANNEL, "-o", "mesh.vtu", "--divisions", "1,32,8", "--refine", n)
        run("eval", CHANNEL, "mesh.vtu", *sets(time={"values": [time]}), "-o", f"run{n}")
        results.edit(f"run{n}",
                     lambda grid, *_: grids.array(grid, "pressure").__iadd__(1e-3 / n**2))
    run("converge", CHANNEL, "run1", "run2", "run4", "--time", time, "--expect=fluid.pressure=2",
        "--strict")
