"""Isotropic linear elasticity: a mesh's stiffness, and stresses from displacements."""

from dataclasses import dataclass

from fescf.arrays import Floats, Ints
from fescf.errors import ComputeError
from fescf.fem import cells
from fescf.fem.element import SHAPE_GRADIENTS, TO_CORNERS, WEIGHTS
from fescf.fem.matrix import BlockMatrix
from fescf.tetrahedra.mesh import Mesh
from fescf.tetrahedra.tetra import EDGES

# The row and column of each stress component in the tensor: xx, yy, zz, xy, yz and xz.
TENSOR_ROWS, TENSOR_COLUMNS = [0, 1, 2, 0, 1, 0], [0, 1, 2, 1, 2, 2]


@dataclass(frozen=True)
class ElasticMaterial:
    """An isotropic material: Young's modulus and Poisson's ratio, with Lamé's `lam` and `mu`."""

    young: float
    poisson: float

    @property
    def mu(self) -> float:
        return self.young / (2 * (1 + self.poisson))

    @property
    def lam(self) -> float:
        return 2 * self.mu * self.poisson / (1 - 2 * self.poisson)


def stiffness(mesh: Mesh, material: ElasticMaterial, numbers: Ints) -> BlockMatrix:
    """Assemble the stiffness matrix. `numbers` (n,) gives each node's row, or CONDENSED."""
    cell_rows = numbers[mesh.cells]
    matrix = BlockMatrix.zeros(cell_rows, int(numbers.max()) + 1)
    geometry = mesh.points, mesh.cells, SHAPE_GRADIENTS, WEIGHTS, EDGES
    if cells.add_stiffness(*geometry, cell_rows, material.lam, material.mu, *matrix.arrays) <= 0:
        raise ComputeError("the mesh holds an inverted element, so it was not solved")
    return matrix


def corner_stresses(mesh: Mesh, material: ElasticMaterial, u: Floats) -> Floats:
    """Return each cell's corner stresses (m, 4, 6), extrapolated from its quadrature points."""
    geometry = mesh.points, mesh.cells, SHAPE_GRADIENTS, TO_CORNERS
    return cells.corner_stresses(*geometry, u, material.lam, material.mu)
