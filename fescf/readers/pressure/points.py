"""The two chosen columns, read strictly: a line that cannot be read is an error."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fescf.arrays import Floats
from fescf.errors import InputError
from fescf.inputs.numbers import is_number, parse_number
from fescf.readers.pressure.block import FEWEST_ROWS, Block, Column, spelt_out
from fescf.readers.tables import Line
from fescf.readers.tables.delimited import keeps_places

_GAP = 1.5  # times the step beside it: a row is missing
_RARE = 0.05  # of the rows: with so few filled, a column is a slip and no channel


@dataclass(frozen=True, eq=False)
class Points:
    lines: tuple[Line, ...]
    angles: Floats  # as written
    pressures: Floats
    breaks: tuple[Line, ...]  # the comments and labels between them


def read_points(block: Block, angle: Column, pressure: Column) -> Points:
    a, p = angle.heading.place, pressure.heading.place
    whole = [row for row in block.rows if is_number(row.cell(a)) and row.cell(p)]
    if len(whole) < FEWEST_ROWS:
        raise InputError(f"{block.sheet}: columns {a + 1} and {p + 1} share too few rows")
    lines: list[Line] = []
    breaks: list[Line] = []
    for line in block.sheet.lines:
        if whole[0].number <= line.number <= whole[-1].number:
            is_point = not line.marked and is_number(line.cell(a))
            (lines if is_point else breaks).append(line)
    _check_places(block, lines)
    points = Points(
        tuple(lines), _numbers(block, lines, a), _numbers(block, lines, p), tuple(breaks)
    )
    _check_breaks(block, points, p)
    return points


def _numbers(block: Block, lines: Sequence[Line], place: int) -> Floats:
    numbers = []
    for line, cell in zip(lines, spelt_out([line.cell(place) for line in lines]), strict=True):
        try:
            numbers.append(parse_number(cell))
            if not math.isfinite(numbers[-1]):
                raise ValueError("give a finite number")
        except ValueError as error:
            raise block.sheet.fault(line, f"in column {place + 1}, {error}") from None
    return np.array(numbers)


def _check_places(block: Block, lines: Sequence[Line]) -> None:
    """A cell too few or too many moves the others into the wrong columns."""
    last, separator = block.places[-1], block.sheet.separator
    if not keeps_places(separator):
        odd = [ln for ln in lines if len(ln.cells) <= last or is_number(ln.cell(last + 1))]
    else:
        odd = [line for line in lines if separator == "," and line.cell(last + 1).isdigit()]
        if len(odd) > _RARE * len(lines) and block.headings[last + 1].text:
            return
    if odd:
        raise block.sheet.fault(
            odd[0], f"give {last + 1} columns, as the other lines do. Check its separators"
        )


def check_ends(block: Block, angle: Column) -> None:
    """A first or last row with a bad pressure must not pass for a heading or a footer."""
    by_number = {line.number: line for line in block.sheet.lines}
    for end, inner, outwards in ((0, 1, -1), (-1, -2, 1)):
        line = by_number.get(block.rows[end].number + outwards)
        following = 2 * angle.values[end] - angle.values[inner]
        if line and not line.sums_up and _is_near(line.cell(angle.heading.place), following):
            raise block.sheet.fault(line, "give the pressure as a finite number")


def _is_near(cell: str, angle: float) -> bool:
    try:
        return math.isclose(float(cell.replace(",", ".")), angle, rel_tol=1e-4, abs_tol=1e-4)
    except ValueError:
        return False


def _check_breaks(block: Block, points: Points, p: int) -> None:
    """Words may part two cycles, or head a new page. They may not stand in place of a point."""
    numbers, steps = [line.number for line in points.lines], np.diff(points.angles)
    steps *= np.sign(np.median(steps))
    for line in points.breaks:
        at = int(np.searchsorted(numbers, line.number)) - 1
        if line.marked or line.sums_up or steps[at] <= 0:
            continue
        leaves_gap = steps[at] > _GAP * np.abs(steps[max(at - 1, 0) : at + 2]).min()
        if leaves_gap or is_number(line.cell(p)):
            raise block.sheet.fault(line, "give the angle as a number")
