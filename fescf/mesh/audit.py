"""The rule's demands, measured on the finished mesh, whatever was asked of the mesher."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import dijkstra

from fescf.arrays import Floats, Ints, dot, length
from fescf.inputs.recipe import MeshRecipe
from fescf.mesh.web_faces import web_faces
from fescf.notches.notch import Notch
from fescf.notches.plan import layer_thicknesses
from fescf.results.mesh import Requirement
from fescf.rule.criteria import SIZE_PER_RADIUS, WEB_ELEMENTS
from fescf.tetrahedra.mesh import OUTSIDE, Facets, Mesh, flat_normals
from fescf.tetrahedra.rays import NEAR_MIDDLE, Rays, follow
from fescf.tetrahedra.tetra import EDGES, jacobian_ratios
from fescf.tetrahedra.triangles import side_lengths
from fescf.throw.sides import Side


@dataclass(frozen=True, eq=False)
class Finding:
    requirement: Requirement
    too_long: Ints  # the mid-nodes of the edges whose bisection would mend it


Check = Callable[[Mesh], list[Finding]]


def size_checks(notches: Sequence[Notch], webs: Sequence[Side], recipe: MeshRecipe) -> list[Check]:
    """The checks whose findings bisection can mend. Mending one never spoils another."""

    def ruled(mesh: Mesh, notch: Notch) -> Facets:
        facets = mesh.region(notch.region)
        return facets[notch.ruled(mesh.points[facets.nodes].mean(axis=1))]

    def surfaces(mesh: Mesh) -> list[Finding]:
        return [_surface_size(mesh, ruled(mesh, notch), notch.region) for notch in notches]

    def layers(mesh: Mesh) -> list[Finding]:
        depth = recipe.fine_depth
        return [f for n in notches for f in _layers(mesh, ruled(mesh, n), n.region, depth)]

    def web_counts(mesh: Mesh) -> list[Finding]:
        own = ([notch.region for notch in notches if notch.side == side] for side in webs)
        pairs = zip(webs, own, strict=True)
        return [_web_count(mesh, side, fillets, recipe.web_elements) for side, fillets in pairs]

    return [web_counts, surfaces, layers]


def _at_most(name: str, region: str, required: float, achieved: float) -> Requirement:
    return Requirement(
        name=name,
        region=region,
        bound="at most",
        required=required,
        achieved=achieved,
        unit="r",
        passed=achieved <= required,
    )


def _surface_size(mesh: Mesh, facets: Facets, region: str) -> Finding:
    sides = side_lengths(mesh.points[facets.nodes[:, :3]])
    short, middle, long = np.sort(sides, axis=1).T
    half_cell = abs(short**2 + middle**2 - long**2) < 0.1 * short * middle
    sizes = np.where(half_cell, middle, sides.mean(axis=1)) / mesh.radii(facets)
    longest = facets.nodes[np.arange(len(sides)), 3 + sides.argmax(axis=1)]
    requirement = _at_most("element size", region, SIZE_PER_RADIUS, sizes.max())
    return Finding(requirement, longest[sizes > SIZE_PER_RADIUS])


def _layers(mesh: Mesh, facets: Facets, region: str, fine_depth: float) -> Iterator[Finding]:
    """Under each facet, the extent in depth of the cell that lies in the middle of each layer."""
    radii, corners = mesh.radii(facets), mesh.points[facets.nodes[:, :3]]
    a = SIZE_PER_RADIUS * radii[:, None]
    fine = len(layer_thicknesses(SIZE_PER_RADIUS * radii.min(), fine_depth)) - 2
    bottom = np.maximum(a, fine_depth)
    first = np.append(0.01, np.arange(fine) + 0.5) * bottom / fine
    rays = Rays(NEAR_MIDDLE @ corners, -flat_normals(corners), facets.cell)
    cells = follow(mesh, rays, np.hstack([first, bottom + a, bottom + 3.5 * a]))[0]
    for number, probes in enumerate((slice(0, -2), slice(-2, -1), slice(-1, None)), start=1):
        ray, probe = np.nonzero(cells[:, probes] != OUTSIDE)
        met = mesh.cells[cells[:, probes][ray, probe]]
        depths = dot(mesh.points[met[:, :4]], rays.direction[ray, None]) / radii[ray, None]
        spans, limit = abs(np.diff(depths[:, EDGES], axis=2))[..., 0], number * SIZE_PER_RADIUS
        requirement = _at_most(f"layer {number} thickness", region, limit, spans.max(initial=0))
        yield Finding(requirement, met[:, 4:][spans > limit])


def _web_count(mesh: Mesh, side: Side, fillets: Sequence[str], wanted: int) -> Finding:
    """The fewest edges from one face, where the reference section meets it, to the other face."""
    middles = np.flatnonzero(mesh.edges[:, 0] != mesh.edges[:, 1])
    ends, size = mesh.edges[middles], int(mesh.cells[:, :4].max()) + 1
    graph = coo_array((np.ones(len(ends)), tuple(ends.T)), shape=(size, size)).tocsr()

    def steps(starts: Ints) -> Floats:
        found: Floats = dijkstra(graph, directed=False, indices=np.unique(starts), min_only=True)
        return found

    faces, fewest, too_long = web_faces(mesh, side, fillets), np.inf, []
    for near, far in (faces, faces[::-1]):
        y = mesh.points[near, 1] - side.reference_y
        out, back = steps(near[(y.min(axis=1) <= 0) & (y.max(axis=1) >= 0)]), steps(far)
        fewest = min(fewest, out[far].min())
        too_long.append(middles[_longer_on_short_ways(mesh.points, ends, out, back, wanted)])
    requirement = Requirement(
        name="elements across the web",
        region=side.web_region,
        bound="at least",
        required=WEB_ELEMENTS,
        achieved=fewest,
        unit="",
        passed=WEB_ELEMENTS <= fewest < np.inf,
    )
    return Finding(requirement, np.concatenate(too_long))


def _longer_on_short_ways(
    points: Floats, ends: Ints, out: Floats, back: Floats, wanted: int
) -> Ints:
    on_short_way = np.flatnonzero((out[ends] + back[ends[:, ::-1]]).min(axis=1) + 1 < wanted)
    lengths = length(np.diff(points[ends[on_short_way]], axis=1))[:, 0]
    longer: Ints = on_short_way[lengths * len(lengths) >= 0.99 * lengths.sum()]
    return longer


def jacobian(mesh: Mesh) -> Requirement:
    worst = float(jacobian_ratios(mesh.points.take(mesh.cells, axis=0)).min())
    return Requirement(
        name="Jacobian ratio",
        region="all",
        bound="above",
        required=0,
        achieved=worst,
        unit="",
        passed=worst > 0,
    )
