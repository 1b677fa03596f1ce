"""Structured surface meshes on fillets, with cell rows round the shaft and along the arc.

A face's parameters (u, v) are mapped to grid coordinates, in which every cell is a unit square.
Where the web cuts a fillet off, the squares stop short of the edge, and unstructured triangles fill
the gap.
"""

import itertools
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import gmsh
import numpy as np
import shapely
from scipy.spatial import Delaunay

from fescf.arrays import Floats, Ints, dot, length
from fescf.notches.zone import StructuredFace
from fescf.solid.kernel import Face, curve_points, curve_samples
from fescf.tetrahedra.mesh import edge_keys, flat_normals
from fescf.tetrahedra.triangles import boundary_sides

_CLEARANCE = 0.45  # in cells: the least distance from the face's edge to an inner grid node
_SHEAR = np.array([[1, 0], [0.01, 1]])  # makes Delaunay split all squares along the same diagonal
_ROUND_SAMPLES, _ARC_SAMPLES = 721, 49


@dataclass(frozen=True, eq=False)
class GridMap:
    """The map between a face's parameters (u, v) and its grid coordinates."""

    face: Face
    parameters: tuple[Floats, Floats]  # samples of u and of v
    counts: tuple[Floats, Floats]  # the grid coordinate of each of those samples

    def coordinates_of(self, uv: Floats) -> Floats:
        """Return the grid coordinates (k, 2) of parameters (k, 2)."""
        maps = zip(uv.T, self.parameters, self.counts, strict=True)
        return np.column_stack([np.interp(*arguments) for arguments in maps])

    def uv(self, coordinates: Floats) -> Floats:
        """Return the parameters (k, 2) at grid coordinates (k, 2)."""
        maps = zip(coordinates.T, self.counts, self.parameters, strict=True)
        return np.column_stack([np.interp(*arguments) for arguments in maps])

    @property
    def nodes(self) -> Floats:
        """The grid coordinates (k, 2) of all nodes of the untrimmed grid."""
        u, v = (np.arange(round(counts[-1]) + 1.0) for counts in self.counts)
        return np.stack(np.meshgrid(u, v, indexing="ij"), axis=-1).reshape(-1, 2)

    def along_curve(self, curve: int, parameters: Floats, side: int = 0) -> Floats:
        """Return the grid coordinates along a boundary curve. A seam has the sides 0 and 1."""
        uv = gmsh.model.reparametrizeOnSurface(1, curve, parameters, self.face.tag, side)
        return self.coordinates_of(np.reshape(uv, (-1, 2)))


def grid_map_of(request: StructuredFace) -> GridMap | None:
    """Return the face's map, or None if its parameters do not run round the axis and the arc."""
    face = request.face
    angles = request.axis.round_angle(face.points(face.grid(9, 9)))
    turning = [abs(np.diff(np.unwrap(angles, axis=i), axis=i)).sum() for i in (0, 1)]
    if min(turning) > 0.02 * max(turning):
        return None
    shape = _ROUND_SAMPLES, _ARC_SAMPLES
    rules = request.circumferential_cells, request.arc_cells
    if turning[1] > turning[0]:
        shape, rules = shape[::-1], rules[::-1]
    grid = face.grid(*shape)
    lines = grid[:, shape[1] // 2], grid[shape[0] // 2]
    u, v = (
        _whole_cell_counts(rule(face.points(line))) for rule, line in zip(rules, lines, strict=True)
    )
    return GridMap(face, (lines[0][:, 0], lines[1][:, 1]), (u, v))


def _whole_cell_counts(cells: Floats) -> Floats:
    """Return the running sum of fractional cell counts, scaled up to end at a whole number."""
    total = np.concatenate([[0], np.cumsum(cells)])
    counts: Floats = total * max(1, math.ceil(total[-1] - 1e-3)) / total[-1]
    return counts


def divide_curves(grid_maps: Sequence[GridMap]) -> dict[int, Floats]:
    """Return the nodes' parameters on each boundary curve. Of two faces, the finer one decides."""
    divisions: dict[int, Floats] = {}
    for grid_map in grid_maps:
        for curve in set(grid_map.face.curves):
            parameters = _divide_curve(grid_map, curve)
            if len(parameters) > len(divisions.get(curve, ())):
                divisions[curve] = parameters
    return divisions


def _divide_curve(grid_map: GridMap, curve: int) -> Floats:
    """Return the parameters of the nodes on one boundary curve of a face."""
    samples = curve_samples(curve, _ROUND_SAMPLES)[0]
    coordinates = grid_map.along_curve(curve, samples)
    distance = np.concatenate([[0], np.cumsum(length(np.diff(coordinates, axis=0)))])
    extent = np.ptp(coordinates, axis=0)
    if extent.min() > 0.02:
        return np.interp(
            np.linspace(0, distance[-1], math.ceil(distance[-1] / 0.8) + 1), distance, samples
        )
    # A curve along a grid line gets the grid's nodes.
    along = coordinates[:, extent.argmax()]
    low, high = along.min(), along.max()
    stops = np.array([low, *range(math.ceil(low + 0.5), math.floor(high - 0.5) + 1), high])
    halves = (stops[1:] + stops[:-1])[np.diff(stops) > 1.02] / 2
    order = np.argsort(along)
    parameters = np.sort(np.interp(np.concatenate([stops, halves]), along[order], samples[order]))
    parameters[[0, -1]] = samples[[0, -1]]
    return parameters


def mesh_curve(curve: int, parameters: Floats) -> Ints:
    """Add the curve's nodes and segments to gmsh, and return the node tags from start to end."""
    mesh, points = gmsh.model.mesh, curve_points(curve, parameters)
    inner = _new_tags(len(parameters) - 2)
    mesh.addNodes(1, curve, inner, points[1:-1].ravel(), parameters[1:-1])
    corners = [mesh.getNodes(0, tag)[:2] for tag in gmsh.model.getAdjacencies(1, curve)[1]]
    first, last = (min(corners, key=lambda c: math.dist(c[1], p))[0] for p in points[[0, -1]])
    tags = np.concatenate([first.astype(np.int64), inner, last.astype(np.int64)])
    mesh.addElementsByType(curve, 1, [], np.column_stack([tags[:-1], tags[1:]]).ravel())
    return tags


def mesh_face(
    grid_map: GridMap, divisions: Mapping[int, Floats], nodes: Mapping[int, Ints]
) -> None:
    """Add the face's triangles to gmsh. If they do not fit its edges, leave the face to gmsh."""
    coordinates, tags, segments = _boundary_nodes(grid_map, divisions, nodes)
    area = shapely.build_area(shapely.multilinestrings(coordinates[segments]))
    grid_nodes = grid_map.nodes
    inner = grid_nodes[shapely.contains_xy(area.buffer(-_CLEARANCE), grid_nodes)]
    # Four distant points keep the face's boundary off the convex hull of the triangulation.
    frame = np.array([[-1, -1], [2, -1], [2, 2], [-1, 2]]) * (grid_nodes.max() + 10)
    coordinates = np.vstack([coordinates, inner, frame])
    triangles = Delaunay(coordinates @ _SHEAR).simplices.astype(np.int64)
    triangles = triangles[shapely.contains_xy(area, coordinates[triangles].mean(axis=1))]
    if not np.array_equal(edge_keys(boundary_sides(triangles)), np.sort(edge_keys(segments))):
        return
    uv, new = grid_map.uv(coordinates), _new_tags(len(inner))
    points, inside = grid_map.face.points(uv), slice(len(tags), len(tags) + len(inner))
    outward = dot(
        flat_normals(points[triangles]), grid_map.face.normals(uv[triangles].mean(axis=1))
    )
    triangles = triangles if outward.sum() > 0 else triangles[:, ::-1]
    gmsh.model.mesh.addNodes(2, grid_map.face.tag, new, points[inside].ravel(), uv[inside].ravel())
    gmsh.model.mesh.addElementsByType(
        grid_map.face.tag, 2, [], np.append(tags, new)[triangles].ravel()
    )


def _boundary_nodes(
    grid_map: GridMap, divisions: Mapping[int, Floats], nodes: Mapping[int, Ints]
) -> tuple[Floats, Ints, Ints]:
    """Return the boundary nodes' grid coordinates and tags, and the segments between them."""
    index: dict[tuple[int, bool, bool], int] = {}
    coordinates: list[Floats] = []
    segments: list[tuple[int, int]] = []
    middle = grid_map.nodes[-1] / 2 + 0.123
    for position, curve in enumerate(grid_map.face.curves):
        side = grid_map.face.curves[:position].count(curve)
        chain = []
        for tag, at in zip(
            nodes[curve], grid_map.along_curve(curve, divisions[curve], side), strict=True
        ):
            # A node on a seam occurs twice in the grid, once at each end.
            key = (int(tag), bool(at[0] < middle[0]), bool(at[1] < middle[1]))
            if key not in index:
                index[key] = len(coordinates)
                coordinates.append(at)
            chain.append(index[key])
        segments += itertools.pairwise(chain)
    return np.array(coordinates), np.array([key[0] for key in index]), np.array(segments)


def _new_tags(count: int) -> Ints:
    return int(gmsh.model.mesh.getMaxNodeTag()) + 1 + np.arange(count)
