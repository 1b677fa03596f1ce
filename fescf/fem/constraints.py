"""Rigid couplings and held displacements, as a map from the free unknowns to all nodes."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.sparse import coo_array, csr_array

from fescf.arrays import Floats, Ints, Mask


def rigid_motions(points: Floats, centre: Floats) -> Floats:
    """(k, 3, 6): the displacements in three unit translations and three unit rotations."""
    turns = np.cross(np.eye(3), (points - centre)[:, None]).transpose(0, 2, 1)
    return np.concatenate([np.broadcast_to(np.eye(3), turns.shape), turns], axis=2)


def resultant(points: Floats, forces: Floats, centre: Floats) -> Floats:
    """The force and the moment about `centre`."""
    return np.concatenate([forces.sum(axis=0), np.cross(points - centre, forces).sum(axis=0)])


@dataclass(frozen=True, eq=False)
class Coupling:
    """Nodes tied rigidly to a node with six degrees of freedom."""

    nodes: Ints
    centre: Floats
    free: tuple[int, ...] = (0, 1, 2, 3, 4, 5)

    def spread(self, points: Floats, load: Floats) -> Floats:
        """Nodal forces whose resultant is `load`. On a rigid face any such forces are alike."""
        motions = rigid_motions(points[self.nodes], self.centre).reshape(-1, 6)
        forces = np.zeros_like(points)
        forces[self.nodes] = (motions @ np.linalg.solve(motions.T @ motions, load)).reshape(-1, 3)
        return forces


@dataclass(frozen=True, eq=False)
class Constraints:
    held: Mask  # (n, 3); a coupling overrides it at its own nodes
    couplings: Sequence[Coupling] = ()

    @property
    def independent(self) -> Mask:
        free = ~self.held
        for coupling in self.couplings:
            free[coupling.nodes] = False
        return free

    def expansion(self, points: Floats) -> csr_array:
        """T, such that u = T q for the independent nodal unknowns and then each coupling's."""
        rows = [np.flatnonzero(self.independent)]
        count = len(rows[0])
        columns, values = [np.arange(count)], [np.ones(count)]
        for coupling in self.couplings:
            motions = rigid_motions(points[coupling.nodes], coupling.centre)[..., coupling.free]
            node, component, motion = np.nonzero(motions)
            # In units of the face's size, a rotation weighs like a translation in the residual.
            size = abs(motions).max(axis=(0, 1))
            rows.append(3 * coupling.nodes[node] + component)
            columns.append(count + motion)
            values.append((motions / size)[node, component, motion])
            count += len(coupling.free)
        entries = np.concatenate(values), (np.concatenate(rows), np.concatenate(columns))
        return coo_array(entries, shape=(points.size, count)).tocsr()
