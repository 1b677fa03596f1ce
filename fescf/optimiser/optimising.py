"""The steps of an optimisation: solve the original, search on drafts, and confirm the best."""

import logging
from dataclasses import dataclass, replace

from fescf.analysis.drafts import as_draft
from fescf.analysis.empirical import with_defaults
from fescf.errors import ComputeError
from fescf.inputs.throw import Throw
from fescf.optimiser import wording
from fescf.optimiser.fillets import Contours, DesignFillet, fillets, reshaped
from fescf.optimiser.goals import Goal, LowerFactors, RaiseQ
from fescf.optimiser.performance import least_Q
from fescf.optimiser.proposals import check_envelope
from fescf.optimiser.search import Search
from fescf.optimiser.solving import Solver, worker_processes
from fescf.results.result import Result
from fescf.throw.checks import check_buildable
from fescf.verdict.assess import assessment_setup

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class SearchResult:
    goal: Goal
    contours: Contours  # only of the fillets that change
    result: Result
    drafts: int = 0
    why_unchanged: str = ""  # set if no fillet changes
    warnings: tuple[str, ...] = ()
    passed: bool = True


def checked_fillets(throw: Throw, assesses: bool) -> tuple[DesignFillet, ...]:
    """The fillets to optimise. Invalid input is refused here, before anything is solved."""
    design_fillets = fillets(throw)
    check_buildable(throw)
    for fillet in design_fillets:
        check_envelope(fillet)
    if assesses:
        assessment_setup(throw)
    return design_fillets


def best_contours(
    given: Throw, design_fillets: tuple[DesignFillet, ...], solver: Solver
) -> SearchResult:
    # Fix the defaults, or the web's ends and the unit loads would change with the fillets.
    throw = with_defaults(as_draft(given, False)).model_copy(update={"duty": given.duty})
    log.info("Convergence run of the original throw on the rule's mesh")
    original = solver.converged(throw)
    goal = (RaiseQ if solver.assesses else LowerFactors)(design_fillets, original)
    unchanged = SearchResult(goal, {}, original)
    if fault := _why_unreliable(original):
        return replace(
            unchanged,
            why_unchanged=f"the original throw's factors are not reliable ({fault})",
            passed=False,
        )
    if solver.assesses and (place := least_Q(original)).place == "oil_bore":
        return replace(unchanged, why_unchanged=wording.oil_bore_governs(place))
    log.info("Searching on drafts")
    search = Search(throw, goal, solver.drafts)
    with worker_processes():
        search.run()
    failed = tuple(wording.failed_drafts(search.failures, len(search.tried)))
    unchanged = replace(unchanged, drafts=len(search.tried), warnings=failed)
    if (best := search.best) is None:
        return replace(
            unchanged,
            why_unchanged="no other contour in the design envelope could be solved",
            passed=False,
        )
    log.info("Best of %d drafts: %s", len(search.tried), wording.progress(goal, best))
    promising = [f for f in design_fillets if goal.is_promising(f, best.performances[f])]
    return _confirm(throw, {f: best.contours[f] for f in promising}, unchanged, solver)


def _confirm(
    throw: Throw, contours: Contours, unchanged: SearchResult, solver: Solver
) -> SearchResult:
    """Check the gains in a convergence run.

    A fillet whose gain is not confirmed gets its original contour back, and the run is repeated.
    """
    goal = unchanged.goal
    reason = "no draft in the design envelope is better than the original fillets"
    while contours:
        log.info("Convergence run of the best contours on the rule's mesh")
        try:
            result = solver.converged(reshaped(throw, contours))
        except ComputeError as error:
            return replace(
                unchanged, why_unchanged=wording.confirmation_failed(str(error)), passed=False
            )
        if fault := _why_unreliable(result):
            return replace(
                unchanged, why_unchanged=wording.confirmation_failed(fault), passed=False
            )
        confirmed = goal.confirmed(list(contours), result)
        if len(confirmed) == len(contours):
            return replace(unchanged, contours=contours, result=result)
        reason = wording.gain_not_confirmed(
            goal, [f for f in contours if f not in confirmed], result
        )
        contours = {fillet: contours[fillet] for fillet in confirmed}
        if contours:
            unchanged = replace(
                unchanged, warnings=(*unchanged.warnings, f"Not all fillets change: {reason}")
            )
    return replace(unchanged, why_unchanged=reason)


def _why_unreliable(result: Result) -> str:
    """Why a convergence run cannot be used; empty if it can.

    Factors that have not fully converged are accepted, since their error estimates are larger.
    """
    assert result.mesh
    if not result.mesh.passed:
        return "; ".join(result.model_copy(update={"assessment": None}).faults())
    return ""
