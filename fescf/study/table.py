"""A study that lists one throw a row."""

import logging
import math
import re
import statistics
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import pairwise
from pathlib import Path

from fescf.errors import InputError, listed
from fescf.inputs.numbers import is_number, parse_number, with_decimal_points
from fescf.readers.code_pages import UNTOLD, check_told
from fescf.readers.tables import Line, Sheet, read_sheets
from fescf.study.columns import COLUMNS, Values, with_values
from fescf.study.header import (
    FEWEST_KEYS,
    NAME,
    REQUIRED,
    Header,
    gives_units,
    read_header,
    required_keys,
)
from fescf.study.rows import MOST_ROWS, Row, make_row

log = logging.getLogger(__name__)

_FLAGS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
_FEWEST_NUMBERS = 3  # in a line that is meant as a throw
_NAME_WITH_MARK = re.compile(r"[#%!*$](\s?\d+\b.*|[^\s#%!*$].*)?")  # "#1" or "#slim", not "# slim"
_TOTAL = re.compile(r"total|sum|gesamt", re.IGNORECASE)
# Each with how far a sheet may have rounded it.
_STATISTICS: tuple[tuple[Callable[[list[float]], float], float], ...] = (
    (statistics.fmean, 0.01),
    (statistics.median, 0),
    (min, 0),
    (max, 0),
    (len, 0),
)


@dataclass(frozen=True)
class _Entry:
    sheet: Sheet
    header: Header
    line: Line

    @property
    def name(self) -> str:
        place = self.header.place_of(NAME)
        return "" if place is None else self.line.cell(place)

    @property
    def cells(self) -> dict[str, str]:
        found = {key: self.line.cell(place) for place, key in self.header.keys.items()}
        return {key: cell for key, cell in found.items() if cell and key != NAME}


def read_table(path: Path, shared: Values) -> list[Row]:
    """The throws of every visible sheet. `shared` holds the tables that all have in common."""
    sheets = read_sheets(path, _fit, lambda sheet: _fit(sheet.lines) >= FEWEST_KEYS)
    for note in sheets[0].notes:
        log.warning("%s: %s", path, note)
    entries = [entry for sheet in sheets for entry in _entries(sheet)]
    if not entries:
        raise InputError(f"{path} has a header and no throws. Add one a row")
    if len(entries) > MOST_ROWS:
        raise _too_many(path, len(entries))
    rows = [
        _row(f"row-{number}", entry, values, shared)
        for number, (entry, values) in enumerate(zip(entries, _values(entries), strict=True), 1)
    ]
    if any(UNTOLD in remark for row in rows for remark in row.remarks.values()):
        log.warning("%s: the remarks' encoding cannot be told. Save it as UTF-8 to keep them", path)
    if len(sheets) == 1:
        return rows
    return [
        replace(row, remarks={"sheet": entry.sheet.name or "", **row.remarks})
        for row, entry in zip(rows, entries, strict=True)
    ]


def _fit(lines: Sequence[Line]) -> int:
    return max(map(required_keys, lines), default=0)


def _entries(sheet: Sheet) -> list[_Entry]:
    """A further header starts a further table, whose columns may differ."""
    if len(sheet.lines) > 2 * MOST_ROWS:
        raise _too_many(sheet.path, len(sheet.lines))
    best = _fit(sheet.lines)
    if best < FEWEST_KEYS:
        raise InputError(f"{sheet} has no header. Start it with: name, {', '.join(REQUIRED)}, RG")
    starts = [i for i, line in enumerate(sheet.lines) if required_keys(line) == best]
    starts = [i for i in starts if not sheet.lines[i].marked] or starts[:1]
    entries = [
        entry
        for start, end in pairwise([*starts, len(sheet.lines)])
        for entry in _under(sheet, sheet.lines[start], sheet.lines[start + 1 : end])
    ]
    if hidden := [str(entry.line.number) for entry in entries if entry.line.hidden]:
        log.warning("%s: hidden rows are read like the others (%s)", sheet, listed(hidden))
    return entries


def _too_many(path: Path, count: int) -> InputError:
    return InputError(f"{path} has {count:,} rows, more than the limit of {MOST_ROWS:,}")


def _under(sheet: Sheet, title: Line, lines: Sequence[Line]) -> list[_Entry]:
    lines = [line for line in lines if not gives_units(sheet, line, title)]
    header = read_header(sheet, title, [line for line in lines if _has_numbers(line)])
    entries: list[_Entry] = []
    for entry in (_Entry(sheet, header, line) for line in lines):
        if entry.line.marked and not _has_numbers(entry.line):
            continue
        if what := _other_than_a_throw(entry, entries):
            log.warning(
                "%s, line %d, is %s: %.60r", sheet, entry.line.number, what, entry.line.shown
            )
        else:
            entries.append(entry)
    return entries


def _has_numbers(line: Line) -> bool:
    """Counted in the text, so that a row with the wrong separator is not taken for prose."""
    return len(re.findall(r"(?<![\w.])\d+", line.shown)) >= _FEWEST_NUMBERS


def _other_than_a_throw(entry: _Entry, above: Sequence[_Entry]) -> str | None:
    line, numbers = entry.line, sum(map(is_number, entry.cells.values()))
    if line.marked and (numbers < _FEWEST_NUMBERS or not _begins_with_name(entry)):
        return "a comment"
    label = Line(line.number, (entry.name, next(filter(None, line.cells))))
    if label.sums_up and (2 * numbers < len(REQUIRED) or _is_statistic(entry, label, above)):
        return "a summary, and no throw"
    is_prose = not entry.cells or len(set(filter(None, line.cells))) == 1
    return "text, and no throw" if is_prose and not _looks_like_values(line) else None


def _looks_like_values(line: Line) -> bool:
    return len(re.findall(r"\d\s*[,;|\t ]\s*\d", line.shown)) >= _FEWEST_NUMBERS


def _begins_with_name(entry: _Entry) -> bool:
    """Or with a remark. A mark before a dimension can only take the row out."""
    is_text = entry.header.keys.get(0, NAME) == NAME
    return is_text and bool(_NAME_WITH_MARK.fullmatch(entry.line.cells[0]))


def _is_statistic(entry: _Entry, label: Line, above: Sequence[_Entry]) -> bool:
    """A throw may well be called "max", so the numbers must bear the word out."""
    if _TOTAL.search(label.shown):
        return True
    own, others = _numbers(entry), [_numbers(other) for other in above]
    columns = {key: [other[key] for other in others if key in other] for key in own}
    return len(above) > 1 and any(
        all(v and math.isclose(own[key], find(v), rel_tol=rounding) for key, v in columns.items())
        for find, rounding in _STATISTICS
    )


def _numbers(entry: _Entry) -> dict[str, float]:
    values = {key: _value(key, cell) for key, cell in entry.cells.items()}
    return {key: value for key, value in values.items() if isinstance(value, float)}


def _values(entries: Sequence[_Entry]) -> Iterator[dict[str, str | float]]:
    rows = [entry.cells for entry in entries]
    cells = iter(with_decimal_points([cell for row in rows for cell in row.values()]))
    for row in rows:
        yield {key: _value(key, next(cells)) for key in row}


def _value(key: str, cell: str) -> str | float:
    """What is no number stays text, and the throw's own checks then name it."""
    if COLUMNS[key].kind is bool:
        return _FLAGS.get(cell.lower(), cell)
    with suppress(ValueError):
        return parse_number(cell)
    return cell.lower() if cell.isalpha() else cell


def _row(default_name: str, entry: _Entry, values: Values, shared: Values) -> Row:
    line, header, name = entry.line, entry.header, entry.name or default_name
    check_told(name, f"{entry.sheet}, line {line.number}, name")
    remarks = {title: line.cell(place) for place, title in header.remarks.items()}
    if problem := _misplaced(entry):
        return Row(
            name, values, None, f"line {line.number}: {problem}. Check its separators", remarks
        )
    return replace(make_row(name, values, with_values(shared, values)), remarks=remarks)


def _misplaced(entry: _Entry) -> str | None:
    """A decimal comma between commas pushes the later cells along, into or past the remarks."""
    header = entry.header
    if not entry.cells:
        return "it has no dimensions"
    # A first column without a heading is an index, as pandas writes it.
    for place, cell in enumerate(entry.line.cells[1:], start=1):
        if cell and place not in header.keys and place not in header.remarks:
            return f"{cell!r} stands under no heading"
    for place, title in header.remarks.items() if entry.sheet.separator == "," else ():
        if header.keys.get(place - 1, NAME) != NAME and is_number(cell := entry.line.cell(place)):
            return f"the number {cell} stands under {title!r}"
    return None
