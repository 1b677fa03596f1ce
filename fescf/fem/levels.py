"""The stiffness matrices of the multigrid levels, shared by all load cases and symmetries.

There are three levels: the quadratic cells, linear cells on the same corners, and aggregates of
neighbouring corners that each deform linearly.
"""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import bsr_array, coo_array, eye_array, hstack, kron
from scipy.sparse.csgraph import dijkstra
from scipy.spatial import KDTree

from fescf.arrays import Floats, Ints, length
from fescf.fem.cells import CONDENSED
from fescf.fem.compiled import Array
from fescf.fem.elasticity import ElasticMaterial, stiffness
from fescf.fem.matrix import BlockMatrix
from fescf.tetrahedra.mesh import Mesh
from fescf.tetrahedra.tetra import element_quality

# A cell of lower quality is a sliver. At most this many slivers get special treatment.
_SLIVER_QUALITY, _MAX_SLIVERS = 0.008, 500
_AGGREGATE_SIZE, _MAX_AGGREGATES = 100, 600  # nodes in an aggregate; aggregates in all


@dataclass(frozen=True, eq=False)
class CoarseLevels:
    points: Floats  # (k, 3): the nodes of the linear level
    nodes: Ints  # (k,): their numbers in the mesh
    matrix: BlockMatrix  # the stiffness of the linear level
    parents: Array  # (n, 2): the two linear-level nodes between which each node is interpolated
    aggregate_modes: bsr_array  # the linear level's displacements for each aggregate's 12 modes


def fine_matrix(mesh: Mesh, material: ElasticMaterial) -> BlockMatrix:
    matrix = stiffness(mesh, material, np.arange(len(mesh.points)))
    _ = matrix.single  # fill this cache here, while another thread builds the coarse levels
    return matrix


def coarse_levels(mesh: Mesh, material: ElasticMaterial, kept: Ints) -> CoarseLevels:
    """Build the linear and the coarsest level.

    The mid-nodes in `kept` stay on the linear level. That is needed on faces that move rigidly.
    """
    on_level = mesh.edges[:, 0] == mesh.edges[:, 1]
    on_level[kept] = True
    # Gauss-Seidel converges very slowly on a sliver, so its nodes stay on every level.
    quality = element_quality(mesh.points.take(mesh.cells[:, :4], axis=0))
    slivers = np.flatnonzero(quality < _SLIVER_QUALITY)
    slivers = slivers[np.argsort(quality[slivers])[:_MAX_SLIVERS]]
    on_level[mesh.cells[slivers]] = True
    nodes = np.flatnonzero(on_level)
    numbers = np.where(on_level, np.cumsum(on_level) - 1, CONDENSED)
    matrix, points = stiffness(mesh, material, numbers), mesh.points[nodes]
    parents = np.where(on_level[:, None], numbers[:, None], numbers[mesh.edges]).astype(np.uint32)
    sliver_modes = eye_array(len(nodes), format="csc")[:, np.unique(numbers[mesh.cells[slivers]])]
    modes = hstack([_aggregate_modes(points, matrix), sliver_modes], format="csr")
    return CoarseLevels(points, nodes, matrix, parents, kron(modes, eye_array(3)).tobsr((3, 3)))


def _aggregate_modes(points: Floats, linear: BlockMatrix) -> coo_array:
    """Return the functions 1, x, y and z on each aggregate, as columns (k, 4 × aggregates)."""
    count, columns = len(points), linear.columns.astype(np.int32)
    rows = np.repeat(np.arange(count, dtype=np.int32), np.diff(linear.starts))
    graph = coo_array((length(points[rows] - points[columns]), (rows, columns)), (count, count))
    seeds = KDTree(points).indices[:: max(_AGGREGATE_SIZE, count // _MAX_AGGREGATES)]
    seed = dijkstra(graph, False, seeds, return_predecessors=True, min_only=True)[2]
    aggregate = np.unique(seed, return_inverse=True)[1]
    values = np.column_stack([np.ones(count), points - points[seed]])
    indices = np.repeat(np.arange(count), 4), (4 * aggregate[:, None] + np.arange(4)).ravel()
    return coo_array((values.ravel(), indices))
