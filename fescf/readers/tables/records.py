"""A table whose rows mix words and numbers, and whose columns are known by their headings."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from fescf.errors import InputError, listed
from fescf.inputs.numbers import is_number, parse_number, with_decimal_points
from fescf.readers.tables.headings import Chief, Heading, chosen, headings
from fescf.readers.tables.lines import Line, Sheet

# Split at blanks too, some titles pass for rows, so a separator need not find the most.
ENOUGH_ROWS = 0.5
_MOST = 0.8  # of the rows: what they share is the table's form
_DECIMAL_COMMA = re.compile(r"-?\d+,\d\d?")
_NUMBERED = re.compile(r"#\d+")  # a specimen or a mass point, and no comment


@dataclass(frozen=True, eq=False)
class Field:
    """One column."""

    heading: Heading
    cells: tuple[str, ...]

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]

    def mostly(self, holds: Callable[[str], object]) -> bool:
        return 2 * sum(bool(holds(cell)) for cell in self.filled) > len(self.filled)

    def carried_down(self) -> "Field":
        """An empty cell, or a ditto mark, repeats the one above."""
        cells: list[str] = []
        for cell in self.cells:
            cells.append(cell.strip('"〃') or "".join(cells[-1:]))
        return Field(self.heading, tuple(cells))


@dataclass(frozen=True, eq=False)
class Records:
    sheet: Sheet
    rows: tuple[Line, ...]
    fields: tuple[Field, ...]  # without the empty ones
    prose: tuple[Line, ...]  # every line that is neither a row nor the header

    def named(self, key: str, choice: str | int) -> Field:
        headed = [field.heading for field in self.fields]
        return self.fields[chosen(headed, key, choice, f"of {self.sheet}")]

    def sole(self, found: Sequence[Field], what: str, key: str) -> Field | None:
        if len(found) > 1:
            raise InputError(
                f"{self.sheet}: columns {titles(found)} could each be the {what}. "
                f"Choose one with {key}"
            )
        return next(iter(found), None)

    def numbers(self, field: Field) -> list[float | None]:
        """None for an empty cell or a dash."""
        return list(self._numbers(field))

    def _numbers(self, field: Field) -> Iterator[float | None]:
        # Another column may show the decimal mark.
        others = {cell for f in self.fields if f is not field for cell in f.cells if "," in cell}
        cells = with_decimal_points([*field.cells, *filter(_DECIMAL_COMMA.fullmatch, others)])
        for row, written, cell in zip(self.rows, field.cells, cells, strict=False):
            try:
                yield parse_number(cell) if cell.strip("-–—") else None
            except ValueError as error:
                problem = f"{written!r:.30} in column {field.heading}"
                raise self.sheet.fault(row, f"{problem}: {error}") from None

    def required(self, field: Field) -> list[float]:
        values = self.numbers(field)
        if None in values:
            row = self.rows[values.index(None)]
            raise self.sheet.fault(row, f"column {field.heading} is empty. Fill in or drop the row")
        return [value for value in values if value is not None]


def titles(fields: Sequence[Field]) -> str:
    return listed(str(field.heading) for field in fields)


def is_comment(line: Line) -> bool:
    return line.marked and not _NUMBERED.fullmatch(line.cells[0])


def find_records(sheet: Sheet, is_row: Callable[[Line], bool], chief: Chief) -> Records | None:
    """A line among the rows that is nearly one counts as one, so that its fault gets named."""
    lines = [line for line in sheet.lines if not (is_comment(line) or _sums_up(line))]
    sure = [i for i, line in enumerate(lines) if is_row(line)]
    if not sure:
        return None
    numeric = Counter(p for i in sure for p, cell in enumerate(lines[i].cells) if is_number(cell))
    anchors = [place for place, count in numeric.items() if count >= _MOST * len(sure)]
    width = Counter(len(lines[i].cells) for i in sure).most_common(1)[0][0]
    first, last = _extent(lines, sure, anchors, width)
    rows = [
        line for line in lines[first : last + 1] if is_row(line) or _is_near(line, anchors, width)
    ]
    above = [line for line in sheet.lines if line.number < rows[0].number]
    found, prose = headings(sheet, above, width, chief)
    found += [Heading(i) for i in range(len(found), max(len(row.cells) for row in rows))]
    fields = (Field(title, tuple(row.cell(title.place) for row in rows)) for title in found)
    taken = {line.number for line in (*above, *rows)}
    prose += [line for line in sheet.lines if line.number not in taken]
    return Records(sheet, tuple(rows), tuple(f for f in fields if f.filled), tuple(prose))


def _sums_up(line: Line) -> bool:
    """By its first cell alone: further on, "peak" is a remark on a row."""
    first = next(filter(None, line.cells))
    return Line(line.number, (first,)).sums_up


def _extent(
    lines: Sequence[Line], sure: list[int], anchors: Sequence[int], width: int
) -> tuple[int, int]:
    """Settings above the header are left out, and faulty rows at either end taken in."""
    typical = next((i for i in sure if all(is_number(lines[i].cell(p)) for p in anchors)), sure[0])
    headers = [i for i in range(typical) if _is_wordy(lines[i]) and len(lines[i].cells) >= width]
    first, last = next(i for i in sure if i > max(headers, default=-1)), sure[-1]

    def joins(i: int, row: int) -> bool:
        beside = 0 <= i < len(lines) and abs(lines[i].number - lines[row].number) == 1
        return beside and _is_near(lines[i], anchors, width)

    while joins(first - 1, first):
        first -= 1
    while joins(last + 1, last):
        last += 1
    return first, last


def _is_wordy(line: Line) -> bool:
    return not any(map(is_number, line.cells))


def _is_near(line: Line, anchors: Sequence[int], width: int) -> bool:
    """With a number where the rows have theirs, unless it is a setting such as Step;25."""
    starts_with_figure = [line.cell(place)[:1].isdigit() for place in anchors]
    is_setting = len(line.cells) < width and line.cells[0] and not re.search(r"\d", line.cells[0])
    return bool(starts_with_figure) and starts_with_figure[0] and not is_setting
