"""Running an optimisation, and writing its folder."""

import logging
from pathlib import Path

from fescf.errors import InputError
from fescf.inputs.throw import Throw
from fescf.optimiser.goals import has_loads
from fescf.optimiser.optimising import best_contours, checked_fillets
from fescf.optimiser.outcome import optimisation
from fescf.optimiser.solving import CONVERGED, Solver
from fescf.optimiser.throw_file import throw_text
from fescf.results.optimisation import Optimisation
from fescf.store.contents import REPORT, write_page
from fescf.store.folder import RESULT
from fescf.study.sweep import RESULTS
from fescf.system.limits import usable_cores
from fescf.system.locking import locked
from fescf.system.writing import make_folder, staged

log = logging.getLogger(__name__)

THROW, RECORD = "optimised.toml", "optimisation.json"
FILES = (THROW, RECORD, REPORT)


def optimise_into(throw: Throw, folder: Path, jobs: int | None, report: bool) -> Optimisation:
    """Search for better fillets, and write the new throw, the record and the report."""
    if jobs is not None and jobs < 1:
        raise InputError(f"jobs = {jobs}: give 1 or more")
    for other in (RESULT, RESULTS):
        if (folder / other).exists():
            raise InputError(
                f"{folder} holds {other}, whose report would be lost. Choose another folder"
            )
    solver = Solver(folder, jobs or usable_cores(), has_loads(throw))
    fillets = checked_fillets(throw, solver.assesses)
    with locked(folder):
        make_folder(folder / CONVERGED)
        best = best_contours(throw, fillets, solver)
        record = optimisation(throw, best)
        with staged(folder, FILES) as scratch:
            (scratch / THROW).write_bytes(throw_text(throw, best, folder).encode())
            (scratch / RECORD).write_bytes(record.to_json().encode())
            if report:
                write_page(scratch / REPORT, lambda: _page(record))
        written = [name for name in FILES if (folder / name).exists()]
    log.info("Wrote %s in %s", ", ".join(written), folder)
    return record


def _page(record: Optimisation) -> str:
    from fescf.report.pages.optimisation import optimisation_page

    return optimisation_page(record)
