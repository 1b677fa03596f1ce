"""A sheet as numbered lines of text cells, and the limits on its size."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from fescf.errors import InputError

LIMIT_MB = 20
MAX_LINES, MAX_COLUMNS, MAX_CELLS = 500_000, 16_384, 5_000_000
TOO_LARGE = (
    f"passes the limit of {MAX_LINES} lines, {MAX_COLUMNS} columns or {MAX_CELLS} cells. "
    "Export only the table that is needed"
)
_SPREADSHEET_ERROR = r"#(N/A|NV|REF!|DIV/0!|VALUE!|NUM!|NAME\?|NULL!|WERT!|BEZUG!|ZAHL!)"
_OVERFLOW = r"[*#]{3,}[;,\t]\s*\d"  # a number that was too wide for its field
FORMULA = re.compile(r"=[^=\s]")  # how a cell shows a formula that was never calculated
COMMENT_MARK = re.compile(rf"\s*(?!{_SPREADSHEET_ERROR}|{_OVERFLOW})(?:#+|%+|!+|//+|\*+|\$+)\s*")


@dataclass(frozen=True, slots=True)
class Line:
    number: int
    cells: tuple[str, ...]  # never all empty, and without empty ones at the end
    text: str = ""  # the unsplit line of a text file; empty in a workbook
    hidden: bool = False

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]

    @property
    def has_comment_mark(self) -> bool:
        """Whether it begins with the mark of a comment. A name such as #3 does so too."""
        return bool(COMMENT_MARK.match(self.text or self.cells[0]))

    @property
    def shown(self) -> str:
        return " | ".join(self.cells)


@dataclass(frozen=True)
class Sheet:
    path: Path
    lines: tuple[Line, ...]
    name: str | None = None  # None for a text file
    separator: str | None = None  # None for a workbook
    formats: tuple[str, ...] = ()  # the texts that its number formats show, as in 0.0 "ksi"

    def __str__(self) -> str:
        return f"{self.path}, sheet {self.name!r}" if self.name else str(self.path)

    @property
    def title(self) -> str:
        """The file and the sheet without the folder, for a report."""
        return self.path.name + (f", sheet {self.name!r}" if self.name else "")

    @property
    def caption(self) -> Line:
        """The sheet's name and formats, which can describe its numbers as a title does."""
        return Line(0, ("; ".join([self.name or "-", *(f"[{text}]" for text in self.formats)]),))

    def error(self, line: Line, problem: str) -> InputError:
        return InputError(f"{self}, line {line.number}, {line.shown!r:.80}: {problem}")


def trimmed(values: Iterable[str]) -> tuple[str, ...]:
    cells = [value.replace("\u200b", "").strip() for value in values]
    while cells and not cells[-1]:
        cells.pop()
    return tuple(cells)


def without_plus_minus(cell: str) -> str:
    """The number in an amplitude that is written as ±400."""
    return cell.removeprefix("±").removeprefix("+/-").lstrip()


def uncommented(text: str) -> str:
    """The text without the mark of a comment."""
    mark = COMMENT_MARK.match(text)
    return text[mark.end() :] if mark else text


def folded(name: str) -> str:
    """A name without case and blanks, to compare it with what the user typed."""
    return "".join(name.casefold().split())
