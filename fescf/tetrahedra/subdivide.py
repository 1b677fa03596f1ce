"""Uniform refinement: each cell is split into eight, which keep its curved shape exactly."""

import numpy as np
from scipy.sparse import csr_array

from fescf.arrays import Ints, length
from fescf.tetrahedra.mesh import NO_PATCH, Mesh, edge_keys
from fescf.tetrahedra.tetra import EDGES, FACES, NODES, shape_values

# Cutting off a cell's four corners leaves an octahedron, which is split along one of its three
# diagonals. Each diagonal is listed with the four mid-nodes round it.
_CORNER_CELLS = [(0, 4, 6, 7), (4, 1, 5, 8), (6, 5, 2, 9), (7, 8, 9, 3)]
_DIAGONALS = np.array([(4, 9), (5, 7), (6, 8)])
_RINGS = [(5, 6, 7, 8), (4, 8, 9, 6), (4, 5, 9, 7)]
# (3 diagonals, 8 children, 4): each child's corners, as local nodes of its parent.
_CHILDREN = np.array(
    [
        _CORNER_CELLS + [(*diagonal, ring[i], ring[(i + 1) % 4]) for i in range(4)]
        for diagonal, ring in zip(_DIAGONALS, _RINGS, strict=True)
    ]
)


def subdivided(mesh: Mesh) -> tuple[Mesh, csr_array]:
    """Return the finer mesh, and the matrix that interpolates nodal values onto it.

    The given nodes keep their numbers. The children of cell k are the cells 8 k to 8 k + 7.
    """
    ends = mesh.points[mesh.cells[:, _DIAGONALS]]
    local = _CHILDREN[length(ends[:, :, 0] - ends[:, :, 1]).argmin(axis=1)].reshape(-1, 4)
    parent, count = np.arange(len(local)) // 8, len(mesh.points)
    corners = mesh.cells[parent[:, None], local]
    _, first, number = np.unique(
        edge_keys(corners[:, EDGES]), return_index=True, return_inverse=True
    )
    middles = NODES[local[:, EDGES]].mean(axis=2).reshape(-1, 4)[first]
    interpolation = csr_array(
        (
            np.append(np.ones(count), shape_values(middles)),
            (
                np.append(np.arange(count), count + np.arange(len(first)).repeat(10)),
                np.append(np.arange(count), mesh.cells[parent[first // 6]]),
            ),
        )
    )
    finer = Mesh(
        points=interpolation @ mesh.points,
        cells=np.hstack([corners, count + number.reshape(-1, 6)]),
        face_patch=_face_patches(local, mesh.face_patch[parent]),
        layer=mesh.layer[parent],
        patches=mesh.patches,
    )
    return finer, interpolation


def _face_patches(local: Ints, of_parent: Ints) -> Ints:
    """Return the patches (m, 4) of the children's faces. A face inside its parent has none."""
    on_parent_face = (NODES[local[:, FACES[:, :3]]] == 0).all(axis=2)
    patches: Ints = np.where(on_parent_face, of_parent[:, None], NO_PATCH).max(axis=2)
    return patches
