"""The header of a study's table: which columns give values, and which hold remarks."""

import difflib
import re
from collections.abc import Sequence
from dataclasses import dataclass

from fescf.errors import InputError
from fescf.inputs.model import unknown_key
from fescf.readers.code_pages import check_decoded
from fescf.readers.tables import Line, Sheet
from fescf.readers.tables.delimited import keeps_places
from fescf.readers.tables.lines import unmarked
from fescf.readers.tables.roles import ColumnRole
from fescf.readers.tables.titles import describing_words
from fescf.readers.tables.words import says, terms
from fescf.study.columns import COLUMNS, NAME_BY_LOWER_CASE

NAME = "name"
REQUIRED = tuple(name for name, column in COLUMNS.items() if column.required)
FEWEST_KEYS = 3  # that make a line a header

_KEYS = {NAME: NAME} | NAME_BY_LOWER_CASE
_DIMENSIONS = ColumnRole(
    "",
    "dimensions",
    ("dimension",),
    ("point", "place", "journal", "angle", "series", "nominal"),
    ("length", "angle", "pressure", "density"),
)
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
        return next((place for place, name in self.keys.items() if name == key), None)


def required_keys(line: Line) -> int:
    cells = (cell for cell in line.cells if not cell[:1].isdigit())
    return len({_key(unmarked(cell)) for cell in cells}.intersection(REQUIRED))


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
            check_decoded(title, where)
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


def check_units(sheet: Sheet, header: Header, body: Sequence[Line], notes: Sequence[Line]) -> None:
    """Refuse other units than ours in a title, a row or a column of units, or the sheet's name."""
    said = [
        (header.line, [t for t in describing_words(sheet.caption, _DIMENSIONS, True) if t.unit])
    ]
    said += [(line, describing_words(line, _DIMENSIONS, has_unit=False)) for line in notes]
    for line in (line for line in body[:1] if line in notes and len(line.cells) > 1):
        # A heading that is merged over both rows stands here again.
        cells = [line.cell(place) for place, key in header.keys.items() if key != NAME]
        words = [t for cell in cells if cell not in header.line.cells for t in terms(f"[{cell}]")]
        is_prose = line.marked or any(" " in cell for cell in cells)
        said.append((line, [term for term in words if term.unit or not is_prose]))
    for place in (place for place, title in header.remarks.items() if says(title, "values")):
        said += [(row, [t for t in terms(f"[{row.cell(place)}]") if t.unit]) for row in body]
    for line, words in said:
        foreign = [term for term in words if term.unit and term.unit.factor != 1]
        for term in [*foreign, *_DIMENSIONS.doubts(words)][:1]:
            problem = f"give lengths in mm and angles in degrees, not in {term.text!r}"
            raise sheet.error(line, problem)


def _key(title: str) -> str | None:
    unit = _BRACKETED.search(title)
    is_ours = unit and all(
        _DIMENSIONS.has_unit(t) and t.unit and t.unit.factor == 1 for t in terms(unit[0])
    )
    bare = title[: unit.start()] if unit and is_ours else title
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
    blanks = sum(cell.lower().strip("-–—") in ("", "none", "no", "n/a") for cell in cells)
    return not values or 2 * values < len(cells) - blanks
