"""How the stress runs along the arc, round the shaft and into the depth."""

from functools import reduce

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import dijkstra

from fescf.arrays import Floats, Ints, Mask, length
from fescf.fem.field import Field
from fescf.results.factors import Curve, Profiles
from fescf.rule.criteria import MEASURES
from fescf.stresses.peaks import Reading
from fescf.tetrahedra.mesh import OUTSIDE, Facets, distinct, edge_keys, flat_normals
from fescf.tetrahedra.mirror import Body, reflect
from fescf.tetrahedra.rays import NEAR_MIDDLE, Rays, follow
from fescf.tetrahedra.tetra import QUARTERS
from fescf.tetrahedra.triangles import SIDES

_ROUND_STEP = 5  # degrees
_MOST_RAYS, _DEPTHS = 150, 41


def profiles(field: Field, reading: Reading, fine_depth: float) -> Profiles:
    mesh = field.body.mesh
    facets = mesh.region(reading.peak.region)
    r = float(mesh.radii(facets).max())
    along_arc, arc_length = _along_arc(field, reading, 6 * r + 4 * fine_depth)
    return Profiles(
        along_arc=along_arc,
        arc_length=arc_length,
        round_pin=_round_pin(mesh.points[reading.nodes], reading),
        in_depth=_in_depth(field, reading, facets, max(1.5 * r, 1.1 * fine_depth)),
    )


def _curve(at: Floats, stresses: Floats, reading: Reading) -> Curve:
    factors = stresses / reading.peak.nominal
    return Curve(at=tuple(at.round(4).tolist()), factor=tuple(factors.round(4).tolist()))


def _round_pin(points: Floats, reading: Reading) -> Curve:
    angles = np.degrees(reading.notch.axis.round_angle(points))
    steps, step = np.unique(np.round(angles / _ROUND_STEP), return_inverse=True)
    highest = np.zeros(len(steps))
    np.maximum.at(highest, step, reading.values)
    return _curve(steps * _ROUND_STEP, highest, reading)


def _along_arc(field: Field, reading: Reading, reach: float) -> tuple[Curve, float]:
    mesh, notch, peak = field.body.mesh, reading.notch, np.array(reading.peak.position)
    across = np.cross(notch.axis.direction, notch.axis.radial(peak))
    # The peak is a node, so the plane is set just beside it.
    heights = (mesh.points - peak) @ (across / length(across)) - 1e-5 * reach
    facets = mesh.facets[_straddling(heights, mesh.facets.nodes)]
    facets = facets[length(mesh.points[facets.nodes] - peak).min(axis=1) < reach]
    # The plane also cuts this notch beyond the axis, and a long reach would get there.
    facets = facets[
        notch.axis.radial(mesh.points[facets.nodes[:, 0]]) @ notch.axis.radial(peak) > 0
    ]
    nodes = distinct(facets.nodes)
    values = np.zeros(len(mesh.points))
    values[nodes] = MEASURES[reading.peak.measure](field.nodal_stresses(nodes).averaged)
    ends, links, facet = _crossings(facets, heights)
    weights = abs(heights[ends[:, ::-1]]) / abs(heights[ends]).sum(axis=1, keepdims=True)
    points = (weights[..., None] * mesh.points[ends]).sum(axis=1)
    run = _run(points, links, int(length(points - peak).argmin()))
    in_region = np.array([patch.region == notch.region for patch in mesh.patches])
    arc = np.unique(links[in_region[facets.patch[facet]]])
    arc, rho = arc[np.isfinite(run[arc])], notch.axis.rho(points)
    if (rounding := arc[notch.on_arc(points[arc])]).size:
        arc = rounding
    start, end = sorted((arc[run[arc].argmin()], arc[run[arc].argmax()]), key=rho.__getitem__)
    # A sharp edge is an arc of no length, and the way on from it leads away from the axis.
    ahead = end if end != start else np.where(np.isfinite(run), rho, 0).argmax()
    at = (run - run[start]) * (1 if run[ahead] >= run[start] else -1)
    order = np.argsort(at)[np.isfinite(np.sort(at))]
    order = order[np.append(True, np.diff(at[order]) > 1e-3 * reach)]
    stresses = (weights * values[ends]).sum(axis=1)
    return _curve(at[order], stresses[order], reading), round(float(at[end]), 4)


def _straddling(heights: Floats, nodes: Ints) -> Mask:
    above = np.moveaxis((heights > 0)[nodes], -1, 0)
    return np.asarray(reduce(np.logical_or, above) & ~reduce(np.logical_and, above))


def _crossings(facets: Facets, heights: Floats) -> tuple[Ints, Ints, Ints]:
    """The edges that a plane crosses, the pairs of them that a facet links, and that facet."""
    sides = facets.nodes[:, QUARTERS][:, :, SIDES]
    crossed = _straddling(heights, sides)
    _, first, link = np.unique(edge_keys(sides[crossed]), return_index=True, return_inverse=True)
    return sides[crossed][first], link.reshape(-1, 2), np.nonzero(crossed)[0][::2]


def _run(points: Floats, links: Ints, through: int) -> Floats:
    """The distance along the chain of links through one point, from one of its ends."""
    lengths = length(points[links[:, 0]] - points[links[:, 1]]) + 1e-12
    graph = coo_array((lengths, tuple(links.T)), shape=(len(points), len(points))).tocsr()
    out = dijkstra(graph, directed=False, indices=through)
    run: Floats = dijkstra(
        graph, directed=False, indices=np.where(np.isfinite(out), out, -1).argmax()
    )
    return run


def _in_depth(field: Field, reading: Reading, facets: Facets, deepest: float) -> Curve:
    mesh = field.body.mesh
    examined = facets[np.flatnonzero(np.isin(facets.nodes, reading.examined).any(axis=1))]
    # A mirror image of the peak's surroundings would only repeat them.
    apart = length(mesh.points[examined.nodes[:, 0]] - reading.peak.position)
    examined = examined[np.argsort(apart)[: 8 * _MOST_RAYS]]
    examined = examined[np.arange(0, len(examined.cell), -(-len(examined.cell) // _MOST_RAYS))]
    depths = deepest * np.linspace(0, 1, _DEPTHS)[1:] ** 1.5
    cells, places = _under(field.body, examined, depths)
    inside, found = cells != OUTSIDE, np.zeros(cells.shape)
    stresses = np.einsum("kc,kcs->ks", places[inside], field.corner_stresses(cells[inside]))
    found[inside] = MEASURES[reading.peak.measure](stresses)
    reached = inside.any(axis=0)
    highest = np.append(reading.peak.stress, found.max(axis=0)[reached])
    return _curve(np.append(0, depths[reached]), highest, reading)


def _under(body: Body, facets: Facets, depths: Floats) -> tuple[Ints, Floats]:
    """The cells and places at these depths. Each ray is followed in the sector, and mirrored."""
    count = len(body.sector.cells)
    image, cell = np.divmod(facets.cell, count)
    corners = body.mesh.points[facets.nodes[:, :3]]
    starts, inwards = NEAR_MIDDLE @ corners, -flat_normals(corners)
    for number, copy in enumerate(body.images):
        starts[image == number] = reflect(starts[image == number], copy.planes)
        inwards[image == number] *= copy.flips
    cells, places = follow(
        body.sector, Rays(starts, inwards, cell), np.tile(depths, (len(cell), 1))
    )
    order = np.array([copy.cell_order[:4] for copy in body.images])[image, None]
    mirrored = np.where(cells == OUTSIDE, OUTSIDE, cells + count * image[:, None])
    return mirrored, np.take_along_axis(places, order, axis=2)
