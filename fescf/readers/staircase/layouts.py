"""The forms in which a staircase is written down, each read into single tests."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from fescf.errors import InputError
from fescf.readers.staircase import columns, marks
from fescf.readers.staircase.columns import MAX_TESTS_PER_LEVEL
from fescf.readers.staircase.outcomes import RESULTS, legend, outcomes
from fescf.readers.tables import Column, Table
from fescf.readers.tables.meaning import check_heading
from fescf.readers.tables.rows import is_numeric
from fescf.readers.tables.table import column_list


@dataclass(frozen=True)
class Trial:
    level: float
    failed: bool
    line: int
    specimen: str | None = None


@dataclass(frozen=True)
class StaircaseLayout:
    trials: Sequence[Trial]
    levels: Sequence[Column]
    others: Sequence[Column | None]  # the further columns that are used
    how: str  # says, for the report, how the table was read
    in_order: bool = True  # whether the order of the trials can be that of the tests
    named: bool = False  # whether the specimens are headed as such


def read_layout(table: Table) -> tuple[Table, StaircaseLayout]:
    """The tests, and the table without the numbered rows that hold no test yet."""
    first = table.columns[0]
    if first.heading.says("counter", "specimen"):
        unused = [i for i, row in enumerate(table.rows) if row.filled == [first.cells[i]]]
        table = table.without(unused, "a number without a test")
    if not table.keys["result_column"] and (pair := columns.outcome_columns(table)):
        are_levels = all(map(_holds_levels, pair))
        return table, _pairs(table, *pair) if are_levels else _counted(table, *pair)
    crosses = [column for column in table.columns if column.mostly(marks.marks_in)]
    if (len(crosses) > 1 or _has_tallies(crosses)) and not table.keys["result_column"]:
        return table, _chart(table, crosses)
    return table, _listing(table)


def _holds_levels(column: Column) -> bool:
    """Whether a column of failures or runouts holds their levels, and not their counts."""
    numbers = [cell for cell in column.filled if is_numeric(cell)]
    are_counts = all(cell.isdigit() and int(cell[:9]) <= MAX_TESTS_PER_LEVEL for cell in numbers)
    return bool(numbers) and (
        (columns.names_levels(column.heading) and len(column.heading.text) > 1) or not are_counts
    )


def _has_tallies(crosses: Sequence[Column]) -> bool:
    """Whether a cell holds several marks, such as "xxo"."""
    return any(len(marks.marks_in(cell)) > 1 for column in crosses for cell in column.cells)


def _pairs(table: Table, failures: Column, runouts: Column) -> StaircaseLayout:
    """Read a table in which each row has a specimen's runout level and its failure level."""
    both = (table.read(column, may_be_empty=True).tolist() for column in (runouts, failures))
    trials = [
        Trial(level, failed, row.number, str(number))
        for number, (row, *levels) in enumerate(zip(table.rows, *both, strict=True), start=1)
        for level, failed in zip(levels, (False, True), strict=True)
        if not math.isnan(level)
    ]
    return StaircaseLayout(trials, [failures, runouts], [], "a specimen to each row")


def _counted(table: Table, failures: Column, runouts: Column) -> StaircaseLayout:
    """Read a table in which each row has a level and its numbers of failures and runouts."""
    cycles = columns.cycles_column(table)
    level = columns.level_column(table, failures, runouts, cycles)
    for column in (failures, runouts):
        check_heading(table, column, RESULTS)
    levels, counts = table.read(level).tolist(), (_counts(table, failures), _counts(table, runouts))
    trials: list[Trial] = []
    for row, value, broken, intact in zip(table.rows, levels, *counts, strict=True):
        trials += [Trial(value, True, row.number)] * broken
        trials += [Trial(value, False, row.number)] * intact
    lines = [trial.line for trial in trials]
    is_listing = lines == [row.number for row in table.rows]
    if not is_listing and len(set(level.cells)) < len(level.cells):
        odd = next(row for row in table.rows if lines.count(row.number) != 1)
        raise table.row_error(odd, "the levels recur, so each row must hold one result")
    how = "with the failures and runouts counted beside them"
    if not is_listing:
        return StaircaseLayout(trials, [level], [failures, runouts], how, in_order=False)
    ticks = Column(failures.heading, tuple("failure" if t.failed else "runout" for t in trials))
    return _tests(table, level, ticks, cycles, [runouts])


def _counts(table: Table, column: Column) -> Iterator[int]:
    for row, cell in zip(table.rows, column.cells, strict=True):
        whole, _, fraction = cell.strip("-–—").replace(",", ".").partition(".")
        ticks = len(marks.marks_in(cell)) or sum(map(cell.count, "✓✔"))
        is_count = (
            whole.isdecimal() and int(whole[:9]) <= MAX_TESTS_PER_LEVEL and not fraction.strip("0")
        )
        if whole and not (ticks or is_count):
            problem = f"{cell!r:.30} in column {column.heading} is no count"
            raise table.row_error(row, f"{problem}. Give 0 to {MAX_TESTS_PER_LEVEL}")
        yield ticks or int(whole or 0)


def _chart(table: Table, crosses: Sequence[Column]) -> StaircaseLayout:
    """Read a chart of x and o, with a row for each level and a column for each specimen."""
    level = columns.level_column(table)
    said = {table.keys["failure"]: True} if table.keys["failure"] else legend(table)
    swapped = any(marks.marks_in(mark) == [not failed] for mark, failed in said.items())
    trials, levels = [], table.read(level).tolist()
    marked = table.columns[table.columns.index(crosses[0]) : table.columns.index(crosses[-1]) + 1]
    for column in marked:
        for i in sorted(range(len(levels)), key=levels.__getitem__):
            row, cell = table.rows[i], column.cells[i]
            if cell.strip("-–—.") and not marks.marks_in(cell):
                raise table.row_error(row, f"{cell!r:.30} is neither x nor o. Write one of them")
            name = column.heading.text or str(column.heading.place)
            trials += [
                Trial(levels[i], x != swapped, row.number, name) for x in marks.marks_in(cell)
            ]
    if len({trial.failed for trial in trials}) < 2 and all(c.heading.text for c in crosses):
        raise InputError(
            f"{table.sheet}: columns {column_list(crosses)} all have the same mark, and their "
            "headings are not known as failure and runout. Name one with "
            f"{table.keys.name('result_column')}, and its mark with {table.keys.name('failure')}"
        )
    broken = [trial.specimen for trial in trials if trial.failed]
    is_stacked = len(crosses) < len(table.rows) and all(len(c.filled) > 1 for c in crosses)
    if _has_tallies(crosses) or (is_stacked and len(broken) > len(set(broken))):
        trials = [Trial(trial.level, trial.failed, trial.line) for trial in trials]
        return StaircaseLayout(
            trials, [level], marked, "with their marks beside them", in_order=False
        )
    return StaircaseLayout(trials, [level], marked, "a specimen to each column of marks")


def _listing(table: Table) -> StaircaseLayout:
    """Read a table in which each row has a level and a result, and perhaps a count."""
    cycles = columns.cycles_column(table)
    result = columns.result_column(table, cycles)
    count = next((c for c in table.columns if c.heading.says("count") and c is not cycles), None)
    level = columns.level_column(table, result, cycles, count)
    layout = _tests(table, level, result, cycles, [count])
    if count and (counts := list(_counts(table, count))) != [1] * len(table.rows):
        trials = [trial for trial, n in zip(layout.trials, counts, strict=True) for _ in range(n)]
        how = f"{layout.how}, counts in {count.heading.label!r}"
        return StaircaseLayout(trials, [level], layout.others, how, in_order=False)
    return layout


def _tests(
    table: Table,
    level: Column,
    result: Column | None,
    cycles: Column | None,
    taken: Sequence[Column | None],
) -> StaircaseLayout:
    """Read one test from each row."""
    places = {column.heading.place for column in (level, result, cycles, *taken) if column}
    taken = [column for column in table.columns if column.heading.place in places]
    specimen = columns.specimen_column(table, taken)
    names = specimen.carried_down().cells if specimen else [None] * len(table.rows)
    levels, lines = table.read(level).tolist(), (row.number for row in table.rows)
    trials = list(map(Trial, levels, outcomes(table, result, cycles), lines, names))
    used = {"results": result, "cycles": cycles, "specimens": specimen}
    how = ", ".join(f"{what} in {c.heading.label!r}" for what, c in used.items() if c)
    is_named = bool(specimen and columns.is_specimen(specimen))
    return StaircaseLayout(trials, [level], [*taken, specimen], how, named=is_named)
