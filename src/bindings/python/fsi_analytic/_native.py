"""The C interface, through ctypes. Calls release the interpreter's lock."""

import ctypes
import weakref
from ctypes import POINTER, c_char_p, c_double, c_int, c_size_t, c_void_p
from pathlib import Path
from typing import Any, Callable

import numpy as np


class InputError(ValueError):
    """The caller's input is at fault. The message names the item and the cause."""


_library = ctypes.CDLL(str(Path(__file__).with_name("libfsi_analytic.so")))
_numbers = np.ctypeslib.ndpointer(np.float64, flags="C_CONTIGUOUS")
_BAD_INPUT = 2


def _declare(name: str, result: Any, *arguments: Any) -> Any:
    function = getattr(_library, "fsia_" + name)
    function.restype, function.argtypes = result, arguments
    return function


_last_error = _declare("last_error", c_char_p)


def _checked(name: str, *arguments: Any) -> Callable[..., None]:
    function = _declare(name, c_int, *arguments)

    def call(*values: Any) -> None:
        if status := function(*values):
            failure = InputError if status == _BAD_INPUT else RuntimeError
            raise failure(_last_error().decode(errors="replace"))

    return call


load = _checked("load", c_char_p, POINTER(c_void_p))
parse = _checked("parse", c_char_p, POINTER(c_void_p))
with_conventions = _checked("with_conventions", c_void_p, c_int, c_int, POINTER(c_void_p))
evaluate = _checked("evaluate", c_void_p, c_int, c_int, c_int, c_size_t, _numbers, c_double,
                    _numbers)
traction = _checked("traction", c_void_p, c_int, c_int, c_size_t, _numbers, _numbers, c_double,
                    _numbers)
json = _declare("json", c_char_p, c_void_p)
warnings = _declare("warnings", c_char_p, c_void_p)
times = _declare("times", POINTER(c_double), c_void_p, POINTER(c_size_t))
version = _declare("version", c_char_p)
_free = _declare("free", None, c_void_p)


class Handle:
    """Owns the fsia_case that `create` makes, and stands for it in calls."""

    def __init__(self, create: Callable[..., None], *arguments: Any) -> None:
        self._as_parameter_ = c_void_p()
        create(*arguments, ctypes.byref(self._as_parameter_))
        weakref.finalize(self, _free, self._as_parameter_).atexit = False
