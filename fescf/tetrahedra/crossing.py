"""Where a surface of flat triangles passes through itself, or folds onto itself."""

import itertools
import math

import numpy as np
from scipy.spatial import KDTree

from fescf.arrays import Floats, Ints, Mask, dot, length
from fescf.tetrahedra.mesh import flat_normals
from fescf.tetrahedra.triangles import shared_sides

_GRAZING = 1e-6
_FOLDED = math.radians(0.5)  # gmsh refuses neighbours that lie within 0.1° of each other


def pairs_within(points: Floats, centres: Floats, radii: Floats) -> tuple[Ints, Ints]:
    """The indices of each ball and each point that it holds."""
    near = KDTree(points).query_ball_point(centres, radii)
    ball = np.repeat(np.arange(len(near)), [len(found) for found in near])
    return ball, np.fromiter(itertools.chain.from_iterable(near), dtype=np.int64)


def line_hits(corners: Floats, start: Floats, direction: Floats) -> tuple[Floats, Floats]:
    """Where lines meet triangles' planes: the least barycentric coordinate, and how far along."""
    one, other, offset = (
        corners[:, 1] - corners[:, 0],
        corners[:, 2] - corners[:, 0],
        start - corners[:, 0],
    )
    p, q = np.cross(direction, other), np.cross(offset, one)
    determinant = dot(one, p)
    parallel = abs(determinant) <= 1e-9 * length(one) * length(other) * length(direction)
    u, v, t = np.array([dot(offset, p), dot(direction, q), dot(other, q)]) / np.where(
        parallel, 1, determinant
    )
    return np.where(parallel, -np.inf, np.minimum(np.minimum(u, v), 1 - u - v)), t


def folded_triangles(points: Floats, triangles: Ints) -> Ints:
    """The triangles that lie flat on a neighbour."""
    pairs, normals = shared_sides(triangles).T // 3, flat_normals(points[triangles])
    return np.unique(pairs[:, dot(*normals[pairs]) < -math.cos(_FOLDED)])


def crossing_triangles(points: Floats, triangles: Ints, suspect: Mask) -> Ints:
    """The triangles that cross a suspect one, and those suspects."""
    corners, suspects = points[triangles], np.flatnonzero(suspect)
    if not len(suspects):
        return suspects
    centres = corners.mean(axis=1)
    radii = length(corners - centres[:, None]).max(axis=1)
    # Each pair is found from its larger member.
    ball, found = pairs_within(centres, centres[suspects], 2 * radii[suspects])
    large, small = pairs_within(centres[suspects], centres, 2 * radii)
    one, other = np.append(suspects[ball], large), np.append(found, suspects[small])
    close = (radii[one] >= radii[other]) & (
        length(centres[one] - centres[other]) < radii[one] + radii[other]
    )
    one, other = np.append(one[close], other[close]), np.append(other[close], one[close])
    shared = (triangles[one][:, :, None] == triangles[other][:, None]).any(axis=2)
    pair, side = np.nonzero(~shared & ~np.roll(shared, -1, axis=1))
    start, end = corners[one[pair], side], corners[one[pair], (side + 1) % 3]
    inside, along = line_hits(corners[other[pair]], start, end - start)
    hit = pair[(inside > -_GRAZING) & (along > -_GRAZING) & (along < 1 + _GRAZING)]
    return np.union1d(one[hit], other[hit])
