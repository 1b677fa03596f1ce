"""The forms in which a staircase is written down, each read into single tests."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from fescf.errors import InputError
from fescf.inputs.numbers import is_number
from fescf.inputs.staircase_source import Spelling, StaircaseSource
from fescf.readers.staircase import columns, words
from fescf.readers.staircase.outcomes import legend, outcomes
from fescf.readers.tables.records import Field, Records, titles

_MOST_AT_A_LEVEL = 50  # more would be a stress, and no count


@dataclass(frozen=True)
class Trial:
    level: float
    failed: bool
    line: int
    specimen: str | None = None


@dataclass(frozen=True)
class Layout:
    trials: Sequence[Trial]
    levels: Sequence[Field]  # whose headings give the unit
    how: str
    in_order: bool = True  # whether the order of the trials can be that of the tests
    named: bool = False  # whether the specimens are headed as such


def read_layout(table: Records, source: StaircaseSource, key: Spelling) -> Layout:
    failures, runouts = (columns.headed(table, failed) for failed in (True, False))
    if failures and runouts and not source.result_column:
        if _holds_levels(failures) and _holds_levels(runouts):
            return _pairs(table, failures, runouts)
        level = columns.level_column(table, source, key, failures, runouts)
        trials = [*_counted(table, level, failures, True), *_counted(table, level, runouts, False)]
        trials.sort(key=lambda trial: trial.line)
        how = "with the failures and runouts counted beside them"
        return Layout(trials, [level], how, in_order=len(trials) == len(table.rows))
    crosses = [f for f in table.fields if f.mostly(words.marks_in)]
    several = len(crosses) > 1 or any(len(words.marks_in(c)) > 1 for f in crosses for c in f.cells)
    if several and not source.result_column:
        return _chart(table, columns.level_column(table, source, key), crosses, source.failure)
    return _listing(table, source, key)


def _holds_levels(column: Field) -> bool:
    numbers = [cell for cell in column.filled if is_number(cell)]
    counts = all(cell.isdigit() and int(cell) <= _MOST_AT_A_LEVEL for cell in numbers)
    return bool(numbers) and (column.heading.says(words.LEVEL) or not counts)


def _pairs(table: Records, failures: Field, runouts: Field) -> Layout:
    both = zip(table.rows, table.numbers(runouts), table.numbers(failures), strict=True)
    trials = [
        Trial(level, failed, row.number, str(number))
        for number, (row, *levels) in enumerate(both, start=1)
        for level, failed in zip(levels, (False, True), strict=True)
        if level is not None
    ]
    return Layout(trials, [failures, runouts], "a specimen to each row")


def _counted(table: Records, level: Field, column: Field, failed: bool) -> Iterator[Trial]:
    for row, at, n in zip(table.rows, table.required(level), _counts(table, column), strict=True):
        yield from [Trial(at, failed, row.number)] * n


def _counts(table: Records, column: Field) -> Iterator[int]:
    for row, cell in zip(table.rows, column.cells, strict=True):
        whole, _, fraction = cell.strip("-–—").replace(",", ".").partition(".")
        ticks = len(words.marks_in(cell)) or sum(map(cell.count, "✓✔"))
        is_count = whole.isdecimal() and int(whole) <= _MOST_AT_A_LEVEL and not fraction.strip("0")
        if whole and not (ticks or is_count):
            problem = f"{cell!r:.30} in column {column.heading} is no count"
            raise table.sheet.fault(row, f"{problem}. Give 0 to {_MOST_AT_A_LEVEL}")
        yield ticks or int(whole or 0)


def _chart(table: Records, level: Field, crosses: Sequence[Field], failure: str | None) -> Layout:
    """A row for each level, and a column for each test or specimen."""
    said = {failure: True} if failure else legend(table)
    swapped = any(words.marks_in(mark) == [not failed] for mark, failed in said.items())
    trials, levels = [], table.required(level)
    tallies = any(len(words.marks_in(cell)) > 1 for column in crosses for cell in column.cells)
    stacked = len(crosses) < len(table.rows) and all(len(c.filled) > 1 for c in crosses)
    marked = [f for f in table.fields if crosses[0].heading.place <= f.heading.place]
    for column in (f for f in marked if f.heading.place <= crosses[-1].heading.place):
        for at, row, cell in sorted(zip(levels, table.rows, column.cells, strict=True), key=_first):
            if cell.strip("-–—.") and not words.marks_in(cell):
                raise table.sheet.fault(row, f"{cell!r:.30} is neither x nor o. Write one of them")
            name = column.heading.name or str(column.heading.place)
            trials += [Trial(at, x != swapped, row.number, name) for x in words.marks_in(cell)]
    if tallies or (stacked and not _each_ends_once(trials)):
        trials = [Trial(trial.level, trial.failed, trial.line) for trial in trials]
        return Layout(trials, [level], "with their marks beside them", in_order=False)
    return Layout(trials, [level], "a specimen to each column of marks")


def _first(entry: tuple[float, object, object]) -> float:
    return entry[0]


def _each_ends_once(trials: Sequence[Trial]) -> bool:
    broken = [trial.specimen for trial in trials if trial.failed]
    return len(broken) == len(set(broken))


def _listing(table: Records, source: StaircaseSource, key: Spelling) -> Layout:
    cycles = columns.cycles_column(table, source, key)
    result = columns.result_column(table, source, key, cycles)
    if not (result or cycles):
        raise InputError(
            f"{table.sheet}: none of the columns {titles(table.fields)} holds results or cycles. "
            f"Write failure or runout in each row, or name the column with {key('result_column')}"
        )
    count = next((f for f in table.fields if f.heading.says(words.COUNT)), None)
    level = columns.level_column(table, source, key, result, cycles, count)
    specimen = columns.specimen_column(table, source, key, [level, result, cycles, count])
    names = specimen.carried_down().cells if specimen else [None] * len(table.rows)
    failed = outcomes(table, result, cycles, source.failure, key)
    lines = (row.number for row in table.rows)
    trials = list(map(Trial, table.required(level), failed, lines, names))
    used = {"results": result, "cycles": cycles, "specimens": specimen, "counts": count}
    how = ", ".join(f"{what} in {f.heading.label!r}" for what, f in used.items() if f)
    if count and (counts := list(_counts(table, count))) != [1] * len(trials):
        trials = [trial for trial, n in zip(trials, counts, strict=True) for _ in range(n)]
        return Layout(trials, [level], how, in_order=False)
    return Layout(trials, [level], how, named=bool(specimen and columns.is_specimen(specimen)))
