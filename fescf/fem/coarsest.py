"""The coarsest multigrid level, which is solved directly.

Its unknowns are the linear deformations of each aggregate of nodes, and the motions of the rigid
faces.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from scipy.sparse import bsr_array, csr_array, diags_array, hstack
from scipy.sparse.linalg import splu

from fescf.arrays import Floats
from fescf.fem.constraints import Constraints
from fescf.fem.levels import CoarseLevels

Correction = Callable[[Floats], Floats]  # maps residuals (k, 3n) to displacements (k, 3n)


def on_linear_level(constraints: Constraints, levels: CoarseLevels) -> Constraints:
    """Return the same constraints in the node numbers of the linear level."""
    couplings = [
        replace(coupling, nodes=np.searchsorted(levels.nodes, coupling.nodes))
        for coupling in constraints.couplings
    ]
    return Constraints(constraints.fixed[levels.nodes], couplings)


def coarse_correction(levels: CoarseLevels, constraints: Constraints) -> Correction:
    """Factorise the coarsest level, and return the function that gives its correction.

    The constraints and the function's vectors belong to the linear level.
    """
    free, modes = constraints.independent, levels.aggregate_modes
    rows = np.repeat(free, np.diff(modes.indptr), axis=0)
    free_modes = bsr_array(
        (modes.data * rows[..., None], modes.indices, modes.indptr),
        modes.shape,
    )
    rigid = constraints.rigid_modes(levels.points)
    rigid.resize(rigid.shape[0], 3 * -(-rigid.shape[1] // 3))  # whole blocks multiply faster
    prolongation = hstack([free_modes.tocsr(), rigid], format="csr")
    prolongation.eliminate_zeros()
    blocked = prolongation.tobsr((3, 3))
    half = (blocked.T @ (levels.matrix.half() @ blocked)).tocsr()
    solve, restriction = _factorised(half + half.T), prolongation.T.tocsr()

    def correct(residuals: Floats) -> Floats:
        # SciPy multiplies single vectors faster than several at once.
        amplitudes = solve(np.column_stack([restriction @ residual for residual in residuals]))
        return np.array([prolongation @ amplitude for amplitude in amplitudes.T])

    return correct


def _factorised(matrix: csr_array) -> Callable[[Floats], Floats]:
    """Factorise a symmetric matrix, and return the function that solves for right-hand sides."""
    diagonal = matrix.diagonal()
    scale = 1 / np.sqrt(np.where(diagonal > 0, diagonal, 1))
    # The small shift keeps the matrix regular where modes are zero or linearly dependent, as in an
    # aggregate that is flat or fixed.
    scaled = diags_array(scale) @ matrix @ diags_array(scale) + diags_array(1e-10 + (diagonal <= 0))
    options = {"SymmetricMode": True}
    factors = splu(scaled.tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=0, options=options)
    return lambda b: scale[:, None] * factors.solve(scale[:, None] * b)
