"""The Python module, and through it the C interface."""

import ctypes
import json
import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import fsi_analytic
from program import BUILD, CHANNEL, DATA, TUBE, case, read_csv


def test_the_reference_values_in_two_and_three_coordinates():
    rows = read_csv(DATA / "values.csv")
    for path, columns in [(TUBE, 3), (CHANNEL, 3), (CHANNEL, 2)]:
        exact = fsi_analytic.load(path)
        a, r = (2, 0) if path == TUBE else (0, 1)
        own = [row for row in rows if row["case"] == path.stem]
        assert len(own) > 10
        for row in own:
            region, t = getattr(exact, row["region"]), float(row["time"])
            x = np.zeros((1, columns))
            x[0, [a, r]] = row["axial"], row["s"]
            slope = (region.velocity_gradient if row["region"] == "fluid"
                     else region.displacement_gradient)
            found = {"velocity": region.velocity(x, t)[0, a], "pressure": region.pressure(x, t)[0],
                     "displacement": region.displacement(x, t)[0, a], "slope": slope(x, t)[0, a, r],
                     "stress_ra": region.piola_stress(x, t)[0, r, a],
                     "stress_ar": region.traction(x, np.eye(columns)[r], t)[0, a]}
            assert found == pytest.approx({key: float(row[key]) for key in found}, abs=1e-13)


def test_arrays_of_any_layout_and_length():
    fluid = fsi_analytic.load(CHANNEL).fluid
    x = np.random.default_rng(1).random((10_000, 2), dtype=np.float32)
    expected = np.array([fluid.stress(point.tolist(), 0.3) for point in x[::7]])
    assert expected.shape == (1429, 2, 2)
    for layout in (x, np.asfortranarray(x), x.astype(">f8"), x.reshape(100, 100, 2)):
        assert np.array_equal(fluid.stress(layout, 0.3).reshape(-1, 2, 2)[::7], expected)
    assert fluid.traction(x, x[::-1], 0.3)[::7] == pytest.approx(
        np.einsum("nij,nj->ni", expected, x[::-1][::7]))
    assert fluid.velocity(np.empty((0, 3)), 0).shape == (0, 3)


def test_a_dict_conventions_and_pickling():
    parameters = json.loads(TUBE.read_text())
    parameters["time"] = {"values": np.array([0, 0.25])}
    plain, other = fsi_analytic.load(parameters), fsi_analytic.load(parameters, stress_form="b")
    assert list(plain.times) == [0, 0.25] and plain.parameters["fluid"] == parameters["fluid"]
    x = [[0.8, 0, 0.5]]
    # The two laws differ by mu tr(B) / 3.
    shear = plain.solid.displacement_gradient(x, 0.3)[0, 2, 0]
    assert pickle.loads(pickle.dumps(other)).solid.pressure(x, 0.3) == pytest.approx(
        plain.solid.pressure(x, 0.3) + 0.1 * (3 + shear**2) / 3)
    moved = x + plain.solid.displacement(x, 0.3)
    assert fsi_analytic.load(TUBE, frame="current").solid.pressure(moved, 0.3) == pytest.approx(
        plain.solid.pressure(x, 0.3))


@pytest.mark.parametrize("call, cause", [
    (lambda c: fsi_analytic.load("nowhere.json"), "nowhere.json"),
    (lambda c: fsi_analytic.load({**c.parameters, "fliud": {}}), 'did you mean "fluid"'),
    (lambda c: fsi_analytic.load(TUBE, frame="deformed"), "reference, current"),
    (lambda c: c.fluid.velocity(np.zeros((3, 5)), 0), "transpose"),
    (lambda c: c.fluid.velocity([[0, 0]], 0), "need 3 coordinates"),
    (lambda c: c.fluid.velocity([[np.nan, 0, 0]], 0), "not finite"),
    (lambda c: c.fluid.velocity([[0, 0, 0]], np.inf), "time"),
    (lambda c: c.fluid.velocity([[700, 0, 0]], 0), "too far outside the fluid"),
    (lambda c: c.fluid.traction(np.zeros((4, 3)), np.zeros((2, 3)), 0), "do not fit")])
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(fsi_analytic.InputError, match=cause):
        call(fsi_analytic.load(TUBE))


def test_a_case_near_resonance_warns():
    parameters = json.loads(case("channel-linear-static-fluid-transient-solid").read_text())
    parameters["pressure_gradient"]["period"] = 4 * 0.2 * np.sqrt(10) * (1 + 1e-5)
    with pytest.warns(UserWarning, match="resonan"):
        fsi_analytic.load(parameters)


def test_threads_share_a_case_and_keep_their_own_errors():
    fluid = fsi_analytic.load(TUBE).fluid
    x = np.random.default_rng(2).random((20_000, 3)) * 0.4

    def work(k):
        with pytest.raises(fsi_analytic.InputError, match=f"distance {100 + k} "):
            fluid.velocity([[100 + k, 0, 0]], 0)
        return fluid.velocity(x, k / 64)

    with ThreadPoolExecutor(8) as pool:
        assert np.array_equal(list(pool.map(work, range(64))), list(map(work, range(64))))


def test_the_c_interface_refuses_null_pointers_and_unknown_numbers():
    c = ctypes.CDLL(str(BUILD / "lib/libfsi_analytic.so"))
    c.fsia_last_error.restype = ctypes.c_char_p
    handle, numbers = ctypes.c_void_p(1), (ctypes.c_double * 9)()
    assert c.fsia_load(None, ctypes.byref(handle)) == 2 and handle.value is None
    assert c.fsia_load(bytes(TUBE), None) == 2
    assert c.fsia_load(bytes(TUBE), ctypes.byref(handle)) == 0
    good = [handle, 0, 0, 3, ctypes.c_size_t(1), numbers, ctypes.c_double(0), numbers]
    assert c.fsia_evaluate(*good) == 0
    for position, value, cause in [(0, None, b"the case"), (1, 2, b"region"), (2, -1, b"field"),
                                   (3, 4, b"coordinates"), (5, None, b"points"),
                                   (7, None, b"values")]:
        assert c.fsia_evaluate(*good[:position], value, *good[position + 1:]) == 2
        assert cause in c.fsia_last_error()
    c.fsia_free(handle)
