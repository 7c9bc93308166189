"""`init`, `info`, `verify` and `plot`, and the program's help."""

import json
import re
import subprocess
import xml.etree.ElementTree as ElementTree
from pathlib import Path

import numpy as np
import pytest
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.wait import WebDriverWait

from browser import opened
from oracle import Oracle
from program import CHANNEL, DATA, ROOT, TUBE, WITH_PROGRAM, case, refusal, report, run, sets

ALL_CASES = sorted([*ROOT.glob("cases/*.json"), *DATA.glob("cases/*.json")])
SHEAR_CASES = [path for path in ALL_CASES if "pressure_gradient" in path.read_text()]


def test_init_writes_each_preset_and_never_overwrites_unasked():
    names = [line.split()[0] for line in run("init").stdout.splitlines() if "paper" in line]
    assert len(names) == 18
    for name in names:
        run("init", name, "--force")
        assert Path("case.json").read_text() == (ROOT / "cases" / f"{name}.json").read_text()
    assert "--force" in refusal("init", "tube-aorta")
    assert '"tube-aorta"' in refusal("init", "tube-aorat", "-o", "other.json")
    changed = run("init", "tube-aorta", "-o-", *sets(pressure_gradient__period=2)).stdout
    assert json.loads(changed)["time"]["end"] == 2


@pytest.mark.parametrize("path, womersley, velocity, reynolds", [
    (CHANNEL, "24.77", "0.44156", 88.312), (TUBE, "14.51", "0.081736", 8.010),
    (case("tube-aorta"), "10.16", "100.15", 4813.4)])
def test_info_gives_the_papers_numbers(path, womersley, velocity, reynolds):
    text = run("info", path).stdout
    assert re.search(rf"Womersley number +{womersley}\n", text)
    assert re.search(rf"Peak velocity +{velocity} ", text)
    assert report("info", path)["reynolds"] == pytest.approx(reynolds, rel=2e-4)


def test_the_womersley_number_needs_no_amplitude():
    info = report("info", TUBE, *sets(pressure_gradient__amplitude=0))
    assert info["womersley"] == pytest.approx(0.7 * np.sqrt(2 * np.pi / 1.024 * 2.1 / 0.03))


def test_phases_spread_over_the_shortest_cycle():
    run("plot", TUBE, "-o", "figure.svg", *sets(
        pressure_gradient={"period": 8, "harmonics": [{"n": 8, "amplitude": 1}]}))
    assert b">t = 0.875<" in Path("figure.svg").read_bytes()


def test_info_agrees_with_poiseuille_and_with_sampled_peaks():
    info = report("info", case("tube-linear-static-fluid-static-solid"),
                  *sets(pressure_gradient={"period": 1, "harmonics": [{"n": 0, "amplitude": 2}]}))
    assert info["mean_flow_rate"] == pytest.approx(np.pi * 2 * 0.7**4 / (8 * 0.03))
    assert info["peak_wall_shear_stress"] == pytest.approx(2 * 0.7 / 2)
    assert info["peak_shear_strain"] == pytest.approx(2 * 1 / 2 / 0.1)
    assert info["peak_displacement"] == pytest.approx(2 * (1 - 0.7**2) / 4 / 0.1)
    path = case("channel-three-harmonics")
    oracle = Oracle(json.loads(path.read_text()))
    sampled = max(abs(oracle.fields("solid", s, 0, t)["displacement"])
                  for s in np.linspace(0.7, 1, 15) for t in np.linspace(0, 1.024, 80))
    assert 1 <= report("info", path)["peak_displacement"] / sampled < 1.01
    assert report("info", CHANNEL)["resonant_periods"] == pytest.approx(
        [4 * 0.2 * np.sqrt(10) / 3, 4 * 0.2 * np.sqrt(10)])


@pytest.mark.parametrize("path", [CHANNEL, case("tube-heavy-wall")])
def test_the_suggested_cell_size_resolves_the_case(path):
    info = report("info", path)
    size = min(info["fluid_cell_size"], info["solid_cell_size"])
    run("mesh", path, "-o", "fine.vtu", "--order=2", "--size", size, "--part=half",
        *sets(geometry__length=size))
    assert run("info", path, "fine.vtu").stdout.count("well resolved") == 2
    run("mesh", path, "-o", "coarse.vtu", "--size", 10 * size)
    assert "not resolved" in run("info", path, "coarse.vtu").stdout


@pytest.mark.parametrize("path", sorted(DATA.glob("gmsh-pipes/*")), ids=lambda path: path.name)
def test_both_regions_of_each_gmsh_pipe_have_the_right_volume(path):
    pipe = sets(geometry={"length": 4, "inner": 1, "outer": 1.2})
    run("eval", TUBE, path, *pipe)
    mesh = report("info", TUBE, path, *pipe)["mesh"]
    quadratic = "tet10" in path.name or "hex" in path.name

    def volume_within(radius, sides):
        """Of a regular polygon, with parabolas for sides in a quadratic mesh."""
        half = np.pi / sides
        bulge = quadratic * 4 / 3 * np.sin(half) * (1 - np.cos(half))
        return 4 * radius**2 * sides * (np.sin(2 * half) / 2 + bulge)

    inner, outer = (16, 16) if "hex" in path.name else (12, 16)
    assert mesh["regions"]["fluid"]["volume"] == pytest.approx(volume_within(1, inner), rel=1e-7)
    assert mesh["regions"]["solid"]["volume"] == pytest.approx(
        volume_within(1.2, outer) - volume_within(1, inner), rel=1e-7)
    assert len(mesh["boundaries"]) == 7


def test_verify_passes_on_every_case_and_in_any_placement():
    found = report("verify", *ALL_CASES)
    assert found["passed"] and len(found["cases"]) == len(ALL_CASES) > 50
    unresolved = {(path.stem, name) for path, each in zip(ALL_CASES, found["cases"])
                  for name, check in each["equations"].items() if not check["resolved"]}
    assert not unresolved
    noisy = run("verify", TUBE, *sets(fluid__viscosity=1e9))
    assert 'cannot check "fluid momentum"' in noisy.stderr
    run("verify", CHANNEL, TUBE, *sets(geometry__axis=[1, 2, 2], geometry__origin=[3, -1, 2],
                                       geometry__transverse=[2, -1, 0]))


@pytest.mark.parametrize("path", SHEAR_CASES, ids=lambda path: path.stem)
def test_every_curve_of_every_plot_lies_in_its_frame(path):
    run("plot", path, "-o", "figure.svg")
    panels = ElementTree.parse("figure.svg").findall("{*}g")
    assert len(panels) == 6
    for panel in panels:
        frame = next(rect for rect in panel.findall("{*}rect") if rect.get("fill") == "none")
        corner, size = (np.array([float(frame.get(k)) for k in keys])
                        for keys in ("xy", ("width", "height")))
        points = np.array([pair.split(",") for line in panel.findall("{*}polyline")
                           for pair in line.get("points").split()], dtype=float)
        assert np.all(points >= corner - 0.1) and np.all(points <= corner + size + 0.1)
        assert np.ptp(points[:, 0]) > 0.95 * size[0]


def test_the_page_plays_and_follows_its_slider():
    title = "<b>Aorta</b> & </script>"
    run("plot", case("tube-aorta"), "-o", "page.html", *sets(description=title))
    with opened("page.html") as page:
        play, slider, time = (page.find_element("id", name) for name in ("play", "slider", "time"))

        def picture():
            return page.execute_script("return document.getElementById('view').toDataURL()")

        assert page.find_element("tag name", "h1").text == title
        assert "10.16" in page.find_element("tag name", "table").text
        first = picture()
        slider.send_keys(Keys.ARROW_RIGHT * 24)
        assert time.text == "t = 0.256" and picture() != first
        slider.send_keys(Keys.HOME)
        assert picture() == first
        play.click()
        WebDriverWait(page, 20).until(lambda _: int(slider.get_attribute("value")) > 3)
        assert play.text == "Pause"
        play.click()
        assert play.text == "Play"


def commands(*path):
    listing = run(*path, "--help").stdout.partition("Subcommands:\n")[2].split("\n\n")[0]
    children = [line.split()[0] for line in listing.splitlines()]
    return [path, *(found for child in children for found in commands(*path, child))]


def test_help_manual_and_completion_cover_every_command():
    assert re.fullmatch(r"fsi-analytic \d+\.\d+\.\d+\n", run("--version").stdout)
    manual = run("manual").stdout
    assert len(commands()) >= 16
    for path in commands():
        last_line = run(*path, "--help").stdout.splitlines()[-1]
        assert last_line.startswith(" ".join(["  fsi-analytic", *path]))
        assert " ".join([".SS", *path]) in manual

    def completions(line):
        words = line.split(" ")
        script = (f"source <(fsi-analytic completion bash); COMP_WORDS=(x {line} ''); "
                  f"_fsi_analytic x '{words[-1]}' '{(['x'] + words)[-2]}'; echo ${{COMPREPLY[*]}}")
        return subprocess.check_output(["bash", "-c", script], env=WITH_PROGRAM, text=True).split()

    assert completions("conv") == ["converge"]
    assert completions("eval case.json --enc") == ["--encoding"]
    assert completions("eval --encoding r") == ["raw"]
    assert completions("init tube-a") == ["tube-aorta"]
    assert completions("export op") == ["openfoam"]
