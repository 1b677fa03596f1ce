"""A submodel: the cells round one node of a solved mesh, refined and solved again in scikit-fem.

Its cut faces are held at the displacements of the complete model. So it finds the error that the
cells at the node make, but not an error that the rest of the mesh has put into those displacements.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import skfem
from scipy.sparse import csr_array
from scipy.sparse.linalg import splu

from fescf.arrays import Floats, Ints, Mask, length
from fescf.fem.elasticity import ElasticMaterial
from fescf.fem.weak_form import ElasticModel
from fescf.tetrahedra.mesh import NO_PATCH, OUTSIDE, Mesh, renumbered, unique_nodes
from fescf.tetrahedra.subdivide import subdivided
from fescf.tetrahedra.tetra import EDGES, FACES

MIN_CELLS = 120  # before each is split into eight


@dataclass(frozen=True, eq=False)
class Submodel:
    mesh: Mesh  # refined
    # The cells that lie in those at the node. The others only keep the cut faces at a distance.
    is_inner: Mask
    parent_nodes: Ints  # the nodes of the complete mesh that it covers
    interpolation: csr_array  # from values at `parent_nodes` to values at its own nodes

    def inner_nodes(self, region: str) -> Ints:
        """Return the nodes on a region's surface at which the stresses can be trusted."""
        facets = self.mesh.region(region)
        return unique_nodes(facets.nodes[self.is_inner[facets.cell]])

    def stresses(
        self, material: ElasticMaterial, displacements: Sequence[Floats], sections: Sequence[float]
    ) -> list[Floats]:
        """Return the averaged nodal stresses (n, 6) for each displacement field of the whole mesh.

        `sections` are the x of the cross-sections at which loads or supports act. The submodel has
        no loads, so it is held there too.
        """
        model = ElasticModel(self.mesh.points, self.mesh.cells, material)
        u = np.column_stack(
            [(self.interpolation @ whole[self.parent_nodes]).ravel() for whole in displacements]
        )
        held = (3 * self._held_nodes(sections)[:, None] + np.arange(3)).ravel()
        system = skfem.condense(model.stiffness(), np.zeros_like(u), x=u, D=held)
        u = skfem.solve(*system, solver=_solve_symmetric)
        return [self._averaged(model.corner_stresses(each.reshape(-1, 3))) for each in u.T]

    def _held_nodes(self, sections: Sequence[float]) -> Ints:
        mesh = self.mesh
        cell, face = np.nonzero((mesh.neighbours == OUTSIDE) & (mesh.face_patch == NO_PATCH))
        x = mesh.points[mesh.cells, :1]
        loaded = ((x.min(axis=1) <= sections) & (x.max(axis=1) >= sections)).any(axis=1)
        return unique_nodes(np.append(mesh.cells[cell[:, None], FACES[face]], mesh.cells[loaded]))

    def _averaged(self, at_corners: Floats) -> Floats:
        """Return the mean stress (n, 6) at each node from the cells' corner stresses (m, 4, 6)."""
        at_nodes = np.hstack([at_corners, at_corners[:, EDGES].mean(axis=2)])
        sums = np.zeros((len(self.mesh.points), 6))
        np.add.at(sums, self.mesh.cells, at_nodes)
        return sums / np.bincount(self.mesh.cells.ravel())[:, None]


def submodel(mesh: Mesh, nodes: Ints) -> Submodel:
    """Return the submodel round these nodes, which must lie close together.

    It has the cells at the nodes and all that touch those. The nearest further cells fill it up.
    """
    inner = _touching(mesh, nodes)
    cells = _touching(mesh, mesh.cells[inner])
    if len(cells) < MIN_CELLS:
        further = np.setdiff1d(_touching(mesh, mesh.cells[cells]), cells)
        centres = mesh.points[mesh.cells[further, :4]].mean(axis=1)
        nearest = length(centres - mesh.points[nodes].mean(axis=0)).argsort()
        cells = np.append(cells, further[nearest[: MIN_CELLS - len(cells)]])
    used, local = renumbered(mesh.cells[cells])
    part = Mesh(mesh.points[used], local, mesh.face_patch[cells], mesh.layer[cells], mesh.patches)
    finer, interpolation = subdivided(part)
    return Submodel(finer, np.isin(cells, inner).repeat(8), used, interpolation)


def _touching(mesh: Mesh, nodes: Ints) -> Ints:
    """Return the cells that contain any of the nodes."""
    marked = np.zeros(len(mesh.points), dtype=bool)
    marked[nodes] = True
    return np.unique(np.flatnonzero(marked.take(mesh.cells)) // 10)


def _solve_symmetric(K: csr_array, loads: Floats) -> Floats:
    """Solve for all columns of `loads` with one factorisation. K needs no pivoting."""
    factors = splu(K.tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
    u: Floats = factors.solve(loads)
    return u
