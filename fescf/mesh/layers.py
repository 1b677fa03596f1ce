"""Layers of prisms under the notches, each prism as three tetrahedra.

Every surface node heads a column of nodes along its normal. A column stops where it would come
near another surface, so the layers taper off by themselves at a bore, at the web's side and
towards the other fillet's layers.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from fescf.arrays import Floats, Ints, Mask, dot, length, unit
from fescf.mesh.surface import Surface
from fescf.tetrahedra.crossing import crossing_triangles, folded_triangles, line_hits, pairs_within
from fescf.tetrahedra.mesh import flat_normals, node_normals
from fescf.tetrahedra.mirror import Plane
from fescf.tetrahedra.tetra import volumes
from fescf.tetrahedra.triangles import side_lengths

_TAPER = 2.5  # depth lost for each unit of distance from the notch
# In units of a, how far beyond a notch its first layer runs on, and its skin. Elements that end
# right at the notch's edge would spoil the averaged stress there.
_FIRST_APRON, _SKIN_APRON = 2.7, 1.7
_SMOOTH = 0.9  # the cosine between two normals, below which a sharp edge lies between them
_LOOK_AHEAD = 1.35  # a column needs room for this much of its depth
_CLEAR = 0.9  # of that room must be free; the rest allows for a faceted surface
_UPRIGHT = 0.5  # the least cosine between a column and the triangles round its head
_OPPOSITE = -0.2  # the cosine between two normals, below which they bound one wall
# A line meets a flat triangle where the curved one would catch it: this far outside its edges, in
# barycentric coordinates, and this far above it, in its own size.
_BESIDE, _ABOVE = 0.3, 0.05
_LEANEST = 0.25  # of the volume that a tetrahedron would have in an upright prism


@dataclass(frozen=True, eq=False)
class Columns:
    """The columns that one notch asks for."""

    nodes: Ints
    depths: Floats  # (k, j)
    a: float


@dataclass(frozen=True, eq=False)
class Layers:
    points: Floats  # the surface's, then the new ones
    root: Ints  # the surface node above each point
    tets: Ints
    layer: Ints
    floor: Ints  # the surface's triangles, moved to the foot of each column


def grow_layers(surface: Surface, wanted: Sequence[Columns], planes: Sequence[Plane]) -> Layers:
    triangles, normals = surface.triangles[:, :3], _normals(surface, planes)
    depths, asked = _with_apron(surface, normals, wanted)
    allowed = _within_room(surface, normals, depths, asked)
    while True:
        layers = _stacked(surface, normals, depths, allowed)
        steps = np.bincount(layers.root) - 1
        # Only where a column was held back can one front run into another.
        held_back = np.asarray((steps < asked)[triangles].any(axis=1))
        crossed = crossing_triangles(layers.points, layers.floor, held_back)
        crossing = triangles[np.union1d(crossed, folded_triangles(layers.points, layers.floor))]
        shortened = crossing[
            (steps[crossing] > 0) & (steps[crossing] == steps[crossing].max(axis=1, keepdims=True))
        ]
        if not len(shortened):
            return layers
        allowed[shortened] = steps[shortened] - 1


def _stacked(surface: Surface, normals: Floats, depths: Floats, allowed: Ints) -> Layers:
    triangles, count = surface.triangles[:, :3], len(surface.points)
    points, foot = surface.points, np.arange(count)
    roots, tets, going = [foot.copy()], [], np.ones(count, dtype=bool)
    for step, depth in enumerate(depths.T):
        targets = surface.points - depth[:, None] * normals
        going = _sound_steps(surface, points[foot], targets, going & (step < allowed))
        ahead = np.where(going, len(points) + np.cumsum(going) - 1, foot)
        tets.append(_prisms(triangles, foot, ahead)[0])
        points, foot = np.vstack([points, targets[going]]), ahead
        roots.append(np.flatnonzero(going))
    layer = np.repeat(np.arange(len(tets)) + 1, [len(block) for block in tets])
    return Layers(points, np.concatenate(roots), np.vstack(tets), layer, foot[triangles])


def _normals(surface: Surface, planes: Sequence[Plane]) -> Floats:
    normals = node_normals(surface.points, surface.triangles)
    for plane in planes:
        normals[plane.holds(surface.points), plane.axis] = 0
    return unit(normals)


def _with_apron(
    surface: Surface, normals: Floats, wanted: Sequence[Columns]
) -> tuple[Floats, Ints]:
    """Each node's depths (n, j), and how many of them it takes. Beside a notch they taper off."""
    corners, count = np.unique(surface.triangles[:, :3]), len(surface.points)
    depths = np.zeros((count, max(columns.depths.shape[1] for columns in wanted)))
    steps, nearest = np.zeros(count, dtype=np.int64), np.full(count, np.inf)
    for columns in wanted:
        apart, index = KDTree(surface.points[columns.nodes]).query(surface.points[corners])
        theirs, a = columns.depths[index], columns.a
        limit = np.maximum(theirs[:, -1] - _TAPER * apart, np.where(apart < _FIRST_APRON * a, a, 0))
        # Round a sharp edge only the skin goes on.
        limit[dot(normals[corners], normals[columns.nodes[index]]) < _SMOOTH] = 0
        limit = np.maximum(limit, np.where(apart < _SKIN_APRON * a, theirs[:, 0], 0))
        closer = (apart < nearest[corners]) & (limit >= theirs[:, 0])
        depths[corners[closer], : theirs.shape[1]] = theirs[closer]
        steps[corners[closer]] = (theirs <= limit[:, None]).sum(axis=1)[closer]
        nearest[corners[closer]] = apart[closer]
    return depths, steps


def _within_room(surface: Surface, normals: Floats, depths: Floats, asked: Ints) -> Ints:
    """The steps that keep each column on its side of the solid's middle, where none can meet."""
    corners = surface.points[surface.triangles[:, :3]]
    upright = np.ones(len(surface.points))
    leaning = dot(normals[surface.triangles[:, :3]], flat_normals(corners)[:, None])
    np.minimum.at(upright, surface.triangles[:, :3], leaning)
    nodes = surface.points[surface.triangles]
    tree = KDTree(np.vstack([surface.points, nodes.mean(axis=1)]), leafsize=32)
    node, level = np.nonzero(np.arange(depths.shape[1]) < asked[:, None])
    reach = _LOOK_AHEAD * depths[node, level]
    room = tree.query(surface.points[node] - reach[:, None] * normals[node])[0]
    blocked = (room < _CLEAR * reach * upright[node]) | (upright[node] < _UPRIGHT)
    blocked |= 2 * reach > _thin_walls(surface, normals, np.unique(node))[node]
    allowed = asked.copy()
    np.minimum.at(allowed, node[blocked], level[blocked])
    return allowed


def _thin_walls(surface: Surface, normals: Floats, nodes: Ints) -> Floats:
    """The wall's thickness under each node, where it is too thin for sampled points to show it."""
    corners = surface.points[surface.triangles[:, :3]]
    sizes = side_lengths(corners).max(axis=1)
    triangle, found = pairs_within(surface.points[nodes], corners.mean(axis=1), sizes)
    opposite = dot(flat_normals(corners)[triangle], normals[nodes[found]]) < _OPPOSITE
    opposite &= (surface.triangles[triangle, :3] != nodes[found, None]).all(axis=1)
    triangle, node = triangle[opposite], nodes[found[opposite]]
    inside, depth = line_hits(corners[triangle], surface.points[node], -normals[node])
    hit = (inside > -_BESIDE) & (depth > -_ABOVE * sizes[triangle])
    thickness = np.full(len(surface.points), np.inf)
    np.minimum.at(thickness, node[hit], depth[hit])
    return thickness


def _sound_steps(surface: Surface, feet: Floats, targets: Floats, going: Mask) -> Mask:
    """Hold back the columns whose next step would make a flat or inverted tetrahedron."""
    count, points = len(feet), np.vstack([feet, targets])
    near = surface.triangles[going[surface.triangles[:, :3]].any(axis=1), :3]
    a, b, c = surface.points[near.T]
    areas = length(np.cross(b - a, c - a)) / 2
    while True:
        foot = np.arange(count)
        tets, triangle = _prisms(near, foot, foot + count * going)
        stepping = tets[:, 0] - count
        upright = areas[triangle] * length(targets[stepping] - feet[stepping]) / 3
        lean = volumes(points[tets]) < _LEANEST * upright
        if not lean.any():
            return going
        going = going.copy()
        going[stepping[lean]] = False


def _prisms(triangles: Ints, foot: Ints, ahead: Ints) -> tuple[Ints, Ints]:
    """The tetrahedra swept as the corners step ahead, and the triangle above each.

    Corners step in the order of their numbers, so that neighbouring prisms fit.
    """
    current, rows = foot[triangles], np.arange(len(triangles))
    tets, above = [], []
    for corner in np.argsort(triangles, axis=1).T:
        node = triangles[rows, corner]
        steps = ahead[node] != foot[node]
        tets.append(np.column_stack([ahead[node], current])[steps])
        above.append(rows[steps])
        current[rows, corner] = ahead[node]
    return np.vstack(tets), np.concatenate(above)
