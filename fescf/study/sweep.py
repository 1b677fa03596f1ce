"""A study from its file to its results."""

import logging
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from fescf.analysis.drafts import as_draft
from fescf.errors import InputError
from fescf.readers.files import merged, read_loads, read_recipe
from fescf.store.contents import REPORT
from fescf.study.cluster import solve_on_cluster
from fescf.study.design import read_design
from fescf.study.local import solve_here
from fescf.study.rows import Outcome, Row
from fescf.study.runner import Backend, run_rows
from fescf.study.spreadsheet import results_csv
from fescf.study.table import read_table
from fescf.study.verdicts import under_loads, with_verdict
from fescf.system.limits import usable_cores
from fescf.system.writing import locked, write_text

log = logging.getLogger(__name__)

RESULTS = "results.csv"


def read_study(
    path: Path, mesh: Path | None = None, loads: Path | None = None, draft: bool = False
) -> list[Row]:
    shared = {"mesh": read_recipe(mesh).model_dump()} if mesh else {}
    unit_loads, asked = read_loads(loads) if loads else (None, None)
    shared |= {"loads": unit_loads.model_dump()} if unit_loads else {}
    is_design = path.suffix.lower() == ".toml"
    rows, own = read_design(path, shared) if is_design else (read_table(path, shared), None)
    if draft:
        rows = [replace(row, throw=row.throw and as_draft(row.throw)) for row in rows]
    if (duty := merged(own, asked)) is None:
        return rows
    if any(row.throw and row.throw.mesh.draft for row in rows):
        log.warning("No assessment: a verdict never rests on a draft")
        return rows
    if not asked and not (duty.strength and (duty.engine or duty.alternating)):
        log.warning("No assessment: it needs [strength], and [engine] or [alternating]")
        return rows
    return under_loads(rows, duty)


def backend(jobs: int | None, scheduler: str | None, time_limit: float) -> Backend:
    if jobs is not None and jobs < 1:
        raise InputError(f"jobs = {jobs}: give 1 or more")
    if not time_limit > 0:
        raise InputError(f"timeout = {time_limit}: give a time in seconds, above 0")
    if scheduler:
        return partial(solve_on_cluster, time_limit=time_limit, address=scheduler)
    return partial(solve_here, time_limit=time_limit, jobs=jobs or usable_cores())


def sweep(
    path: Path, rows: Sequence[Row], folder: Path, solve: Backend, report: bool
) -> list[Outcome]:
    if path.resolve() == (folder / RESULTS).resolve():
        raise InputError(f"{path} would be overwritten by its own results. Choose another --out")
    outcomes = [with_verdict(outcome) for outcome in run_rows(rows, folder, solve)]
    text = results_csv(outcomes)
    page = _page(path.stem, outcomes) if report else None
    with locked(folder):
        (folder / REPORT).unlink(missing_ok=True)  # first, so that it never stands beside new rows
        # The mark makes Excel read the names as UTF-8; plain ASCII needs none.
        write_text(folder / RESULTS, text if text.isascii() else f"\ufeff{text}")
        if page:
            write_text(folder / REPORT, page)
    log.info("Wrote %s in %s", f"{RESULTS}, {REPORT}" if page else RESULTS, folder)
    return outcomes


def _page(name: str, outcomes: Sequence[Outcome]) -> str | None:
    try:
        from fescf.study.page import study_page

        return study_page(name, outcomes)
    except Exception as error:  # no picture may cost the numbers
        log.warning("The report could not be made: %r", error)
        return None
