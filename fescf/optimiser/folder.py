"""An optimisation from its throw to its files."""

import logging
from pathlib import Path

from fescf.errors import InputError
from fescf.inputs.throw import Throw
from fescf.optimiser.goals import has_loads
from fescf.optimiser.optimising import best_contours, checked_fillets
from fescf.optimiser.outcome import optimisation
from fescf.optimiser.solving import Solver
from fescf.optimiser.throw_file import throw_text
from fescf.results.optimisation import Optimisation
from fescf.store.contents import REPORT
from fescf.store.folder import RESULT
from fescf.study.sweep import RESULTS
from fescf.system.limits import usable_cores
from fescf.system.writing import locked, make_folder, write_text

log = logging.getLogger(__name__)

THROW, RECORD = "optimised.toml", "optimisation.json"


def optimise_into(throw: Throw, folder: Path, jobs: int | None, report: bool) -> Optimisation:
    if jobs is not None and jobs < 1:
        raise InputError(f"jobs = {jobs}: give 1 or more")
    for other in (RESULT, RESULTS):
        if (folder / other).exists():
            raise InputError(
                f"{folder} holds {other}, whose report would be lost. Choose another folder"
            )
    solver = Solver(folder, jobs or usable_cores(), has_loads(throw))
    fillets = checked_fillets(throw, solver.assesses)
    make_folder(folder)
    found = best_contours(throw, fillets, solver)
    record = optimisation(throw, found)
    texts = {THROW: throw_text(throw, found, folder), RECORD: record.to_json()}
    if report and (page := _page(record)):
        texts[REPORT] = page
    with locked(folder):
        (folder / REPORT).unlink(missing_ok=True)  # first, so that it never shows another throw
        for name, text in texts.items():
            write_text(folder / name, text)
    log.info("Wrote %s in %s", ", ".join(texts), folder)
    return record


def _page(record: Optimisation) -> str | None:
    try:
        from fescf.report.pages.optimisation import optimisation_page

        return optimisation_page(record)
    except Exception as error:  # no picture may cost the numbers
        log.warning("The report could not be made: %r", error)
        return None
