"""The assessment in the terminal."""

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from fescf.report.wording import loads as load_wording
from fescf.report.wording import staircase as staircase_wording
from fescf.report.wording import verdict as verdict_wording
from fescf.report.wording.listing import Listing
from fescf.results.assessment import Assessment
from fescf.results.result import Result
from fescf.results.staircase import Staircase

_STYLES = {"plain": "", "good": "green", "open": "bold yellow", "bad": "bold red"}


def print_assessment(result: Result, console: Console) -> None:
    assessment = result.assessment
    assert assessment is not None
    _print_tables_read(assessment, console)
    for listing in (
        verdict_wording.q_table,
        verdict_wording.checklist,
        verdict_wording.society_rules,
    ):
        console.print(_table(listing(assessment)))
    for assumption in assessment.assumptions:
        console.print(f"Assumed: {assumption.text}", soft_wrap=True)
    style = _STYLES[verdict_wording.TONES[assessment.verdict]]
    console.print(f"\n{verdict_wording.headline(assessment)}", style=style, soft_wrap=True)
    for line in verdict_wording.particulars(result):
        console.print(line, soft_wrap=True)
    if assessment.input.submission and assessment.data_sheet:
        console.print(load_wording.sheet_status(assessment.data_sheet), soft_wrap=True)


def _print_tables_read(assessment: Assessment, console: Console) -> None:
    lines = list(verdict_wording.pressure_curves(assessment))
    lines += (
        [f"Orders: {line}" for line in load_wording.orders_read(assessment.torsion)]
        if assessment.torsion
        else []
    )
    lines += [
        f"Staircase of the {name}: {test.read}" for name, test in assessment.staircases.items()
    ]
    for line in lines:
        console.print(line, soft_wrap=True)
    if assessment.shrink_fit:
        console.print(_table(load_wording.fit_terms(assessment.shrink_fit)))


def print_staircase(test: Staircase, console: Console) -> None:
    for line in (test.read, staircase_wording.summary(test), "", *staircase_wording.sketch(test)):
        console.print(line, soft_wrap=True)
    console.print(_table(staircase_wording.terms(test)))
    style = _STYLES["bad" if test.strength is None else "good"]
    console.print(staircase_wording.headline(test), style=style, soft_wrap=True)
    for warning in test.warnings:
        console.print(f"Warning: {warning}", soft_wrap=True)


def _table(listing: Listing) -> Table:
    """A table for the terminal, in which only the last column wraps."""
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, padding=(0, 1, 0, 0))
    for header in listing.headers:
        table.add_column(header, no_wrap=header != listing.headers[-1])
    for row in listing.rows:
        table.add_row(*(Text(cell.text, _STYLES[cell.tone]) for cell in row))
    return table
