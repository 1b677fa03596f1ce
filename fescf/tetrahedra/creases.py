"""The sharp re-entrant edges of a mesh's surface, where elasticity gives no finite stress."""

import math
from dataclasses import dataclass

import numpy as np

from fescf.arrays import Floats, Ints, dot, unit
from fescf.tetrahedra.mesh import Mesh, distinct, edge_keys
from fescf.tetrahedra.triangles import shared_sides

# Between the normals of two faces. Coarse facets on a smooth joint stay well below it.
_SHARP = math.radians(15)
# Of the joint between two faces. A lone kink is an edge that the mesher had to straighten.
_LEAST_SHARE = 0.25
# A curved triangle's slope at the middle of its first side, towards the opposite corner.
_INWARDS = np.array([-0.5, -0.5, -1, -2, 2, 2])
_TURNS = np.array([(0, 1, 2, 3, 4, 5), (1, 2, 0, 4, 5, 3), (2, 0, 1, 5, 3, 4)])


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
    one, other = (facets.nodes[side[:, None] // 3, _TURNS[side % 3]] for side in pairs.T)
    (normal, _), (opposite, inwards) = _frames(mesh.points[one]), _frames(mesh.points[other])
    angles = np.arctan2(dot(normal, inwards), dot(normal, opposite))
    return Borders(one[:, [0, 1, 3]], patches, angles)


def reentrant_nodes(mesh: Mesh) -> Ints:
    borders = patch_borders(mesh)
    sharp = borders.angles > _SHARP
    joint = np.unique(edge_keys(borders.patches), return_inverse=True)[1]
    share = np.bincount(joint, sharp) / np.bincount(joint)
    return np.unique(borders.nodes[sharp & (share[joint] >= _LEAST_SHARE)])


def _frames(triangles: Floats) -> tuple[Floats, Floats]:
    """At the middle of each first side: the normal, and the way into the triangle."""
    along = unit(triangles[:, 1] - triangles[:, 0])
    normal = unit(np.cross(along, _INWARDS @ triangles))
    return normal, np.cross(normal, along)


def round_about(mesh: Mesh, nodes: Ints) -> Ints:
    """All nodes of the facets that hold one of these."""
    marked = np.zeros(len(mesh.points), dtype=bool)
    marked[nodes] = True
    return distinct(mesh.facets.nodes[marked[mesh.facets.nodes].any(axis=1)])
