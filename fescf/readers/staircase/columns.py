"""Which column of a staircase's table is which."""

from collections.abc import Sequence

from fescf.errors import InputError
from fescf.inputs.numbers import is_number
from fescf.inputs.staircase_source import Spelling, StaircaseSource
from fescf.readers.staircase import words
from fescf.readers.tables.records import Field, Records, titles


def headed(table: Records, failed: bool) -> Field | None:
    found = [
        f
        for f in table.fields
        if _heads(f) is failed and not f.heading.says(words.CYCLES)
        if f.mostly(lambda cell: is_number(cell) or words.is_mark(cell))
    ]
    return found[0] if len(found) == 1 else None


def _heads(column: Field) -> bool | None:
    """A lone F or R may as well be a frequency or a ratio, but those stay the same."""
    varies = len(set(column.cells)) > 1
    return (words.failed_by if varies else words.outcome_in)(column.heading.text)


def level_column(
    table: Records, source: StaircaseSource, key: Spelling, *taken: Field | None
) -> Field:
    if source.level_column:
        return table.named(key("level_column"), source.level_column)
    numeric = [f for f in table.fields if f not in taken and f.mostly(is_number)]
    found = [f for f in numeric if not f.heading.says(words.NO_LEVEL) and len(set(f.filled)) > 1]
    found = [f for f in found if not _counts_up(f) and not is_specimen(f)]
    found = [f for f in found if f.heading.says(words.LEVEL)] or found
    if level := table.sole(found, "level", key("level_column")):
        return level
    raise InputError(
        f"{table.sheet}: none of the columns {titles(table.fields)} holds stress amplitudes at "
        f"several levels. Name it with {key('level_column')}"
    )


def _counts_up(column: Field) -> bool:
    """Like 1, 2, 3 or 1, 1, 2, and so a number of a test, a specimen or a level."""
    numbers = {int(cell) for cell in column.filled if cell.isdecimal()}
    whole = all(cell.isdecimal() for cell in column.filled)
    return whole and min(numbers) <= 1 and max(numbers) <= len(numbers)


def is_specimen(column: Field) -> bool:
    others = words.LEVEL, words.CYCLES, words.RESULT, words.COUNT
    return column.heading.says(words.SPECIMEN) and not any(map(column.heading.says, others))


def cycles_column(table: Records, source: StaircaseSource, key: Spelling) -> Field | None:
    """Lives that differ go before one that is the same throughout, which may be the target."""
    if source.cycles_column:
        return table.named(key("cycles_column"), source.cycles_column)
    lives = {f: own for f in table.fields if (own := _lives(f))}
    found = [f for f in lives if len(lives[f]) > 1] or list(lives)[:1]
    return table.sole(found, "cycles", key("cycles_column"))


def _lives(column: Field) -> set[float]:
    """If the heading speaks of cycles or, without one, the numbers are as large."""
    factor, heading = words.cycle_factor(column.heading.text), column.heading
    lives = {life for cell in column.filled if (life := words.cycles_in(cell, factor))}
    if _counts_up(column) or heading.says(words.LOAD_UNIT) or heading.says(words.STRESS_UNIT):
        return set()
    long = max(lives, default=0) >= words.LONG_LIFE
    return lives if heading.says(words.CYCLES) or (long and not heading.text) else set()


def result_column(
    table: Records, source: StaircaseSource, key: Spelling, cycles: Field | None
) -> Field | None:
    if source.result_column:
        return table.named(key("result_column"), source.result_column)
    others = [f for f in table.fields if f is not cycles and not is_specimen(f)]
    headed = [f for f in others if f.heading.says(words.RESULT)]
    marked = [f for f in others if f.mostly(words.is_mark) and len(set(f.filled)) > 1]
    whole = [f for f in marked if len(f.filled) == len(f.cells)]
    found = [f for f in headed if f in marked] or headed or whole or marked
    return table.sole(found, "result", key("result_column"))


def specimen_column(
    table: Records, source: StaircaseSource, key: Spelling, taken: Sequence[Field | None]
) -> Field | None:
    if source.specimen_column:
        return table.named(key("specimen_column"), source.specimen_column)
    others = [f for f in table.fields if f not in taken and f.cells[0]]
    named = [f for f in others if is_specimen(f) and len(set(f.filled)) > 1]
    numbered = [
        f
        for f in table.fields[:1]
        if f in others
        if f.heading.says(words.COUNTER) or not f.heading.text
    ]
    repeating = [f for f in named or numbered if 1 < len(set(f.filled)) < len(f.cells)]
    return table.sole(repeating, "specimen", key("specimen_column")) or next(iter(named), None)
