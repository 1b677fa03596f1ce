"""Sharp re-entrant edges of a mesh's surface, at which the elastic stress is singular."""

import math
from dataclasses import dataclass

import numpy as np

from fescf.arrays import Floats, Ints, dot, unit
from fescf.tetrahedra.mesh import Mesh, edge_keys, unique_nodes
from fescf.tetrahedra.triangles import shared_sides

# An edge is sharp if the normals of its two patches differ by more than this. Coarse facets along a
# smooth transition stay well below it.
_SHARP_ANGLE = math.radians(15)
# At least this fraction of the border between two patches must be sharp. A single sharp element
# edge is only one that the mesher had to straighten.
_MIN_SHARP_FRACTION = 0.25
# Weights on a curved triangle's six nodes. They give its tangent at the middle of side 0, pointing
# towards the opposite corner.
_INWARD_TANGENT = np.array([-0.5, -0.5, -1, -2, 2, 2])
# Row i reorders a triangle's six nodes so that side i becomes side 0.
_ROTATIONS = np.array([(0, 1, 2, 3, 4, 5), (1, 2, 0, 4, 5, 3), (2, 0, 1, 5, 3, 4)])


@dataclass(frozen=True, eq=False)
class Borders:
    """The element edges along which two patches of the surface meet."""

    nodes: Ints  # (j, 3): the two ends, then the mid-node
    patches: Ints  # (j, 2)
    angles: Floats  # (j,), between the two normals: positive if re-entrant, negative if convex


def patch_borders(mesh: Mesh) -> Borders:
    facets = mesh.facets
    pairs = shared_sides(facets.nodes)
    patches = facets.patch[pairs // 3]
    pairs, patches = (values[patches[:, 0] != patches[:, 1]] for values in (pairs, patches))
    one, other = (facets.nodes[side[:, None] // 3, _ROTATIONS[side % 3]] for side in pairs.T)
    normal, _ = _normals_and_tangents(mesh.points[one])
    other_normal, inwards = _normals_and_tangents(mesh.points[other])
    angles = np.arctan2(dot(normal, inwards), dot(normal, other_normal))
    return Borders(one[:, [0, 1, 3]], patches, angles)


def reentrant_nodes(mesh: Mesh) -> Ints:
    """Return the nodes that lie on sharp re-entrant edges."""
    borders = patch_borders(mesh)
    sharp = borders.angles > _SHARP_ANGLE
    border = np.unique(edge_keys(borders.patches), return_inverse=True)[1]
    sharp_fraction = np.bincount(border, sharp) / np.bincount(border)
    return np.unique(borders.nodes[sharp & (sharp_fraction[border] >= _MIN_SHARP_FRACTION)])


def _normals_and_tangents(triangles: Floats) -> tuple[Floats, Floats]:
    """Return the normal and the inward tangent (k, 3) at the middle of each triangle's side 0."""
    along = unit(triangles[:, 1] - triangles[:, 0])
    normal = unit(np.cross(along, _INWARD_TANGENT @ triangles))
    return normal, np.cross(normal, along)


def surrounding_nodes(mesh: Mesh, nodes: Ints) -> Ints:
    """Return all nodes of the facets that contain one of the given nodes."""
    marked = np.zeros(len(mesh.points), dtype=bool)
    marked[nodes] = True
    return unique_nodes(mesh.facets.nodes[marked[mesh.facets.nodes].any(axis=1)])
