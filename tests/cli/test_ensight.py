"""EnSight Gold as OpenFOAM's foamToEnsight writes it, against the case that it came from."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

from program import PROGRAM, case, refusal, report, sets
from test_openfoam import foam

STUDY = [case("channel-peristaltic"), *sets(time__end=0.25, time__steps=8)]


@pytest.fixture(scope="module")
def solved(tmp_path_factory):
    """Returns the folder of an OpenFOAM case that has run on a moving mesh."""
    folder = tmp_path_factory.mktemp("ensight")
    subprocess.run([PROGRAM, "study", *STUDY, "--export=openfoam", "--region=fluid", "--prepare",
                    "--levels=2", "--divisions=8,4,1"], cwd=folder, check=True)
    [control] = folder.glob("study/level-1/**/system/controlDict")
    foam("pimpleFoam", folder=control.parents[1])
    return control.parents[1]


def converted(solved, *options):
    shutil.copytree(solved, "foam")
    foam("foamToEnsight", *options)
    [index] = Path("foam/EnSight").glob("*.case")
    return index


@pytest.mark.parametrize("options", [[], ["-ascii"], ["-no-boundary"]], ids=" ".join)
def test_it_has_the_errors_of_the_case_itself(solved, options):
    found = report("error", *STUDY, converted(solved, *options), "--free-pressure",
                   "--pressure-scale=1.3")  # The format does not say that p is kinematic.
    wanted = report("error", *STUDY, solved, "--free-pressure")
    assert (found["from"], found["to"]) == pytest.approx((wanted["from"], wanted["to"]))
    for quantity in ("fluid.velocity", "fluid.pressure"):
        assert found["errors"][quantity]["l2"] == pytest.approx(
            wanted["errors"][quantity]["l2"], rel=1e-3)


@pytest.mark.parametrize("options", [[], ["-ascii"]], ids=" ".join)
@pytest.mark.parametrize("name", ["geometry", "U", "p"])
def test_a_file_that_is_cut_short_is_refused_by_its_name(solved, options, name):
    index = converted(solved, "-no-boundary", *options)
    file = sorted(index.parent.glob(f"data/*/{name}"))[2]
    for share in (0.999, 0.9, 0.5, 0.5):
        os.truncate(file, int(share * file.stat().st_size))
        assert str(file) in refusal("error", *STUDY, index)
    file.unlink()
    assert str(file) in refusal("error", *STUDY, index)
