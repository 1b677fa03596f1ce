"""The sheets of an xlsx workbook, as Excel shows them."""

import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import Any

import openpyxl
from openpyxl.utils import range_boundaries

from fescf.errors import InputError
from fescf.readers.tables.lines import MOST_LINES, Line, Sheet, trimmed
from fescf.readers.text import MEGABYTE

_UNPACKED_MB, _MOST_CELLS = 200, 10_000_000
# openpyxl's quick mode tells of none of these, and its full mode can take gigabytes.
_MERGED = re.compile(rb"<(?:\w+:)?mergeCell\s[^>]*?ref=[\"']([A-Z]+\d+:[A-Z]+\d+)")
_HIDDEN_ROW = re.compile(rb"<(?:\w+:)?row(?=[^>]*\shidden=[\"'](?:1|true))[^>]*?\sr=[\"'](\d+)")
_FORMULA = re.compile(rb"<(?:\w+:)?f[\s>]")

Rows = list[list[object]]


class Workbook:
    def __init__(self, path: Path, raw: bytes) -> None:
        self._path, self._raw = path, raw
        with self._reading():
            self._archive = zipfile.ZipFile(io.BytesIO(raw))
            if sum(item.file_size for item in self._archive.infolist()) > _UNPACKED_MB * MEGABYTE:
                raise ValueError(f"it unpacks to more than the limit of {_UNPACKED_MB} MB")
            self._values = openpyxl.load_workbook(io.BytesIO(raw), read_only=True, data_only=True)
        sheets = self._values.worksheets
        self.visible: list[str] = [s.title for s in sheets if s.sheet_state == "visible"]
        self.hidden: list[str] = [s.title for s in sheets if s.sheet_state != "visible"]

    def sheet(self, name: str) -> Sheet:
        with self._reading():
            xml = self._archive.read(self._values[name]._worksheet_path)
            rows = _rows(self._values[name])
            if _FORMULA.search(xml):
                _show_uncalculated(rows, _rows(self._formulas[name]))
            for merged in _MERGED.findall(xml):
                _spread(rows, *range_boundaries(merged.decode()))
        hidden = set(map(int, _HIDDEN_ROW.findall(xml)))
        lines = (Line(n, trimmed(row), hidden=n in hidden) for n, row in enumerate(rows, start=1))
        return Sheet(self._path, tuple(line for line in lines if line.cells), name)

    @cached_property
    def _formulas(self) -> Any:
        return openpyxl.load_workbook(io.BytesIO(self._raw), read_only=True)

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except Exception as error:  # openpyxl raises many kinds
            raise InputError(
                f"{self._path} cannot be read as xlsx: {error}. Save it again, or as CSV"
            ) from None


def _rows(sheet: Any) -> Rows:
    sheet.reset_dimensions()  # some programs state them wrongly
    rows: Rows = []
    cells = 0
    for row in sheet.iter_rows(values_only=True):
        rows.append(list(row))
        cells += len(row)
        if len(rows) > MOST_LINES or cells > _MOST_CELLS:
            raise ValueError(
                f"it passes the limit of {MOST_LINES:,} lines or {_MOST_CELLS:,} cells"
            )
    return rows


def _show_uncalculated(values: Rows, formulas: Rows) -> None:
    """A formula that was never calculated stays visible, or it would pass for an empty cell."""
    for row, written in zip(values, formulas, strict=True):
        row[:] = [f if value is None else value for value, f in zip(row, written, strict=True)]


def _spread(rows: Rows, left: int, top: int, right: int, bottom: int) -> None:
    """Give each cell of a merged range its value. A title across the table stays one cell."""
    first = rows[top - 1] if top <= len(rows) else []
    if len(first) < left or (value := first[left - 1]) is None:
        return
    if isinstance(value, str) and sum(cell is not None for cell in first) == 1:
        return
    for row in rows[top - 1 : bottom]:
        if any(cell is not None for cell in row):  # or a row of double height would count twice
            row += [None] * (right - len(row))
            row[left - 1 : right] = [value] * (right - left + 1)
