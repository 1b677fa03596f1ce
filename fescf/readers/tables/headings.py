"""What the words above a column say of it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from fescf.errors import InputError, listed
from fescf.inputs.numbers import is_number
from fescf.inputs.pressure_units import UNIT, plain, units_in
from fescf.readers.tables.delimited import keeps_places, split_line
from fescf.readers.tables.lines import Line, Sheet, folded, unmarked


def words(whole: str, parts: str = "(?!)") -> re.Pattern[str]:
    """A pattern for `whole` as words of their own, and for `parts` within any word."""
    return re.compile(rf"(?<![^\W\d_])(?:{whole})(?![^\W\d_])|{parts}")


RADIANS = words("rad|radians?|рад")
DEGREES = words("deg|degs|degrees?|degca|grad|cad|град", "°")
_BRACKETED = re.compile(r"\s*[(\[{<][^)\]}>]*[)\]}>]")
_TRAILING_UNIT = re.compile(
    rf"([\s_,/]+(in )?|^)({UNIT.pattern}|deg|degrees?|rad|°)([\s_]+(abs|absolute|gauge|a|g)\.?)?$"
)
_WORD_WITH_UNIT = re.compile(r"[^\s(\[]+(?:\s*[(\[][^)\]]*[)\]])?")
_UNIT_ALONE = re.compile(
    r"[(\[][^)\]]*[)\]]|-*|°\s?\w{0,2}|deg\w*( \w+)?|grad|rad\w*|m?s|k?n|k|cad?"
    r"|rpm|[1ru] ?/ ?min|[km]?n ?[-·*.]? ?mm?|ksi"
)
_VALUE = re.compile(r"[+-]?[\d.,]+ ?[^\d\s.,]")
_MOST_ROWS = 4  # a name, a description, a unit and one to spare


@dataclass(frozen=True)
class Chief:
    """What heads a kind of table's two chief columns. It tells a header from other lines."""

    first: re.Pattern[str]
    second: re.Pattern[str]


@dataclass(frozen=True)
class Heading:
    place: int  # from 0
    name: str = ""
    unit: str = ""  # from a row of units
    aliases: tuple[str, ...] = ()  # from the rows above the name

    @property
    def text(self) -> str:
        return " ".join(f"{self.name} {self.unit}".split())

    @property
    def label(self) -> str:
        return self.text or f"column {self.place + 1}"

    def __str__(self) -> str:
        return f"{self.place + 1} ({self.text!r})" if self.text else str(self.place + 1)

    @property
    def has_other_unit(self) -> bool:
        return bool(self.unit or _BRACKETED.search(self.name)) and not units_in(self.text)

    def says(self, words: re.Pattern[str]) -> bool:
        return bool(words.search(plain(self.text)))

    def answers_to(self, name: str) -> bool:
        whole = [self.text, self.name, *self.aliases, " ".join([*self.aliases, self.name])]
        bare = [_without_unit(text) for text in whole]
        return folded(name) in map(folded, [*whole, *bare])


def chosen(titles: Sequence[Heading], key: str, choice: str | int, among: str) -> int:
    """Which of the titles the user means, by its words or by its column's number."""
    found = [title for title in titles if isinstance(choice, str) and title.answers_to(choice)]
    found = [title for title in found if title.text == choice] or found
    found = found or [title for title in titles if str(title.place + 1) == str(choice)]
    if len(found) != 1:
        raise InputError(
            f"{key} = {choice!r} must name one column {among}. They are "
            f"{listed(map(str, found or titles))}; give a heading or its number"
        )
    return titles.index(found[0])


def headings(
    sheet: Sheet, above: Sequence[Line], width: int, chief: Chief
) -> tuple[list[Heading], list[Line]]:
    """One for each column, from the lines above the data; and the lines that gave none."""
    rows: dict[Line, tuple[str, ...]] = {}
    for line in reversed(above):
        if not any(map(str.isalnum, line.shown)) or _is_statistic(line):
            continue
        if (cells := _aligned(sheet, line, width, chief)) and len(rows) < _MOST_ROWS:
            rows[line] = cells
        elif rows or not (line.marked or len(line.cells) == 1 or _is_setting(line.cells, chief)):
            break  # only a comment or a label, such as Cycle 1, may part a header from its data
    units = next((line for line, cells in rows.items() if _holds_units(cells, chief)), None)
    worded = [line for line in rows if line is not units]
    names, upper = next(iter(worded), None), worded[1:]

    def cell(line: Line | None, place: int) -> str:
        return "".join(rows[line][place : place + 1]) if line else ""

    found = [
        Heading(i, cell(names, i), cell(units, i), tuple(cell(line, i) for line in upper[::-1]))
        for i in range(max([width, *map(len, rows.values())]))
    ]
    return found, [line for line in above if line not in (names, units)]


def _is_statistic(line: Line) -> bool:
    return line.sums_up and any(map(is_number, line.cells))


def _aligned(sheet: Sheet, line: Line, width: int, chief: Chief) -> tuple[str, ...]:
    """The line's cells if they stand over the columns. A header may have its own separator."""
    own = (unmarked(line.cells[0]) or line.cells[0], *line.cells[1:])
    if own[0].endswith((":", "=")) or _is_setting(own, chief):
        return ()
    fitting = next((cells for cells in _splittings(sheet, line) if len(cells) == width), ())
    if keeps_places(sheet.separator) and len(own) > 1:
        return fitting if line.marked and fitting else own
    return fitting


def _is_setting(cells: Sequence[str], chief: Chief) -> bool:
    """Such as Speed;900 or Boost;3.1 bar."""
    if len(cells) != 2 or chief.first.search(plain(cells[0])):
        return False
    return is_number(cells[1]) or bool(_VALUE.match(cells[1]))


def _splittings(sheet: Sheet, line: Line) -> Iterator[tuple[str, ...]]:
    text = unmarked(line.text).strip()
    for separator in "\t;|,":
        yield split_line(text, separator)
    yield tuple(re.split(r"\s{2,}", text))
    if not keeps_places(sheet.separator) or line.marked or units_in(text):
        yield tuple(re.findall(r"[(\[][^)\]]*[)\]]", text)) if text.startswith(("(", "[")) else ()
        yield tuple(part.strip() for part in re.findall(r"[^(\[]+[(\[][^)\]]*[)\]]", text))
        yield tuple(_WORD_WITH_UNIT.findall(text)) if '"' not in text else split_line(text, " ")


def _holds_units(cells: Sequence[str], chief: Chief) -> bool:
    filled = [plain(cell) for cell in cells if cell]
    alone = [
        c for c in filled if _UNIT_ALONE.fullmatch(c) or (units_in(c) and not _without_unit(c))
    ]
    return 2 * len(alone) > len(filled) or (
        len(alone) > 1 and not any(chief.second.search(cell) for cell in filled)
    )


def _without_unit(text: str) -> str:
    return _TRAILING_UNIT.sub("", _BRACKETED.sub("", plain(text))).strip()
