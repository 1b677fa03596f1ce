"""The tests of a staircase, from a table as a laboratory keeps it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from fescf.errors import InputError, listed
from fescf.inputs.numbers import is_number
from fescf.inputs.pressure_units import plain, units_in
from fescf.inputs.staircase_source import Levels, Spelling, StaircaseSource
from fescf.readers.staircase import words
from fescf.readers.staircase.layouts import Layout, Trial, read_layout
from fescf.readers.tables import Line, Sheet, read_sheets
from fescf.readers.tables.headings import Heading
from fescf.readers.tables.records import ENOUGH_ROWS, Records, find_records, is_comment

__all__ = ["MPA", "Trial", "Trials", "read_trials"]

MPA = "MPa"
_KSI_IN_MPA, _BAR_IN_MPA = 6.894757, 0.1
_NUMBERED = re.compile(r"\d\w?$")  # as a specimen's name is
_MOST_LINES = 2000
_FEWEST_ROWS = 3  # of a sheet that is taken for a test


@dataclass(frozen=True)
class Trials:
    sheet: Sheet
    trials: tuple[Trial, ...]
    in_order: bool
    named: bool  # whether a column says which specimen each trial is of
    unit: str  # MPa, or that of a load
    levels: Levels | None  # where the heading says so
    read: str  # how the table was understood


def read_trials(source: StaircaseSource, key: Spelling) -> Trials:
    table = _table(source, key)
    layout = read_layout(table, source, key)
    if low := next((trial for trial in layout.trials if trial.level <= 0), None):
        raise InputError(f"{table.sheet}, line {low.line}: level {low.level:g}. Give an amplitude")
    heading = layout.levels[0].heading
    unit, factor, notes = _scale(heading)
    trials = tuple(replace(trial, level=factor * trial.level) for trial in layout.trials)
    read = " ".join([_described(table.sheet, layout), *notes, *table.sheet.notes])
    return Trials(table.sheet, trials, layout.in_order, layout.named, unit, _kind(heading), read)


def _table(source: StaircaseSource, key: Spelling) -> Records:
    choice = (key("sheet"), source.sheet) if source.sheet else None
    sheet, *rivals = read_sheets(source.table, _fit, _holds_a_test, choice, ENOUGH_ROWS)
    if rivals:
        names = listed(repr(each.name) for each in (sheet, *rivals))
        raise InputError(
            f"{sheet.path}: sheets {names} could each hold a test. Choose one with {key('sheet')}"
        )
    if len(sheet.lines) > _MOST_LINES:
        raise InputError(f"{sheet} has more than the limit of {_MOST_LINES} lines for a staircase")
    if (table := find_records(sheet, _is_row, words.CHIEF)) is None:
        raise InputError(
            f"{sheet} holds no rows of a level and a result. Give each test a row, such as "
            "400,failure or 375,runout"
        )
    _refuse_further_tables(table)
    _refuse_void_tests(table)
    return table


def _is_row(line: Line) -> bool:
    """A header may number its columns, but has words above the level."""
    numbers = [cell for cell in line.cells if is_number(cell) or words.cycles_in(cell)]
    marked = any(words.is_mark(cell) for cell in line.cells if not is_number(cell))
    is_header = words.LEVEL.search(plain(line.cells[0])) and not _NUMBERED.search(line.cells[0])
    is_setting = line.cells[0].endswith((":", "="))
    return len(numbers) > (0 if marked else 1) and not (is_header or is_setting)


def _fit(lines: Sequence[Line]) -> int:
    return sum(_is_row(line) and not is_comment(line) for line in lines[:_MOST_LINES])


def _holds_a_test(sheet: Sheet) -> bool:
    return _fit(sheet.lines) >= _FEWEST_ROWS


def _refuse_further_tables(table: Records) -> None:
    """Two series, as of bending and torsion, must not run together."""
    for column in table.fields:
        names = list(dict.fromkeys(map(plain, column.filled)))
        both = all(any(map(loading.fullmatch, names)) for loading in words.LOADINGS)
        is_series = column.heading.says(words.SERIES) and not column.heading.says(words.LEVEL)
        if both or (is_series and len(names) > 1 and not column.mostly(words.is_mark)):
            raise InputError(
                f"{table.sheet}: column {column.heading} shows several series, "
                f"{listed(map(repr, names), 4)}. Give each its own file or sheet"
            )
    first, last = table.rows[0].number, table.rows[-1].number
    for line in table.prose:
        if first < line.number < last and not is_comment(line):
            raise table.sheet.fault(
                line,
                "this is no test, and may begin another series. Give each series its own file "
                "or sheet, or put # before the line",
            )


def _refuse_void_tests(table: Records) -> None:
    for row in (row for row in table.rows if words.VOID.search(plain(row.shown))):
        raise table.sheet.fault(
            row, "this test is called invalid. Put # before the line, or drop the remark"
        )


def _scale(heading: Heading) -> tuple[str, float, list[str]]:
    """The unit, what the levels are multiplied by, and why."""
    unit, factor, notes = MPA, 1.0, []
    if heading.says(words.KSI):
        factor = _KSI_IN_MPA
    elif stated := units_in(heading.text):
        factor = round(_BAR_IN_MPA * stated[0].in_bar, 12)
    elif load := words.LOAD_UNIT.search(plain(heading.text)):
        unit = load[0].strip("([])").replace("n", "N")
    else:
        notes.append("No unit is stated, so MPa was taken.")
    if factor != 1:
        notes.append("The levels were converted to MPa.")
    if heading.says(words.RANGE):
        factor, notes = factor / 2, [*notes, "The ranges were halved, for amplitudes."]
    return unit, factor, notes


def _kind(heading: Heading) -> Levels | None:
    nominal, local = heading.says(words.NOMINAL), heading.says(words.LOCAL)
    return None if nominal == local else "nominal" if nominal else "local"


def _described(sheet: Sheet, layout: Layout) -> str:
    levels = " and ".join(repr(column.heading.label) for column in layout.levels)
    return f"{sheet.title}: levels in {levels}, {layout.how}."
