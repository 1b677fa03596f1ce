"""Self-intersections and folds in a surface of flat triangles."""

import itertools
import math

import numpy as np
from scipy.spatial import KDTree

from fescf.arrays import Floats, Ints, Mask, dot, length
from fescf.tetrahedra.mesh import flat_normals
from fescf.tetrahedra.triangles import shared_sides

_HIT_TOLERANCE = 1e-6  # in barycentric coordinates: a line that misses by less than this still hits
_FOLD_ANGLE = math.radians(0.5)  # gmsh refuses neighbours that lie within 0.1° of each other


def pairs_within(points: Floats, centres: Floats, radii: Floats) -> tuple[Ints, Ints]:
    """Return two index arrays that pair each sphere with each of the points inside it."""
    near = KDTree(points).query_ball_point(centres, radii)
    sphere = np.repeat(np.arange(len(near)), [len(indices) for indices in near])
    return sphere, np.fromiter(itertools.chain.from_iterable(near), dtype=np.int64)


def line_intersections(corners: Floats, start: Floats, direction: Floats) -> tuple[Floats, Floats]:
    """Intersect each line with the plane of its triangle (k, 3, 3), by Möller and Trumbore.

    Return the smallest barycentric coordinate of each intersection, which is negative outside the
    triangle, and its distance along the line in units of `direction`.
    """
    side_1 = corners[:, 1] - corners[:, 0]
    side_2 = corners[:, 2] - corners[:, 0]
    offset = start - corners[:, 0]
    p, q = np.cross(direction, side_2), np.cross(offset, side_1)
    determinant = dot(side_1, p)
    parallel = abs(determinant) <= 1e-9 * length(side_1) * length(side_2) * length(direction)
    u, v, t = np.array([dot(offset, p), dot(direction, q), dot(side_2, q)]) / np.where(
        parallel, 1, determinant
    )
    return np.where(parallel, -np.inf, np.minimum(np.minimum(u, v), 1 - u - v)), t


def folded_triangles(points: Floats, triangles: Ints) -> Ints:
    """Return the indices of the triangles that are folded flat onto a neighbour."""
    pairs, normals = shared_sides(triangles).T // 3, flat_normals(points[triangles])
    return np.unique(pairs[:, dot(*normals[pairs]) < -math.cos(_FOLD_ANGLE)])


def intersecting_triangles(points: Floats, triangles: Ints, suspect: Mask) -> Ints:
    """Return the indices of intersecting triangles, testing only pairs with a `suspect` one."""
    corners, suspects = points[triangles], np.flatnonzero(suspect)
    if not len(suspects):
        return suspects
    centres = corners.mean(axis=1)
    radii = length(corners - centres[:, None]).max(axis=1)
    # The search starts from the larger triangle of each pair.
    sphere, neighbour = pairs_within(centres, centres[suspects], 2 * radii[suspects])
    large, small = pairs_within(centres[suspects], centres, 2 * radii)
    one, other = np.append(suspects[sphere], large), np.append(neighbour, suspects[small])
    close = (radii[one] >= radii[other]) & (
        length(centres[one] - centres[other]) < radii[one] + radii[other]
    )
    one, other = np.append(one[close], other[close]), np.append(other[close], one[close])
    shared = (triangles[one][:, :, None] == triangles[other][:, None]).any(axis=2)
    pair, side = np.nonzero(~shared & ~np.roll(shared, -1, axis=1))
    start, end = corners[one[pair], side], corners[one[pair], (side + 1) % 3]
    inside, along = line_intersections(corners[other[pair]], start, end - start)
    hit = pair[
        (inside > -_HIT_TOLERANCE) & (along > -_HIT_TOLERANCE) & (along < 1 + _HIT_TOLERANCE)
    ]
    return np.union1d(one[hit], other[hit])
