"""The trust-region search on draft meshes.

It is deterministic, so a second run asks for the same drafts and finds them stored.
"""

import logging
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from fescf.analysis.budget import estimated_unknowns
from fescf.errors import InputError
from fescf.inputs.throw import Throw
from fescf.optimiser.contour import ArcContour
from fescf.optimiser.fillets import Contours, reshaped
from fescf.optimiser.goals import Goal
from fescf.optimiser.prediction import DesignPoints, Predictor, SolvedDesign, fit_predictor
from fescf.optimiser.proposals import baseline_vector, initial_designs, proposed_design
from fescf.optimiser.wording import progress
from fescf.results.result import Result
from fescf.throw.checks import check_buildable

log = logging.getLogger(__name__)

MAX_ROUNDS = 8
# Each round tries one long and one short step. That does not depend on the number of cores, so the
# result is the same on every machine.
_INITIAL_TRUST_RADIUS, _SHORT_STEP, _SHRINK = 0.6, 0.35, 0.5
_MIN_IMPROVEMENT = 0.0005  # in cost; a smaller change is within the scatter of drafts
_MAX_IDLE_ROUNDS = 3  # a round without a gain still improves the surrogate
# Shares of a step, tried until the throw can be built.
_BACKTRACKING = (1, 0.7, 0.5, 0.3, 0.15, 0.05)

# Returns each throw's draft result, or the reason why it has no usable one.
DraftSolver = Callable[[Sequence[Throw]], Sequence[Result | str]]


@dataclass(eq=False)
class Search:
    throw: Throw
    goal: Goal
    solve: DraftSolver
    trials: list[SolvedDesign] = field(default_factory=list)
    tried: list[Contours] = field(default_factory=list)
    failures: list[str] = field(default_factory=list)

    @property
    def best(self) -> SolvedDesign | None:
        return min(self.trials, key=lambda trial: trial.cost, default=None)

    def run(self) -> None:
        start, trust, idle = self._baseline_design(), _INITIAL_TRUST_RADIUS, 0
        self._solve_designs(initial_designs(self.goal.fillets), start.points)
        for number in range(1, MAX_ROUNDS):
            if (best := self.best) is None:
                return
            log.info("Round %d of at most %d: %s", number, MAX_ROUNDS, progress(self.goal, best))
            known = [start, *self.trials]
            predictors = [fit_predictor(fillet, best, known) for fillet in self.goal.fillets]
            steps = (
                proposed_design(self.goal, predictors, best, t)
                for t in (trust, _SHORT_STEP * trust)
            )
            limit = best.cost - _MIN_IMPROVEMENT
            promising = [s for s in steps if self._predicted_cost(predictors, s) < limit]
            if not promising:
                return
            self._solve_designs(promising, best.points)
            if min(trial.cost for trial in self.trials) < limit:
                idle = 0
            elif (idle := idle + 1) == _MAX_IDLE_ROUNDS:
                return
            else:
                trust *= _SHRINK

    def _predicted_cost(self, predictors: Sequence[Predictor], points: DesignPoints) -> float:
        contours = {
            fillet: ArcContour.from_vector(point, fillet.radius) for fillet, point in points.items()
        }
        return self.goal.cost({each.fillet: each.performance(contours) for each in predictors})

    def _baseline_design(self) -> SolvedDesign:
        points = {fillet: baseline_vector(fillet) for fillet in self.goal.fillets}
        return self._solved_design(points, {f: f.baseline for f in points}, self.goal.original)

    def _solved_design(
        self, points: DesignPoints, contours: Contours, result: Result
    ) -> SolvedDesign:
        performances = self.goal.performances(result)
        return SolvedDesign(points, contours, result, performances, self.goal.cost(performances))

    def _solve_designs(self, wanted: Sequence[DesignPoints], known: DesignPoints) -> None:
        untried = []
        for design in (self._buildable(points, known) for points in wanted):
            if design and design[1] not in self.tried:
                self.tried.append(design[1])
                untried.append(design)
        results = self.solve([reshaped(self.throw, contours) for _, contours in untried])
        for (points, contours), result in zip(untried, results, strict=True):
            if isinstance(result, str):
                self.failures.append(result)
            else:
                self.trials.append(self._solved_design(points, contours, result))

    def _buildable(
        self, wanted: DesignPoints, known: DesignPoints
    ) -> tuple[DesignPoints, Contours] | None:
        """The design nearest to `wanted`, on the way from `known`, that can be built.

        The envelope may allow more than the throw does, such as a recess right through the web.
        """
        for share in _BACKTRACKING:
            points = {f: known[f] + share * (wanted[f] - known[f]) for f in wanted}
            rounded = {
                f: f.rounded_to_fit(ArcContour.from_vector(point, f.radius))
                for f, point in points.items()
            }
            contours = {fillet: contour for fillet, contour in rounded.items() if contour}
            if len(contours) == len(points) and _can_run(reshaped(self.throw, contours)):
                return points, contours
        return None


def _can_run(throw: Throw) -> bool:
    try:
        check_buildable(throw)
    except InputError:
        return False
    return estimated_unknowns(throw) <= throw.mesh.max_unknowns
