"""`init --flow-rate`."""

from pathlib import Path

import numpy as np
import pytest

import fsi_analytic
from program import refusal, run, sets

PERIOD = 0.8


def flow(t):
    phase = 2 * np.pi * t / PERIOD
    return 30 + 50 * np.sin(phase) - 20 * np.cos(3 * phase + 1)


def rows(times, separator=","):
    return "".join(f"{t:.15g}{separator}{flow(t):.15g}\n" for t in times)


OPEN = rows(np.arange(20) * PERIOD / 20)
CLOSED = rows(PERIOD * np.linspace(0, 1, 31)**1.2 + 5, " ")


@pytest.mark.parametrize("preset, text", [
    ("tube-aorta", OPEN), ("tube-aorta", "31 10\n" + CLOSED),
    ("channel-linear-transient-fluid-transient-solid", "Patient 7\nt (s), Q (ml/s)\n" + OPEN),
    ("tube-aorta", OPEN.replace(",", ", ")), ("tube-aorta", CLOSED.replace(".", ",")),
    ("tube-aorta", "\ufeffZeit;Fluss\n" + OPEN.replace(",", ";").replace(".", ","))])
def test_the_case_has_the_flow_rate(preset, text):
    Path("flow.csv").write_text(text, encoding="utf-8", newline="\r\n")
    run("init", preset, "--flow-rate", "flow.csv", "--harmonics", 4)
    exact = fsi_analytic.load("case.json")
    nodes, weights = np.polynomial.legendre.leggauss(200)
    inner = exact.parameters["geometry"]["inner"]
    s, tube = inner * (nodes + 1) / 2, preset.startswith("tube")
    for t in (0.03, 0.31, 0.77):
        velocity = exact.fluid.velocity(np.outer(s, [0, 1, 0]), t)[:, 2 if tube else 0]
        found = inner * np.sum(weights * velocity * (np.pi * s if tube else 1))
        assert found == pytest.approx(flow(t), abs=1e-7)


def table(heading, row):
    return heading + "".join(row.format(n=n, t=n * PERIOD / 20, q=flow(n * PERIOD / 20)) + "\n"
                             for n in range(20))


@pytest.mark.parametrize("text, options", [
    (table("Flow [ml/s],Time [s]\n", "{q},{t}"), []), (table("", "{q} {t}"), []),
    (table("step;time;pressure;Q\n", "{n};{t};7;{q}"), []),
    (table(",t,q\n", "{n},{t},{q}"), []), (table("0,1\n", "{t},{q}"), []),
    (table(",0,1\n", "{n},{t},{q}"), []), (table("# p t flow\n", "7 {t} {q}"), []),
    (table("", "{n},{q},{t}"), ["--columns=3,2"]),
    (table("t,Q in,Q out\n", "{t},7,{q}"), ["--columns=t,Q out"])])
def test_the_columns_may_be_more_and_in_any_order(text, options):
    Path("plain.csv").write_text(table("", "{t},{q}"))
    Path("flow.csv").write_text(text)
    drives = []
    for name, choice in (("plain", []), ("flow", options)):
        run("init", f"--flow-rate={name}.csv", "--harmonics=4", "-o", f"{name}.json", *choice)
        drives.append(fsi_analytic.load(f"{name}.json").parameters["pressure_gradient"])
    assert drives[0] == drives[1]


def test_the_misfit_is_that_of_the_harmonic_left_out():
    Path("flow.csv").write_text(OPEN)
    share = 20 / np.sqrt(2) / flow(np.arange(20) * PERIOD / 20).max()
    notes = run("init", "--flow-rate=flow.csv", "--harmonics=2").stderr
    assert f"to {100 * share:.2g}% of" in notes


def test_the_note_gives_the_other_period_of_a_flow_that_is_level_at_both_ends():
    Path("flow.csv").write_text("".join(f"{n / 20},{max(0, n * (8 - n))}\n" for n in range(20)))
    notes = run("init", "--flow-rate=flow.csv").stderr
    assert "period is 0.95" in notes and "add --set pressure_gradient.period=1\n" in notes
    notes = run("init", "--flow-rate=flow.csv", "-f", *sets(pressure_gradient__period=1)).stderr
    assert "period is 1 " in notes and "last row" not in notes


@pytest.mark.parametrize("text, options, words", [
    (OPEN, ["--harmonics", 10], "--harmonics 9 or fewer"), (OPEN + "1,n/a\n", [], "line 21"),
    (OPEN.replace("\n", ",1\n"), [], "3 columns"), (OPEN + OPEN, [], "does not increase"),
    (table("t,Q in,Q out\n", "{t},7,{q}"), [], "--columns"), (OPEN, ["--columns=1,3"], "none of"),
    ("time,pressure\n" + OPEN, [], "if it is, add --columns 1,2"),
    ("n/a,3\n" + OPEN, [], "no time"), ("", [], "no row"), (OPEN, ["tube-wave"], "shear family"),
    (OPEN, sets(pressure_gradient__period=800), "units"),
    (OPEN, ["-f", "-o", "flow.csv"], "is the waveform")])
def test_what_cannot_be_fitted_is_refused(text, options, words):
    Path("flow.csv").write_text(text)
    assert words in refusal("init", "--flow-rate", "flow.csv", *options)
