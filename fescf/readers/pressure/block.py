"""The block of numbers in a sheet, told from the titles, comments and footers round it."""

import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from fescf.arrays import Floats
from fescf.errors import InputError
from fescf.inputs.numbers import is_number, parse_number, with_decimal_points
from fescf.readers.pressure.headings import CHIEF
from fescf.readers.tables import Line, Sheet
from fescf.readers.tables.headings import Heading, headings

FEWEST_ROWS = 6  # two strokes in the widest steps that are read
_SAMPLE = 500  # lines that show which columns hold numbers
_RUN_TOGETHER = re.compile(r"[-+.\deE]*\d([\s;|,]+[-+.\deE]*\d)+|[;|,]")  # a wrong split
_NEARLY_ALL = 0.9


@dataclass(frozen=True, eq=False)
class Column:
    heading: Heading
    values: Floats  # one for each row; NaN where the cell holds no number


@dataclass(frozen=True, eq=False)
class Block:
    sheet: Sheet
    rows: tuple[Line, ...]
    places: tuple[int, ...]  # where most rows have their numbers
    headings: tuple[Heading, ...]
    columns: tuple[Column, ...]  # those that hold numbers
    prose: tuple[Line, ...]  # the lines above and below that are no headings


def regularity(lines: Sequence[Line]) -> int:
    """How many lines have their numbers in the same columns."""
    return _commonest_places(lines)[1]


def find_block(sheet: Sheet) -> Block | None:
    places, count = _commonest_places(sheet.lines[:: 1 + len(sheet.lines) // _SAMPLE])
    if count < FEWEST_ROWS:
        return None
    rows = _without_statistics([line for line in sheet.lines if _is_row(line, places)], places[0])
    if len(rows) < FEWEST_ROWS:
        return None
    width = Counter(len(row.cells) for row in rows).most_common(1)[0][0]
    above = [line for line in sheet.lines if line.number < rows[0].number]
    below = [line for line in sheet.lines if line.number > rows[-1].number]
    titles, prose = headings(sheet, above, width, CHIEF)
    titles += [Heading(i) for i in range(len(titles), max(len(row.cells) for row in rows))]
    columns = (Column(title, _values([row.cell(title.place) for row in rows])) for title in titles)
    filled = tuple(c for c in columns if np.isfinite(c.values).sum() >= FEWEST_ROWS)
    return Block(sheet, tuple(rows), places, tuple(titles), filled, (*prose, *below))


def no_block(sheet: Sheet) -> InputError:
    most = max((sum(map(is_number, line.cells)) for line in sheet.lines), default=0)
    if most > max(len(sheet.lines), FEWEST_ROWS):
        return InputError(f"{sheet} seems to run from left to right. Transpose it into columns")
    return InputError(
        f"{sheet} holds no rows of two numbers, or fewer than {FEWEST_ROWS}. Give crank angle and "
        "pressure in two columns, with units in the headings only. " + " ".join(sheet.notes)
    )


def spelt_out(cells: Sequence[str]) -> list[str]:
    """A column's cells with decimal points. No curve has nearly all its values in the thousands."""
    if sum(cell.count(",") == 1 and "." not in cell for cell in cells) > _NEARLY_ALL * len(cells):
        return with_decimal_points([*cells, "0,5"])[:-1]
    return with_decimal_points(cells)


def _commonest_places(lines: Sequence[Line]) -> tuple[tuple[int, ...], int]:
    counts = Counter(_places(line) for line in lines if not line.marked)
    return next(((p, count) for p, count in counts.most_common() if len(p) > 1), ((), 0))


def _places(line: Line) -> tuple[int, ...]:
    places = tuple(i for i, cell in enumerate(line.cells) if is_number(cell))
    others = (cell for cell in line.cells if not is_number(cell))
    return () if any(map(_RUN_TOGETHER.fullmatch, others)) else places


def _is_row(line: Line, places: Sequence[int]) -> bool:
    """Words where the first number belongs make a heading or a footer, whatever follows."""
    first = line.cell(places[0])
    if line.marked or (first and not is_number(first)):
        return False
    if first and is_number(line.cell(places[1])):
        return True
    return sum(is_number(line.cell(place)) for place in places) > 1


def _without_statistics(rows: list[Line], first: int) -> list[Line]:
    while rows and rows[-1].sums_up:
        rows.pop()
    while rows and (rows[0].sums_up or not rows[0].cell(first)):
        del rows[0]
    return rows


def _values(cells: Sequence[str]) -> Floats:
    """Good enough to judge a column by. The chosen ones are read again, strictly."""
    with suppress(ValueError):
        values = np.array(cells, dtype=float)
        return np.where(np.isfinite(values), values, np.nan)
    values = np.full(len(cells), np.nan)
    for i, cell in enumerate(spelt_out(cells)):
        if is_number(cell):
            with suppress(ValueError):
                values[i] = parse_number(cell.replace(",", ""))
    return np.where(np.isfinite(values), values, np.nan)
