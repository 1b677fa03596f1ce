"""Small meshes that need no mesher."""

import numpy as np
import skfem

from fescf.tetrahedra.mesh import NO_PATCH, Mesh, Patch, add_mid_nodes, matching_triangles
from fescf.tetrahedra.tetra import FACES, volumes


def cube(cells, warp=0.0):
    """Return a mesh of the unit cube. `warp` curves the inner edges, and leaves the faces flat."""
    linear = skfem.MeshTet.init_tensor(*[np.linspace(0, 1, cells + 1)] * 3)
    corners, tets = linear.p.T, linear.t.T.astype(np.int64)
    tets = np.where(volumes(corners[tets])[:, None] > 0, tets, tets[:, [0, 2, 1, 3]])
    points, nodes = add_mid_nodes(corners, tets)
    points = points + warp * (4 * points * (1 - points)).prod(axis=1)[:, None] * [1, 0.5, -0.7]
    outside = matching_triangles(nodes[:, FACES[:, :3]].reshape(-1, 3)).reshape(-1, 4) < 0
    return Mesh(points, nodes, np.where(outside, 0, NO_PATCH), np.zeros(len(tets), int), (Patch(),))
