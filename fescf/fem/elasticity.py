"""Isotropic linear elasticity: stiffness from gradients, and stresses from displacements."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import bsr_array

from fescf.arrays import Floats, Ints
from fescf.fem import kernels
from fescf.fem.matrix import BlockMatrix
from fescf.fem.space import QUADRATURE, Space

ROWS, COLUMNS = np.array([0, 1, 2, 0, 1, 0]), np.array([0, 1, 2, 1, 2, 2])  # xx yy zz xy yz xz
_TO_CORNERS = np.linalg.inv(np.vstack([1 - QUADRATURE[0].sum(axis=0), QUADRATURE[0]]).T)


@dataclass(frozen=True)
class Elastic:
    young: float
    poisson: float

    @property
    def mu(self) -> float:
        return self.young / (2 * (1 + self.poisson))

    @property
    def lam(self) -> float:
        return 2 * self.mu * self.poisson / (1 - 2 * self.poisson)


def weighted_gradients(space: Space) -> bsr_array:
    """G, with a block (4 points, 3) for each node of each cell, such that GᵀG = ∫ ∇φ ⊗ ∇φ."""
    cells, nodes = space.mesh.cells, len(space.mesh.points)
    blocks = (space.gradients * np.sqrt(space.weights)[:, None, :, None]).reshape(-1, 4, 3)
    layout = cells.ravel().astype(np.int32), np.arange(0, cells.size + 1, 10, dtype=np.int32)
    return bsr_array((blocks, *layout), shape=(4 * len(cells), 3 * nodes))


def stiffness(gradients: bsr_array, material: Elastic) -> BlockMatrix:
    cells = gradients.indptr.astype(np.uint32), gradients.indices.astype(np.uint32)
    matrix = BlockMatrix.zeros(*cells, size=gradients.shape[1] // 3)
    kernels.add_cells(*matrix.arrays, *cells, gradients.data.ravel(), material.lam, material.mu)
    return matrix


def corner_stresses(space: Space, material: Elastic, u: Floats, cells: Ints) -> Floats:
    """Each cell's own stress (k, 4, 6), extrapolated from its integration points."""
    gradients = space.gradients[cells].reshape(-1, 10, 12)
    slopes = (u[space.mesh.cells[cells]].transpose(0, 2, 1) @ gradients).reshape(-1, 3, 4, 3)
    slopes = slopes.transpose(0, 2, 1, 3)
    stress = material.mu * (slopes[..., ROWS, COLUMNS] + slopes[..., COLUMNS, ROWS])
    stress[..., :3] += material.lam * np.trace(slopes, axis1=2, axis2=3)[..., None]
    at_corners: Floats = _TO_CORNERS @ stress
    return at_corners
