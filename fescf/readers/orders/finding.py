"""The table of orders in a sheet, with a row for each speed and order."""

import re
from collections.abc import Sequence
from dataclasses import replace

from fescf.inputs.numbers import is_number
from fescf.inputs.pressure_units import plain
from fescf.inputs.torque_units import amplitude_unit
from fescf.readers.orders import columns
from fescf.readers.tables import Line, Sheet, folded
from fescf.readers.tables.headings import RADIANS, Heading
from fescf.readers.tables.records import Field, Records, find_records, is_comment

_SAMPLE = 500  # lines that show whether a sheet holds orders
_SUM = re.compile(r"sum(me)?|total|synth\w*|σ", re.IGNORECASE)
_FIGURE = r"(\d+(?:[.,]\d+)?)"
_OWN_ORDER = re.compile(
    rf"(?:ord\w*?|harmonic|^phase|^)[ ._=]*{_FIGURE}(?:$|[ _]*[(\[a-z])|{_FIGURE}\S* ?ord"
)


def _is_row(line: Line) -> bool:
    """A header may give the orders as bare numbers."""
    first = line.cells[0]
    return sum(map(is_number, line.cells)) > 1 and not columns.SPEED.match(plain(first))


def fit(lines: Sequence[Line]) -> int:
    return sum(_is_row(line) and not is_comment(line) for line in lines)


def holds_orders(sheet: Sheet) -> bool:
    table = table_in(replace(sheet, lines=sheet.lines[:_SAMPLE]))
    wanted = columns.SPEED, columns.ORDER
    return table is not None and all(any(f.heading.says(w) for f in table.fields) for w in wanted)


def table_in(sheet: Sheet) -> Records | None:
    """Without the rows in which the program gives its own sum."""
    lines = (
        line for line in sheet.lines if not (_is_row(line) and any(map(_SUM.fullmatch, line.cells)))
    )
    table = find_records(replace(sheet, lines=tuple(lines)), _is_row, columns.CHIEF)
    if table:
        _refuse_other_headers(table)
    return table and _by_rows(table)


def _refuse_other_headers(table: Records) -> None:
    first, last = table.rows[0].number, table.rows[-1].number
    above = {folded(line.shown) for line in table.sheet.lines if line.number < first}
    for line in (line for line in table.prose if first < line.number < last):
        text = plain(line.shown)
        heads = amplitude_unit(text) or RADIANS.search(text) or columns.ORDER.search(text)
        if heads and len(line.cells) > 1 and folded(line.shown) not in above:
            raise table.sheet.fault(
                line, "this header is not that of the first table. Give all the same one"
            )


def _order_of(column: Field) -> str | None:
    found = _OWN_ORDER.search(plain(column.heading.text))
    return found and (found[1] or found[2]).replace(",", ".")


def _by_rows(table: Records) -> Records:
    """A table with a column for each order, and perhaps one for its phase, rewritten."""
    own = {f: order for f in table.fields if (order := _order_of(f))}
    phases = {order: f for f, order in own.items() if f.heading.says(columns.PHASE)}
    amplitudes = [f for f in own if f not in phases.values()]
    others = [f for f in table.fields if f not in own]
    units = {amplitude_unit(f.heading.text) for f in amplitudes}
    orders = [own[f] for f in amplitudes]
    if len(orders) < 2 or len(units) > 1 or any(f.heading.says(columns.ORDER) for f in others):
        return table
    for column in amplitudes:
        columns.refuse_other_measures(table, column)
    others = [f.carried_down() for f in others if not amplitude_unit(f.heading.text)]
    fields = [Field(f.heading, f.cells * len(orders)) for f in others]
    place, unit = amplitudes[0].heading.place, units.pop()
    fields.append(Field(Heading(place, "order"), tuple(k for k in orders for _ in table.rows)))
    fields.append(_stacked(Heading(place, "amplitude", unit.name if unit else ""), amplitudes))
    if phases.keys() == set(orders):
        fields.append(_stacked(phases[orders[0]].heading, [phases[order] for order in orders]))
    return replace(table, rows=table.rows * len(orders), fields=tuple(fields))


def _stacked(heading: Heading, parts: Sequence[Field]) -> Field:
    return Field(heading, tuple(cell for part in parts for cell in part.cells))
