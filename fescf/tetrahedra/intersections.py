"""Self-intersections and folds in a surface of flat triangles."""

import itertools
import math

import numpy as np
import shapely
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
    if not suspect.any():
        return np.flatnonzero(suspect)
    corners = points[triangles]
    one, other = _pairs_with_overlapping_boxes(corners, suspect)
    one, other = np.append(one, other), np.append(other, one)
    nodes, others = triangles.T[:, one], triangles.T[:, other]
    shared = (nodes == others[0]) | (nodes == others[1]) | (nodes == others[2])
    side, pair = np.nonzero(~shared & ~np.roll(shared, -1, axis=0))
    start, end = corners[one[pair], side], corners[one[pair], (side + 1) % 3]
    # Most sides lie wholly on one side of the other triangle's plane, which is quick to test.
    normals, origins = flat_normals(corners)[other[pair]], corners[other[pair], 0]
    before, after = dot(start - origins, normals), dot(end - origins, normals)
    reaches = before * after <= 2 * _HIT_TOLERANCE * (before - after) ** 2
    reaches &= before != after
    pair, start, end = pair[reaches], start[reaches], end[reaches]
    inside, along = line_intersections(corners[other[pair]], start, end - start)
    hit = pair[
        (inside > -_HIT_TOLERANCE) & (along > -_HIT_TOLERANCE) & (along < 1 + _HIT_TOLERANCE)
    ]
    return np.union1d(one[hit], other[hit])


def _pairs_with_overlapping_boxes(corners: Floats, suspect: Mask) -> tuple[Ints, Ints]:
    """Return the pairs of triangles that can touch, and of which at least one is `suspect`."""
    low, high = corners.min(axis=1), corners.max(axis=1)
    margin = _HIT_TOLERANCE * length(high - low)[:, None]
    low, high = low - margin, high + margin
    # The tree holds the boxes as seen along x. Their extents in x are compared afterwards.
    boxes, suspects = shapely.box(*low.T[1:], *high.T[1:]), np.flatnonzero(suspect)
    row, other = shapely.STRtree(boxes).query(boxes[suspects])
    one = suspects[row]
    overlap = (low[:, 0][one] <= high[:, 0][other]) & (low[:, 0][other] <= high[:, 0][one])
    kept = overlap & ((one < other) | ~suspect[other])
    return one[kept], other[kept]
