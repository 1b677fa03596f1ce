"""A study that lists one throw a row."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from fescf.errors import InputError
from fescf.inputs.cells import Line, read_cells
from fescf.inputs.model import unknown_key
from fescf.inputs.text import parse_number, with_decimal_points
from fescf.study.columns import COLUMNS, Values, with_values
from fescf.study.rows import MOST_ROWS, Row, make_row

_KNOWN = {column.lower(): column for column in ("name", *COLUMNS)}
_REQUIRED = ("D", "DG", "E", "W", "B", "RH", "RG", "L1", "L3")
_UNIT = re.compile(r"\s*[(\[](mm|deg|°)[)\]]$", re.IGNORECASE)


def read_table(path: Path, shared: Values) -> list[Row]:
    """`shared` holds the tables that all rows have in common."""
    lines = read_cells(path, fit=lambda lines: max(map(_known_count, lines), default=0))
    start = next((i for i, line in enumerate(lines) if _known_count(line) >= 3), None)
    if start is None:
        raise InputError(f"{path} has no header. Start it with: name, {', '.join(_REQUIRED)}")
    header = _header(path, lines[start])
    body = [line for line in lines[start + 1 :] if not _is_heading(line, lines[start])]
    if not body:
        raise InputError(f"{path} has a header and no throws. Add one a row")
    if len(body) > MOST_ROWS:
        raise InputError(f"{path} has {len(body):,} rows, more than the limit of {MOST_ROWS:,}")
    rows = zip(body, _values(header, body), strict=True)
    return [_row(n, line, header, values, shared) for n, (line, values) in enumerate(rows, 1)]


def _column(cell: str) -> str | None:
    return _KNOWN.get(re.sub(r"[ -]", "_", _UNIT.sub("", cell).lower()))


def _known_count(line: Line) -> int:
    return sum(_column(cell) is not None for cell in line.cells)


def _is_heading(line: Line, header: Line) -> bool:
    """The header again, or a row of units."""
    units = {"", "-", "mm", "deg", "°"}
    return line.cells == header.cells or all(c.strip("[]()").lower() in units for c in line.cells)


def _header(path: Path, line: Line) -> list[str]:
    header = [_column(cell) or "" for cell in line.cells]
    for cell, column in zip(line.cells, header, strict=True):
        if cell and not column:
            raise InputError(f"{path}, line {line.number}: {unknown_key(cell, _KNOWN)}")
        if column and header.count(column) > 1:
            raise InputError(f"{path}, line {line.number}: {column} is given twice; keep one")
    if missing := [column for column in _REQUIRED if column not in header]:
        raise InputError(f"{path}, line {line.number}: add a column for {', '.join(missing)}")
    return header


def _values(header: Sequence[str], body: Sequence[Line]) -> Iterator[dict[str, str | float]]:
    named = [
        {c: cell for c, cell in zip(header, line.cells, strict=False) if c and cell}
        for line in body
    ]
    numbers = iter(with_decimal_points([v for row in named for c, v in row.items() if c != "name"]))
    for row in named:
        yield {
            c: cell if c == "name" else _number_or_text(next(numbers)) for c, cell in row.items()
        }


def _number_or_text(cell: str) -> str | float:
    """What is no number stays text, and the throw's own checks then name it."""
    with suppress(ValueError):
        return parse_number(cell)
    return cell.lower() if cell.isalpha() else cell


def _row(number: int, line: Line, header: Sequence[str], values: Values, shared: Values) -> Row:
    inputs = {column: value for column, value in values.items() if column != "name"}
    name = values.get("name", f"row-{number}")
    # A first column without a heading is an index, as pandas writes it.
    stray = [c for i, c in enumerate(line.cells) if c and i and not "".join(header[i : i + 1])]
    if stray:
        problem = f"line {line.number}: {stray[0]!r} stands under no heading. Check its separators"
        return Row(name, inputs, None, problem)
    return make_row(name, inputs, with_values(shared, inputs))
