"""Tables as spreadsheets save them, as rows of trimmed text."""

import csv
import io
import re
import zipfile
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any

from fescf.errors import InputError
from fescf.inputs.text import MEGABYTE, read_bytes, read_text

LIMIT_MB = 20
_MOST_LINES, _MOST_COLUMNS, _UNPACKED_MB = 200_000, 200, 200
_SAMPLE = 200  # lines that decide the separator
_SEPARATORS = ("\t", ";", "|", ",", " ")
_HINT = re.compile(r'"?sep=(.)"?\s*$', re.IGNORECASE)


@dataclass(frozen=True)
class Line:
    number: int
    cells: tuple[str, ...]  # without empty ones at the end


def read_cells(path: Path, fit: Callable[[Sequence[Line]], float]) -> list[Line]:
    """The lines that hold anything. `fit` rates a reading, and so picks the separator or sheet."""
    if read_bytes(path, LIMIT_MB).startswith(b"PK"):
        return _sheet(path, fit)
    if path.suffix.lower() in (".xls", ".xlsx", ".ods"):
        raise InputError(f"{path} is no xlsx workbook. Save it as .xlsx or .csv")
    lines = read_text(path, LIMIT_MB).split("\n")
    if len(lines) > _MOST_LINES:
        raise InputError(f"{path} has more than the limit of {_MOST_LINES:,} lines")
    hint = _HINT.match(lines[0])
    lines = ["" if line.lstrip().startswith("#") or _HINT.match(line) else line for line in lines]
    try:
        rated = {s: fit(_split(lines[:_SAMPLE], s)) for s in ((hint[1],) if hint else _SEPARATORS)}
        return _split(lines, max(rated, key=rated.__getitem__))
    except csv.Error as error:
        raise InputError(f"{path} is no table: {error}. Save it as CSV") from None


def _split(lines: Sequence[str], separator: str) -> list[Line]:
    texts = (f"{line.strip() if separator == ' ' else line}\n" for line in lines)
    reader = csv.reader(texts, delimiter=separator, skipinitialspace=True)
    return [line for cells in reader if (line := _line(reader.line_num, cells)).cells]


def _line(number: int, values: Sequence[object]) -> Line:
    cells = ["" if value is None else str(value).replace("\u200b", "").strip() for value in values]
    while cells and not cells[-1]:
        cells.pop()
    return Line(number, tuple(cells))


def _sheet(path: Path, fit: Callable[[Sequence[Line]], float]) -> list[Line]:
    import openpyxl

    raw = io.BytesIO(read_bytes(path, LIMIT_MB))
    try:
        if (
            sum(item.file_size for item in zipfile.ZipFile(raw).infolist())
            > _UNPACKED_MB * MEGABYTE
        ):
            raise ValueError(f"it unpacks to more than the limit of {_UNPACKED_MB} MB")
        books = (openpyxl.load_workbook(raw, read_only=True, data_only=d) for d in (True, False))
        sheets = [_filled(*pair) for pair in zip(*(b.worksheets for b in books), strict=True)]
    except Exception as error:  # openpyxl raises many kinds
        raise InputError(
            f"{path} cannot be read as xlsx: {error}. Save it again, or as CSV"
        ) from None
    return max(sheets, key=lambda lines: fit(lines[:_SAMPLE]), default=[])


def _filled(values: Any, formulas: Any) -> list[Line]:
    """A formula that was never calculated stays visible, or it would pass for an empty cell."""
    rows = (_rows(sheet) for sheet in (values, formulas))
    lines = (
        _line(
            number,
            [formula if value is None else value for value, formula in zip(*pair, strict=True)],
        )
        for number, pair in enumerate(zip(*rows, strict=True), start=1)
    )
    return [line for line in lines if line.cells]


def _rows(sheet: Any) -> list[tuple[object, ...]]:
    sheet.reset_dimensions()
    rows = list(islice(sheet.iter_rows(max_col=_MOST_COLUMNS, values_only=True), _MOST_LINES + 1))
    if len(rows) > _MOST_LINES:
        raise ValueError(f"it has more than the limit of {_MOST_LINES:,} lines")
    return rows
