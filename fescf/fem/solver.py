"""Conjugate gradients with a multigrid preconditioner.

Vectors span all nodes. Every correction obeys the constraints, so the solution does too: sweeps
move only independent unknowns, and the rigid faces move on the coarsest level.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np
from scipy.sparse import csr_array, diags_array, hstack
from scipy.sparse.linalg import splu

from fescf.arrays import Floats
from fescf.errors import ComputeError
from fescf.fem import kernels
from fescf.fem.constraints import Constraints
from fescf.fem.matrix import BlockMatrix
from fescf.fem.system import System

TOLERANCE = 1e-4  # of the residual, relative to the load
_MOST_ITERATIONS = 400
_INNER_REDUCTION, _MOST_INNER = 0.2, 40

Operator = Callable[[Floats], Floats]


@dataclass(frozen=True, eq=False)
class Solved:
    u: Floats  # (n, 3)
    reactions: Floats  # (n, 3): K u less the forces, which is the residual at a free unknown
    iterations: int
    residual: float  # relative to the load


class Solver:
    """For one set of constraints. Several threads may solve with it at once."""

    def __init__(self, system: System, constraints: Constraints) -> None:
        points, nodes = system.points, system.linear_nodes
        self._matrix, self._reduce = system.fine, constraints.expansion(points).T
        couplings = [
            replace(c, nodes=np.searchsorted(nodes, c.nodes)) for c in constraints.couplings
        ]
        on_linear = Constraints(constraints.held[nodes], couplings)
        free = on_linear.independent
        rigid = on_linear.expansion(points[nodes])[:, int(free.sum()) :]
        modes = hstack(
            [diags_array(free.ravel() * 1.0) @ system.from_clusters, rigid], format="csr"
        )
        coarsest = _direct(modes.T @ (system.linear.to_scipy() @ modes))
        linear_cycle = _cycle(system.linear, on_linear, modes, coarsest)
        self._cycle = _cycle(
            system.fine, constraints, system.from_linear, _roughly(system.linear, linear_cycle)
        )

    def solve(self, forces: Floats) -> Solved:
        load = np.linalg.norm(self._reduce @ forces.ravel())
        steps = _conjugate_gradients(self._matrix, self._cycle, forces.ravel())
        for count, (u, residual, _) in enumerate(islice(steps, _MOST_ITERATIONS), start=1):
            if np.linalg.norm(self._reduce @ residual) < TOLERANCE * load:
                # The recurrence can drift, so the residual that counts is computed afresh.
                reactions = self._matrix @ u - forces.ravel()
                relative = float(np.linalg.norm(self._reduce @ reactions) / load)
                if relative < TOLERANCE:
                    return Solved(u.reshape(-1, 3), reactions.reshape(-1, 3), count, relative)
        raise ComputeError(
            f"the solver did not reach a residual of {TOLERANCE:g} in {_MOST_ITERATIONS} "
            "iterations. Look for very thin walls, or try a finer mesh recipe"
        )


def _conjugate_gradients(
    matrix: BlockMatrix, precondition: Operator, b: Floats
) -> Iterator[tuple[Floats, Floats, float]]:
    """Each iterate, its residual, and the energy that its step gained.

    This is the flexible form, because the preconditioner itself iterates. SciPy has none.
    """
    x, residual = np.zeros_like(b), b.copy()
    direction = precondition(residual)
    while (curvature := direction @ (image := matrix @ direction)) > 0:
        step = direction @ residual / curvature
        x += step * direction
        residual -= step * image
        yield x, residual, float(step**2 * curvature)
        z = precondition(residual)
        direction = z - (z @ image / curvature) * direction


def _roughly(matrix: BlockMatrix, precondition: Operator) -> Operator:
    def solve(b: Floats) -> Floats:
        x, total = np.zeros_like(b), 0.0
        for x, _, gain in islice(_conjugate_gradients(matrix, precondition, b), _MOST_INNER):
            total += gain
            if gain < _INNER_REDUCTION**2 * total:
                return x
        return x

    return solve


def _cycle(
    matrix: BlockMatrix, constraints: Constraints, up: csr_array, coarser: Operator
) -> Operator:
    inverse, down = matrix.inverse_diagonal(constraints.independent), up.T.tocsr()

    def apply(b: Floats) -> Floats:
        x, residual = kernels.sweep_forwards(*matrix.arrays[:3], inverse, b)
        x += up @ coarser(down @ residual)
        kernels.sweep_backwards(*matrix.arrays, inverse, b, x)
        return x

    return apply


def _direct(matrix: csr_array) -> Operator:
    diagonal = matrix.diagonal()
    scale = 1 / np.sqrt(np.where(diagonal > 0, diagonal, 1))
    # The shift covers modes that vanish or repeat, as in a flat or a held cluster.
    scaled = diags_array(scale) @ matrix @ diags_array(scale) + diags_array(1e-10 + (diagonal <= 0))
    options = {"SymmetricMode": True}
    factors = splu(scaled.tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=0, options=options)
    return lambda b: scale * factors.solve(scale * b)
