"""Reading the volume mesh back from a stored throw.vtu."""

from pathlib import Path

import numpy as np

from fescf.tetrahedra.mesh import NO_PATCH, Mesh


def read_mesh(path: Path) -> Mesh:
    """Return the mesh with its layer numbers, but without surface patches."""
    import meshio

    stored = meshio.vtu.read(path)
    cells = stored.cells[0].data.astype(np.int64)
    return Mesh(
        stored.points, cells, np.full((len(cells), 4), NO_PATCH), stored.cell_data["layer"][0], ()
    )
