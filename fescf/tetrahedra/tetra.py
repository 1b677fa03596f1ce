"""The 10-node tetrahedron, numbered as in VTK."""

import itertools
import math

import numpy as np

from fescf.arrays import Floats, dot, length

EDGES = np.array([(0, 1), (1, 2), (0, 2), (0, 3), (1, 3), (2, 3)])
# The face opposite each corner, anticlockwise from outside: three corners, then three mid-nodes.
FACES = np.array([(1, 2, 3, 5, 9, 8), (0, 3, 2, 7, 9, 6), (0, 1, 3, 4, 8, 7), (0, 2, 1, 6, 5, 4)])
QUARTERS = np.array([(0, 3, 5), (3, 1, 4), (5, 4, 2), (3, 4, 5)])  # of such a face
NODES = np.vstack([np.eye(4), np.eye(4)[EDGES].mean(axis=1)])  # in barycentric coordinates
MIRRORED = np.array([0, 2, 1, 3, 6, 5, 4, 7, 9, 8])  # the order that turns a cell inside out


def shape_values(at: Floats) -> Floats:
    """The ten shape functions at barycentric coordinates (..., 4)."""
    return np.concatenate([at * (2 * at - 1), 4 * at[..., EDGES].prod(axis=-1)], axis=-1)


def shape_slopes(at: Floats, direction: Floats) -> Floats:
    """Their rate of change in a barycentric direction; central differences are exact here."""
    return (shape_values(at + direction) - shape_values(at - direction)) / 2


def volumes(corners: Floats) -> Floats:
    """Signed volumes of straight cells (..., 4, 3)."""
    a, b, c = (corners[..., i, :] - corners[..., 0, :] for i in (1, 2, 3))
    return dot(np.cross(a, b), c) / 6


def element_quality(corners: Floats) -> Floats:
    """Return the shape quality (m,) of straight cells (m, 4, 3): 1 if regular, and 0 if flat.

    It is the volume over the cube of the root-mean-square edge length, scaled to that range.
    """
    edges = length(corners[:, EDGES[:, 0]] - corners[:, EDGES[:, 1]])
    quality: Floats = 6 * np.sqrt(2) * volumes(corners) / (edges**2).mean(axis=1) ** 1.5
    return quality


_CHUNK = 300  # cells whose work fits the processor's cache
_POWERS = np.array([p for p in itertools.product(range(4), repeat=4) if sum(p) == 3])
_BERNSTEIN = np.array(
    [6 / math.prod(map(math.factorial, p)) * ((_POWERS / 3) ** p).prod(axis=1) for p in _POWERS]
)
_SLOPES = np.vstack([shape_slopes(_POWERS / 3, step) for step in np.eye(4)[1:] - np.eye(4)[0]])


def jacobian_bounds(nodes: Floats) -> Floats:
    """The 20 Bézier coefficients of det J for cells (m, 10, 3).

    det J lies between the least and the greatest of them everywhere in the cell, so a positive
    minimum proves that the cell is not inverted. Their mean is six times its volume.
    """
    coefficients, to_bezier = np.empty((20, len(nodes))), np.linalg.inv(_BERNSTEIN).T
    for start in range(0, len(nodes), _CHUNK):
        part = nodes[start : start + _CHUNK]
        relative = np.ascontiguousarray((part - part[:, :1]).transpose(2, 1, 0))
        (a, b, c), (d, e, f), (g, h, i) = (_SLOPES @ relative).reshape(3, 3, 20, -1)
        minors = a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g)
        coefficients[:, start : start + _CHUNK] = to_bezier @ minors
    return coefficients.T


def jacobian_ratios(nodes: Floats) -> Floats:
    """A lower bound of min det J over max |det J|: 1 if straight, 0 or less if inverted."""
    bounds = jacobian_bounds(nodes).T
    least = bounds.min(axis=0)
    ratios: Floats = least / np.maximum(bounds.max(axis=0), -least).clip(1e-300)
    return ratios
