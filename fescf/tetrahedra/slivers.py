"""Tetrahedra without volume, which stall the solver.

gmsh leaves them where four points of the shell lie in one plane, as where the layers end in a step.
"""

from collections.abc import Iterator

import numpy as np

from fescf.arrays import Floats, Ints, Mask
from fescf.tetrahedra.mesh import edge_keys
from fescf.tetrahedra.tetra import EDGES, element_quality
from fescf.tetrahedra.triangles import side_keys

_FLAT = 1e-4  # of a regular tetrahedron's volume
_PUSHES = (0.05, 0.15, 0.4, 0.8)  # of the way from an edge to the middle of the cells round it


def without_slivers(points: Floats, tets: Ints, shell: Ints) -> tuple[Floats, Ints]:
    """Each gets volume from a new point beside one of its inner edges. The shell stays as it is."""
    fixed = side_keys(shell)
    for sliver in tets[element_quality(points[tets]) < _FLAT]:
        if not (tets == sliver).all(axis=1).any():
            continue  # it was split with a neighbour
        inner = sliver[EDGES][~np.isin(edge_keys(sliver[EDGES]), fixed)]
        splits = [split for edge in inner for split in _splits(points, tets, edge)]
        if better := [split for split in splits if split[0] > 0]:
            _, point, ring, halves = max(better, key=lambda split: split[0])
            points, tets = np.vstack([points, point]), np.vstack([tets[~ring], halves])
    return points, tets


def _splits(points: Floats, tets: Ints, edge: Ints) -> Iterator[tuple[float, Floats, Mask, Ints]]:
    """Each with what the flattest cell gains, the new point, and the cells before and after."""
    ring = (tets == edge[0]).any(axis=1) & (tets == edge[1]).any(axis=1)
    cells, middle = tets[ring], points[edge].mean(axis=0)
    halves = np.vstack([np.where(cells == end, len(points), cells) for end in edge])
    way = points[np.setdiff1d(cells, edge)].mean(axis=0) - middle
    before, new = max(element_quality(points[cells]).min(), 0), (halves == len(points))[..., None]
    for push in _PUSHES:
        point = middle + push * way
        after = element_quality(
            np.where(new, point, points.take(halves, axis=0, mode="clip"))
        ).min()
        yield float(after - before), point, ring, halves
