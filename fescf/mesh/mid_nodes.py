"""The mid-nodes of the surface mesh: the middles of its edges, projected onto the solid.

gmsh's `setOrder` does the same, but searches a whole face for each node, which is slow on splines.
"""

from collections.abc import Sequence

import gmsh
import numpy as np

from fescf.arrays import Floats, Ints, length
from fescf.solid.kernel import Face
from fescf.tetrahedra.mesh import edge_keys
from fescf.tetrahedra.triangles import sides_of

_LINE = 1  # gmsh's element type
_MAX_STEPS = 12
_TOLERANCE = 1e-6  # for the last step of a projection, relative to the edge's length


def mid_nodes(
    faces: Sequence[Face], triangles: Sequence[Ints], positions: Floats
) -> tuple[Floats, Ints]:
    """Return the mid-nodes (n, 3), and the indices (k, 3) of those of each triangle.

    `triangles` holds the corners' tags (j, 3) for each face, and `positions` the point of each tag.
    """
    sides = sides_of(np.vstack(triangles))
    keys, first, index = np.unique(edge_keys(sides), return_index=True, return_inverse=True)
    points, is_placed = np.empty((len(keys), 3)), np.zeros(len(keys), dtype=bool)
    curves = sorted({curve for face in faces for curve in face.curves})
    # The curves come first, because their edges also belong to the faces on both sides.
    entities = [
        *((1, c, gmsh.model.mesh.getElementsByType(_LINE, c)[1].reshape(-1, 2)) for c in curves),
        *((2, f.tag, sides_of(corners)) for f, corners in zip(faces, triangles, strict=True)),
    ]
    for dimension, tag, edges in entities:
        wanted = edge_keys(edges)
        rows = np.searchsorted(keys, wanted).clip(max=len(keys) - 1)
        rows = np.unique(rows[(keys[rows] == wanted) & ~is_placed[rows]])
        points[rows] = _projected_middles(dimension, tag, sides[first[rows]], positions)
        is_placed[rows] = True
    return points, index.reshape(-1, 3)


def _projected_middles(dimension: int, tag: int, edges: Ints, positions: Floats) -> Floats:
    """Return the point (k, 3) of a curve or face that is nearest to the middle of each edge."""
    ends = positions[edges]
    middles, lengths = ends.mean(axis=1), length(ends[:, 1] - ends[:, 0])
    start = _starting_parameters(dimension, tag, edges)
    points = _gauss_newton(dimension, tag, start, middles, lengths)
    # Where that has failed, the result is NaN or far away, and gmsh searches instead.
    if (failed := ~(length(points - middles) <= lengths / 2)).any():
        closest = gmsh.model.getClosestPoint(dimension, tag, middles[failed].ravel())[0]
        points[failed] = np.reshape(closest, (-1, 3))
    return np.where((length(points - middles) <= lengths)[:, None], points, middles)


def _starting_parameters(dimension: int, tag: int, edges: Ints) -> Floats:
    """Return the mean parameters (k, dimension) of each edge's ends, or NaN if there are none.

    An end on the boundary is left out, because on a seam it has two sets of parameters.
    """
    tags, _, parameters = gmsh.model.mesh.getNodes(dimension, tag)
    if not len(tags) or len(parameters) != dimension * len(tags):
        return np.full((len(edges), dimension), np.nan)
    tags, order = tags.astype(np.int64), np.argsort(tags)
    row = order[np.searchsorted(tags, edges, sorter=order).clip(max=len(tags) - 1)]
    is_inner = (tags[row] == edges)[..., None]
    total = (parameters.reshape(-1, dimension)[row] * is_inner).sum(axis=1)
    mean: Floats = total / np.where(is_inner.any(axis=1), is_inner.sum(axis=1), np.nan)
    return mean


def _gauss_newton(
    dimension: int, tag: int, start: Floats, targets: Floats, lengths: Floats
) -> Floats:
    """Return the projections (k, 3) of the targets, or NaN where the iteration fails."""
    projections = np.full_like(targets, np.nan)
    active = np.flatnonzero(np.isfinite(start[:, 0]))
    parameters = start[active]
    for _ in range(_MAX_STEPS):
        if not len(active):
            break
        points = np.reshape(gmsh.model.getValue(dimension, tag, parameters.ravel()), (-1, 3))
        derivatives = gmsh.model.getDerivative(dimension, tag, parameters.ravel())
        tangents = np.reshape(derivatives, (-1, dimension, 3))
        # The small diagonal keeps the matrix regular at a pole, where one tangent vanishes.
        metric = tangents @ tangents.swapaxes(1, 2) * (1 + 1e-12 * np.eye(dimension))
        metric += 1e-300 * np.eye(dimension)
        steps = np.linalg.solve(metric, tangents @ (targets[active] - points)[..., None])
        moves = length((steps * tangents).sum(axis=1)) / lengths[active]
        done = moves < _TOLERANCE
        projections[active[done]] = points[done]
        goes_on = ~done & (moves < 1)
        active, parameters = active[goes_on], (parameters + steps[..., 0])[goes_on]
    return projections
