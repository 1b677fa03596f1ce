"""What the formats of workbooks share: a sheet's cells as they arrive, and streaming of XML."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element, iterparse
from zipfile import ZipFile

from fescf.readers.tables.lines import MAX_CELLS, MAX_COLUMNS, MAX_LINES, Line, trimmed

_MAX_PARTS = 100_000  # XML elements within one cell


class TooLargeError(Exception):
    """The workbook passes a limit of size."""


@dataclass
class CellCount:
    """The cells of a whole workbook, counted before they take any memory."""

    cells: int = 0

    def add(self, cells: int) -> None:
        self.cells += cells
        if self.cells > MAX_CELLS:
            raise TooLargeError


@dataclass
class Grid:
    """One sheet. Rows and columns count from 1."""

    name: str
    hidden: bool
    count: CellCount
    rows: dict[int, list[str]] = field(default_factory=dict)  # only those that hold a value
    hidden_rows: set[int] = field(default_factory=set)
    formats: set[str] = field(default_factory=set)
    merged: list[tuple[int, int, int, int]] = field(default_factory=list)  # top left, bottom right

    def fill(self, row: int, column: int, text: str, columns: int = 1) -> None:
        last = column + columns - 1
        if last > MAX_COLUMNS or len(self.rows) > MAX_LINES:
            raise TooLargeError
        cells = self.rows.setdefault(row, [])
        self.count.add(max(last - len(cells), columns) + len(text) // 100 * columns)
        cells += [""] * (last - len(cells))
        cells[column - 1 : last] = [text] * columns

    def lines(self) -> tuple[Line, ...]:
        for merged in self.merged:
            self._spread(*merged)
        rows = sorted(self.rows.items())
        lines = (Line(n, trimmed(cells), hidden=n in self.hidden_rows) for n, cells in rows)
        return tuple(line for line in lines if line.cells)

    def _spread(self, top: int, left: int, bottom: int, right: int) -> None:
        """Give each cell of a merged range its value. A title across the table stays one cell."""
        first = self.rows.get(top, [])
        if len(first) < left or not first[left - 1] or sum(map(bool, first)) == 1:
            return
        self.count.add(bottom - top)
        for row in range(top, bottom + 1):
            if row in self.rows:  # empty rows stay empty, or a row of double height would repeat
                self.fill(row, left, first[left - 1], right - left + 1)


def elements(archive: ZipFile, part: str, whole: tuple[str, ...] = ()) -> Iterator[Element]:
    """Each XML element in the order of the file, without namespaces, which differ in strict xlsx.

    Those named in `whole` come with their content, and the others with their attributes alone.
    """
    parents: list[Element] = []
    inside = 0  # how many of the open elements are named in `whole`
    parts = 0  # how many elements the outermost of these holds so far
    for event, element in iterparse(archive.open(part), ("start", "end")):
        if event == "end":
            parents.pop()
            if element.tag in whole:
                inside -= 1
                if not inside:
                    yield element
            if parents and not inside:
                parents[-1].clear()
            continue
        element.tag = element.tag.rpartition("}")[2]
        if "}" in "".join(element.attrib):
            element.attrib = {k.rpartition("}")[2]: v for k, v in reversed(element.items())}
        parents.append(element)
        parts = parts + 1 if inside else 0
        if element.tag in whole:
            inside += 1
        if parts + len(parents) > _MAX_PARTS:
            raise TooLargeError
        if not inside:
            yield element


def number_text(value: str | float) -> str:
    """A stored number as text. A fourth decimal keeps 1.125 from being taken for thousands."""
    text = f"{float(value):.15g}"
    return f"{text}0" if text[-4:-3] == "." and "e" not in text else text
