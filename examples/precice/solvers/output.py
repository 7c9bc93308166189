"""Writes a participant's fields on its undeformed mesh, as VTU files with a PVD index."""

import base64
from pathlib import Path
from typing import Union

import numpy as np

from .fluid import Fluid
from .tensors import Array
from .wall import Wall

BIQUADRATIC = 28
# VTK's nodes of that cell, as offsets along and across the channel
NODES = [(0, 0), (2, 0), (2, 2), (0, 2), (1, 0), (2, 1), (1, 2), (0, 1), (1, 1)]


def data_array(name: str, values: Array) -> str:
    components = 1
    if values.ndim == 2:
        values, components = np.vstack([values, np.zeros(values.shape[1])]).T, 3
    kind = {"float64": "Float64", "int64": "Int64", "uint8": "UInt8"}[values.dtype.name]
    text = base64.b64encode(np.uint32(values.nbytes).tobytes() + values.tobytes()).decode()
    return (f'<DataArray type="{kind}" Name="{name}" NumberOfComponents="{components}" '
            f'format="binary">{text}</DataArray>\n')


class Series:
    def __init__(self, folder: Path, name: str, participant: Union[Fluid, Wall]) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        self.folder, self.name, self.participant = folder, name, participant
        self.entries: list[str] = []
        grid = participant.grid
        corners = grid.numbers[:-1:2, :-1:2].ravel()
        cells = corners[:, None] + [grid.numbers[offset] for offset in NODES]
        self.mesh = (
            f'<Piece NumberOfPoints="{grid.numbers.size}" NumberOfCells="{len(cells)}">\n'
            f'<Points>{data_array("points", grid.nodes)}</Points>\n<Cells>'
            + data_array("connectivity", cells.ravel())
            + data_array("offsets", len(NODES) * np.arange(1, len(cells) + 1))
            + data_array("types", np.full(len(cells), BIQUADRATIC, np.uint8)) + "</Cells>\n")

    def write(self, time: float) -> None:
        file = f"{self.name}_{len(self.entries):04}.vtu"
        arrays = "".join(data_array(*field) for field in self.participant.fields().items())
        (self.folder / file).write_text(
            '<VTKFile type="UnstructuredGrid" version="0.1" byte_order="LittleEndian">\n'
            f"<UnstructuredGrid>{self.mesh}<PointData>{arrays}</PointData></Piece>"
            "</UnstructuredGrid></VTKFile>\n")
        self.entries.append(f'<DataSet timestep="{time:.17g}" file="{file}"/>\n')

    def write_index(self) -> None:
        (self.folder / f"{self.name}.pvd").write_text(
            f'<VTKFile type="Collection"><Collection>\n{"".join(self.entries)}'
            "</Collection></VTKFile>\n")
