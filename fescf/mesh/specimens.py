"""Meshes of the verification problems, whose stresses are known exactly.

Each function returns the points (n, 3) and the 10-node cells (m, 10).
"""

import gmsh
import numpy as np

from fescf.arrays import Floats, Ints
from fescf.mesh.sizes import SizeField, size_spheres
from fescf.solid import kernel
from fescf.solid.kernel import Entities, box, common, cut, cylinder
from fescf.tetrahedra.mesh import renumbered

TETRAHEDRON_10 = 11  # gmsh's element type
_TO_VTK = [0, 1, 2, 3, 4, 5, 6, 7, 9, 8]  # gmsh and VTK swap the last two nodes
ORIGIN, X = np.zeros(3), np.eye(3)[0]


def quarter_bar(half_length: float, diameter: float, bore: float) -> tuple[Floats, Ints]:
    """Mesh a quarter of a round bar: from x = 0 to its middle, where z is positive."""
    bar = cylinder(ORIGIN, half_length * X, diameter)
    bar = cut(bar, cylinder(-X, 2 * half_length * X, bore) if bore else [])
    bar = common(bar, box(np.array([-1, -diameter, 0]), 2 * half_length * np.ones(3)))
    middle = size_spheres(half_length * X[None], 0.7 * diameter, diameter / 16)
    return _meshed(bar, SizeField([middle], 0.2, diameter / 7))


def cavity(side: float) -> tuple[Floats, Ints]:
    """Mesh an eighth of a cube with a spherical cavity of radius 1 at its centre."""
    solid = cut(box(ORIGIN, np.full(3, side)), [(3, gmsh.model.occ.addSphere(0, 0, 0, 1))])
    return _meshed(solid, SizeField([size_spheres(ORIGIN[None], 1.05, 0.04)], 0.25, side / 4))


def le10_plate() -> tuple[Floats, Ints]:
    """Mesh the NAFEMS LE10 plate in two halves, so that nodes lie on its supported mid-plane."""
    occ, halves = gmsh.model.occ, []
    for z in (-0.3, 0.0):
        outer, inner = ([(2, occ.addDisk(0, 0, z, *axes))] for axes in ((3.25, 2.75), (2, 1)))
        quarter = common(cut(outer, inner), [(2, occ.addRectangle(0, 0, z, 4, 4))])
        halves.append(kernel.solids_among(occ.extrude(quarter, 0, 0, 0.3)))
    point_D = size_spheres(np.array([[2, 0, 0.3]]), 0.1, 0.03)
    return _meshed(occ.fragment(*halves)[0], SizeField([point_D], 0.25, 0.2))


def _meshed(solids: Entities, sizes: SizeField) -> tuple[Floats, Ints]:
    gmsh.model.occ.synchronize()
    sizes.install()
    gmsh.model.mesh.generate(3)
    gmsh.model.mesh.setOrder(2)
    blocks = [gmsh.model.mesh.getElementsByType(TETRAHEDRON_10, tag)[1] for _, tag in solids]
    used, cells = renumbered(np.concatenate(blocks).astype(np.int64))
    points = kernel.node_positions()[used]
    return points.round(12) + 0.0, cells.reshape(-1, 10)[:, _TO_VTK]
