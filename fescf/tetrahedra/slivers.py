"""Removal of slivers: tetrahedra of almost no volume, which stall the iterative solver.

gmsh leaves them where four nodes of the boundary lie in one plane, for example where the prism
layers end in a step.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from fescf.arrays import Floats, Ints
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
    slivers = np.flatnonzero(element_quality(points[tets]) < _MIN_QUALITY)
    if not len(slivers):
        return points, tets
    fixed, edges = np.sort(side_keys(boundary)), tets[slivers][:, EDGES]
    keys = edge_keys(edges)
    is_inner = fixed[np.searchsorted(fixed, keys).clip(max=len(fixed) - 1)] != keys
    mesh = _EditableMesh(points, tets, slivers)
    for sliver, sliver_edges, inner in zip(slivers, edges, is_inner, strict=True):
        if not mesh.is_kept[sliver]:
            continue  # it has been split together with a neighbour
        splits = [split for edge in sliver_edges[inner] for split in _trial_splits(mesh, edge)]
        if better := [split for split in splits if split.gain > 0]:
            mesh.apply(max(better, key=lambda split: split.gain))
    return mesh.points[: mesh.point_count], np.array(mesh.cells)[mesh.is_kept]


@dataclass(frozen=True, eq=False)
class _Split:
    gain: float  # in the quality of the worst cell
    point: Floats
    ring: list[int]  # the cells round the edge
    halves: Ints  # (k, 4): the cells that replace them


class _EditableMesh:
    """A mesh in which the time for one split at a sliver does not depend on the mesh's size."""

    def __init__(self, points: Floats, tets: Ints, slivers: Ints) -> None:
        # Each sliver adds at most one point.
        self.points = np.vstack([points, np.zeros((len(slivers), 3))])
        self.point_count = len(points)
        self.cells, self.is_kept = list(tets), [True] * len(tets)
        self._cells_at: defaultdict[int, set[int]] = defaultdict(set)
        for cell, corner in np.argwhere(np.isin(tets, tets[slivers])).tolist():
            self._cells_at[int(tets[cell, corner])].add(cell)

    def ring(self, edge: Ints) -> list[int]:
        """Return the cells round an edge of a sliver."""
        shared = self._cells_at[int(edge[0])] & self._cells_at[int(edge[1])]
        return sorted(cell for cell in shared if self.is_kept[cell])

    def apply(self, split: _Split) -> None:
        self.points[self.point_count] = split.point
        self.point_count += 1
        for cell in split.ring:
            self.is_kept[cell] = False
        for half in split.halves:
            for node in half.tolist():
                self._cells_at[node].add(len(self.cells))
            self.cells.append(half)
            self.is_kept.append(True)


def _trial_splits(mesh: _EditableMesh, edge: Ints) -> Iterator[_Split]:
    """Yield the splits of one edge, with the new node at each trial position."""
    points, new, ring = mesh.points, mesh.point_count, mesh.ring(edge)
    cells, middle = np.array([mesh.cells[cell] for cell in ring]), points[edge].mean(axis=0)
    halves = np.vstack([np.where(cells == end, new, cells) for end in edge])
    direction = points[np.setdiff1d(cells, edge)].mean(axis=0) - middle
    before = max(element_quality(points[cells]).min(), 0)
    for offset in _OFFSETS:
        point = middle + offset * direction
        after = element_quality(np.where((halves == new)[..., None], point, points[halves])).min()
        yield _Split(float(after - before), point, ring, halves)
