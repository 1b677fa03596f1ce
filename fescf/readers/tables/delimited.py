"""A text file's lines, split at whichever separator makes the best table of them."""

import csv
import re
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from fescf.errors import InputError
from fescf.readers.tables.lines import COMMENT_MARK, LIMIT_MB, MOST_LINES, Line, Sheet, trimmed
from fescf.readers.text import read_text

Fit = Callable[[Sequence[Line]], float]

BLANKS, MIXED, MIXED_WITH_COMMAS = " ", "mixed", "mixed with commas"
# Of those that fit equally, the first counts: a comma may be a decimal mark, a blank in a name.
SEPARATORS = ("\t", ";", "|", ",", BLANKS, MIXED, MIXED_WITH_COMMAS)
_REWRITTEN = {
    BLANKS: re.compile(r"[ \t]+"),
    MIXED: re.compile(r"[ \t]*[;|][ \t]*|[ \t]+"),
    MIXED_WITH_COMMAS: re.compile(r"[ \t]*[;|,][ \t]*|[ \t]+"),
}
_HINT = re.compile(r'"?sep=(.)"?\s*$', re.IGNORECASE)
_NUMBERS = re.compile(r"\d([,;|\t ]+[\d.]+){4}")  # make a row of it, whatever it begins with
_SAMPLE = 200  # lines from the start, and as many from the rest, that decide the separator
_END = "\x03"  # follows the last line, where only a quote that was left open takes it in


def read_delimited(path: Path, fit: Fit, enough: float = 1) -> Sheet:
    texts = read_text(path, LIMIT_MB).split("\n")
    if len(texts) > MOST_LINES:
        raise InputError(f"{path} has more than the limit of {MOST_LINES:,} lines")
    if hint := _HINT.match(texts[0]):
        texts[0] = ""
    sample = texts[:_SAMPLE] + texts[_SAMPLE :: 1 + len(texts) // _SAMPLE]
    try:
        rated = {s: fit(list(_split(sample, s))) for s in ((hint[1],) if hint else SEPARATORS)}
        best = max(rated.values())
        separator = next(s for s, rating in rated.items() if rating >= min(best, enough * best))
        *lines, last = _split([*texts, _END], separator)
    except csv.Error as error:
        raise InputError(
            f"{path} is no table: {error}. Check its quotes, or save it as CSV"
        ) from None
    sheet = Sheet(path, tuple(lines), separator=separator)
    if last.cells != (_END,):
        raise sheet.fault(last, 'a quote (") is never closed. Close or remove it')
    if swallowing := next((line for line in lines if _swallows(line, separator)), None):
        raise sheet.fault(swallowing, 'a quote (") takes in the next line. Close or remove it')
    return sheet


def split_line(text: str, separator: str) -> tuple[str, ...]:
    return next((line.cells for line in _split([text], separator)), ())


def keeps_places(separator: str | None) -> bool:
    """Whether an empty cell leaves a trace, so that those after it stay in their columns."""
    return separator not in _REWRITTEN


def _split(texts: Sequence[str], separator: str) -> Iterator[Line]:
    pattern = _REWRITTEN.get(separator)
    ready = (f"{pattern.sub(' ', t.strip()) if pattern else t}\n" for t in map(_harmless, texts))
    reader = csv.reader(ready, delimiter=" " if pattern else separator, skipinitialspace=True)
    start = 0
    for values in reader:
        if cells := trimmed(values):
            yield Line(start + 1, cells, texts[start])
        start = reader.line_num


def _harmless(text: str) -> str:
    """A stray quote in a comment must not open a cell."""
    is_stray = text.count('"') % 2 and COMMENT_MARK.match(text) and not _NUMBERS.search(text)
    return text.replace('"', "") if is_stray else text


def _swallows(line: Line, separator: str) -> bool:
    """Whether a cell holds a whole further row, as between two ditto marks."""
    further = (
        part for cell in line.cells if len(cell) > len(line.cells) for part in cell.split("\n")
    )
    return (
        line.text.count('"') % 2 == 1
        and separator != BLANKS
        and any(part.count(separator) >= max(2, len(line.cells) - 1) for part in further)
    )
