"""Mesh refinement by edge bisection. The two halves of a cell keep its curved shape exactly."""

import numpy as np

from fescf.arrays import Ints, Mask, length
from fescf.tetrahedra.mesh import NO_PATCH, Mesh, edge_keys, unique_nodes
from fescf.tetrahedra.tetra import EDGES, NODES, shape_values


def split_edges(mesh: Mesh, mid_nodes: Ints) -> Mesh:
    """Return the mesh with the edges of these mid-nodes bisected, longest first in each cell."""
    is_split = np.zeros(len(mesh.points), dtype=bool)
    is_split[mid_nodes] = True
    touched = np.asarray(is_split[mesh.cells[:, 4:]].any(axis=1))
    # The passes copy all cells that they are given, so they get only those that will change.
    halves = _split_in_passes(_with_cells(mesh, touched), np.flatnonzero(is_split))
    return _joined(_with_cells(mesh, ~touched), halves)


def _with_cells(mesh: Mesh, kept: Mask) -> Mesh:
    """Return the mesh with all its points, but only some of its cells."""
    arrays = (mesh.cells, mesh.face_patch, mesh.layer)
    cells, face_patch, layer = (array.compress(kept, axis=0) for array in arrays)
    return Mesh(mesh.points, cells, face_patch, layer, mesh.patches)


def _joined(older: Mesh, newer: Mesh) -> Mesh:
    """Return the cells of both meshes. The points of `newer` must begin with those of `older`."""
    return Mesh(
        points=newer.points,
        cells=np.vstack([older.cells, newer.cells]),
        face_patch=np.vstack([older.face_patch, newer.face_patch]),
        layer=np.append(older.layer, newer.layer),
        patches=newer.patches,
    )


def _split_in_passes(mesh: Mesh, pending: Ints) -> Mesh:
    ends = mesh.points[mesh.edges[pending]]
    pending = pending[np.argsort(length(ends[:, 0] - ends[:, 1]))]
    while len(pending):
        # In one pass, an edge is split only if it is the longest pending one in all of its cells.
        rank = np.zeros(len(mesh.points), dtype=np.int32)
        rank[pending] = np.arange(1, len(pending) + 1)
        touched = unique_nodes(np.flatnonzero(rank.take(mesh.cells)) // 10)
        edges = mesh.cells[touched, 4:]
        rank[edges[rank[edges] < rank[edges].max(axis=1, keepdims=True)]] = 0
        row, edge = np.nonzero(rank[edges])
        mesh, pending = _bisect_cells(mesh, touched[row], edge), pending[rank[pending] == 0]
    return mesh


def _bisect_cells(mesh: Mesh, cell: Ints, edge: Ints) -> Mesh:
    """Split each given cell at one local edge (0 to 5), whose mid-node becomes a corner."""
    parent, rows = np.tile(cell, 2), np.arange(2 * len(cell))
    kept, moved = np.vstack([EDGES[edge], EDGES[edge, ::-1]]).T
    halves, face_patch = mesh.cells[parent], mesh.face_patch[parent]
    halves[rows, moved] = halves[rows, 4 + np.tile(edge, 2)]
    face_patch[rows, kept] = NO_PATCH
    corners = np.tile(np.eye(4), (len(parent), 1, 1))
    corners[rows, moved] = NODES[4 + np.tile(edge, 2)]
    mid_points = shape_values(NODES[4:] @ corners) @ mesh.points[mesh.cells[parent]]
    new = (moved[:, None, None] == EDGES).any(axis=2)
    keys = edge_keys(halves[:, EDGES])[new]
    _, first, number = np.unique(keys, return_index=True, return_inverse=True)
    halves[:, 4:][new] = len(mesh.points) + number
    points = np.vstack([mesh.points, mid_points[new][first]])
    unsplit = _with_cells(mesh, np.bincount(cell, minlength=len(mesh.cells)) == 0)
    return _joined(unsplit, Mesh(points, halves, face_patch, mesh.layer[parent], mesh.patches))
