"""Plane sections through a solid, as polygons for the report's drawing."""

import gmsh
import numpy as np
import shapely

from fescf.arrays import Floats
from fescf.solid.kernel import Entities, Face, bounds, curve_samples

_CURVE_SAMPLES = 65
_RESOLUTION = 2e-4  # relative to the solid's size; about one pixel of a printed drawing
_DIGITS = 3  # decimals of a millimetre


def plane_cut(solid: Entities, offset: float, in_plane: list[int]) -> str | None:
    """The section as well-known text (WKT), or None if the CAD kernel fails.

    `in_plane` holds the indices of the plane's two coordinates. The third coordinate is `offset`.
    """
    low, high = bounds(solid)
    size = float((high - low).max())
    # Cut slightly off the plane, because seams and split lines often lie exactly in it.
    corners = np.full((4, 3), offset + _RESOLUTION * size)
    corners[:, in_plane[0]] = np.array([low - size, high + size])[[0, 1, 1, 0], in_plane[0]]
    corners[:, in_plane[1]] = np.array([low - size, high + size])[[0, 0, 1, 1], in_plane[1]]
    try:
        areas = _areas(solid, corners, in_plane)
    except Exception:  # gmsh raises nothing more specific, and the drawing is optional
        return None
    cut = shapely.union_all(areas).simplify(_RESOLUTION * size)
    return None if cut.is_empty else str(shapely.to_wkt(cut, rounding_precision=_DIGITS))


def _areas(solid: Entities, corners: Floats, in_plane: list[int]) -> list[shapely.Geometry]:
    occ = gmsh.model.occ
    points = [occ.addPoint(*corner) for corner in corners]
    loop = occ.addCurveLoop(list(map(occ.addLine, points, points[1:] + points[:1])))
    pieces = occ.intersect([(2, occ.addPlaneSurface([loop]))], occ.copy(solid))[0]
    occ.synchronize()
    edges = ([_polyline(curve)[:, in_plane] for curve in Face(tag).curves] for _, tag in pieces)
    areas = [shapely.build_area(shapely.multilinestrings(np.array(lines))) for lines in edges]
    occ.remove(pieces, recursive=True)
    occ.synchronize()
    return areas


def _polyline(curve: int) -> Floats:
    """Points (n, 3) on a curve. The ends are its exact vertices, so that the polygons close."""
    points = curve_samples(curve, _CURVE_SAMPLES)[1]
    ends = np.array([gmsh.model.getValue(0, v, []) for v in gmsh.model.getAdjacencies(1, curve)[1]])
    for end in (0, -1):
        points[end] = ends[np.linalg.norm(ends - points[end], axis=1).argmin()]
    return points
