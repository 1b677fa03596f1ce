"""Checks that a table holds one series of valid tests, and nothing else that could count."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence

import numpy as np

from fescf.readers.staircase.columns import MOST_AT_A_LEVEL, counts_up, is_other_quantity
from fescf.readers.staircase.layouts import StaircaseLayout
from fescf.readers.staircase.marks import is_mark, is_value
from fescf.readers.tables import Column, Line, Table
from fescf.readers.tables.rows import OUTSIDE, could_be_row
from fescf.readers.tables.words import says, terms, with_neighbours


def check_lines(table: Table) -> None:
    if table.keys["lines"]:
        return
    advice = f"Name the lines of the tests that count with {table.keys.name('lines')}"
    for line in (line for line in table.notes_between_rows if table.notes[line] == OUTSIDE):
        if not _is_page_number(line):
            raise table.sheet.error(
                line, f"this is no test, and may begin another series. {advice}"
            )
    notes = (line for line in table.notes if not could_be_row(line, is_value))
    for line in (line for line in notes if _calls_invalid(line)):
        raise table.sheet.error(line, f"this calls a test invalid. {advice}")
    for row in (row for row in table.rows if _calls_invalid(row)):
        raise table.row_error(row, "this test is called invalid")


def _is_page_number(line: Line) -> bool:
    return bool(re.fullmatch(r"\W*(page|seite)( \d+( of| von|/)?)+\W*", line.shown, re.IGNORECASE))


def _calls_invalid(line: Line) -> bool:
    """Not so "no invalid tests"."""
    cells = (with_neighbours(terms(cell)) for cell in line.cells)
    return any(
        t.means("void") and not before.means("negation") for c in cells for before, t, _ in c
    )


def check_columns(table: Table, layout: StaircaseLayout) -> None:
    """Two series, as of bending and torsion, must not run together. Nor may marked tests count."""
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
    are_marks = not column.is_numeric and all(is_mark(name) and len(name) < 6 for name in names)
    is_flag = are_marks and 1 < len(set(column.cells)) < len(pairs)
    return is_flag or _splits_tests(table, column.carried_down().cells, layout)


def _splits_tests(table: Table, labels: Sequence[str], layout: StaircaseLayout) -> bool:
    """Whether each label of the rows has failures and runouts enough for a test of its own."""
    by_line = dict(zip((row.number for row in table.rows), labels, strict=True))
    groups = defaultdict(list)
    for trial in layout.trials:
        groups[by_line[trial.line]].append(trial.failed)
    return len(groups) > 1 and all(1 < sum(each) < len(each) - 1 for each in groups.values())


def why_unused(table: Table, layout: StaircaseLayout, column: Column) -> str | None:
    """None for a column that could hold the levels, or the number of tests in each row."""
    if is_other_quantity(column.heading) or column.heading.says("range"):
        return "headed as another quantity"
    tests = Counter(trial.line for trial in layout.trials)
    if column.values.tolist() == [tests[row.number] for row in table.rows]:
        return "the number of tests, which was checked"
    if column.heading.units("torque", "force"):
        return "a load beside the stresses"
    values = column.values[np.isfinite(column.values)]
    if len(set(column.cells)) == 1 and not 1 < values.max(initial=0) <= MOST_AT_A_LEVEL:
        return "the same in every row"
    if counts_up(column) and len(set(column.cells)) > 3:
        return "a running number"
    are_counts = (
        len(values) == len(column.cells) and np.isin(values, range(MOST_AT_A_LEVEL + 1)).all()
    )
    pairs = set(zip(layout.levels[0].cells, column.cells, strict=True))
    follows_levels = len(pairs) == len(set(column.cells)) == len(set(layout.levels[0].cells))
    return None if are_counts or follows_levels else "neither levels nor counts, by its values"
