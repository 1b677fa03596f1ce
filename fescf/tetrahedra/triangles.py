"""The sides of a surface's triangles: their lengths, and which triangles share them."""

import numpy as np

from fescf.arrays import Floats, Ints, length
from fescf.tetrahedra.mesh import edge_keys

SIDES = np.array([(0, 1), (1, 2), (2, 0)])  # the two corners of each side; mid-node 3 + i is on i


def sides_of(triangles: Ints) -> Ints:
    """Return the end nodes (3k, 2) of all sides. Row 3t + i is side i of triangle t."""
    return triangles[:, SIDES].reshape(-1, 2)


def side_keys(triangles: Ints) -> Ints:
    """Return one integer (3k,) for each side. It is the same in both triangles that share it."""
    return edge_keys(sides_of(triangles))


def side_vectors(corners: Floats) -> Floats:
    """Return the vector (k, 3, 3) along each side, from the corners' coordinates (k, 3, 3)."""
    return corners[:, SIDES[:, 1]] - corners[:, SIDES[:, 0]]


def side_lengths(corners: Floats) -> Floats:
    """Return the length (k, 3) of each side, from the corners' coordinates (k, 3, 3)."""
    return length(side_vectors(corners))


def boundary_sides(triangles: Ints) -> Ints:
    """Return the end nodes (j, 2) of the sides that belong to only one triangle."""
    _, first, count = np.unique(side_keys(triangles), return_index=True, return_counts=True)
    ends: Ints = sides_of(triangles)[first[count == 1]]
    return ends


def shared_sides(triangles: Ints) -> Ints:
    """Return, for each side that two triangles share, its two rows (j, 2) in `sides_of`."""
    order = np.argsort(keys := side_keys(triangles), kind="stable")
    first = np.flatnonzero(np.diff(keys[order]) == 0)
    return np.column_stack([order[first], order[first + 1]])
