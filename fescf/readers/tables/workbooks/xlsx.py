"""Excel's xlsx format, transitional or strict."""

import posixpath
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, reduce
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from fescf.readers.tables.lines import MAX_CELLS, MAX_COLUMNS
from fescf.readers.tables.workbooks.grid import (
    CellCount,
    Grid,
    TooLargeError,
    elements,
    number_text,
)

_BUILT_IN_DATES = {str(number): "d" for number in (*range(14, 23), 45, 46, 47)}
_TRUE = ("1", "true")


@dataclass(frozen=True)
class _Book:
    """What the cells of all sheets refer to."""

    strings: list[str]
    formats: dict[str, str]  # the number format of each style
    uncalculated: bool  # a script wrote it, with 0 in place of each formula's result


def grids(archive: ZipFile) -> Iterator[Grid]:
    _check_size(archive)
    main = _part(_relationships(archive, ""), "officeDocument") or "xl/workbook.xml"
    parts, count = _relationships(archive, main), CellCount()
    settings = [(element.tag, dict(element.attrib)) for element in elements(archive, main)]
    strings, styles = _part(parts, "sharedStrings"), _part(parts, "styles")
    book = _Book(
        [_text(e) for e in elements(archive, strings, ("si",)) if e.tag == "si"] if strings else [],
        _formats(archive, styles) if styles else {},
        any(values.get("fullCalcOnLoad") in _TRUE for _, values in settings),
    )
    sheets = (values for tag, values in settings if tag == "sheet" and values.get("id"))
    for sheet in sheets:
        grid = Grid(sheet["name"], sheet.get("state", "visible") != "visible", count)
        _read_sheet(elements(archive, parts[sheet["id"]][1], ("c",)), book, grid)
        yield grid


def _check_size(archive: ZipFile) -> None:
    """Refuse too large a workbook by counting its tags, which is far quicker than parsing."""
    tags = 0
    xml_parts = (name for name in archive.namelist() if name.endswith(".xml"))
    for name in xml_parts:
        with archive.open(name) as part:
            while chunk := part.read(1 << 20):
                tags += chunk.count(b"<") - chunk.count(b"</")
    if tags > 2 * MAX_CELLS:
        raise TooLargeError


def _relationships(archive: ZipFile, part: str) -> dict[str, tuple[str, str]]:
    """The type and the path of each part that this one refers to, by its id."""
    folder, name = posixpath.split(part)
    links = elements(archive, posixpath.join(folder, "_rels", f"{name}.rels"))
    return {
        link["Id"]: (link["Type"], posixpath.normpath(posixpath.join(folder, path)).lstrip("/"))
        for link in (element.attrib for element in links)
        if (path := link.get("Target"))
    }


def _part(parts: dict[str, tuple[str, str]], kind: str) -> str | None:
    return next((path for type_, path in parts.values() if type_.endswith(f"/{kind}")), None)


def _formats(archive: ZipFile, part: str) -> dict[str, str]:
    codes, styles = dict(_BUILT_IN_DATES), []
    for element in elements(archive, part, ("cellXfs",)):
        if element.tag == "numFmt":
            codes[element.attrib["numFmtId"]] = element.get("formatCode", "")
        elif element.tag == "cellXfs":
            styles = [style.get("numFmtId", "") for style in element]
    return {str(i): codes[style] for i, style in enumerate(styles) if style in codes}


@cache
def _is_date(code: str) -> bool:
    return bool(
        re.search("[dmyhs]", re.sub(r'"[^"]*"|\[[^]]*]|[\\_*].|standard', "", code.lower()))
    )


def _read_sheet(content: Iterator[Element], book: _Book, grid: Grid) -> None:
    row = column = 0
    for element in content:
        if element.tag == "c":
            column = _address(at)[1] if (at := element.get("r")) else column + 1
            if (text := _value(element, book)) or column > MAX_COLUMNS:
                grid.fill(row, column, text)
                if code := book.formats.get(element.get("s", "")):
                    grid.formats.update(re.findall(r'" *([^"]+)"', code))
        elif element.tag == "row":
            row, column = int(element.get("r", row + 1)), 0
            if element.get("hidden") in _TRUE:
                grid.hidden_rows.add(row)
        elif element.tag == "mergeCell":
            first, _, last = element.attrib["ref"].partition(":")
            grid.merged.append((*_address(first), *_address(last or first)))


def _address(cell: str) -> tuple[int, int]:
    """The row and the column of a cell such as AB12."""
    letters = cell.rstrip("0123456789")
    return int(cell[len(letters) :]), reduce(lambda n, c: 26 * n + ord(c) - 64, letters, 0)


def _value(cell: Element, book: _Book) -> str:
    kind, value, formula = cell.get("t", "n"), cell.findtext("v"), cell.findtext("f")
    if kind == "inlineStr":
        return "".join(map(_text, cell.findall("is")))
    has_no_result = value is None or (not value and kind != "str")
    if formula is not None and (has_no_result or (book.uncalculated and value == "0")):
        return f"={formula.strip() or '…'}"
    if not value or kind not in ("n", "s", "b"):
        return value or ""
    if kind == "n":
        # Excel turns a typed 1.5 into the first of May, which must not pass for a number.
        return (
            "(a date)" if _is_date(book.formats.get(cell.get("s", ""), "")) else number_text(value)
        )
    return book.strings[int(value)] if kind == "s" else str(value in _TRUE)


def _text(string: Element) -> str:
    """A string's text. An exponent, as in 10 with a raised 3, is written with a caret."""
    pieces = []
    for run in (string, *string.findall("r")):
        if run.find("rPr/vertAlign[@val='superscript']") is not None:
            pieces.append("^")
        pieces.append(run.findtext("t", ""))
    return "".join(pieces).replace("_x000D_", "")
