"""The displacements and stresses of one load case on the complete body.

They are stored only on the sector, the part between the symmetry planes, and mirrored on demand.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from weakref import WeakKeyDictionary

import numpy as np
from scipy.sparse import csr_array

from fescf.arrays import Floats, Ints
from fescf.fem.elasticity import TENSOR_COLUMNS, TENSOR_ROWS, ElasticMaterial
from fescf.tetrahedra.mesh import Mesh
from fescf.tetrahedra.mirror import Body
from fescf.tetrahedra.tetra import EDGES

# (10, 2): the two corners between which each local node lies. A corner lists itself twice.
_ENDS = np.vstack([np.column_stack([range(4), range(4)]), EDGES])
_CHUNK = 4000  # stresses handled at a time, so that their arrays fit the processor's cache
_INCIDENCE: WeakKeyDictionary[Mesh, tuple[Ints, Ints]] = WeakKeyDictionary()


@dataclass(frozen=True, eq=False)
class NodalStresses:
    averaged: Floats  # (k, 6): at each node, the mean over the cells that contain it
    unaveraged: Floats  # (j, 6): the stress of each of those cells at the node, node by node
    starts: Ints  # (k + 1,): where each node's rows start in `unaveraged`


@dataclass(frozen=True, eq=False)
class SymmetryComponent:
    """A displacement field that is symmetric or antisymmetric about each symmetry plane."""

    u: Floats  # (n, 3), on the sector
    stresses: Floats  # (m, 4, 6): at the corners of each cell of the sector
    signs: Sequence[int]  # for each mirror image: +1 or -1, the factor on the reflected `u`


@dataclass(frozen=True, eq=False)
class DisplacementField:
    """The sum of a load case's symmetry components."""

    body: Body
    material: ElasticMaterial
    components: Sequence[SymmetryComponent]

    @property
    def mirrored(self) -> bool:
        """Whether each stress measure has the same value at a node and at its mirror images."""
        return len(self.components) == 1

    @cached_property
    def _stresses(self) -> list[tuple[Floats, Floats]]:
        """For each component: its corner stresses (m, 4, 6), and their signs (images, 6)."""
        tensor_signs = np.array(
            [
                image.vector_signs[TENSOR_ROWS] * image.vector_signs[TENSOR_COLUMNS]
                for image in self.body.images
            ]
        )
        return [
            (component.stresses, np.array(component.signs)[:, None] * tensor_signs)
            for component in self.components
        ]

    @cached_property
    def _ends(self) -> Ints:
        """For each image and local node (images × 10, 2): its two corners in the sector's cell."""
        return np.concatenate([_ENDS[image.cell_order] for image in self.body.images])

    def displacements(self) -> Floats:
        """Return the displacements (n, 3) of the complete mesh."""
        u = np.empty_like(self.body.mesh.points)
        for number, image in enumerate(self.body.images):
            u[image.nodes] = sum(
                component.u * (component.signs[number] * image.vector_signs)
                for component in self.components
            )
        return u

    def in_all_images(self, stresses: Floats) -> Floats:
        """Return the stresses (n, 6) at all nodes from the sector's.

        The field must be `mirrored`.
        """
        ((_, signs),) = self._stresses
        complete = np.empty((len(self.body.mesh.points), 6))
        for image, image_signs in zip(self.body.images, signs, strict=True):
            complete[image.nodes] = stresses * image_signs
        return complete

    def corner_stresses(self, cell_numbers: Ints) -> Floats:
        """Return the corner stresses (k, 4, 6) of these cells of the complete mesh."""
        slots = (10 * cell_numbers[:, None] + np.arange(4)).ravel()
        return self._unaveraged(slots).reshape(-1, 4, 6)

    def nodal_stresses(self, nodes: Ints) -> NodalStresses:
        """Return the averaged and the unaveraged stresses at these nodes of the complete mesh."""
        mesh = self.body.mesh
        if mesh not in _INCIDENCE:
            _INCIDENCE[mesh] = _incidence(mesh)
        first, slots = _INCIDENCE[mesh]
        counts = first[nodes + 1] - first[nodes]
        starts = np.append(0, np.cumsum(counts))
        unaveraged = self._unaveraged(
            slots[np.repeat(first[nodes] - starts[:-1], counts) + np.arange(starts[-1])]
        )
        shape = len(nodes), len(unaveraged)
        means = csr_array((np.repeat(1 / counts, counts), np.arange(starts[-1]), starts), shape)
        return NodalStresses(means @ unaveraged, unaveraged, starts)

    def _unaveraged(self, slots: Ints) -> Floats:
        """Return the unaveraged stresses (k, 6) at these positions in `mesh.cells.ravel()`.

        A cell's stress is linear, so at a mid-node it is the mean of two corners' stresses.
        """
        unaveraged, cell_count = np.zeros((len(slots), 6)), len(self.body.sector.cells)
        for start in range(0, len(slots), _CHUNK):
            chunk = slots[start : start + _CHUNK]
            cell = chunk // 10
            image = cell // cell_count
            ends = self._ends.take(10 * (image - cell) + chunk, axis=0)
            first_corner = 4 * (cell - cell_count * image)
            for stresses, signs in self._stresses:
                rows = stresses.reshape(-1, 6)
                total = rows.take(first_corner + ends[:, 0], axis=0)
                total += rows.take(first_corner + ends[:, 1], axis=0)
                total *= (signs / 2).take(image, axis=0)
                unaveraged[start : start + _CHUNK] += total
        return unaveraged


def _incidence(mesh: Mesh) -> tuple[Ints, Ints]:
    """Return where each node occurs in `mesh.cells.ravel()`, in compressed row format."""
    size = mesh.cells.size
    rows = np.arange(size + 1, dtype=np.int32)
    layout = mesh.cells.ravel().astype(np.int32), rows
    by_node = csr_array((np.ones(size, dtype=bool), *layout), (size, len(mesh.points))).tocsc()
    return by_node.indptr, by_node.indices
