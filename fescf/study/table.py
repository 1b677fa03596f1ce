"""A study that lists one throw a row."""

import logging
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import pairwise
from pathlib import Path

from fescf.errors import InputError, listed
from fescf.inputs.numbers import is_number, parse_number, with_decimal_points
from fescf.readers.code_pages import REPLACEMENT_CHARACTER, check_decoded
from fescf.readers.tables import Line, Sheet, read_sheets
from fescf.readers.tables.rows import OUTSIDE, Form, could_be_row, is_numeric, sort_lines
from fescf.readers.tables.table import left_out_lines
from fescf.study.columns import COLUMNS, Values, with_values
from fescf.study.header import (
    FEWEST_KEYS,
    NAME,
    REQUIRED,
    Header,
    check_units,
    read_header,
    required_keys,
)
from fescf.study.rows import MAX_ROWS, Row, make_row

log = logging.getLogger(__name__)

_FLAGS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


@dataclass(frozen=True)
class _Entry:
    """The line of one throw."""

    sheet: Sheet
    header: Header
    line: Line

    @property
    def name(self) -> str:
        place = self.header.place_of(NAME)
        return "" if place is None else self.line.cell(place)

    @property
    def cells(self) -> dict[str, str]:
        cells = {key: self.line.cell(place) for place, key in self.header.keys.items()}
        return {key: cell for key, cell in cells.items() if cell and key != NAME}


def read_table(path: Path, shared: Values) -> list[Row]:
    """The throws of every visible sheet. `shared` holds the tables that all have in common."""
    sheets = _sheets(path)
    entries = [entry for sheet in sheets for entry in _entries(sheet)]
    if not entries:
        raise InputError(f"{path} has a header and no throws. Add a row for each throw")
    if len(entries) > MAX_ROWS:
        raise _too_many(path, len(entries))
    rows = [
        _row(f"row-{number}", entry, values, shared)
        for number, (entry, values) in enumerate(zip(entries, _values(entries), strict=True), 1)
    ]
    if any(REPLACEMENT_CHARACTER in remark for row in rows for remark in row.remarks.values()):
        log.warning("%s: the remarks' encoding is not known. Save it as UTF-8 to keep them", path)
    if len(sheets) == 1:
        return rows
    return [
        replace(row, remarks={"sheet": entry.sheet.name or "", **row.remarks})
        for row, entry in zip(rows, entries, strict=True)
    ]


def _most_keys(lines: Sequence[Line]) -> int:
    return max(map(required_keys, lines), default=0)


def _sheets(path: Path) -> list[Sheet]:
    """A sheet without a header is left out, unless it has lines as long as a throw's."""
    visible, hidden = read_sheets(path, lambda lines: (_most_keys(lines), -_most_keys(lines)))
    sheets = [
        sheet
        for sheet in visible
        if _most_keys(sheet.lines) >= FEWEST_KEYS
        or any(sum(map(is_numeric, line.cells)) >= len(REQUIRED) for line in sheet.lines)
    ] or visible[:1]
    for sheet in (sheet for sheet in (*visible, *hidden) if sheet not in sheets):
        why = "it is hidden" if sheet in hidden else "it holds no throws"
        log.warning("%s was left out: %s", sheet, why)
    return sheets


def _entries(sheet: Sheet) -> list[_Entry]:
    """A further header starts a further table, whose columns may differ."""
    lines, most = sheet.lines, _most_keys(sheet.lines[: 2 * MAX_ROWS])
    if len(lines) > 2 * MAX_ROWS:
        raise _too_many(sheet.path, len(lines))
    if most < FEWEST_KEYS:
        raise InputError(f"{sheet} has no header. Start it with: name, {', '.join(REQUIRED)}, RG")
    starts = [i for i, line in enumerate(lines) if required_keys(line) >= FEWEST_KEYS]
    starts = [i for i in starts if required_keys(lines[i]) == most or len(lines[i].cells) >= most]
    starts = [i for i in starts if not lines[i].marked] or starts[:1]
    notes, entries = dict.fromkeys(lines[: starts[0]], OUTSIDE), []
    for start, end in pairwise([*starts, len(lines)]):
        body = lines[start + 1 : end]
        header = read_header(
            sheet, lines[start], [ln for ln in body if could_be_row(ln, is_numeric)]
        )
        form = Form(tuple(place for place, key in header.keys.items() if key in REQUIRED))
        rows, others = sort_lines(body, form, ())
        check_units(sheet, header, body, [*notes, *others])
        entries += [_Entry(sheet, header, row) for row in rows]
        notes |= others
    for text in left_out_lines(notes):
        log.warning("%s, left out: %s", sheet, text)
    if hidden := [str(entry.line.number) for entry in entries if entry.line.hidden]:
        log.warning("%s: hidden rows are read like the others (%s)", sheet, listed(hidden))
    return entries


def _too_many(path: Path, count: int) -> InputError:
    return InputError(f"{path} has {count:,} rows, more than the limit of {MAX_ROWS:,}")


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
    check_decoded(name, f"{entry.sheet}, line {line.number}, name")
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
