"""A uniform traction on a plane section, which needs no face in the mesh and may warp freely."""

import numpy as np

from fescf.arrays import Floats, Mask
from fescf.mesh.mesh import Mesh
from fescf.mesh.tetra import shape_slopes, shape_values

# With the corners sorted along x and 1, 2 or 3 of them below the plane: the edges whose
# crossings are the corners of each triangle of the cut.
_CUTS = (
    (1, ((0, 1), (0, 2), (0, 3))),
    (2, ((0, 2), (0, 3), (1, 3))),
    (2, ((0, 2), (1, 3), (1, 2))),
    (3, ((0, 3), (1, 3), (2, 3))),
)
# Six points, exact to degree four, on a triangle of unit area.
_A, _B = 0.445948490915965, 0.091576213509771
_POINTS = np.vstack([c + (1 - 3 * c) * np.eye(3) for c in (_A, _B)])
_WEIGHTS = np.repeat([0.223381589678011, 0.109951743655322], 3)


def section_areas(mesh: Mesh, x: float) -> Floats:
    """Each node's share of the area of the section at `x`."""
    heights = mesh.points[mesh.cells[:, :4], 0] - x
    below: Mask = heights < 0
    areas = np.zeros(len(mesh.points))
    for count, edges in _CUTS:
        cut = np.flatnonzero(below.sum(axis=1) == count)
        order = np.argsort(heights[cut], axis=1)[:, np.array(edges)]
        low, high = heights[cut[:, None, None], order].transpose(2, 0, 1)[..., None]
        ends = np.eye(4)[order]
        corners = (high * ends[:, :, 0] - low * ends[:, :, 1]) / (high - low)
        at, nodes = _POINTS @ corners, mesh.points[mesh.cells[cut]]
        one, other = (shape_slopes(at, corners[:, [i]] - corners[:, [0]]) @ nodes for i in (1, 2))
        area = abs(np.cross(one, other)[..., 0]) / 2 * _WEIGHTS
        np.add.at(areas, mesh.cells[cut], np.einsum("kq,kqn->kn", area, shape_values(at)))
    return areas
