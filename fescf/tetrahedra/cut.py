"""The polygons in which a plane cuts the cells."""

import numpy as np

from fescf.arrays import Floats, Ints
from fescf.tetrahedra.mesh import Mesh

# The edges that the plane crosses, in order round the polygon. The corners are sorted by height,
# and the rows are for 1, 2 or 3 corners below the plane. A triangle repeats its last corner.
_CROSSED_EDGES = np.array(
    [
        [(0, 1), (0, 2), (0, 3), (0, 3)],
        [(0, 2), (0, 3), (1, 3), (1, 2)],
        [(0, 3), (1, 3), (2, 3), (2, 3)],
    ]
)


def cut_cells(mesh: Mesh, heights: Floats) -> tuple[Ints, Floats]:
    """Return the cut cells (k,) and their polygons' corners in barycentric coordinates (k, 4, 4).

    `heights` is each node's signed distance from the plane. A face in the plane is counted once.
    """
    under = heights < 0
    below = np.sum([under[mesh.cells[:, corner]] for corner in range(4)], axis=0)
    cells = np.flatnonzero(below % 4)
    corners = heights[mesh.cells[cells, :4]]
    rows = np.arange(len(cells))[:, None, None]
    ends = np.argsort(corners, axis=1)[rows, _CROSSED_EDGES[below[cells] - 1]]
    low, high = corners[rows, ends].transpose(2, 0, 1)[..., None]
    return cells, (high * np.eye(4)[ends[..., 0]] - low * np.eye(4)[ends[..., 1]]) / (high - low)
