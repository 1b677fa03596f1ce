"""The OpenDocument format of LibreOffice."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from fescf.readers.tables.workbooks.grid import CellCount, Grid, elements, number_text

_CELLS = ("table-cell", "covered-table-cell")


def grids(archive: ZipFile) -> list[Grid]:
    sheets: list[Grid] = []
    hidden_styles, count = set(), CellCount()
    rows, column = range(1), 1
    for element in elements(archive, "content.xml", (*_CELLS, "style")):
        if element.tag in _CELLS:
            columns = int(element.get("number-columns-repeated", 1))
            _fill(sheets[-1], element, rows, column, columns)
            column += columns
        elif element.tag == "table-row":
            rows = range(rows.stop, rows.stop + int(element.get("number-rows-repeated", 1)))
            column = 1
            if element.get("visibility", "visible") != "visible":
                sheets[-1].hidden_rows.add(rows.start)
        elif element.tag == "table":
            hidden, rows = element.get("style-name") in hidden_styles, range(1)
            sheets.append(Grid(element.get("name", ""), hidden, count))
        elif element.find("table-properties[@display='false']") is not None:
            hidden_styles.add(element.get("name"))
    return sheets


def _fill(grid: Grid, cell: Element, rows: range, column: int, columns: int) -> None:
    """Enter a cell in the grid. The file stores a run of equal cells or rows only once."""
    text = _value(cell) if cell.tag == "table-cell" else ""
    grid.count.add(1 + len(rows) * columns // 2 if text else 1)
    if text:
        for row in rows:
            grid.fill(row, column, text, columns)
    height, width = (int(cell.get(f"number-{way}-spanned", 1)) for way in ("rows", "columns"))
    if height * width > 1:
        grid.merged.append((rows.start, column, rows.start + height - 1, column + width - 1))


def _value(cell: Element) -> str:
    kind, paragraphs = cell.get("value-type"), cell.findall("p")
    text = "\n".join("".join(_pieces(paragraph)) for paragraph in paragraphs)
    if kind in ("float", "percentage", "currency") and not text.startswith(("#", "Err:")):
        return number_text(cell.attrib["value"])
    if kind == "boolean":
        return cell.get("boolean-value", text)
    if kind in ("date", "time"):
        return "(a date)"
    if "formula" in cell.attrib and not (kind or paragraphs):
        return "=" + cell.attrib["formula"].partition("=")[2]
    return text or cell.get("string-value", "")


def _pieces(element: Element) -> Iterator[str]:
    yield " " if element.tag in ("s", "tab", "line-break") else element.text or ""
    for child in element:
        yield from _pieces(child)
        yield child.tail or ""
