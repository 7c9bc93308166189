"""XDMF as others write it gives the errors of the same run in VTU."""

import os
import re
from pathlib import Path

import h5py
import meshio
import numpy as np
import pytest

from program import WITH_PROGRAM, refusal, report, run
from series import TIMES, make_run


@pytest.fixture
def sample():
    return make_run("--cells=tri", "--order=2")


def write_with_meshio(sample, kind, name="run.xdmf", storage="HDF"):
    with meshio.xdmf.TimeSeriesWriter(name, data_format=storage) as writer:
        writer.write_points_cells(sample.points, kind(sample.cells) if callable(kind)
                                  else [(kind, sample.cells)])
        for time in TIMES:
            writer.write_data(time, {"velocity": sample.velocity(time),
                                     "pressure": sample.pressure(time)})


def inline(values, attributes=""):
    kind = "Int" if values.dtype.kind == "i" else "Float"
    return (f'<DataItem Dimensions="{" ".join(map(str, values.shape))}" NumberType="{kind}" '
            f'{attributes}>{" ".join(map(repr, values.ravel().tolist()))}</DataItem>')


def mesh_elements(sample, keep=slice(None)):
    return (f'<Topology TopologyType="Triangle_6">{inline(sample.cells[keep])}</Topology>'
            f'<Geometry GeometryType="XY">{inline(sample.points[:, :2])}</Geometry>')


def attribute(name, item, kind=None):
    kind = kind or ("Vector" if name == "velocity" else "Scalar")
    return f'<Attribute Name="{name}" AttributeType="{kind}">{item}</Attribute>'


def fields(sample, time, names=("velocity", "pressure")):
    return "".join(attribute(name, inline(getattr(sample, name)(time))) for name in names)


def temporal(step, times=TIMES, name="run"):
    steps = "".join(f'<Grid><Time Value="{time}"/>{step(time)}</Grid>' for time in times)
    return f'<Grid Name="{name}" GridType="Collection" CollectionType="Temporal">{steps}</Grid>'


def save(domain, name="run.xdmf", prologue=""):
    Path(name).write_text(f'{prologue}<Xdmf xmlns:xi="http://www.w3.org/2001/XInclude">'
                          f'<Domain>{domain}</Domain></Xdmf>')
    return name


@pytest.mark.parametrize("kind, options, tube", [
    ("quad", [], False), ("triangle6", ["--cells=tri", "--order=2"], False),
    ("quad8", ["--cells=quad8"], False), ("quad9", ["--order=2"], False), ("hexahedron", [], True),
    ("tetra10", ["--cells=tet", "--order=2"], True), ("hexahedron20", ["--cells=hex20"], True),
    ("hexahedron27", ["--order=2"], True)])
def test_a_series_from_meshio(kind, options, tube):
    sample = make_run(*options, tube=tube)
    write_with_meshio(sample, kind)
    sample.assert_same("run.xdmf")


@pytest.mark.parametrize("field_by_field", [False, True])
def test_fields_that_are_written_one_at_a_time(sample, field_by_field):
    calls = [(time, name) for time in TIMES for name in ("pressure", "velocity")]
    with meshio.xdmf.TimeSeriesWriter("run.xdmf") as writer:
        writer.write_points_cells(sample.points, [("triangle6", sample.cells)])
        for time, name in sorted(calls, key=lambda call: call[field_by_field]):
            writer.write_data(time, {name: getattr(sample, name)(time)})
    sample.assert_same("run.xdmf")


@pytest.mark.parametrize("storage", ["XML", "Binary"])
def test_mixed_cells_and_other_storage(storage):
    sample = make_run()
    write_with_meshio(sample, lambda cells: [("quad", cells[:5]), ("triangle", cells[:0, :3]),
                                             ("quad", cells[5:])], storage=storage)
    assert "Mixed" in Path("run.xdmf").read_text()
    sample.assert_same("run.xdmf")


def test_xdmf_2_with_entities_references_hyperslabs_and_a_list_of_times(sample):
    nodes = len(sample.points)
    with h5py.File("heavy data.h5", "w") as file:
        file["cells"], file["xy"] = sample.cells + 1, sample.points[:, :2].T
        file["all"] = [[*sample.velocity(t).T[:2], sample.pressure(t)] for t in TIMES]

    def slab(array, shape, start):
        numbers = np.array([start, [1] * len(shape), [1] * (len(shape) - 1) + [nodes]])
        return (f'<DataItem ItemType="HyperSlab" Dimensions="{nodes}">{inline(numbers)}<DataItem '
                f'Format="HDF" Dimensions="{" ".join(map(str, shape))}">\n &Heavy;:/{array}\n'
                '</DataItem></DataItem>')

    def row(step, k):
        return slab("all", (len(TIMES), 3, nodes), [step, k, 0])

    steps = "".join(
        '<Grid><Topology Reference="/Xdmf/Domain/Topology[1]"/><Geometry Reference="XML">'
        '/Xdmf/Domain/Geometry</Geometry>' + attribute("pressure", row(step, 2)) + attribute(
            "velocity", f'<DataItem ItemType="Function" Function="JOIN($0 , $1)">{row(step, 0)}'
            f'{row(step, 1)}</DataItem>') + "</Grid>" for step in range(len(TIMES)))
    save(f'<Topology Type="Tri_6" BaseOffset="1"><DataItem Format="HDF">&Heavy;:cells</DataItem>'
         f'</Topology><Geometry Type="X_Y">{slab("xy", (2, nodes), [0, 0])}'
         f'{slab("xy", (2, nodes), [1, 0])}</Geometry>'
         '<Grid GridType="Collection" CollectionType="Temporal">'
         f'<Time TimeType="List">{inline(np.array(TIMES))}</Time>{steps}</Grid>', "run.xmf",
         '<!DOCTYPE Xdmf SYSTEM "Xdmf.dtd" [<!ENTITY Heavy "heavy data.h5">]>')
    sample.assert_same("run.xmf")


def test_spatial_collections_inside_and_outside_temporal_ones(sample):
    def part(region, time):
        return mesh_elements(sample, sample.regions == region) + fields(sample, time)

    inside = temporal(lambda t: f"<Grid>{part(1, t)}</Grid><Grid>{part(2, t)}</Grid>")
    sample.assert_same(save(inside.replace("<Grid><Time", '<Grid GridType="Collection"><Time')))
    outside = temporal(lambda t: part(1, t)) + temporal(lambda t: part(2, t))
    sample.assert_same(save(f'<Grid GridType="Tree">{outside}</Grid>'))


def test_a_file_or_collection_for_each_field(sample):
    Path("out/meshes").mkdir(parents=True)
    save(f"<Grid>{mesh_elements(sample)}</Grid>", "out/meshes/mesh.xdmf")
    include = ('<xi:include href="meshes/mesh.xdmf" xpointer="element(/1/1/1/1)"/>'
               '<xi:include href="meshes/mesh.xdmf" xpointer="xpointer(//Geometry)"/>')
    series = {name: temporal(lambda t: include + fields(sample, t, [name]))
              for name in ("velocity", "pressure")}
    for name, text in series.items():
        save(text, f"out/{name}.xdmf")
    sample.assert_same("out")
    sample.assert_same(save("".join(series.values()), "out/both.xdmf"))
    assert "input" in refusal("error", sample.case, "out/both.xdmf", "--json",
                              "out/meshes/mesh.xdmf")

    # A pressure that has no initial value is still measured.
    late = temporal(lambda t: include + fields(sample, t, ["pressure"]), TIMES[1:])
    sample.assert_same(save(series["velocity"] + late, "out/both.xdmf"))


def test_after_a_restart_the_later_steps_count(sample):
    times = iter([0, 0.1, 7, 0.2, 0.3])
    save(temporal(lambda _: mesh_elements(sample) + fields(sample, next(times)),
                  [0, 0.1, 0.2, 0.2, 0.3]))
    sample.assert_same("run.xdmf")
    assert "restart" in run("error", sample.case, "run.xdmf").stderr


def test_a_symmetric_tensor_is_listed_row_by_row():
    sample = make_run("--region=solid", tube=True)
    stress = np.tile([[1., 2, 3, 2, 4, 5, 3, 5, 6]], (len(sample.points), 1))
    mesh = (f'<Topology Type="Hexahedron">{inline(sample.cells)}</Topology>'
            f'<Geometry>{inline(sample.points)}</Geometry>')
    found = []
    for kind, values in [("Tensor", stress), ("Tensor6", stress[:, [0, 1, 2, 4, 5, 8]])]:
        save(f'<Grid><Time Value="0.1"/>{mesh}{attribute("stress", inline(values), kind)}</Grid>')
        found.append(sample.errors("run.xdmf"))
    assert found[0] == found[1]


@pytest.mark.parametrize("old, new, cause", [
    ("run.h5:/data4", "gone.h5:/data4", "gone.h5: cannot open"),
    ("run.h5:/data4", "run.h5:/nothing", 'run.h5: .*"/nothing"'),
    ("run.h5:/data4", "run.h5:/data5", "run.h5: .*Dimensions"),
    ("run.h5:/data4", "https://localhost/run.h5:/data4", "only local files"),
    ("run.h5:/data4", "pipe:/data4", "not a plain file"),
    ("run.h5:/data4", "source.vtu:/data4", "source.vtu: HDF5 finds"),
    (r'Dimensions="\d+ 3"(.{0,60})run.h5:/data0', r'Dimensions="99999999999 3"\1run.h5:/huge',
     "run.h5: .*does not hold"),
    (r'NumberOfElements="\d+"', 'NumberOfElements="2000000000"', "claims 2000000000 cells"),
    ("Triangle_6", "Hexahedron_64", "hexahedron_64"), ("Triangle_6", "3DCoRectMesh", "structured"),
    ("Triangle_6", "Tetrahedron", "cells"), ("XYZ", "XY", "Geometry"),
    ("xpointer=", 'href="http://localhost/mesh.xdmf" xpointer=', "only local files"),
    ("xpointer=", 'href="gone.xdmf" xpointer=', "gone.xdmf: cannot open"),
    (r'xpointer="[^"]*"', 'xpointer="xpointer(//*[@xpointer])"', "circle|without end"),
    (r'xpointer="[^"]*"', 'xpointer="xpointer(//Nothing)"', "//Nothing"),
    ('Value="0.1"', 'Value="soon"', "soon"), ("</Domain></Xdmf>", "", "truncated")])
def test_a_damaged_file_is_refused(sample, old, new, cause):
    write_with_meshio(sample, "triangle6")
    with h5py.File("run.h5", "a") as file:
        file.create_dataset("huge", (99999999999, 3), float, chunks=(10, 3), compression="gzip")
    os.mkfifo("pipe")
    text, count = re.subn(old, new, Path("run.xdmf").read_text())
    assert count > 0
    Path("run.xdmf").write_text(text)
    assert re.match(f"error: run.xdmf: .*({cause})", sample.refusal("run.xdmf"))


def test_truncated_data_and_a_data_file_alone_are_refused(sample):
    write_with_meshio(sample, "triangle6")
    assert "If an .xdmf or .xmf file describes it, give that" in sample.refusal("run.h5")
    os.truncate("run.h5", os.path.getsize("run.h5") - 8)
    assert re.search("run.h5: .*truncated", sample.refusal("run.xdmf"))


def test_a_scalar_with_twice_the_values_is_no_vector(sample):
    save(temporal(lambda t: mesh_elements(sample) + attribute(
        "velocity", inline(sample.velocity(t)[:, :2].ravel()), "Scalar")))
    assert "do not make a scalar" in sample.refusal("run.xdmf")


def test_our_mesh_keeps_its_tags_and_replaces_no_stranger(sample):
    run("mesh", sample.case, "-o", "mesh.xdmf", "--order=2")
    listing = run("mesh", sample.case, "-o", "mesh.vtu", "--order=2").stdout
    tag = re.search(r"(\d+) +solid_wall", listing)[1]
    outputs = [run("eval", sample.case, name, "--region-array=region", "--fluid=1",
                   f"--boundary=solid_wall=boundary:{tag}").stdout
               for name in ("mesh.xdmf", "mesh.vtu")]
    assert outputs[0] == outputs[1]
    Path("other.h5").write_text("mine")
    assert "other.h5 is in the way" in refusal("mesh", sample.case, "-o", "other.xdmf")


def test_a_study_runs_on_xdmf(sample):
    command = "fsi-analytic eval {case} {mesh} -o {out} --only xdmf"
    for options in ([], ["--rerun"]):
        run("study", sample.case, "--mesh-format=xdmf", "--run", command, "--time-order=2",
            "--set=time.end=0.1", "--set=time.steps=2", *options, env=WITH_PROGRAM)
    assert report("error", sample.case, "study/level-1/out")["passed"]


def test_a_lone_instant_at_the_default_time_takes_the_users(sample):
    save(temporal(lambda _: mesh_elements(sample) + fields(sample, 0.2), [0]))
    assert sample.errors("run.xdmf", "--time=0.2") == sample.errors_in_vtu("--time=0.2")


@pytest.mark.parametrize("attributes, place", [
    ('Format="HDF5"', "run.h5:/p{step}"), ('Format="H5" Type="Double"', "run.h5:/p{step}"),
    ('Format="hdf" NumberType="Double"', "FILE:run.h5:/p{step}"),
    ('Format="HDF"', "run.h5:/all|{step} 0:1 1:1 {nodes}:4 {nodes}")])
def test_the_other_spellings_of_a_data_item(sample, attributes, place):
    nodes = len(sample.points)
    with h5py.File("run.h5", "w") as file:
        file["all"] = [sample.pressure(time) for time in TIMES]
        file.update({f"p{step}": sample.pressure(time) for step, time in enumerate(TIMES)})

    def step(time):
        text = place.format(step=TIMES.index(time), nodes=nodes)
        item = f'<DataItem Dimensions="{nodes}" Precision="8" {attributes}>{text}</DataItem>'
        return (mesh_elements(sample) + fields(sample, time, ["velocity"])
                + attribute("pressure", item))

    sample.assert_same(save(temporal(step)))


def test_parts_that_repeat_the_whole_as_in_kratos_count_once(sample):
    def step(time):
        parts = {"Main": slice(None), "Main.Fluid": sample.regions == 1, "Main.Some": slice(5)}
        grids = "".join(f'<Grid Name="{name}">{mesh_elements(sample, keep)}{fields(sample, time)}'
                        "</Grid>" for name, keep in parts.items())
        return (f'<Grid GridType="Collection" CollectionType="Spatial"><Time Value="{time}"/>'
                f"{grids}</Grid>")

    sample.assert_same(save('<Grid GridType="Collection" CollectionType="Temporal">'
                            f'{"".join(map(step, TIMES))}</Grid>'))


def test_an_index_that_includes_its_steps_is_not_counted_beside_them(sample):
    Path("out").mkdir()
    for step, time in enumerate(TIMES):
        save(f'<Grid><Time Value="{time}"/>{mesh_elements(sample)}{fields(sample, time)}</Grid>',
             f"out/step_{step}.xmf")
    includes = "".join(f'<xi:include href="step_{step}.xmf" xpointer="xpointer(//Xdmf/Domain/Grid)"'
                       "/>" for step in range(len(TIMES)))
    save(f'<Grid GridType="Collection" CollectionType="Temporal">{includes}</Grid>', "out/run.xmf")
    sample.assert_same("out")
    assert "not read" not in run("error", sample.case, "out").stderr
