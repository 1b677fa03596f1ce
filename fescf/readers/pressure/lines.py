"""The two chosen columns of a pressure table, read strictly."""

import numpy as np

from fescf.arrays import Floats
from fescf.readers.tables import Column, Table
from fescf.readers.tables.delimited import keeps_empty_cells
from fescf.readers.tables.rows import is_numeric

_GAP = 1.5  # times the step beside it: a row is missing
_RARE = 0.05  # a column that is filled in this fraction of the rows or less is a typing error


def numbers(table: Table, column: Column) -> Floats:
    """The column's numbers. A comma in nearly every cell is taken as the decimal mark."""
    commas = sum(cell.count(",") == 1 and "." not in cell for cell in column.cells)
    return table.read(column, mark="," if commas > 0.9 * len(column.cells) else None)


def check_lines(table: Table, angle: Column, pressure: Column) -> None:
    _check_widths(table)
    if table.keys["lines"]:
        return
    # Text may separate two cycles or head a new page, but it must not replace a point.
    steps = np.diff(angle.values) * np.sign(np.nanmedian(np.diff(angle.values)))
    row_numbers = [row.number for row in table.rows]
    for line in table.text_between_rows:
        at = int(np.searchsorted(row_numbers, line.number)) - 1
        leaves_gap = steps[at] > _GAP * np.abs(steps[max(at - 1, 0) : at + 2]).min()
        is_point = leaves_gap or is_numeric(line.cell(pressure.heading.place))
        if steps[at] > 0 and is_point:
            raise table.row_error(line, "give the angle as a number")


def _check_widths(table: Table) -> None:
    """Refuse a row with a cell too few or too many, which puts values in the wrong columns."""
    last = max(c.heading.place for c in table.columns if 2 * c.numbers > len(table.rows))
    if not keeps_empty_cells(table.sheet.separator):
        odd = [r for r in table.rows if len(r.cells) <= last or is_numeric(r.cell(last + 1))]
    else:
        odd = [r for r in table.rows if table.sheet.separator and r.cell(last + 1).isdigit()]
        is_headed = any(c.heading.text for c in table.columns if c.heading.place == last + 1)
        odd = [] if is_headed and len(odd) > _RARE * len(table.rows) else odd
    if odd:
        problem = f"give {last + 1} columns, as the other lines do. Check its separators"
        raise table.row_error(odd[0], problem)
