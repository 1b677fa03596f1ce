"""A table as lines of trimmed text, and what any table's lines can be besides data."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from fescf.errors import InputError

LIMIT_MB = 20
MOST_LINES = 500_000
_SPREADSHEET_ERROR = r"#(N/A|NV|REF!|DIV/0!|VALUE!|NUM!|NAME\?|NULL!|WERT!|BEZUG!|ZAHL!)"
COMMENT_MARK = re.compile(rf"\s*(?!{_SPREADSHEET_ERROR})(#+|%+|!+|//+|\*+|\$+)\s*")
_SUMMARY = re.compile(
    r"\W*(grand |sub-? ?)?(totals?|sum(me|mary)?|gesamt(summe)?|count|anzahl|mean|average|avg"
    r"|median|mittel(wert)?|moyenne|p?_?(max|min)(imum)?|peak|std\.? ?(dev)?|stdev|cov"
    r"|standard deviation)( values?| of .*)?\W*",
    re.IGNORECASE,
)


@dataclass(frozen=True, slots=True)
class Line:
    number: int
    cells: tuple[str, ...]  # never all empty, and without empty ones at the end
    text: str = ""  # as a text file has it
    hidden: bool = False

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def marked(self) -> bool:
        """Whether it begins like a comment. A name may do so too."""
        return bool(COMMENT_MARK.match(self.text or self.cells[0]))

    @property
    def sums_up(self) -> bool:
        """Whether a cell says Total, Max or the like."""
        return any(map(_SUMMARY.fullmatch, self.cells))

    @property
    def shown(self) -> str:
        return " | ".join(self.cells)


@dataclass(frozen=True)
class Sheet:
    path: Path
    lines: tuple[Line, ...]
    name: str | None = None  # None for a text file
    separator: str | None = None  # None for a workbook
    notes: tuple[str, ...] = ()  # what else the file holds, and was passed over

    def __str__(self) -> str:
        return f"{self.path}, sheet {self.name!r}" if self.name else str(self.path)

    @property
    def title(self) -> str:
        """Without its folder, for a report."""
        return self.path.name + (f", sheet {self.name!r}" if self.name else "")

    def fault(self, line: Line, problem: str) -> InputError:
        return InputError(f"{self}, line {line.number}, {line.shown!r:.80}: {problem}")


def trimmed(values: Iterable[object]) -> tuple[str, ...]:
    cells = ["" if value is None else str(value).replace("\u200b", "").strip() for value in values]
    while cells and not cells[-1]:
        cells.pop()
    return tuple(cells)


def unmarked(text: str) -> str:
    """The text without the mark of a comment."""
    mark = COMMENT_MARK.match(text)
    return text[mark.end() :] if mark else text


def folded(name: str) -> str:
    """A name as it is compared with what the user typed."""
    return "".join(name.casefold().split())
