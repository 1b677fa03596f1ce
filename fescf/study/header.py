"""The header of a study's table: which columns give values, and which hold remarks."""

import difflib
import re
from collections.abc import Sequence
from dataclasses import dataclass

from fescf.errors import InputError
from fescf.inputs.model import unknown_key
from fescf.readers.code_pages import check_told
from fescf.readers.tables import Line, Sheet
from fescf.readers.tables.delimited import keeps_places
from fescf.readers.tables.lines import unmarked
from fescf.study.columns import COLUMNS, KNOWN

NAME = "name"
REQUIRED = tuple(name for name, column in COLUMNS.items() if column.required)
FEWEST_KEYS = 3  # that make a line a header

_KEYS = {NAME: NAME} | KNOWN
_OUR_UNITS = ("", "-", "mm", "deg", "°", "mpa", "n/mm²", "n/mm2", "kg/m³", "kg/m3")
_OTHER_UNITS = ("m", "cm", "µm", "in", "inch", "inches", '"', "ft", "rad", "gpa", "pa", "psi")
_BRACKETED = re.compile(r"\s*[(\[]([^)\]]*)[)\]]$")
_REMARKS = re.compile(
    r"remark|comment|notes?\b|descri|bemerk|kommentar|anmerk|notiz", re.IGNORECASE
)
_COUNTER = re.compile(r"#|no\.?|nr\.?|index|unnamed: 0", re.IGNORECASE)
_QUANTITY = re.compile(r"[=+\-\u2212]?[.,]?\d[\d., ]*([eE][+-]?\d+)?\s*(mm|deg|°|m|in|kg|%)?|=.*")
_NEAR_MISS = 0.75  # difflib's ratio: one slip in a word of four letters


@dataclass(frozen=True)
class Header:
    line: Line
    keys: dict[int, str]  # by place: the name and the throw's columns
    remarks: dict[int, str]

    def place_of(self, key: str) -> int | None:
        return next((place for place, found in self.keys.items() if found == key), None)


def required_keys(line: Line) -> int:
    return len({_key(unmarked(cell)) for cell in line.cells}.intersection(REQUIRED))


def read_header(sheet: Sheet, line: Line, body: Sequence[Line]) -> Header:
    where = f"{sheet}, line {line.number}"
    keys: dict[int, str] = {}
    remarks: dict[int, str] = {}
    for place, title in enumerate(_titles(sheet, line, body)):
        if key := _key(title):
            if key in keys.values():
                raise InputError(f"{where}: {key} is given twice; keep one")
            keys[place] = key
        elif title:
            check_told(title, where)
            if not _holds_remarks(title, [row.cell(place) for row in body if row.cell(place)]):
                raise InputError(f"{where}: {unknown_column(title)}")
            remarks[place] = title if title not in remarks.values() else f"{title} {place + 1}"
    if missing := [key for key in REQUIRED if key not in keys.values()]:
        raise InputError(f"{where}: add a column for {', '.join(missing)}")
    return Header(line, keys, remarks)


def unknown_column(title: str) -> str:
    """Of a list's columns, only those of the first item are shown."""
    later = {name for name, column in COLUMNS.items() if column.of_a_later_item}
    return unknown_key(title, {key: name for key, name in _KEYS.items() if name not in later})


def gives_units(sheet: Sheet, line: Line, header: Line) -> bool:
    """Whether it is a row of units. A heading merged over both rows stands in it again."""
    units = [c.strip("[]()").lower() for i, c in enumerate(line.cells) if c != header.cell(i)]
    units = [unit for unit in map(unmarked, units) if unit not in ("unit", "units")]
    if not all(unit in _OUR_UNITS + _OTHER_UNITS for unit in units):
        return False
    if other := next((unit for unit in units if unit in _OTHER_UNITS), None):
        raise sheet.fault(line, f"give lengths in mm and angles in degrees, not in {other}")
    return True


def _key(title: str) -> str | None:
    unit = _BRACKETED.search(title)
    bare = title[: unit.start()] if unit and unit[1].lower() in _OUR_UNITS else title
    return _KEYS.get(re.sub(r"[\s.-]+", "_", bare.lower()))


def _titles(sheet: Sheet, line: Line, body: Sequence[Line]) -> Sequence[str]:
    """Without the mark of a comment. By itself it may head a column that counts the rows."""
    first, *rest = line.cells
    if unmarked(first) or not first:
        return [unmarked(first), *rest]
    has_column = keeps_places(sheet.separator) or any(len(row.cells) > len(rest) for row in body)
    return line.cells if has_column else rest


def _holds_remarks(title: str, cells: Sequence[str]) -> bool:
    """What might be meant as a value of the throw is never passed over as a remark."""
    if _REMARKS.search(title) or _COUNTER.fullmatch(title):
        return True
    bare = _BRACKETED.sub("", title).lower()
    if difflib.get_close_matches(bare, list(_KEYS), n=1, cutoff=_NEAR_MISS):
        return False
    choices = {choice for column in COLUMNS.values() for choice in column.choices}
    values = sum(bool(_QUANTITY.fullmatch(cell)) or cell.lower() in choices for cell in cells)
    return not cells or 2 * values < len(cells)
