"""The drafts and the convergence runs, each stored at once and found again."""

import logging
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from fescf.errors import InputError
from fescf.inputs.throw import Throw
from fescf.results.result import Result
from fescf.store.analysing import stamped_analysis
from fescf.store.folder import read_result
from fescf.store.identity import identity
from fescf.study import runner
from fescf.study.local import solve_in_parallel
from fescf.study.rows import Outcome, Row
from fescf.study.worker import ROW_PROCESS
from fescf.system import child
from fescf.system.writing import write_text
from fescf.verdict.assess import assessed, brief

CONVERGED = "converged"  # the subfolder for the convergence runs
_DRAFT_TIME_LIMIT = 1800.0  # seconds
_ROUGHEST = 4  # times a criterion's limit; beyond it, a draft's peak is no longer resolved
_MEMORY_ALONE = 5e7  # unknowns: the most that a recipe may allow


@dataclass(frozen=True)
class Solver:
    folder: Path
    jobs: int
    assesses: bool

    def drafts(self, throws: Sequence[Throw]) -> list[Result | str]:
        rows = [Row(throw.name, {}, _unrefined_draft(throw)) for throw in throws]
        backend = partial(solve_in_parallel, time_limit=_DRAFT_TIME_LIMIT, jobs=self.jobs)
        return [self._answer(outcome) for outcome in runner.run_rows(rows, self.folder, backend)]

    def converged(self, throw: Throw) -> Result:
        """Tight arcs need many unknowns, so only memory limits them, unless the recipe does."""
        if "max_unknowns" not in throw.mesh.model_fields_set:
            roomy = throw.mesh.model_copy(update={"max_unknowns": _MEMORY_ALONE})
            throw = throw.model_copy(update={"mesh": roomy})
        path = self.folder / CONVERGED / f"{identity(throw)}.json"
        if (result := _stored(path)) is None:
            result = stamped_analysis(throw, converge=True)[0]
            write_text(path, result.to_json())
        given = result.input.model_copy(update={"name": throw.name})
        return self._assessed(result.model_copy(update={"name": throw.name, "input": given}), throw)

    def _answer(self, outcome: Outcome) -> Result | str:
        if not (outcome.result and outcome.row.throw) or not _ranks(outcome.result):
            return outcome.status
        try:
            return self._assessed(outcome.result, outcome.row.throw)
        except InputError as error:
            return str(error)

    def _assessed(self, result: Result, throw: Throw) -> Result:
        return assessed(result, brief(throw), "fe") if self.assesses else result


@contextmanager
def workers() -> Iterator[None]:
    """They live from round to round. The search tells its own progress, in place of a sweep's."""

    def only_warnings(record: logging.LogRecord) -> bool:
        return record.levelno >= logging.WARNING

    runner.log.addFilter(only_warnings)
    try:
        yield
    finally:
        runner.log.removeFilter(only_warnings)
        child.release(ROW_PROCESS)


def _unrefined_draft(throw: Throw) -> Throw:
    """Where two arcs meet, criterion 2 asks for meshes that cost fivefold and move a peak 0.3 %."""
    once = throw.mesh.model_copy(update={"draft": True, "refinements": 0})
    return throw.model_copy(update={"mesh": once})


def _ranks(draft: Result) -> bool:
    """A draft only ranks contours. The winner must then meet both criteria in full."""
    criteria = (f.criteria for web in draft.webs for f in web.scf.present().values() if f.criteria)
    both = (each for found in criteria for each in (found.principal, found.averaging))
    return all(each.worst <= _ROUGHEST * each.limit for each in both)


def _stored(path: Path) -> Result | None:
    """A run that memory cut short is tried again."""
    with suppress(InputError):
        result = read_result(path)
        if result.mesh and not result.mesh.stopped_early:
            return result
    return None
