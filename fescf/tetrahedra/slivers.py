"""Removal of slivers: tetrahedra of almost no volume, which stall the iterative solver.

gmsh leaves them where four nodes of the boundary lie in one plane, for example where the prism
layers end in a step.
"""

from collections.abc import Iterator

import numpy as np

from fescf.arrays import Floats, Ints, Mask
from fescf.tetrahedra.mesh import edge_keys
from fescf.tetrahedra.tetra import EDGES, element_quality
from fescf.tetrahedra.triangles import side_keys

_MIN_QUALITY = 1e-4  # a cell of lower quality is a sliver
# Trial positions for a new node, as fractions of the way from the middle of an edge to the centre
# of the cells round it.
_OFFSETS = (0.05, 0.15, 0.4, 0.8)


def without_slivers(points: Floats, tets: Ints, boundary: Ints) -> tuple[Floats, Ints]:
    """Return the points and tetrahedra (m, 4) with the slivers split into better cells.

    An inner edge of each sliver is split at a new node, which is moved off the edge. The triangles
    of `boundary` stay as they are.
    """
    fixed = side_keys(boundary)
    for sliver in tets[element_quality(points[tets]) < _MIN_QUALITY]:
        if not (tets == sliver).all(axis=1).any():
            continue  # it has been split together with a neighbour
        inner = sliver[EDGES][~np.isin(edge_keys(sliver[EDGES]), fixed)]
        splits = [split for edge in inner for split in _trial_splits(points, tets, edge)]
        if better := [split for split in splits if split[0] > 0]:
            _, point, ring, halves = max(better, key=lambda split: split[0])
            points, tets = np.vstack([points, point]), np.vstack([tets[~ring], halves])
    return points, tets


def _trial_splits(
    points: Floats, tets: Ints, edge: Ints
) -> Iterator[tuple[float, Floats, Mask, Ints]]:
    """Yield the trial splits of one edge.

    Each gives the gain in the worst cell's quality, the new point, the mask of the cells round the
    edge, and the cells that replace them.
    """
    ring = (tets == edge[0]).any(axis=1) & (tets == edge[1]).any(axis=1)
    cells, middle = tets[ring], points[edge].mean(axis=0)
    halves = np.vstack([np.where(cells == end, len(points), cells) for end in edge])
    direction = points[np.setdiff1d(cells, edge)].mean(axis=0) - middle
    before = max(element_quality(points[cells]).min(), 0)
    is_new = (halves == len(points))[..., None]
    for offset in _OFFSETS:
        point = middle + offset * direction
        corners = np.where(is_new, point, points.take(halves, axis=0, mode="clip"))
        after = element_quality(corners).min()
        yield float(after - before), point, ring, halves
