"""Free tetrahedra in what the layers leave of the solid."""

import itertools
from collections.abc import Sequence

import gmsh
import numpy as np
import shapely

from fescf.arrays import Floats, Ints
from fescf.mesh.sizes import Sizes
from fescf.solid.kernel import set_options
from fescf.tetrahedra.mirror import Plane
from fescf.tetrahedra.slivers import without_slivers
from fescf.tetrahedra.triangles import boundary_sides

TRIANGLE, TETRAHEDRON = 2, 4


def fill_core(
    points: Floats, floor: Ints, planes: Sequence[Plane], sizes: Sizes
) -> tuple[Floats, Ints]:
    """The points, extended, and the tetrahedra within the triangles `floor` and the planes."""
    set_options({"Mesh.MeshOnlyEmpty": 0, "Mesh.MeshOnlyVisible": 0, "Mesh.Renumber": 0})
    for index, plane in enumerate(planes):
        rim = boundary_sides(floor)
        rim = rim[plane.holds(points[rim]).all(axis=1)]
        for later in planes[index + 1 :]:
            points, crease = _crease(points, rim, plane, later, sizes)
            rim = np.vstack([rim, crease])
        points, lid = _lid(points, rim, plane, sizes)
        floor = np.vstack([floor, lid])
    return _fill(points, floor, sizes)


def _crease(
    points: Floats, rim: Ints, plane: Plane, other: Plane, sizes: Sizes
) -> tuple[Floats, Ints]:
    """Segments along the line where two planes meet, which close the first one's rim."""
    nodes, count = np.unique(rim, return_counts=True)
    ends = nodes[count == 1]
    ends = ends[np.argsort(points[ends, 3 - plane.axis - other.axis])]
    segments = [np.empty((0, 2), dtype=np.int64)]
    for start, end in ends.reshape(-1, 2):
        step, t = points[end] - points[start], np.linspace(0, 1, 101)
        density = 1 / sizes.at(points[start] + np.outer(t[1:] + t[:-1], step / 2))
        cells = np.append(0, np.cumsum(density)) * np.linalg.norm(step) / 100
        stops = np.interp(np.linspace(0, cells[-1], int(np.ceil(cells[-1])) + 1)[1:-1], cells, t)
        chain = np.array([start, *range(len(points), len(points) + len(stops)), end])
        points = np.vstack([points, points[start] + stops[:, None] * step])
        segments.append(np.column_stack([chain[:-1], chain[1:]]))
    return points, np.vstack(segments)


def _lid(points: Floats, rim: Ints, plane: Plane, sizes: Sizes) -> tuple[Floats, Ints]:
    """Triangles on the plane within the rim."""
    gmsh.model.add(f"lid {plane}")
    geo, flat = gmsh.model.geo, np.delete(points, plane.axis, axis=1)
    node_at = {tuple(flat[node]): int(node) for node in np.unique(rim)}
    for node in node_at.values():
        geo.addPoint(*points[node], tag=node + 1)
    for polygon in shapely.get_parts(shapely.build_area(shapely.multilinestrings(flat[rim]))):
        loops = []
        for ring in shapely.get_rings(polygon):
            chain = [node_at[place] + 1 for place in ring.coords]
            lines = [geo.addLine(a, b) for a, b in itertools.pairwise(chain)]
            loops.append(geo.addCurveLoop(lines))
        geo.addPlaneSurface(loops)
    sizes.install()
    for _, line in gmsh.model.getEntities(1):
        gmsh.model.mesh.setTransfiniteCurve(line, 2)
    gmsh.model.mesh.generate(2)
    known = {int(gmsh.model.mesh.getNodes(0, n + 1)[0][0]): n for n in node_at.values()}
    extended, triangles = _collect(points, known, TRIANGLE)
    extended[len(points) :, plane.axis] = plane.offset
    return extended, triangles.reshape(-1, 3)


def _fill(points: Floats, shell: Ints, sizes: Sizes) -> tuple[Floats, Ints]:
    if len(boundary_sides(shell)):
        raise RuntimeError("the surface mesh is not closed")
    gmsh.model.add("core")
    used, surface = np.unique(shell), gmsh.model.addDiscreteEntity(2)
    gmsh.model.mesh.addNodes(2, surface, used + 1, points[used].ravel())
    gmsh.model.mesh.addElementsByType(surface, TRIANGLE, [], shell.ravel() + 1)
    gmsh.model.geo.addVolume([gmsh.model.geo.addSurfaceLoop([surface])])
    sizes.install()
    gmsh.model.mesh.generate(3)
    points, tets = _collect(points, {int(node) + 1: int(node) for node in used}, TETRAHEDRON)
    return without_slivers(points, tets.reshape(-1, 4), shell)


def _collect(points: Floats, known: dict[int, int], kind: int) -> tuple[Floats, Ints]:
    """The current model's elements, with the nodes that gmsh added appended to `points`."""
    tags, coordinates, _ = gmsh.model.mesh.getNodes(returnParametricCoord=False)
    number = np.full(int(tags.max()) + 1, -1)
    number[list(known)] = list(known.values())
    new = number[tags] < 0
    number[tags[new]] = len(points) + np.arange(new.sum())
    elements = number[gmsh.model.mesh.getElementsByType(kind)[1]]
    return np.vstack([points, coordinates.reshape(-1, 3)[new]]), elements
