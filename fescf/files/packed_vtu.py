"""A writer of compressed VTU files for 6-node triangles.

meshio's writer takes four times as long to compress, and its base64 makes the file a third larger.
"""

import struct
import zlib
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fescf.arrays import Floats, Ints

_QUADRATIC_TRIANGLE = 22  # VTK's number for it
_FASTEST = 1  # zlib's level; the default level would save only 2 % more
_TYPES = {"<f4": "Float32", "<i4": "Int32", "|u1": "UInt8"}

Arrays = Mapping[str, NDArray[Any]]


def packed_vtu(points: Floats, triangles: Ints, point_data: Arrays) -> bytes:
    """Return the content of the VTU file. Numbers are stored in 32 bits."""
    sections: dict[str, Arrays] = {
        "PointData": {name: _as_32_bit(values) for name, values in point_data.items()},
        "Points": {"Points": _as_32_bit(points)},
        "Cells": {
            "connectivity": _as_32_bit(triangles.ravel()),
            "offsets": _as_32_bit(6 * np.arange(1, len(triangles) + 1)),
            "types": np.full(len(triangles), _QUADRATIC_TRIANGLE, dtype=np.uint8),
        },
    }
    lines = [
        '<?xml version="1.0"?>',
        '<VTKFile type="UnstructuredGrid" version="0.1" byte_order="LittleEndian"'
        ' header_type="UInt32" compressor="vtkZLibDataCompressor">',
        "<UnstructuredGrid>",
        f'<Piece NumberOfPoints="{len(points)}" NumberOfCells="{len(triangles)}">',
    ]
    # The arrays are stored in reverse order. meshio rewrites the offsets as it reads, and could
    # otherwise confuse two arrays.
    blocks = {name: _compressed(a) for arrays in sections.values() for name, a in arrays.items()}
    offset = sum(map(len, blocks.values()))
    for section, arrays in sections.items():
        lines.append(f"<{section}>")
        for name, values in arrays.items():
            offset -= len(blocks[name])
            lines.append(_tag(name, values, offset))
        lines.append(f"</{section}>")
    lines += ["</Piece>", "</UnstructuredGrid>", '<AppendedData encoding="raw">', "_"]
    end = b"\n</AppendedData>\n</VTKFile>\n"
    return b"".join(["\n".join(lines).encode(), *reversed(blocks.values()), end])


def _as_32_bit(values: NDArray[Any]) -> NDArray[Any]:
    return values.astype("<f4" if values.dtype.kind == "f" else "<i4")


def _compressed(values: NDArray[Any]) -> bytes:
    packed = zlib.compress(values.tobytes(), _FASTEST)
    return struct.pack("<4I", 1, values.nbytes, values.nbytes, len(packed)) + packed


def _tag(name: str, values: NDArray[Any], offset: int) -> str:
    components = f' NumberOfComponents="{values.shape[1]}"' if values.ndim > 1 else ""
    kind = _TYPES[values.dtype.str]
    return (
        f'<DataArray type="{kind}" Name="{name}"{components} format="appended" offset="{offset}"/>'
    )
