"""Which columns hold the crank angle and the cylinder's pressure, by values and headings."""

import math
from collections.abc import Sequence

import numpy as np

from fescf.arrays import Floats
from fescf.errors import InputError, listed
from fescf.inputs.pressure_units import units_in
from fescf.readers.pressure import headings as words
from fescf.readers.pressure.block import Block, Column
from fescf.readers.pressure.cycles import (
    TURN,
    CoverageError,
    cut_into_cycles,
    in_degrees,
    steadiness,
)
from fescf.readers.tables.headings import DEGREES, RADIANS, Heading, chosen

_STEADY = 0.8  # of an angle's steps go one way; the others wrap round or start a cycle
_PEAK_OVER_MEDIAN = 3.5  # a highly charged two-stroke has about 10, a manifold under 2
# In degrees: a peak's least width at a fifth of its height, and its greatest at half. An engine has
# 40 to 80 at half. The closer bounds tell it from an injection and from the gas's temperature.
_ANY_PEAK, _ENGINES_PEAK = (0, 150), (45, 110)
_UNDERSHOOT = 0.15  # of the peak: a drifting sensor goes less far below zero than a torque does
_MOST_RADIANS = 100  # that bare numbers may span; beyond, they could be degrees
_SAME_CURVE = 1e-4  # of the peak


def named(block: Block, key: str, choice: str | int) -> Column:
    headed = [column.heading for column in block.columns]
    return block.columns[chosen(headed, key, choice, f"of numbers in {block.sheet}")]


def in_radians(column: Column, length: float) -> bool:
    if column.heading.says(RADIANS) or column.heading.says(DEGREES):
        return column.heading.says(RADIANS)
    values = np.unique(column.values[np.isfinite(column.values)])
    span, step = np.ptp(values), np.diff(values).max(initial=0)
    cycles = max(1, round(span / math.radians(length))) if span < _MOST_RADIANS else 1
    return any(abs(s - cycles * math.radians(length)) < step / 10 for s in (span, span + step))


def angle_column(block: Block, length: float, pressure: Column | None) -> Column:
    columns = [column for column in block.columns if column is not pressure]
    steady = [column for column in columns if steadiness(column.values) >= _STEADY]
    headed = [column for column in steady or columns if _headed_as_angle(column.heading)]
    possible = headed or [c for c in steady or columns[:1] if not _headed_otherwise(c.heading)]
    if not possible:
        raise _no_angle(block, steady)
    ranks = {column: _rank(column, length) for column in possible}
    first, *rivals = (column for column in possible if ranks[column] == max(ranks.values()))
    if ranks[first] and not all(_same_angles(first, rival, length) for rival in rivals):
        raise InputError(
            f"{block.sheet}: columns {_listed([first, *rivals])} could each be the crank angle. "
            "Choose one with angle_column"
        )
    return first


def pressure_column(block: Block, angle: Column, length: float) -> Column:
    cut_into_cycles(_degrees(angle, length)[np.isfinite(angle.values)], length)  # or say why not
    others = [column for column in block.columns if column is not angle]
    possible = [c for c in others if may_be_cylinder(c.heading)]
    alone = len(others) == 1
    found = [c for c in possible if _fires(angle, c, length, alone or _is_named(c.heading))]
    if (
        not found
        and alone
        and possible
        and np.nanmin(others[0].values) == np.nanmax(others[0].values)
    ):
        return others[0]  # no firing at all, to look at the inertia forces alone
    if not found:
        raise _no_pressure(block, others, length)
    # A word in a heading may rule a column out, but never in favour of one that looks no different.
    doubtful = (c for c in others if c not in possible and not c.heading.has_other_unit)
    found += [c for c in doubtful if not is_force(c.heading) and _fires(angle, c, length, False)]
    if not all(_same_pressures(found[0], rival) for rival in found[1:]):
        raise InputError(
            f"{block.sheet}: columns {_listed(found)} could each be the cylinder's pressure. "
            "Choose one with pressure_column, by its heading or its number"
        )
    if all(column.heading.says(words.MOTORED) for column in found):
        raise InputError(
            f"{block.sheet}: column {found[0].heading} is headed as a motored trace. Give the "
            "fired one, or confirm this one with pressure_column"
        )
    return found[0]


def holds_a_curve(block: Block) -> bool:
    """Judged loosely, so that a sheet with a fault is not passed over for one without."""
    return any(steadiness(column.values) >= _STEADY for column in block.columns) and any(
        may_be_cylinder(column.heading) and _stands_out(column.values) for column in block.columns
    )


def may_be_cylinder(heading: Heading) -> bool:
    if is_force(heading) or (heading.says(words.OTHER_QUANTITY) and not is_pressure(heading)):
        return False
    return heading.says(words.CYLINDER) or not heading.says(words.OTHER_PLACE)


def is_force(heading: Heading) -> bool:
    return heading.says(words.FORCE) and not units_in(heading.text)


def is_pressure(heading: Heading) -> bool:
    """A heading such as "Pressure at 40 mm" is one, and "Pressure rise [bar/deg]" is not."""
    is_rate = "/" in heading.text
    return bool(units_in(heading.text)) or (heading.says(words.PRESSURE) and not is_rate)


def _is_named(heading: Heading) -> bool:
    return is_pressure(heading) or heading.says(words.CYLINDER)


def _headed_as_angle(heading: Heading) -> bool:
    return any(map(heading.says, (words.ANGLE, DEGREES, RADIANS)))


def _headed_otherwise(heading: Heading) -> bool:
    return any(map(heading.says, (words.TIME, words.COUNTER, words.OTHER_QUANTITY)))


def _degrees(column: Column, length: float) -> Floats:
    return in_degrees(column.values) if in_radians(column, length) else column.values


def _rank(column: Column, length: float) -> tuple[bool, ...]:
    """Whole cycles beat ragged ones, and an angle beats a count of the rows."""
    angles = _degrees(column, length)[np.isfinite(column.values)]
    try:
        cycles = cut_into_cycles(angles, length)
    except CoverageError:
        return ()
    counts_rows = angles[0] in (0, 1) and bool((np.diff(angles) == 1).all())
    return not cycles.excess, _headed_as_angle(column.heading) or not counts_rows


def _same_angles(first: Column, second: Column, length: float) -> bool:
    apart = (_degrees(first, length) - _degrees(second, length) + TURN / 2) % TURN - TURN / 2
    return bool((np.abs(apart) < _SAME_CURVE * TURN).all())


def _same_pressures(first: Column, second: Column) -> bool:
    """Such as one curve in two units."""
    units = [units_in(column.heading.text) for column in (first, second)]
    scale = units[1][-1].in_bar / units[0][-1].in_bar if all(units) else 1
    apart = np.abs(first.values - scale * second.values)
    return bool((apart <= _SAME_CURVE * np.nanmax(first.values)).all())


def _stands_out(values: Floats) -> bool:
    """Simulators crowd their steps round the peak, so a low quantile stands in for the median."""
    return bool(np.nanmax(values) > _PEAK_OVER_MEDIAN * abs(np.nanquantile(values, 0.3)))


def _fires(angle: Column, column: Column, length: float, stated: bool) -> bool:
    """Whether it has one high peak a cycle. Less is asked of one that is stated to be it."""
    angles = _degrees(angle, length)
    both = np.isfinite(angles) & np.isfinite(column.values)
    try:
        cycles = cut_into_cycles(angles[both], length)
    except CoverageError:  # it has gaps, which must not hand the choice to a lesser column
        return stated and _stands_out(column.values)
    grid = np.arange(length)
    curves = [cycles.on(grid, column.values[both], n) for n in range(cycles.count)]
    return _has_one_peak(max(curves, key=np.max), *(_ANY_PEAK if stated else _ENGINES_PEAK))


def _has_one_peak(curve: Floats, narrowest_foot: float, widest: float) -> bool:
    """`curve` has one value a degree. A running median keeps one bad cell from deciding."""
    curve = np.median([np.roll(curve, shift) for shift in range(-4, 5)], axis=0)
    top, floor = curve.max(), np.median(curve)
    if top <= _PEAK_OVER_MEDIAN * abs(floor) or curve.min() < -_UNDERSHOOT * top:
        return False
    height = np.roll(curve - floor, len(curve) // 2 - curve.argmax()) / (top - floor)
    width = np.ptp(np.flatnonzero(height > 1 / 2))
    return bool(width <= widest and (height > 1 / 5).sum() >= narrowest_foot)


def _no_angle(block: Block, steady: Sequence[Column]) -> InputError:
    if timed := [column for column in steady if column.heading.says(words.TIME)]:
        return InputError(
            f"{block.sheet} has a time base, column {timed[0].heading}, and no crank angle. Give "
            "the angle in degrees from a top dead centre"
        )
    return InputError(
        f"{block.sheet}: none of columns {_listed(block.columns)} looks like a crank angle. Add "
        "one, or name it with angle_column"
    )


def _no_pressure(block: Block, others: Sequence[Column], length: float) -> InputError:
    if forces := [column.heading for column in others if is_force(column.heading)]:
        return forces_refused(block, f"column {forces[0]}")
    return InputError(
        f"{block.sheet}: none of columns {_listed(others)} looks like a cylinder's pressure, with "
        f"one high peak in a cycle of {length:g}° (strokes = {length / 180:g}). Check the strokes "
        "and the table, or name the column with pressure_column"
    )


def forces_refused(block: Block, evidence: str) -> InputError:
    return InputError(
        f"{block.sheet} is a table of forces ({evidence}). Give the cylinder's pressure, or the "
        "amplitudes under [alternating]"
    )


def _listed(columns: Sequence[Column]) -> str:
    return listed(str(column.heading) for column in columns)
