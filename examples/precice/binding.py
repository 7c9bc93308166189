"""The few calls of preCICE's C interface that the example needs, under their names in pyprecice.

Import this before NumPy and SciPy. conda-forge's preCICE needs a newer libstdc++ than the one that
Debian's SciPy would load.
"""

import ctypes
import os
from ctypes import c_double, c_int
from typing import Any

# preCICE starts MPI, which needs no network here, but would listen on every interface.
os.environ.update(UCX_TLS="self", FI_PROVIDER="tcp", FI_TCP_IFACE="lo")
LIBRARY = ctypes.CDLL(os.environ.get("PRECICE_LIBRARY", "libprecice.so.3"))

import numpy as np  # noqa: E402


def call(name: str, *arguments: Any, returns: Any = None) -> Any:
    def to_c(value: Any) -> Any:
        if isinstance(value, np.ndarray):
            return value.ctypes
        if isinstance(value, float):
            return c_double(value)
        return value.encode() if isinstance(value, str) else value

    function = getattr(LIBRARY, "precicec_" + name)
    function.restype = returns
    return function(*map(to_c, arguments))


class Participant:
    """Arrays have one row for each vertex."""

    def __init__(self, name: str, configuration: str) -> None:
        call("createParticipant", name, configuration, 0, 1)

    def set_mesh_vertices(self, mesh: str, points: np.ndarray) -> np.ndarray:
        ids = np.empty(len(points), c_int)
        call("setMeshVertices", mesh, len(ids), np.ascontiguousarray(points, c_double), ids)
        return ids

    def requires_mesh_connectivity_for(self, mesh: str) -> bool:
        return bool(call("requiresMeshConnectivityFor", mesh, returns=c_int))

    def set_mesh_edges(self, mesh: str, edges: np.ndarray) -> None:
        call("setMeshEdges", mesh, len(edges), np.ascontiguousarray(edges, c_int))

    def requires_initial_data(self) -> bool:
        return bool(call("requiresInitialData", returns=c_int))

    def initialize(self) -> None:
        call("initialize")

    def is_coupling_ongoing(self) -> bool:
        return bool(call("isCouplingOngoing", returns=c_int))

    def requires_writing_checkpoint(self) -> bool:
        return bool(call("requiresWritingCheckpoint", returns=c_int))

    def requires_reading_checkpoint(self) -> bool:
        return bool(call("requiresReadingCheckpoint", returns=c_int))

    def is_time_window_complete(self) -> bool:
        return bool(call("isTimeWindowComplete", returns=c_int))

    def get_max_time_step_size(self) -> float:
        return float(call("getMaxTimeStepSize", returns=c_double))

    def read_data(self, mesh: str, data: str, ids: np.ndarray, after: float) -> np.ndarray:
        values = np.empty((len(ids), call("getDataDimensions", mesh, data, returns=c_int)))
        call("readData", mesh, data, len(ids), ids, float(after), values)
        return values

    def write_data(self, mesh: str, data: str, ids: np.ndarray, values: np.ndarray) -> None:
        call("writeData", mesh, data, len(ids), ids, np.ascontiguousarray(values, c_double))

    def advance(self, step: float) -> None:
        call("advance", float(step))

    def finalize(self) -> None:
        call("finalize")
