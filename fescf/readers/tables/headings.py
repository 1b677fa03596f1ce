"""The headings of a table's columns, taken from the lines above its first row."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from fescf.inputs.numbers import is_number
from fescf.inputs.units import Dimension, Unit, is_unit_alone, normalised
from fescf.readers.tables.delimited import keeps_empty_cells, split_line
from fescf.readers.tables.lines import Line, Sheet, folded, uncommented
from fescf.readers.tables.words import Term, says, terms, with_neighbours

_MAX_ROWS = 4  # of a header: a name, a description, a unit and one to spare
_BRACKETED = r"[(\[{<][^)\]}>]*[)\]}>]"


@dataclass(frozen=True)
class Heading:
    place: int  # the column's index, from 0
    parts: tuple[str, ...] = ()  # its filled cells in the header's rows, from the top

    @cached_property
    def text(self) -> str:
        return " ".join(" ".join(self.parts).split())

    @cached_property
    def terms(self) -> tuple[Term, ...]:
        """Its terms. A single word in a lower row may be a unit, so it counts as bracketed."""
        parts = (f"[{p}]" if i and " " not in p else p for i, p in enumerate(self.parts))
        return terms(" ".join(parts))

    @property
    def label(self) -> str:
        return self.text or f"column {self.place + 1}"

    def __str__(self) -> str:
        return f"{self.place + 1} ({self.text[:60]!r})" if self.text else str(self.place + 1)

    def says(self, *meanings: str) -> bool:
        """Whether one of its terms has one of these meanings of words.toml."""
        return any(term.means(*meanings) for term in self.terms)

    def units(self, *dimensions: Dimension) -> list[Unit]:
        """Its units of these dimensions, or all of them. "110 %" and "900 rpm" are only labels."""
        units = [
            term.unit
            for before, term, _ in with_neighbours(self.terms)
            if term.unit
            if term.unit.dimension in ("pressure", "torque") or not _is_value(before, term)
        ]
        return [unit for unit in units if unit.dimension in dimensions or not dimensions]

    @property
    def is_known(self) -> bool:
        return all(term.meanings or term.unit for term in self.terms)

    def has_name(self, name: str | int) -> bool:
        """Whether `name` is the text of one or more of its rows, with or without the unit."""
        ends = range(len(self.parts) + 1)
        texts = [" ".join(self.parts[a:b]) for a in ends for b in ends if a < b]
        texts += [_without_unit(text) for text in texts]
        return isinstance(name, str) and folded(name) in map(folded, texts)


def _is_value(number: Term, unit: Term) -> bool:
    """Whether the two terms are a number with its unit, such as "900 rpm"."""
    return number.means("number") and number.bracketed == unit.bracketed


def read_header(
    sheet: Sheet, above: Sequence[Line], width: int, quantities: Sequence[str]
) -> dict[Line, tuple[str, ...]]:
    """The lines that form the header, from the top, each with its cells over the columns."""
    header: list[tuple[Line, tuple[str, ...]]] = []
    for line in reversed([line for line in above if any(map(str.isalnum, line.shown))]):
        cells = _aligned(sheet, line, width, quantities)
        if header and _style(sheet, line) != _style(sheet, header[-1][0]):
            break
        if cells and (not header or _joins(cells, header[-1][1], quantities)):
            header.append((line, cells))
        elif header or not (
            line.has_comment_mark or len(line.filled) == 1 or is_setting(line.cells)
        ):
            break  # only comments and labels, such as "Cycle 1", may stand between header and rows
    return dict(reversed(header[:_MAX_ROWS]))


def headings(rows: Sequence[Sequence[str]], width: int) -> list[Heading]:
    """Each column's heading, from the header's rows. A cell merged over two rows counts once."""
    columns = ([row[place] for row in rows if place < len(row)] for place in range(width))
    return [Heading(i, tuple(dict.fromkeys(filter(None, c)))) for i, c in enumerate(columns)]


def is_setting(cells: Sequence[str]) -> bool:
    """Whether the cells give one value a name, such as "Speed;900" or "Boost;3.1;bar"."""
    label, *rest = (cell for cell in cells if cell)
    if not rest or not re.match(r"[+-]?[.,]?\d", rest[0]) or re.match(r"[+±-]?[.,]?\d", label):
        return False
    return all(is_unit_alone(cell) and not is_number(cell) for cell in rest[1:])


def names_a_quantity(cell: str, quantities: Sequence[str]) -> bool:
    return says(cell, *quantities) or any(term.unit for term in terms(cell))


def _style(sheet: Sheet, line: Line) -> tuple[bool, ...]:
    """How a line is written. The rows of one header have one style, and a title has another."""
    is_prose = sheet.separator == "," and ", " in line.text
    return line.has_comment_mark, len(line.cells) > 1, is_prose


def _are_units(cells: Sequence[str]) -> bool:
    """Whether most of the filled cells look like units."""
    units = [is_unit_alone(cell) or cell[0] in "([-" for cell in cells if cell]
    return 2 * sum(units) > len(units)


def _joins(cells: Sequence[str], below: Sequence[str], quantities: Sequence[str]) -> bool:
    """Whether an upper row belongs to the header, and is no title such as "Operator;Smith"."""
    named = [names_a_quantity(cell, quantities) for cell in cells if cell]
    is_alike = len(cells) >= len(below) and 2 * sum(named) > len(named)
    fills_gaps = any(cell and not lower for cell, lower in zip(cells, below, strict=False))
    return len(named) > 1 and (not cells[0] or _are_units(below) or is_alike or fills_gaps)


def _aligned(sheet: Sheet, line: Line, width: int, quantities: Sequence[str]) -> tuple[str, ...]:
    """The line's cells, one for each column, or () if it is no header.

    A header may use another separator than the rows do.
    """
    cells = (uncommented(line.cells[0]) or line.cells[0], *line.cells[1:])
    if cells[0].endswith((":", "=")) or (is_setting(cells) and not says(cells[0], quantities[0])):
        return ()
    is_split = keeps_empty_cells(sheet.separator) and len(cells) > 1
    numbers_rows = cells[0] == "#" and len(cells) == width
    if is_split and (numbers_rows or not line.has_comment_mark):
        return cells

    def is_header(parts: Sequence[str]) -> bool:
        """Tell a header by its words from a title that happens to have as many parts."""
        named = [names_a_quantity(part, quantities) for part in parts]
        is_first = any(says(part, quantities[0]) for part in parts)
        return (all(named) or _are_units(parts) or is_first) and not is_setting(parts)

    splittings = [parts for parts in _splittings(sheet, line) if len(parts) == width]
    return next(filter(is_header, [*splittings, cells] if is_split else splittings), ())


def _splittings(sheet: Sheet, line: Line) -> Iterator[tuple[str, ...]]:
    """Yield the ways in which a line could be split into headings."""
    text = uncommented(line.text).strip()
    for separator in "\t;|,":
        yield split_line(text, separator)
    yield tuple(re.split(r"\s{2,}", text))
    if (
        not keeps_empty_cells(sheet.separator)
        or line.has_comment_mark
        or any(t.unit for t in terms(text))
    ):
        yield tuple(re.findall(_BRACKETED, text)) if text.startswith(("(", "[")) else ()
        yield tuple(part.strip() for part in re.findall(rf"[^(\[]++{_BRACKETED}", text[:5000]))
        words = re.findall(rf"[^\s(\[]+(?:\s*{_BRACKETED})?", text)
        yield split_line(text, " ") if '"' in text else tuple(words)


def _without_unit(text: str) -> str:
    text = normalised(re.sub(_BRACKETED, "", text))
    start = next((term.start for term in terms(text) if term.unit), len(text))
    return re.sub(r"[\s_,/]+(in )?$", "", text[:start])
