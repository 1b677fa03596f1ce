"""The stiffness of a mesh on the solver's levels. All load cases and symmetries share it.

The levels are the quadratic cells, the linear cells on the same corners, and clusters of corners
that each deform uniformly.
"""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import bsr_array, coo_array, eye_array, hstack, kron
from scipy.sparse.csgraph import dijkstra
from scipy.spatial import KDTree

from fescf.arrays import Floats, Ints, length
from fescf.fem.cells import FOLDED
from fescf.fem.compiled import Array
from fescf.fem.elasticity import Elastic, stiffness
from fescf.fem.matrix import BlockMatrix
from fescf.tetrahedra.mesh import Mesh
from fescf.tetrahedra.tetra import element_quality

_SLIVER, _MOST_SLIVERS = 0.008, 500
_CLUSTER_SIZE, _MOST_CLUSTERS = 100, 600


@dataclass(frozen=True, eq=False)
class CoarseLevels:
    points: Floats  # of the linear level
    nodes: Ints  # their numbers in the mesh
    matrix: BlockMatrix
    parents: Array  # for each node of the mesh, the two of the linear level whose mean it follows
    from_clusters: bsr_array  # the linear level's displacements from each cluster's 12 modes


def fine_matrix(mesh: Mesh, material: Elastic) -> BlockMatrix:
    matrix = stiffness(mesh, material, np.arange(len(mesh.points)))
    _ = matrix.single  # now, while the coarse levels take the other core
    return matrix


def coarse_levels(mesh: Mesh, material: Elastic, kept: Ints) -> CoarseLevels:
    """Mid-nodes in `kept` stay on the linear level, as they must where a face moves rigidly."""
    on_level = mesh.edges[:, 0] == mesh.edges[:, 1]
    on_level[kept] = True
    # Sweeps barely move the nodes of a sliver against each other, so each level keeps them.
    quality = element_quality(mesh.points.take(mesh.cells[:, :4], axis=0))
    slivers = np.flatnonzero(quality < _SLIVER)
    slivers = slivers[np.argsort(quality[slivers])[:_MOST_SLIVERS]]
    on_level[mesh.cells[slivers]] = True
    nodes, numbers = np.flatnonzero(on_level), np.where(on_level, np.cumsum(on_level) - 1, FOLDED)
    matrix, points = stiffness(mesh, material, numbers), mesh.points[nodes]
    parents = np.where(on_level[:, None], numbers[:, None], numbers[mesh.edges]).astype(np.uint32)
    alone = eye_array(len(nodes), format="csc")[:, np.unique(numbers[mesh.cells[slivers]])]
    modes = hstack([_cluster_modes(points, matrix), alone], format="csr")
    return CoarseLevels(points, nodes, matrix, parents, kron(modes, eye_array(3)).tobsr((3, 3)))


def _cluster_modes(points: Floats, linear: BlockMatrix) -> coo_array:
    """The functions 1, x, y and z on each cluster of neighbouring nodes."""
    count, columns = len(points), linear.columns.astype(np.int32)
    rows = np.repeat(np.arange(count, dtype=np.int32), np.diff(linear.starts))
    graph = coo_array((length(points[rows] - points[columns]), (rows, columns)), (count, count))
    seeds = KDTree(points).indices[:: max(_CLUSTER_SIZE, count // _MOST_CLUSTERS)]
    seed = dijkstra(graph, False, seeds, return_predecessors=True, min_only=True)[2]
    cluster = np.unique(seed, return_inverse=True)[1]
    values = np.column_stack([np.ones(count), points - points[seed]])
    places = np.repeat(np.arange(count), 4), (4 * cluster[:, None] + np.arange(4)).ravel()
    return coo_array((values.ravel(), places))
