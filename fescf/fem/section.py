"""Integrals over a mesh: the nodal areas of a plane section, and the moments of the volume.

A nodal area is the integral of a node's shape function. A uniform traction times these areas gives
the consistent nodal forces.
"""

import numpy as np
from skfem.quadrature import get_quadrature_tri

from fescf.arrays import Floats, Ints
from fescf.fem.element import SHAPE_GRADIENTS, SHAPE_VALUES, WEIGHTS
from fescf.tetrahedra.cut import cut_cells
from fescf.tetrahedra.mesh import Facets, Mesh
from fescf.tetrahedra.tetra import shape_derivatives, shape_values

_XY, _WEIGHTS = get_quadrature_tri(4)
_POINTS = np.vstack([1 - _XY.sum(axis=0), _XY]).T
_GRADIENTS = SHAPE_GRADIENTS.transpose(2, 0, 1).reshape(-1, 10)  # by direction, then by point
_CHUNK = 1000  # cells handled at a time, so that their arrays fit the processor's cache


def section_areas(mesh: Mesh, x: float) -> Floats:
    """Return the nodal areas (n,) of the cross-section at `x`, which may cut through cells."""
    cells, polygons = cut_cells(mesh, mesh.points[:, 0] - x)
    triangles = polygons[:, [[0, 1, 2], [0, 2, 3]]].reshape(-1, 3, 4)
    return _areas(mesh, np.repeat(cells, 2), triangles, axis=0)


def facet_areas(mesh: Mesh, facets: Facets, axis: int) -> Floats:
    """Return the nodal areas (n,) of facets that are normal to a coordinate axis."""
    corners = facets.nodes[:, :3, None] == mesh.cells[facets.cell, None, :4]
    return _areas(mesh, facets.cell, corners.astype(float), axis)


def _areas(mesh: Mesh, cells: Ints, corners: Floats, axis: int) -> Floats:
    """Integrate over triangles within cells, given by barycentric corners (k, 3, 4)."""
    barycentric, nodes = _POINTS @ corners, mesh.points[mesh.cells[cells]]
    tangent_1, tangent_2 = (
        shape_derivatives(barycentric, corners[:, [i]] - corners[:, [0]]) @ nodes for i in (1, 2)
    )
    weights = abs(np.cross(tangent_1, tangent_2)[..., axis]) * _WEIGHTS
    areas = np.zeros(len(mesh.points))
    np.add.at(areas, mesh.cells[cells], np.einsum("kq,kqn->kn", weights, shape_values(barycentric)))
    return areas


def volume_moments(mesh: Mesh) -> Floats:
    """Return the volume, and its second moment about the x axis."""
    moments, coordinates = np.zeros(2), mesh.points.T.copy()
    for start in range(0, len(mesh.cells), _CHUNK):
        nodes = coordinates.take(mesh.cells[start : start + _CHUNK].T, axis=1)  # (3, 10, k)
        (a, b, c), (d, e, f), (g, h, i) = (_GRADIENTS @ nodes).reshape(3, 3, len(WEIGHTS), -1)
        dV = WEIGHTS[:, None] * (a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g))
        y, z = SHAPE_VALUES @ nodes[1:]
        moments += dV.sum(), (dV * (y * y + z * z)).sum()
    return moments
