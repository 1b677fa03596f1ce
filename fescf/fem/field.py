"""The displacements and stresses of one load case on the complete body.

They are stored only on the sector, the part between the symmetry planes, and mirrored on demand.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from weakref import WeakKeyDictionary

import numpy as np

from fescf.arrays import Floats, Ints
from fescf.fem import cells
from fescf.fem.compiled import Array
from fescf.fem.elasticity import TENSOR_COLUMNS, TENSOR_ROWS, ElasticMaterial, corner_stresses
from fescf.tetrahedra.mesh import Mesh
from fescf.tetrahedra.mirror import Body
from fescf.tetrahedra.tetra import EDGES

# (10, 2): the two corners between which each local node lies. A corner lists itself twice.
_ENDS = np.vstack([np.column_stack([range(4), range(4)]), EDGES])
_INCIDENCE: WeakKeyDictionary[Mesh, tuple[Array, Array]] = WeakKeyDictionary()


@dataclass(frozen=True, eq=False)
class NodalStresses:
    averaged: Floats  # (k, 6): at each node, the mean over the cells that contain it
    unaveraged: Floats  # (j, 6): the stress of each of those cells at the node, node by node
    starts: Ints  # (k + 1,): where each node's rows start in `unaveraged`


@dataclass(frozen=True, eq=False)
class SymmetryComponent:
    """A displacement field that is symmetric or antisymmetric about each symmetry plane."""

    u: Floats  # (n, 3), on the sector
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
            (
                corner_stresses(self.body.sector, self.material, component.u),
                np.array(component.signs)[:, None] * tensor_signs,
            )
            for component in self.components
        ]

    @cached_property
    def _node_orders(self) -> Ints:
        return np.array([image.cell_order for image in self.body.images])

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
        slots = (10 * cell_numbers[:, None] + np.arange(4)).ravel().astype(np.uint32)
        return self._unaveraged(slots).reshape(-1, 4, 6)

    def nodal_stresses(self, nodes: Ints) -> NodalStresses:
        """Return the averaged and the unaveraged stresses at these nodes of the complete mesh."""
        mesh = self.body.mesh
        if mesh not in _INCIDENCE:
            _INCIDENCE[mesh] = cells.incidence(mesh.cells, len(mesh.points))
        first, slots = _INCIDENCE[mesh]
        counts = (first[nodes + 1] - first[nodes]).astype(np.int64)
        starts = np.append(0, np.cumsum(counts))
        unaveraged = self._unaveraged(
            slots[np.repeat(first[nodes] - starts[:-1], counts) + np.arange(starts[-1])]
        )
        return NodalStresses(cells.row_means(unaveraged, starts), unaveraged, starts)

    def _unaveraged(self, slots: Array) -> Floats:
        """Return the unaveraged stresses (k, 6) at these positions in `mesh.cells.ravel()`."""
        unaveraged = np.zeros((len(slots), 6))
        for stresses, signs in self._stresses:
            cells.add_element_stresses(slots, _ENDS[self._node_orders], stresses, signs, unaveraged)
        return unaveraged
