"""Mesh, solve, check, and refine until the criteria hold."""

import logging
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from fescf.analysis.budget import check_size, estimated_unknowns
from fescf.errors import ComputeError, InputError
from fescf.inputs.throw import Throw
from fescf.mesh.mirror import unfold
from fescf.meshing.client import in_gmsh
from fescf.meshing.plan import Meshed, Plan
from fescf.results import Attempt
from fescf.shape.symmetry import reflected_region

if TYPE_CHECKING:
    from fescf.analysis.solution import Solution

log = logging.getLogger(__name__)


@dataclass(frozen=True, eq=False)
class Step:
    plan: Plan
    meshed: Meshed
    solution: "Solution"

    @property
    def passed(self) -> bool:
        return self.solution.criteria_passed and all(r.passed for r in self.meshed.audit)

    @property
    def unknowns(self) -> int:
        return self.solution.body.sector.points.size


@dataclass(frozen=True, eq=False)
class Run:
    """One analysis, with the record that it keeps as it goes."""

    throw: Throw  # with its defaults
    symmetry: bool
    threads: int
    attempts: list[Attempt] = field(default_factory=list)
    timings: dict[str, float] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)

    @contextmanager
    def timed(self, name: str) -> Iterator[None]:
        start = time.perf_counter()
        yield
        self.timings[name] = round(self.timings.get(name, 0) + time.perf_counter() - start, 3)

    def first(self) -> Step:
        return self._step(Plan(self.throw.mesh))

    def attempt(self, plan: Plan) -> Step | None:
        """None, with a warning, where this further mesh fails: the last one's numbers still hold."""
        try:
            return self._step(plan)
        except (InputError, ComputeError) as error:
            self.warnings.append(f"Refinement stopped: {error}")
            return None

    def mended(self, step: Step) -> Step:
        from fescf.analysis.refine import refined

        for _ in range(self.throw.mesh.refinements):
            if step.solution.criteria_passed:
                break
            log.info("A quality criterion fails; refining there")
            solution = step.solution
            plan = refined(step.plan, solution.body.mesh, solution.readings, step.meshed.planes)
            if (following := self.attempt(plan)) is None:
                break
            step, before = following, step
            if singular := _singular(before, step):
                self.warnings.append(
                    f"Refinement stopped: {singular} grows as the mesh shrinks, as at a sharp "
                    "corner or a vanishing wall. Look at the shape round its peak"
                )
                break
        return step

    def _step(self, plan: Plan) -> Step:
        planned = self.throw.model_copy(update={"mesh": plan.recipe})
        check_size(planned, estimated_unknowns(planned, self.symmetry))
        meshed = self._mesh(plan)
        check_size(planned, meshed.sector.points.size << (0 if self.symmetry else len(meshed.planes)))
        return self._solve(plan, meshed)

    def _mesh(self, plan: Plan) -> Meshed:
        log.info("Meshing %s", self.throw.name)
        with self.timed("mesh"), in_gmsh("mesher:mesh_throw", self.throw, plan) as answer:
            # The solver's libraries load while gmsh works on the other core.
            import fescf.analysis.solution  # noqa: F401

            meshed: Meshed = answer()
        return meshed

    def _solve(self, plan: Plan, meshed: Meshed) -> Step:
        from fescf.analysis.solution import solve

        with self.timed("solve"):
            body = unfold(meshed.sector, meshed.planes, reflected_region)
            body = body if self.symmetry else unfold(body.mesh, ())
            step = Step(plan, meshed, solve(self.throw, body, self.threads))
        factors: dict[str, float] = {}
        for reading in step.solution.readings:
            factors[reading.target.factor] = max(factors.get(reading.target.factor, 0), reading.value)
        self.attempts.append(Attempt(dofs=step.unknowns, passed=step.passed, factors=factors))
        return step


def _singular(before: Step, after: Step) -> str | None:
    """The factor, if any, that refinement drove up without bringing its criteria closer."""
    for old, new in zip(before.solution.readings, after.solution.readings, strict=True):
        if new.value > 1.1 * old.value and new.excess.max() > max(2, 0.9 * old.excess.max()):
            return new.target.factor
    return None
