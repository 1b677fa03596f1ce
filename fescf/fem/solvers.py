"""The choice of the solver. Where the compiled one is unusable, scikit-fem takes its place.

A solver's libraries are imported only when it is asked for, so scikit-fem works without numba.
"""

import logging
from functools import cache
from typing import TYPE_CHECKING

from fescf.system.solver_names import COMPILED, SCIKIT_FEM, SolverName

if TYPE_CHECKING:
    from fescf.fem.linear_solver import LinearSolver

log = logging.getLogger(__name__)


def usable_solver(wanted: SolverName) -> SolverName:
    """Return the solver that runs here if `wanted` is asked for."""
    return SCIKIT_FEM if wanted == COMPILED and compiled_solver_fault() else wanted


def solver_class(wanted: SolverName) -> "type[LinearSolver]":
    """Load and return the solver that runs here if `wanted` is asked for."""
    if usable_solver(wanted) == COMPILED:
        from fescf.fem.compiled.solver import CompiledSolver

        return CompiledSolver
    from fescf.fem.scikit_solver import ScikitFemSolver

    return ScikitFemSolver


@cache
def compiled_solver_fault() -> str | None:
    """Load the compiled solver. Return the reason why it cannot be used, or None if it can."""
    try:
        from fescf.fem.compiled.self_test import check_unknown_release

        check_unknown_release()
    except Exception as error:  # a missing or changed numba or llvmlite can raise anything
        first_line = str(error).strip().partition("\n")[0]
        fault = f"{type(error).__name__}: {first_line}"
        log.warning("scikit-fem takes the place of the compiled solver (%s)", fault)
        return fault
    return None
