"""What `couple` says and refuses before it joins. These tests need no preCICE."""

import os
from pathlib import Path

import pytest

from program import BUILD, DATA, ROOT, case, files_in, refusal, run

WAVE = case("channel-wave")
EXAMPLE = ROOT / "examples/precice/precice-config.xml"
SLAB = DATA / "precice/two-fluid-meshes.xml"


def edited(original, *replacements):
    text = original.read_text()
    for old, new in replacements:
        assert old in text
        text = text.replace(old, new)
    Path("config.xml").write_text(text)
    return "config.xml"


def briefing(configuration, *options):
    result = run("couple", WAVE, configuration, "--dry-run", *options)
    return result.stdout + result.stderr


def test_it_says_what_it_will_do_and_writes_nothing():
    text = briefing(SLAB, "--play", "Wall", "--depth", 0.1, "--divisions", "5,1,1", "--part=half")
    for words in ("Wall as the exact wall, to test Flow", "change in a window", "a depth of 0.1",
                  "12 on 5 faces, at x = 0 to 2, y = 0.5, z = 0 to 0.1", "lo (loopback)",
                  "the coupling ends at t = 0.2, and the case at 1"):
        assert words in text
    assert files_in() == {}


def test_the_example_is_consistent():
    result = run("couple", case("channel-peristaltic"), EXAMPLE, "--play", "Solid", "--dry-run")
    assert result.stderr == ""


@pytest.mark.parametrize("replacement, words", [
    (('"Stress"', '"Force"'), "Force holds forces and has a consistent mapping"),
    (('"consistent"', '"conservative"'), "Displacement holds no forces and has a conservative"),
    (('network="lo"', 'network="some0"'), "interface some0 (not loopback)"),
    ((' initialize="true"', ""), 'lacks initialize="true"'),
    (('limit="1e-6"', 'limit="5e-3"'), "a relative change of 0.005"),
    (('<provide-mesh name="Solid-Mesh" />', """<provide-mesh name="Solid-Mesh" />
      <action:python mesh="Solid-Mesh" timing="write-mapping-post">
      <path name="hooks" /><module name="ramp" /></action:python>"""), "action hooks/ramp.py")])
def test_it_names_what_is_inconsistent_or_worth_knowing(replacement, words):
    assert words in briefing(edited(EXAMPLE, replacement), "--play", "Solid")


@pytest.mark.parametrize("preset, configuration, options, cause", [
    ("channel-wave", EXAMPLE, [], "--play NAME"),
    ("channel-wave", EXAMPLE, ["--play=solid"], "Solid"),
    ("channel-wave", "none.xml", ["--play=Solid"], "none.xml"),
    ("channel-wave", WAVE, ["--play=Solid"], "XML"),
    ("channel-wave", EXAMPLE, ["--play=Solid", "--depth=0"], "--depth"),
    ("channel-wave", EXAMPLE, ["--play=Solid", "--timeout=0"], "--timeout"),
    ("channel-wave", EXAMPLE, ["--play=Solid", "--mesh=a.vtu", "--order=2"], "--mesh gives"),
    ("tube-wave", EXAMPLE, ["--play=Solid"], "axisymmetric"),
    ("tube-wave", SLAB, ["--play=Wall", "--depth=1"], "--depth is for a channel"),
    ("channel-wave", DATA / "precice/direct-access.xml", ["--play=Wall"], "direct access"),
    ("channel-wave", DATA / "precice/two-walls.xml", ["--play=Flow"], "only one partner"),
    ("channel-wave", DATA / "precice/explicit-wall-first.xml",
     ["--play=Wall", "--checkpoints=copy.xml"], "needs an implicit scheme")])
def test_refusals(preset, configuration, options, cause):
    assert cause in refusal("couple", case(preset), configuration, *options)


def test_the_copy_for_checkpoints_replaces_only_itself():
    for _ in range(2):
        assert "each is repeated" in briefing(EXAMPLE, "--play=Solid", "--checkpoints=copy.xml")
    assert "acceleration" not in Path("copy.xml").read_text()
    assert "give a new name" in refusal("couple", WAVE, edited(EXAMPLE), "--play=Solid",
                                        "--checkpoints=config.xml")


@pytest.mark.parametrize("library, cause", [
    ("./none.so", "./none.so"), (BUILD / "lib/libfsi_analytic.so", "undefined symbol")])
def test_a_missing_or_wrong_library_is_named(library, cause):
    message = run("couple", WAVE, EXAMPLE, "--play=Solid", "--json=report.json", status=2,
                  env=os.environ | {"PRECICE_LIBRARY": str(library)}).stderr
    assert "preCICE 3 cannot be loaded" in message and cause in message and "--library" in message
    assert files_in() == {}
