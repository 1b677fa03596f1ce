"""Which column of a staircase's table is which."""

from collections.abc import Sequence

from fescf.readers.staircase import marks
from fescf.readers.staircase.levels import LEVEL
from fescf.readers.tables import Column, Table
from fescf.readers.tables.headings import Heading

MAX_TESTS_PER_LEVEL = 50  # a larger number is a stress, and no count
_OTHERS = ("other", "elsewhere", "mean", "upper", "maximum", "minimum", "cycles", "counter")
_LONG_LIFE = 1e6  # cycles: no level is this high


def outcome_columns(table: Table) -> tuple[Column, Column] | None:
    """The columns of failures and of runouts.

    A lone letter such as f counts only beside another one, as it could be a frequency.
    """
    columns = [
        c for c in table.columns if c.mostly(marks.is_value) and not c.heading.says("cycles")
    ]
    by_word = {column: marks.outcome_in(column.heading.text) for column in columns}
    varying = [c for c in columns if len(set(c.cells)) > 1 and by_word[c] is None]
    by_mark = {column: marks.failed_by(column.heading.text) for column in varying}
    ticked = {column: failed for column, failed in by_mark.items() if not column.numbers}
    for outcomes in (by_word, by_word | ticked, by_mark):
        failures = [column for column, failed in outcomes.items() if failed is True]
        runouts = [column for column, failed in outcomes.items() if failed is False]
        if len(failures) == len(runouts) == 1:
            return failures[0], runouts[0]
    return None


def names_levels(heading: Heading) -> bool:
    has_unit = heading.units(*LEVEL.dimensions) and not _names_cycles(heading)
    return bool(has_unit) or any(t.means(*LEVEL.names) and t.text != "f" for t in heading.terms)


def is_other_quantity(heading: Heading) -> bool:
    """Whether the heading makes it certain that the column holds neither levels nor counts."""
    has_other_unit = set(heading.units()) - set(heading.units(*LEVEL.dimensions))
    others = (
        t
        for t in heading.terms
        if t.text == "f" or not (t.means(*LEVEL.names) or LEVEL.has_unit(t))
    )
    is_other = any(term.means(*_OTHERS) for term in others)
    return bool(has_other_unit) or (heading.is_known and is_other and not heading.says("count"))


def level_column(table: Table, *taken: Column | None) -> Column:
    """The column of the test levels. A stress is preferred to a load."""
    numeric = [c for c in table.columns if c not in taken and c.is_numeric and not is_specimen(c)]
    varying = [
        column
        for column in numeric
        if len(set(column.filled)) > 1 and not is_running_number(column)
    ]
    possible = [column for column in varying if not is_other_quantity(column.heading)]
    named = [column for column in possible if names_levels(column.heading)]
    named = [column for column in named if len(column.heading.text) > 1] or named
    if all(column.heading.units(*LEVEL.dimensions) for column in named):
        named = [column for column in named if column.heading.units("pressure")] or named
    if any(column.heading.says("amplitude") for column in named):
        named = [column for column in named if not column.heading.says("range")]
    # A column such as "maximum stress" is returned too, so that the later error quotes it.
    qualified = [column for column in varying if names_levels(column.heading)]
    return table.require("level", named or possible or qualified[:1])


def is_running_number(column: Column) -> bool:
    """Whether it is like 1, 2, 3 or 1, 1, 2, and so numbers the tests, specimens or levels."""
    numbers = {int(cell) for cell in column.filled if cell.isdecimal() and len(cell) < 10}
    is_whole = bool(numbers) and all(cell.isdecimal() for cell in column.filled)
    return is_whole and min(numbers) <= 1 and max(numbers) <= len(numbers)


def is_specimen(column: Column) -> bool:
    heading = column.heading
    return heading.says("specimen") and not (
        names_levels(heading) or heading.says("result", "count")
    )


def cycles_column(table: Table) -> Column | None:
    """The column of cycles. One that varies is preferred, as a constant may be the target life."""
    lives = {
        column: {
            marks.cycles_in(cell, marks.cycle_factor(column.heading)) or 0 for cell in column.filled
        }
        for column in table.columns
        if not (
            is_running_number(column)
            or is_specimen(column)
            or column.heading.units("pressure", "torque")
        )
    }
    headed = [column for column in lives if any(lives[column]) and _names_cycles(column.heading)]
    long = [
        c for c in lives if max(lives[c]) >= _LONG_LIFE and not c.heading.says("other", "counter")
    ]
    headed = [column for column in headed if max(lives[column]) >= _LONG_LIFE] or headed
    columns = headed or [column for column in long if not names_levels(column.heading)]
    return table.choose("cycles", [c for c in columns if len(lives[c]) > 1] or columns[:1])


def _names_cycles(heading: Heading) -> bool:
    """Whether a heading names cycles. N does so only as its first word, and is otherwise a unit."""
    words = [*heading.terms[:1], *(term for term in heading.terms if len(term.text) > 1)]
    return any(term.means("cycles", "million", "thousand") for term in words)


def result_column(table: Table, cycles: Column | None) -> Column | None:
    others = [
        column for column in table.columns if column is not cycles and not is_specimen(column)
    ]
    headed = [column for column in others if column.heading.says("result")]
    marked = [c for c in others if c.mostly(marks.is_mark) and len(set(c.filled)) > 1]
    whole = [column for column in marked if len(column.filled) == len(column.cells)]
    columns = [column for column in headed if column in marked] or headed or whole or marked
    return (table.choose if cycles else table.require)("result", columns)


def specimen_column(table: Table, taken: Sequence[Column | None]) -> Column | None:
    others = [column for column in table.columns if column not in taken and column.cells[0]]
    named = [column for column in others if is_specimen(column) and len(set(column.filled)) > 1]
    first = [column for column in table.columns[:1] if column in others]
    numbered = [c for c in first if c.heading.says("counter") or not c.heading.terms]
    repeating = [c for c in named or numbered if 1 < len(set(c.filled)) < len(c.cells)]
    return table.choose("specimen", repeating or named[:1])
