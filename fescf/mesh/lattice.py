"""Structured meshes on fillet faces: long cells round the shaft, short ones along the arc.

A face's parameters are stretched into a chart in which every cell is a unit square. Where the
web cuts a fillet off, the squares stop short of the edge and free triangles close the gap.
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
from fescf.notches.zone import Lattice
from fescf.solid.kernel import Face, curve_points, curve_samples
from fescf.tetrahedra.mesh import edge_keys, flat_normals
from fescf.tetrahedra.triangles import boundary_sides

_CLEARANCE = 0.45  # cells between an edge and the nearest lattice point
_SHEAR = np.array([[1, 0], [0.01, 1]])  # decides all diagonals alike
_ROUND_SAMPLES, _ARC_SAMPLES = 721, 49


@dataclass(frozen=True, eq=False)
class Chart:
    face: Face
    parameters: tuple[Floats, Floats]  # samples of u and of v
    counts: tuple[Floats, Floats]  # the cells from the face's start to each sample

    def place(self, uv: Floats) -> Floats:
        maps = zip(uv.T, self.parameters, self.counts, strict=True)
        return np.column_stack([np.interp(*arguments) for arguments in maps])

    def uv(self, places: Floats) -> Floats:
        maps = zip(places.T, self.counts, self.parameters, strict=True)
        return np.column_stack([np.interp(*arguments) for arguments in maps])

    @property
    def lattice(self) -> Floats:
        u, v = (np.arange(round(counts[-1]) + 1.0) for counts in self.counts)
        return np.stack(np.meshgrid(u, v, indexing="ij"), axis=-1).reshape(-1, 2)

    def trace(self, curve: int, parameters: Floats, side: int = 0) -> Floats:
        """The chart's places along a bounding curve; a seam has sides 0 and 1."""
        uv = gmsh.model.reparametrizeOnSurface(1, curve, parameters, self.face.tag, side)
        return self.place(np.reshape(uv, (-1, 2)))


def chart(wanted: Lattice) -> Chart | None:
    """None if the face's parameter lines do not run round the axis and along the arc."""
    face = wanted.face
    angles = wanted.axis.round_angle(face.points(face.grid(9, 9)))
    turning = [abs(np.diff(np.unwrap(angles, axis=i), axis=i)).sum() for i in (0, 1)]
    if min(turning) > 0.02 * max(turning):
        return None
    shape, rules = (_ROUND_SAMPLES, _ARC_SAMPLES), (wanted.round_cells, wanted.arc_cells)
    if turning[1] > turning[0]:
        shape, rules = shape[::-1], rules[::-1]
    grid = face.grid(*shape)
    lines = grid[:, shape[1] // 2], grid[shape[0] // 2]
    u, v = (_whole(rule(face.points(line))) for rule, line in zip(rules, lines, strict=True))
    return Chart(face, (lines[0][:, 0], lines[1][:, 1]), (u, v))


def _whole(cells: Floats) -> Floats:
    total = np.concatenate([[0], np.cumsum(cells)])
    counts: Floats = total * max(1, math.ceil(total[-1] - 1e-3)) / total[-1]
    return counts


def divide_curves(charts: Sequence[Chart]) -> dict[int, Floats]:
    """Mesh the curves round the charts, and return the parameters of their nodes."""
    divisions: dict[int, Floats] = {}
    for one in charts:
        for curve in set(one.face.curves):
            parameters = _division(one, curve)
            if len(parameters) > len(divisions.get(curve, ())):
                divisions[curve] = parameters
    return divisions


def _division(one: Chart, curve: int) -> Floats:
    samples = curve_samples(curve, _ROUND_SAMPLES)[0]
    places = one.trace(curve, samples)
    run = np.concatenate([[0], np.cumsum(length(np.diff(places, axis=0)))])
    extent = np.ptp(places, axis=0)
    if extent.min() > 0.02:
        return np.interp(np.linspace(0, run[-1], math.ceil(run[-1] / 0.8) + 1), run, samples)
    # A parameter line takes its nodes from the lattice.
    along = places[:, extent.argmax()]
    low, high = along.min(), along.max()
    stops = np.array([low, *range(math.ceil(low + 0.5), math.floor(high - 0.5) + 1), high])
    halves = (stops[1:] + stops[:-1])[np.diff(stops) > 1.02] / 2
    order = np.argsort(along)
    parameters = np.sort(np.interp(np.concatenate([stops, halves]), along[order], samples[order]))
    parameters[[0, -1]] = samples[[0, -1]]
    return parameters


def mesh_curve(curve: int, parameters: Floats) -> Ints:
    """Give gmsh the curve's nodes, and return their tags from start to end."""
    mesh, points = gmsh.model.mesh, curve_points(curve, parameters)
    inner = _new_tags(len(parameters) - 2)
    mesh.addNodes(1, curve, inner, points[1:-1].ravel(), parameters[1:-1])
    corners = [mesh.getNodes(0, tag)[:2] for tag in gmsh.model.getAdjacencies(1, curve)[1]]
    first, last = (min(corners, key=lambda c: math.dist(c[1], p))[0] for p in points[[0, -1]])
    tags = np.concatenate([first.astype(np.int64), inner, last.astype(np.int64)])
    mesh.addElementsByType(curve, 1, [], np.column_stack([tags[:-1], tags[1:]]).ravel())
    return tags


def mesh_face(one: Chart, divisions: Mapping[int, Floats], nodes: Mapping[int, Ints]) -> None:
    """Give gmsh the face's triangles. If they would miss an edge, the face is left to gmsh."""
    places, tags, segments = _boundary(one, divisions, nodes)
    area = shapely.build_area(shapely.multilinestrings(places[segments]))
    lattice = one.lattice
    inner = lattice[shapely.contains_xy(area.buffer(-_CLEARANCE), lattice)]
    frame = np.array([[-1, -1], [2, -1], [2, 2], [-1, 2]]) * (lattice.max() + 10)
    places = np.vstack([places, inner, frame])
    triangles = Delaunay(places @ _SHEAR).simplices.astype(np.int64)
    triangles = triangles[shapely.contains_xy(area, places[triangles].mean(axis=1))]
    if not np.array_equal(edge_keys(boundary_sides(triangles)), np.sort(edge_keys(segments))):
        return
    uv, new = one.uv(places), _new_tags(len(inner))
    points, inside = one.face.points(uv), slice(len(tags), len(tags) + len(inner))
    outward = dot(flat_normals(points[triangles]), one.face.normals(uv[triangles].mean(axis=1)))
    triangles = triangles if outward.sum() > 0 else triangles[:, ::-1]
    gmsh.model.mesh.addNodes(2, one.face.tag, new, points[inside].ravel(), uv[inside].ravel())
    gmsh.model.mesh.addElementsByType(one.face.tag, 2, [], np.append(tags, new)[triangles].ravel())


def _boundary(
    one: Chart, divisions: Mapping[int, Floats], nodes: Mapping[int, Ints]
) -> tuple[Floats, Ints, Ints]:
    """The places and tags of the nodes round a face, and the segments between them."""
    index: dict[tuple[int, bool, bool], int] = {}
    places: list[Floats] = []
    segments: list[tuple[int, int]] = []
    middle = one.lattice[-1] / 2 + 0.123
    for position, curve in enumerate(one.face.curves):
        side = one.face.curves[:position].count(curve)
        chain = []
        for tag, place in zip(nodes[curve], one.trace(curve, divisions[curve], side), strict=True):
            # A node on a seam stands in the chart twice, once in each half.
            key = (int(tag), bool(place[0] < middle[0]), bool(place[1] < middle[1]))
            if key not in index:
                index[key] = len(places)
                places.append(place)
            chain.append(index[key])
        segments += itertools.pairwise(chain)
    return np.array(places), np.array([key[0] for key in index]), np.array(segments)


def _new_tags(count: int) -> Ints:
    return int(gmsh.model.mesh.getMaxNodeTag()) + 1 + np.arange(count)
