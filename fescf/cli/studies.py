"""The command that runs many throws."""

from collections import Counter
from pathlib import Path
from typing import Annotated

import typer

import fescf
from fescf.api import ROW_TIME_LIMIT
from fescf.cli.shared import Draft, LoadsFile, MeshFile, NoReport, SolverChoice, finish
from fescf.system.solver_names import COMPILED


def sweep(
    study: Annotated[Path, typer.Argument(help="A text table, a workbook or a TOML study.")],
    out: Annotated[
        Path, typer.Option(metavar="DIR", help="The output folder, also to resume from.")
    ],
    jobs: Annotated[
        int | None, typer.Option(metavar="N", help="Parallel solves. By default one per core.")
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="A Dask scheduler to run on.")
    ] = None,
    mesh: MeshFile = None,
    loads: LoadsFile = None,
    timeout: Annotated[float, typer.Option(help="Seconds that one row may take.")] = ROW_TIME_LIMIT,
    no_report: NoReport = False,
    draft: Draft = False,
    solver: SolverChoice = COMPILED,
) -> None:
    """Analyse many throws, and assess them if there are loads. Run it again to resume."""
    from fescf.report.terminal.console import print_lines
    from fescf.study.lightest import conclusion

    outcomes = fescf.sweep(
        study,
        out,
        jobs=jobs,
        scheduler=scheduler,
        mesh=mesh,
        loads=loads,
        timeout=timeout,
        report=not no_report,
        draft=draft,
        solver=solver,
    )
    failed = [outcome for outcome in outcomes if outcome.status != "ok"]
    print_lines(f"{outcome.label}: {outcome.status}" for outcome in failed)
    verdicts = Counter(outcome.assessment.verdict for outcome in outcomes if outcome.assessment)
    if verdicts:
        print_lines(["Verdicts: " + ", ".join(f"{word} {n}" for word, n in verdicts.items())])
    print_lines(conclusion(outcomes))
    drafts = sum(outcome.is_draft for outcome in outcomes)
    draft_note = f"; {drafts} are drafts, coarser than the rule: not for approval" if drafts else ""
    print_lines([f"{len(outcomes) - len(failed)} of {len(outcomes)} rows ok{draft_note}"])
    finish(not failed)
