"""The coarsest multigrid level, which is solved directly.

Its unknowns are the linear deformations of each aggregate of nodes, and the motions of the rigid
faces.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property

import numpy as np
from scipy.sparse import bsr_array, hstack

from fescf.arrays import Floats
from fescf.fem.coarsening import factorised
from fescf.fem.compiled.levels import CoarseLevels
from fescf.fem.constraints import Constraints


def on_linear_level(constraints: Constraints, levels: CoarseLevels) -> Constraints:
    """Return the same constraints in the node numbers of the linear level."""
    couplings = [
        replace(coupling, nodes=np.searchsorted(levels.nodes, coupling.nodes))
        for coupling in constraints.couplings
    ]
    return Constraints(constraints.fixed[levels.nodes], couplings)


class CoarsestLevel:
    """The coarsest level under one set of constraints, which belong to the linear level."""

    def __init__(self, levels: CoarseLevels, constraints: Constraints) -> None:
        free, modes = constraints.independent, levels.aggregate_modes
        rows = np.repeat(free, np.diff(modes.indptr), axis=0)
        free_modes = bsr_array(
            (modes.data * rows[..., None], modes.indices, modes.indptr), modes.shape
        )
        rigid = constraints.rigid_modes(levels.points)
        rigid.resize(rigid.shape[0], 3 * -(-rigid.shape[1] // 3))  # whole blocks multiply faster
        self._prolongation = hstack([free_modes.tocsr(), rigid], format="csr")
        self._prolongation.eliminate_zeros()
        self._restriction = self._prolongation.T.tocsr()
        blocked = self._prolongation.tobsr((3, 3))
        half = (blocked.T @ (levels.matrix.half() @ blocked)).tocsr()
        self._matrix = half + half.T

    @cached_property
    def _solve(self) -> Callable[[Floats], Floats]:
        """Made on first use, so in the thread that drops it, and not in the one that assembles."""
        return factorised(self._matrix)

    def corrections(self, residuals: Floats) -> Floats:
        """Return the displacements (k, 3n) for these residuals (k, 3n) of the linear level."""
        # SciPy multiplies single vectors faster than several at once.
        amplitudes = self._solve(np.column_stack([self._restriction @ r for r in residuals]))
        return np.array([self._prolongation @ amplitude for amplitude in amplitudes.T])
