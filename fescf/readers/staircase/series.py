"""Checks that a table holds one series of valid tests, and nothing else that could count."""

from collections import defaultdict

import numpy as np

from fescf.errors import InputError, listed
from fescf.readers.staircase.columns import MOST_AT_A_LEVEL, counts_up, is_other_quantity
from fescf.readers.staircase.layouts import StaircaseLayout
from fescf.readers.tables import Column, Table
from fescf.readers.tables.rows import OUTSIDE
from fescf.readers.tables.words import says


def check_lines(table: Table) -> None:
    if table.keys["lines"]:
        return
    for line in (line for line in table.notes_between_rows if table.notes[line] == OUTSIDE):
        raise table.sheet.error(
            line,
            "this is no test, and may begin another series. Name the lines of one series with "
            f"{table.keys.name('lines')}",
        )
    for row in (row for row in table.rows if says(row.shown, "void")):
        raise table.row_error(row, "this test is called invalid")


def check_columns(table: Table, layout: StaircaseLayout) -> None:
    """Two series, as of bending and torsion, must not run together."""
    free = [c for c in table.columns if c not in layout.levels and c not in layout.others]
    for column in free if not table.keys["lines"] else ():
        names = list(dict.fromkeys(cell.lower() for cell in column.filled))
        both = all(any(says(name, load) for name in names) for load in ("bending", "torsion"))
        is_series = column.heading.says("series") and len(names) > 1
        if both or is_series or _splits_tests(table, column, layout):
            raise InputError(
                f"{table.sheet}: column {column.heading} shows several series, "
                f"{listed(map(repr, names), 4)}. Name the lines of one series with "
                f"{table.keys.name('lines')}, or all of them if they do form one"
            )


def _splits_tests(table: Table, column: Column, layout: StaircaseLayout) -> bool:
    """Whether each of its values has failures and runouts enough for a test of its own."""
    labels = dict(zip((row.number for row in table.rows), column.carried_down().cells, strict=True))
    groups = defaultdict(list)
    for trial in layout.trials:
        groups[labels[trial.line]].append(trial.failed)
    are_tests = all(1 < sum(group) < len(group) - 1 for group in groups.values())
    return len(groups) > 1 and are_tests and not is_other_quantity(column.heading)


def why_unused(layout: StaircaseLayout, column: Column) -> str | None:
    """None for a column that could hold the levels, or the number of tests in each row."""
    if is_other_quantity(column.heading):
        return "headed as another quantity"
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
