"""Which rows belong to one mass point in one firing case."""

import re
from collections.abc import Sequence

import numpy as np

from fescf.arrays import Floats
from fescf.errors import InputError
from fescf.inputs.numbers import is_number
from fescf.inputs.pressure_units import plain
from fescf.inputs.vibration import Vibration
from fescf.readers.orders import columns
from fescf.readers.tables import folded
from fescf.readers.tables.headings import words
from fescf.readers.tables.lines import unmarked
from fescf.readers.tables.records import Field, Records

_MOST_ORDERS = 200
_SAID = r"mis-? ?fir|aussetz|raté|non-?firing|not firing|no combustion|cut[- ]?out|пропуск"
_MISFIRING = words("mf", _SAID)
_DENIED = re.compile(rf"(?<![^\W\d_])(no|non|not|without|ohne|keine?|sans)[-_ ]*(zünd)?({_SAID})")
_NONE = re.compile(r"|0([.,]0*)?|-+|no|n|none|nein|non|false|normal.*|keine?")  # of cylinders

Key = tuple[str, str]  # a case and a mass point


def says_misfiring(name: str) -> bool:
    return bool(_MISFIRING.search(_DENIED.sub("", plain(name))))


def is_named(case: str, names: Sequence[str]) -> bool:
    return not set(map(folded, names)).isdisjoint(map(folded, [case, *case.split(", ")]))


def grouped(
    table: Records, given: Vibration, taken: list[Field], speeds: Floats, orders: Floats
) -> dict[Key, list[int]]:
    cases = columns.labels(table, "case_column", given.case_column, columns.CASE, taken)
    points = columns.labels(table, "point_column", given.point_column, columns.POINT, taken + cases)
    named = [_case_names(column) for column in cases]
    at = _joined([_point_names(column) for column in points], len(speeds))
    if len(set(zip(_joined(named, len(at)), at, speeds, orders, strict=True))) < len(at):
        named.append(_section_titles(table))
    return _groups(table, list(zip(_joined(named, len(at)), at, strict=True)), speeds, orders)


def _case_names(column: Field) -> list[str]:
    if says_misfiring(column.heading.text):
        return ["" if _NONE.fullmatch(plain(c)) else f"misfiring {c}" for c in column.cells]
    return list(column.carried_down().cells)


def _point_names(column: Field) -> list[str]:
    cells = column.carried_down().cells
    return [f"{column.heading.name} {cell}" if is_number(cell) else cell for cell in cells]


def _joined(names: Sequence[Sequence[str]], count: int) -> list[str]:
    """Each row's name, spelt as where it first occurs."""
    rows = zip(*names, strict=True) if names else [()] * count
    spelt: dict[str, str] = {}
    joined = (", ".join(filter(None, parts)) for parts in rows)
    return [spelt.setdefault(folded(plain(name)).rstrip("."), name) for name in joined]


def _section_titles(table: Records) -> list[str]:
    """For tables one below another: the words above each, but for its header."""
    header = {folded(text) for f in table.fields for text in (f.heading.name, f.heading.unit)}
    lines = [line for line in table.prose if not set(map(folded, line.cells)) <= header]
    rows, title, titles = {row.number for row in table.rows}, "", []
    fresh: list[str] = []
    for line in sorted([*lines, *table.rows], key=lambda line: line.number):
        if line.number in rows:
            title, fresh = ", ".join(fresh[-2:]) or title, []
            titles.append(title)
        else:
            fresh.append(unmarked(" ".join(filter(None, line.cells))))
    return titles


def _groups(
    table: Records, keys: Sequence[Key], speeds: Floats, orders: Floats
) -> dict[Key, list[int]]:
    """The rows of each spectrum. Order 0 is the mean torque, and no part of the vibration."""
    groups: dict[Key, list[int]] = {}
    seen: dict[tuple[Key, float, float], int] = {}
    for row in np.flatnonzero((orders > 0) & (speeds > 0)).tolist():
        if (first := seen.setdefault((keys[row], speeds[row], orders[row]), row)) != row:
            raise table.sheet.fault(
                table.rows[row],
                f"line {table.rows[first].number} has this speed and order too. Name the column "
                "that tells them apart with vibration.point_column or vibration.case_column",
            )
        groups.setdefault(keys[row], []).append(row)
    if not groups or len(set(orders)) > _MOST_ORDERS:
        raise InputError(f"{table.sheet} must hold from 1 to {_MOST_ORDERS} orders above 0")
    return groups
