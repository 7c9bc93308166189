"""Exact solutions for verifying fluid-structure interaction solvers, on NumPy arrays.

    case = fsi_analytic.load("case.json")
    case.fluid.velocity(points, t)

Points have the shape (n, 3), or (n, 2) for a channel in the xy-plane; any other leading axes, or
none, work too. Vectors and tensors have as many components as the points.
"""

import ctypes
import json
import os
import warnings
from collections.abc import Mapping
from typing import Any, Literal, Union, get_args

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._native import InputError

__all__ = ["Case", "InputError", "Region", "load"]
__version__: str = _native.version().decode()

Array = NDArray[np.float64]
Frame = Literal["reference", "current"]
StressForm = Literal["deviatoric", "b-minus-i", "b"]

# In the order of fsia_field, with each field's number of indices.
_RANKS = {"velocity": 1, "displacement": 1, "pressure": 0, "acceleration": 1,
          "velocity_gradient": 2, "displacement_gradient": 2, "pressure_gradient": 1,
          "stress": 2, "piola_stress": 2, "body_force": 1}


def _vectors(given: ArrayLike, what: str) -> Array:
    array = np.asarray(given).astype(np.float64, order="C", casting="same_kind", copy=False)
    if array.shape[-1:] not in [(2,), (3,)]:
        hint = "; transpose them" if array.shape[:1] in [(2,), (3,)] else ""
        raise InputError(f"{what} need the shape (n, 3) or (n, 2), not {array.shape}{hint}")
    return array


class Region:
    """The fields of the fluid or the solid. A gradient holds d(component i)/d(x_j) at [i, j]."""

    def __init__(self, handle: _native.Handle, number: int,
                 conventions: tuple[Frame, StressForm] = ("reference", "deviatoric")) -> None:
        self._handle = handle
        self._number = number
        self._conventions = conventions

    def __reduce__(self) -> tuple[Any, ...]:
        parameters = json.loads(_native.json(self._handle))
        return getattr, (load(parameters, *self._conventions), ("fluid", "solid")[self._number])

    def _evaluate(self, field: str, points: ArrayLike, t: float) -> Array:
        x = _vectors(points, "points")
        dimension = x.shape[-1]
        values = np.empty(x.shape[:-1] + (dimension,) * _RANKS[field])
        _native.evaluate(self._handle, self._number, list(_RANKS).index(field), dimension,
                         x.size // dimension, x, float(t), values)
        return values

    def velocity(self, points: ArrayLike, t: float) -> Array:
        return self._evaluate("velocity", points, t)

    def displacement(self, points: ArrayLike, t: float) -> Array:
        """In the fluid, that of a mesh that follows the interface."""
        return self._evaluate("displacement", points, t)

    def pressure(self, points: ArrayLike, t: float) -> Array:
        return self._evaluate("pressure", points, t)

    def acceleration(self, points: ArrayLike, t: float) -> Array:
        return self._evaluate("acceleration", points, t)

    def velocity_gradient(self, points: ArrayLike, t: float) -> Array:
        return self._evaluate("velocity_gradient", points, t)

    def displacement_gradient(self, points: ArrayLike, t: float) -> Array:
        return self._evaluate("displacement_gradient", points, t)

    def pressure_gradient(self, points: ArrayLike, t: float) -> Array:
        return self._evaluate("pressure_gradient", points, t)

    def stress(self, points: ArrayLike, t: float) -> Array:
        """Cauchy."""
        return self._evaluate("stress", points, t)

    def piola_stress(self, points: ArrayLike, t: float) -> Array:
        """First Piola-Kirchhoff; equal to `stress` where nothing deforms."""
        return self._evaluate("piola_stress", points, t)

    def body_force(self, points: ArrayLike, t: float) -> Array:
        """Per deformed volume in the fluid, and per undeformed volume in the solid."""
        return self._evaluate("body_force", points, t)

    def traction(self, points: ArrayLike, normals: ArrayLike, t: float) -> Array:
        """`piola_stress` times the normals, which are used as given: one each, or one for all."""
        x, n = _vectors(points, "points"), _vectors(normals, "normals")
        if n.shape not in [x.shape, x.shape[-1:]]:
            raise InputError(f"normals of shape {n.shape} do not fit points of shape {x.shape}")
        values = np.empty_like(x)
        _native.traction(self._handle, self._number, x.shape[-1], x.size // x.shape[-1], x,
                         np.ascontiguousarray(np.broadcast_to(n, x.shape)), float(t), values)
        return values


def _position(word: str, choices: Any, what: str) -> int:
    if word not in get_args(choices):
        raise InputError(f"{what} is {word!r}; use one of {', '.join(get_args(choices))}")
    return get_args(choices).index(word)


class Case:
    """What load() returns. It never changes, so threads may share it."""

    def __init__(self, plain: _native.Handle, frame: Frame, stress_form: StressForm) -> None:
        self._conventions = (frame, stress_form)
        self._handle = _native.Handle(_native.with_conventions, plain,
                                      _position(frame, Frame, "frame"),
                                      _position(stress_form, StressForm, "stress_form"))
        self.fluid = Region(self._handle, 0, self._conventions)
        self.solid = Region(self._handle, 1, self._conventions)

    @property
    def parameters(self) -> dict[str, Any]:
        """A copy of the case file's content, with every default filled in."""
        return dict(json.loads(_native.json(self._handle)))

    @property
    def times(self) -> Array:
        """The instants of the case's `time`."""
        count = ctypes.c_size_t()
        first = _native.times(self._handle, ctypes.byref(count))
        return np.array(first[:count.value])

    def __reduce__(self) -> tuple[Any, ...]:
        return load, (self.parameters, *self._conventions)


def _plain_value(value: Any) -> Any:
    if isinstance(value, (np.ndarray, np.generic)):
        return value.tolist()
    if isinstance(value, Mapping):
        return dict(value)
    raise InputError(f"a case cannot hold a {type(value).__name__}")


def load(source: Union[str, "os.PathLike[str]", Mapping[str, Any]], frame: Frame = "reference",
         stress_form: StressForm = "deviatoric") -> Case:
    """Reads a case file, or a dict with the same keys. Warns if the case is close to resonance."""
    if isinstance(source, Mapping):
        text = json.dumps(source, default=_plain_value)
        plain = _native.Handle(_native.parse, text.encode())
    elif b"\0" in os.fsencode(source):
        raise InputError("the path holds a null character")
    else:
        plain = _native.Handle(_native.load, os.fsencode(source))
    for line in _native.warnings(plain).decode().splitlines():
        warnings.warn(line, stacklevel=2)
    return Case(plain, frame, stress_form)
