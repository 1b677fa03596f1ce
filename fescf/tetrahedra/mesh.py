"""The mesh that the mesher hands over."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fescf.arrays import Floats, Ints, Mask, length, unit
from fescf.tetrahedra.tetra import EDGES, FACES, jacobian_bounds

NO_PATCH = OUTSIDE = -1


@dataclass(frozen=True)
class Patch:
    """One face of the solid."""

    region: str = "other"
    radius: float = 0.0  # the rule's r, in a notch


@dataclass(frozen=True, eq=False)
class Facets:
    """Curved triangles of the solid's surface."""

    nodes: Ints  # (k, 6), anticlockwise from outside
    cell: Ints
    patch: Ints

    def __getitem__(self, which: Mask | Ints) -> "Facets":
        return Facets(self.nodes[which], self.cell[which], self.patch[which])


@dataclass(frozen=True, eq=False)
class Mesh:
    points: Floats  # (n, 3)
    cells: Ints  # (m, 10)
    face_patch: Ints  # (m, 4), opposite each corner; NO_PATCH inside and on symmetry planes
    layer: Ints  # (m,), counted from 1 at a notch's surface; 0 in the core
    patches: tuple[Patch, ...]

    def __post_init__(self) -> None:
        # Compiled loops take the arrays as they lie in memory.
        object.__setattr__(self, "points", np.ascontiguousarray(self.points))
        object.__setattr__(self, "cells", np.ascontiguousarray(self.cells))

    @cached_property
    def facets(self) -> Facets:
        cell, face = np.divmod(np.flatnonzero(self.face_patch != NO_PATCH), 4)
        return Facets(self.cells[cell[:, None], FACES[face]], cell, self.face_patch[cell, face])

    def region(self, name: str) -> Facets:
        named = np.array([patch.region == name for patch in self.patches])
        return self.facets[named[self.facets.patch]]

    def nodes_of(self, name: str) -> Ints:
        return distinct(self.region(name).nodes)

    def radii(self, facets: Facets) -> Floats:
        return np.array([patch.radius for patch in self.patches])[facets.patch]

    @cached_property
    def edges(self) -> Ints:
        """The two corners at the ends of each node's edge; a corner is both its own ends."""
        ends = np.repeat(np.arange(len(self.points))[:, None], 2, axis=1)
        ends[self.cells[:, 4:]] = self.cells[:, EDGES]
        return ends

    @cached_property
    def neighbours(self) -> Ints:
        """The cell behind each face of each cell, or OUTSIDE."""
        twin = twins(self.cells[:, FACES[:, :3]].reshape(-1, 3))
        return np.where(twin < 0, OUTSIDE, twin // 4).reshape(-1, 4)

    @property
    def volume(self) -> float:
        return float(jacobian_bounds(self.points[self.cells]).mean(axis=1).sum() / 6)


def distinct(nodes: Ints) -> Ints:
    """As np.unique, but by marking them, which is ten times as fast."""
    marked = np.zeros(nodes.max(initial=0) + 1, dtype=bool)
    marked[nodes] = True
    return np.flatnonzero(marked)


def renumbered(nodes: Ints) -> tuple[Ints, Ints]:
    """The nodes that occur, and the same array with indices into those."""
    used = distinct(nodes)
    row = np.empty(nodes.max(initial=0) + 1, dtype=np.int64)
    row[used] = np.arange(len(used))
    return used, row[nodes]


def edge_keys(pairs: Ints) -> Ints:
    """One number for each pair of nodes (..., 2), whichever comes first."""
    a, b = pairs[..., 0].astype(np.int64), pairs[..., 1].astype(np.int64)
    keys: Ints = np.minimum(a, b) << 32 | np.maximum(a, b)
    return keys


def add_mid_nodes(corners: Floats, tets: Ints) -> tuple[Floats, Ints]:
    """The points and cells of straight 10-node tetrahedra."""
    keys, index = np.unique(edge_keys(tets[:, EDGES]), return_inverse=True)
    middles = (corners[keys >> 32] + corners[keys & 0xFFFFFFFF]) / 2
    return np.vstack([corners, middles]), np.hstack([tets, len(corners) + index.reshape(-1, 6)])


def twins(triangles: Ints) -> Ints:
    """For each triangle (k, 3), the other one with the same corners, or -1."""
    a, b, c = triangles.T
    low, high = np.minimum(np.minimum(a, b), c), np.maximum(np.maximum(a, b), c)
    side = np.unique(low << 32 | high, return_inverse=True)[1]
    keys = side << 32 | (a + b + c - low - high)
    order = np.argsort(keys)
    same = np.flatnonzero(np.diff(keys[order]) == 0)
    twin = np.full(len(triangles), -1)
    twin[order[same]], twin[order[same + 1]] = order[same + 1], order[same]
    return twin


def flat_normals(corners: Floats) -> Floats:
    """Unit normals of flat triangles (k, 3, 3)."""
    return unit(np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]))


def node_normals(points: Floats, triangles: Ints) -> Floats:
    """The unit normal at each node of curved triangles (k, 6), and zero at other points."""
    corner, middle = points[triangles[:, :3]], points[triangles[:, 3:]]
    ahead = unit(4 * middle - 3 * corner - np.roll(corner, -1, axis=1))
    behind = unit(4 * np.roll(middle, 1, axis=1) - 3 * corner - np.roll(corner, 1, axis=1))
    across = np.cross(ahead, behind)
    angles = np.arctan2(length(across), (ahead * behind).sum(axis=2))
    normals = np.zeros_like(points)
    np.add.at(normals, triangles[:, :3], unit(across) * angles[..., None])
    normals = unit(normals)
    normals[triangles[:, 3:]] = normals[triangles[:, :3]] + normals[triangles[:, [1, 2, 0]]]
    return unit(normals)
