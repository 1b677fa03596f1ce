"""A text file's lines, split at whichever separator makes the best table of them."""

import csv
import re
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import TypeVar

from fescf.errors import InputError
from fescf.readers.tables.lines import (
    COMMENT_MARK,
    LIMIT_MB,
    MAX_CELLS,
    MAX_COLUMNS,
    MAX_LINES,
    TOO_LARGE,
    Line,
    Sheet,
    trimmed,
)
from fescf.readers.text import read_text

T = TypeVar("T")
# Rates a separator: how many lines became rows, and how many lines between them were not split.
Rating = Callable[[Sequence[Line]], tuple[int, int]]

BLANKS, MIXED, MIXED_WITH_COMMAS = " ", "mixed", "mixed with commas"
# In order of preference, since a comma may also be a decimal mark, and a blank part of a name.
SEPARATORS = ("\t", ";", "|", ",", BLANKS, MIXED, MIXED_WITH_COMMAS)
_REWRITTEN = {
    BLANKS: re.compile(r"[ \t]+"),
    MIXED: re.compile(r"[ \t]*[;|][ \t]*|[ \t]+"),
    MIXED_WITH_COMMAS: re.compile(r"[ \t]*[;|,][ \t]*|[ \t]+"),
}
_HINT = re.compile(r'"?sep=(.)"?\s*$', re.IGNORECASE)
_NUMBERS = re.compile(r"\d([,;|\t ]+[\d.]+){4}")  # five numbers, which make a line a row
_SAMPLE = 200  # lines
_END = "\x03"  # is added as a last line, to detect a quote that was left open


def read_delimited(path: Path, rate: Rating) -> Sheet:
    texts = read_text(path, LIMIT_MB).split("\n")
    widths = [_most_cells(text) for text in texts[:MAX_LINES]]
    if len(texts) > MAX_LINES or max(widths) > MAX_COLUMNS or sum(widths) > MAX_CELLS:
        raise InputError(f"{path} {TOO_LARGE}")
    if hint := _HINT.match(texts[0]):
        texts[0] = ""
    size = min(_SAMPLE, _SAMPLE**2 // max(widths) + 3)
    try:
        separator = hint[1] if hint else _separator(sample(texts, size), rate)
        *lines, last = _split([*texts, _END], separator)
    except csv.Error as error:
        raise InputError(
            f"{path} is no table: {error}. Check its quotes, or save it as CSV"
        ) from None
    sheet = Sheet(path, tuple(lines), separator=separator)
    if last.cells != (_END,):
        raise sheet.error(last, 'a quote (") is never closed. Close or remove it')
    for line in lines:
        if _has_quoted_row(line, separator):
            raise sheet.error(line, 'a quote (") takes in the next line. Close or remove it')
    return sheet


def sample(items: Sequence[T], size: int = _SAMPLE) -> list[T]:
    """The first `size` items, and about as many spread over the rest."""
    return [*items[:size], *items[size :: 1 + len(items) // size]]


def _most_cells(text: str) -> int:
    """An upper bound on the number of cells in a line, for any single separator."""
    return 1 + max(len(text.split(maxsplit=MAX_COLUMNS)) - 1, *map(text.count, "\t;|,"))


def _separator(texts: Sequence[str], rate: Rating) -> str:
    """The separator that leaves the fewest lines unsplit, among those that give many rows.

    The number of rows alone cannot decide, because splitting at blanks turns titles into rows.
    """
    ratings = {separator: rate(list(_split(texts, separator))) for separator in SEPARATORS}
    most_rows = max(rows for rows, _ in ratings.values())
    unsplit = {key: count for key, (rows, count) in ratings.items() if 2 * rows >= most_rows}
    return min(unsplit, key=lambda separator: unsplit[separator])


def split_line(text: str, separator: str) -> tuple[str, ...]:
    return next((line.cells for line in _split([text], separator)), ())


def keeps_empty_cells(separator: str | None) -> bool:
    """Whether the separator preserves empty cells, so that later cells stay in their columns."""
    return separator not in _REWRITTEN


def _split(texts: Sequence[str], separator: str) -> Iterator[Line]:
    pattern = _REWRITTEN.get(separator)
    ready = (
        f"{pattern.sub(' ', t.strip()) if pattern else t}\n"
        for t in map(_without_stray_quote, texts)
    )
    reader = csv.reader(ready, delimiter=" " if pattern else separator, skipinitialspace=True)
    start = 0
    for values in reader:
        if cells := trimmed(values):
            yield Line(start + 1, cells, texts[start])
        start = reader.line_num


def _without_stray_quote(text: str) -> str:
    """A stray quote in a comment must not open a cell."""
    is_stray = text.count('"') % 2 and COMMENT_MARK.match(text) and not _NUMBERS.search(text)
    return text.replace('"', "") if is_stray else text


def _has_quoted_row(line: Line, separator: str) -> bool:
    """Whether a quoted cell holds a whole further row, as happens between two ditto marks."""
    if line.text.count('"') % 2 == 0 or separator == BLANKS:
        return False
    long_cells = (cell for cell in line.cells if len(cell) > len(line.cells))
    parts = (part for cell in long_cells for part in cell.split("\n"))
    return any(part.count(separator) >= max(2, len(line.cells) - 1) for part in parts)
