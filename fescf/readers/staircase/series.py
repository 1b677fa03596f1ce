"""Checks that a table holds one series of valid tests, and nothing else that could count."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import groupby

import numpy as np

from fescf.readers.staircase.columns import (
    MAX_TESTS_PER_LEVEL,
    is_other_quantity,
    is_running_number,
)
from fescf.readers.staircase.layouts import StaircaseLayout
from fescf.readers.staircase.marks import is_mark, is_value
from fescf.readers.tables import Column, Line, Table
from fescf.readers.tables.rows import could_be_row
from fescf.readers.tables.words import says, terms, with_neighbours


def check_lines(table: Table) -> None:
    """Refuse text between the tests, and tests that are called invalid."""
    if table.keys["lines"]:
        return
    advice = f"Name the lines of the tests that count with {table.keys.name('lines')}"
    for line in table.text_between_rows:
        if not _is_page_number(line):
            raise table.sheet.error(
                line, f"this is no test, and may begin another series. {advice}"
            )
    for line in table.notes:
        if not could_be_row(line, is_value) and _calls_invalid(line):
            raise table.sheet.error(line, f"this calls a test invalid. {advice}")
    for row in table.rows:
        if _calls_invalid(row):
            raise table.row_error(row, "this test is called invalid")


def _is_page_number(line: Line) -> bool:
    return bool(re.fullmatch(r"\W*(page|seite)( \d+( of| von|/)?)+\W*", line.shown, re.IGNORECASE))


def _calls_invalid(line: Line) -> bool:
    """Whether the line calls a test invalid. "No invalid tests" does not."""
    return any(
        term.means("void") and not before.means("negation")
        for cell in line.cells
        for before, term, _ in with_neighbours(terms(cell))
    )


def check_columns(table: Table, layout: StaircaseLayout) -> None:
    """Refuse a table that holds two series, such as bending and torsion, or flags some tests."""
    if table.keys["lines"]:
        return
    free = [c for c in table.columns if c not in layout.levels and c not in layout.others]
    comments = [line for line in table.notes_between_rows if not could_be_row(line, is_value)]
    comments = [line for line in comments if not _is_page_number(line)]
    sections = [str(sum(line.number < row.number for line in comments)) for row in table.rows]
    causes = [f"column {c.heading}" for c in free if _shows_series(table, c, layout)]
    if _splits_tests(table, sections, layout):
        causes.append(f"line {comments[0].number}")
    if causes:
        raise table.error(
            f"{causes[0]} shows several series, or singles out some tests. Name the lines of the "
            f"tests that count with {table.keys.name('lines')}, even if these are all of them"
        )


def _shows_series(table: Table, column: Column, layout: StaircaseLayout) -> bool:
    heading, names = column.heading, {cell.lower() for cell in column.filled}
    if all(any(says(name, load) for name in names) for load in ("bending", "torsion")):
        return True
    if heading.says("series") and not column.is_numeric and len(names) > 1:
        return True
    if is_other_quantity(heading) and not heading.says("series"):
        return False
    # Marks such as yes and no that do not repeat the results must say something else of a test.
    cells = dict(zip((row.number for row in table.rows), column.cells, strict=True))
    pairs = {(cells[trial.line], trial.failed) for trial in layout.trials}
    are_marks = all(is_mark(name) and len(name) < 6 for name in names)
    is_flag = are_marks and 1 < len(set(column.cells)) < len(pairs)
    labels = column.carried_down().cells
    # A measured value also takes few values by chance, but not one after the other.
    could_label = not column.is_numeric or len(list(groupby(labels))) == len(set(labels))
    return is_flag or (could_label and _splits_tests(table, labels, layout))


def _splits_tests(table: Table, labels: Sequence[str], layout: StaircaseLayout) -> bool:
    """Whether the labels split the tests into groups with two failures and two runouts each."""
    by_line = dict(zip((row.number for row in table.rows), labels, strict=True))
    groups = defaultdict(list)
    for trial in layout.trials:
        groups[by_line[trial.line]].append(trial.failed)
    return len(groups) > 1 and all(1 < sum(each) < len(each) - 1 for each in groups.values())


def why_unused(table: Table, layout: StaircaseLayout, column: Column) -> str | None:
    """The reason for leaving a column out, or None if it could hold levels or counts."""
    if is_other_quantity(column.heading) or column.heading.says("range"):
        return "headed as another quantity"
    tests = Counter(trial.line for trial in layout.trials)
    if column.values.tolist() == [tests[row.number] for row in table.rows]:
        return "the number of tests, which was checked"
    if column.heading.units("torque", "force"):
        return "a load beside the stresses"
    values = column.values[np.isfinite(column.values)]
    if len(set(column.cells)) == 1 and not 1 < values.max(initial=0) <= MAX_TESTS_PER_LEVEL:
        return "the same in every row"
    if is_running_number(column) and len(set(column.cells)) > 3:
        return "a running number"
    # A table of counts has each pair of level and result only once.
    results = {(trial.level, trial.failed) for trial in layout.trials}
    are_whole = np.isin(column.values, range(MAX_TESTS_PER_LEVEL + 1)).all()
    are_counts = are_whole and len(results) == len(layout.trials)
    pairs = set(zip(layout.levels[0].cells, column.cells, strict=True))
    follows_levels = len(pairs) == len(set(column.cells)) == len(set(layout.levels[0].cells))
    return None if are_counts or follows_levels else "neither levels nor counts, by its values"
