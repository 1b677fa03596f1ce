"""Linear elasticity in scikit-fem: the basis, the weak form and the stresses.

The displacements u satisfy ∫ σ(u) : ε(v) dV = f · v for all virtual displacements v, where
ε(u) = (∇u + ∇uᵀ) / 2 and σ = λ tr(ε) I + 2 μ ε. With G_ij = ∫ ∂v/∂x_i ∂u/∂x_j dV for scalar u and
v, the stiffness between the components v_i and u_j is

    K_ij = λ G_ij + μ G_ji + μ δ_ij (G_xx + G_yy + G_zz).

G_ji is the transpose of G_ij, so six scalar forms give the whole matrix. That is many times as fast
as one form on a vector basis.
"""

from itertools import combinations_with_replacement, product

import numpy as np
import skfem
from scipy.sparse import block_array, csr_array

from fescf.arrays import Floats, Ints
from fescf.fem.elasticity import TENSOR_COLUMNS, TENSOR_ROWS, ElasticMaterial
from fescf.fem.element import ELEMENT, POINTS, TO_CORNERS, WEIGHTS, check_not_inverted


class ElasticModel:
    """An elastic body of 10-node tetrahedra, with `points` (n, 3) and `cells` (m, 10).

    Each point must belong to a cell. All arrays that go in or out are in the order of `points`,
    not in that of scikit-fem's degrees of freedom.
    """

    def __init__(self, points: Floats, cells: Ints, material: ElasticMaterial) -> None:
        mesh = skfem.MeshTet2(points.T.copy(), cells.T.copy())
        self.material = material
        self.basis = skfem.Basis(mesh, ELEMENT, quadrature=(POINTS, WEIGHTS))
        # scikit-fem integrates with |det J|, so it would accept an inverted element.
        check_not_inverted(self.basis.mapping.detDF(POINTS).min())
        self._node_of_dof = np.empty(len(points), dtype=np.int64)
        self._node_of_dof[self.basis.element_dofs.T] = cells

    def stiffness(self) -> csr_array:
        """Return the stiffness matrix (3n, 3n). Row 3 k + i belongs to component i of node k."""
        G = {}
        for i, j in combinations_with_replacement(range(3), 2):
            form = skfem.BilinearForm(lambda u, v, _, i=i, j=j: v.grad[i] * u.grad[j])
            G[i, j] = csr_array(form.assemble(self.basis))
            G[j, i] = G[i, j].T.tocsr()
        lam, mu = self.material.lam, self.material.mu
        K = {(i, j): lam * G[i, j] + mu * G[j, i] for i, j in product(range(3), repeat=2)}
        for i in range(3):
            K[i, i] += mu * (G[0, 0] + G[1, 1] + G[2, 2])
        by_component = block_array([[K[i, j] for j in range(3)] for i in range(3)], format="csr")
        order = (np.argsort(self._node_of_dof)[:, None] + self.basis.N * np.arange(3)).ravel()
        return by_component[order][:, order]

    def corner_stresses(self, u: Floats) -> Floats:
        """Return each cell's corner stresses (m, 4, 6) for the displacements `u` (n, 3).

        They are extrapolated from the quadrature points, in the order xx, yy, zz, xy, yz, xz.
        """
        gradient = np.array([self.basis.interpolate(u_i).grad for u_i in u[self._node_of_dof].T])
        strain = (gradient + gradient.transpose(1, 0, 2, 3)) / 2
        stress = 2 * self.material.mu * strain[TENSOR_ROWS, TENSOR_COLUMNS]
        stress[:3] += self.material.lam * np.trace(strain)
        at_corners: Floats = TO_CORNERS @ stress.transpose(1, 2, 0)
        return at_corners
