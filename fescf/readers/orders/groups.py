"""Which rows belong to one mass point in one firing case."""

import re
from collections.abc import Sequence

import numpy as np

from fescf.arrays import Floats
from fescf.errors import InputError
from fescf.inputs.numbers import is_number
from fescf.readers.orders.columns import OrdersLayout
from fescf.readers.tables import Column, Table
from fescf.readers.tables.delimited import keeps_empty_cells
from fescf.readers.tables.lines import folded, uncommented
from fescf.readers.tables.rows import STATISTIC, UNLISTED
from fescf.readers.tables.words import terms, with_neighbours

_MAX_ORDERS = 200
_NO_CYLINDER = re.compile(r"|0([.,]0*)?|-+|no|n|none|nein|non|false|normal.*|keine?", re.I)

Group = tuple[str, str]  # a case and a mass point


def says_misfiring(name: str) -> bool:
    """Whether a name speaks of misfiring, and is not like "no misfiring" or "misfiring: none"."""
    words = terms(re.sub("[Rr]até", "misfire", name))  # without its accent it would be "rate"
    is_denied = bool(words) and words[-1].text.lower() in ("none", "no", "nein", "keine")
    said = (
        t.means("misfiring") and not before.means("negation")
        for before, t, _ in with_neighbours(words)
    )
    return any(said) and not is_denied


def is_named(case: str, names: Sequence[str]) -> bool:
    """Whether the case, or one of its parts between commas, is among the names."""
    return not set(map(folded, names)).isdisjoint(map(folded, [case, *case.split(", ")]))


def check_headers(table: Table) -> None:
    """A further table below the first must not be read with the first one's columns and units."""
    places = [c.heading.place for c in table.columns if 2 * c.numbers > len(table.rows)]
    for line in table.text_between_rows:
        is_full = keeps_empty_cells(table.sheet.separator) and all(map(line.cell, places))
        has_names = any(t.means("order") or t.unit for t in terms(line.shown) if len(t.text) > 1)
        is_header = has_names and not any(map(is_number, line.cells))
        if len(line.filled) > 1 and (is_full or is_header):
            raise table.sheet.error(
                line,
                "this header is not that of the first table. Give each table a sheet of its own, "
                f"or name the lines of one with {table.keys.name('lines')}",
            )


def grouped(
    table: Table, layout: OrdersLayout, speeds: Floats, orders: Floats | None
) -> dict[Group, list[int]]:
    """The rows of each spectrum. A speed of 0 has no vibration, and order 0 is the mean torque."""
    orders = np.ones(len(speeds)) if orders is None else orders
    cases = [_case_names(column) for column in layout.cases]
    points = _joined([_point_names(column) for column in layout.points], len(speeds))
    distinct = set(zip(_joined(cases, len(points)), points, speeds, orders, strict=True))
    if len(distinct) < len(points):  # the titles between the rows may tell the cases apart
        cases.append(_section_titles(table))
    keys = list(zip(_joined(cases, len(points)), points, strict=True))
    groups: dict[Group, list[int]] = {}
    seen: dict[tuple[Group, float, float], int] = {}
    for row in np.flatnonzero((orders > 0) & (speeds > 0)).tolist():
        if (first := seen.setdefault((keys[row], speeds[row], orders[row]), row)) != row:
            raise table.row_error(
                table.rows[row],
                f"line {table.rows[first].number} has this speed and order too. Name the column "
                "that tells them apart with vibration.point_column or vibration.case_column",
            )
        groups.setdefault(keys[row], []).append(row)
    if not groups or len(set(orders)) > _MAX_ORDERS:
        raise InputError(f"{table.sheet} must hold from 1 to {_MAX_ORDERS} orders above 0")
    return groups


def _case_names(column: Column) -> list[str]:
    if column.heading.says("misfiring"):
        return ["" if _NO_CYLINDER.fullmatch(c) else f"misfiring {c}" for c in column.cells]
    return list(column.carried_down().cells)


def _point_names(column: Column) -> list[str]:
    cells = column.carried_down().cells
    return [f"{column.heading.text} {cell}" if is_number(cell) else cell for cell in cells]


def _joined(names: Sequence[Sequence[str]], count: int) -> list[str]:
    """Each row's name, spelt as where it first occurs."""
    rows = zip(*names, strict=True) if names else [()] * count
    spelt: dict[str, str] = {}
    joined = (", ".join(filter(None, parts)) for parts in rows)
    return [spelt.setdefault(folded(name).rstrip("."), name) for name in joined]


def _section_titles(table: Table) -> list[str]:
    """For tables one below another: the title above each row's table."""
    notes = [line for line, why in table.notes.items() if why not in (STATISTIC, UNLISTED)]
    rows, title, titles = {row.number for row in table.rows}, "", []
    above: list[str] = []
    for line in sorted([*notes, *table.rows], key=lambda line: line.number):
        if line.number in rows:
            title, above = ", ".join(above[-2:]) or title, []
            titles.append(title)
        else:
            above.append(uncommented(" ".join(line.filled)))
    return titles
