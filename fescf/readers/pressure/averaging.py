"""One curve from a table's cycles, if they are cycles of one load point."""

import re
from collections.abc import Sequence

import numpy as np

from fescf.arrays import Floats
from fescf.errors import InputError, listed
from fescf.readers.pressure.cycles import SAME_ANGLE, Cycles
from fescf.readers.tables import Table
from fescf.readers.tables.headings import is_setting
from fescf.readers.tables.rows import STATISTIC
from fescf.readers.tables.words import says

# Limits on differences of pressure, as fractions of the peak pressure.
_SAME_PRESSURE = 0.01  # between two values at one angle
_SPIKE = 0.25  # from both neighbours; combustion does not cause this within _SPIKE_STEP
_PEAK_SPREAD = 0.08  # between the peaks of a few cycles; 10 % more load changes them by more
_SCATTER = 0.1  # the standard deviation of the peaks of _MANY or more cycles, if they are random
_OTHER_SHAPE = 0.3  # between a cycle and the mean, at any angle
_SPIKE_STEP = 5  # degrees
_MANY = 10
_SAME_SETTING = 0.03  # of a speed or load that is noted for each cycle

_COUNTER = re.compile(r"cycle|zyklus|arbeitsspiel|page|seite")
# The parts of a label that differ from cycle to cycle at one load point: a counter, or the time.
_RUNNING = re.compile(rf"(?:{_COUNTER.pattern})\D{{0,6}}\d+|\d+[:/-][\d:/.-]+")
_NUMBER = re.compile(r"\d+(?:\.\d+)?")


def mean_cycle(table: Table, values: Floats, cycles: Cycles) -> tuple[Floats, Floats]:
    """The first cycle's angles, and the mean of the whole cycles at them."""
    _check_points(table, values, cycles)
    first = cycles.angles[cycles.part(0)]
    angles = first[np.diff(first, prepend=-np.inf) > 0]
    curves = np.array([cycles.on(angles, values, n) for n in range(cycles.count)])
    mean = curves.mean(axis=0)
    everywhere = np.interp(cycles.angles, angles, mean, period=cycles.length)
    apart = np.abs(values[cycles.order] - everywhere).max()
    peaks = curves.max(axis=1)
    shapes_differ = cycles.count < _MANY and apart > _OTHER_SHAPE * np.abs(mean).max()
    if shapes_differ or not _one_load_point(peaks):
        raise _different_cycles(
            table, cycles, f"their peaks are {listed(f'{p:.4g}' for p in peaks)}"
        )
    if cycles.count > 1 and not table.keys["lines"] and (evidence := _other_setting(table, cycles)):
        raise _different_cycles(table, cycles, evidence)
    return angles, mean


def _check_points(table: Table, values: Floats, cycles: Cycles) -> None:
    """Refuse two different pressures at one angle, and single spikes."""
    angles, pressures = cycles.angles, values[cycles.order]
    steps, rises = np.diff(angles), np.diff(pressures)
    top = np.abs(pressures).max()
    past_start = (angles[1:] - angles[0] + SAME_ANGLE) % cycles.length
    twice = (steps == 0) & (past_start > 2 * SAME_ANGLE) & (np.abs(rises) > _SAME_PRESSURE * top)
    if twice.any():
        row = cycles.order[1:][twice][0]
        raise table.row_error(
            table.rows[row],
            f"the table gives two pressures at {cycles.angles[cycles.order == row][0]:g}°. Keep "
            "one; cycles that follow one another must each be whole",
        )
    jumps = np.minimum(np.abs(rises[:-1]), np.abs(rises[1:]))
    close = np.maximum(steps[:-1], steps[1:]) <= _SPIKE_STEP
    spikes = close & (rises[:-1] * rises[1:] < 0) & (jumps > _SPIKE * top)
    if spikes.any():
        line = table.rows[cycles.order[1:-1][spikes][0]]
        raise table.row_error(line, "this pressure lies far off both its neighbours. Correct it")


def _one_load_point(peaks: Floats) -> bool:
    if np.ptp(peaks) <= _PEAK_SPREAD * np.abs(peaks).max():
        return True
    # Random neighbours differ by √2 standard deviations. A series of load points gives less.
    is_random = np.diff(peaks).std() > peaks.std()
    return bool(len(peaks) >= _MANY and peaks.std() <= _SCATTER * peaks.mean() and is_random)


def _other_setting(table: Table, cycles: Cycles) -> str | None:
    """A label between the cycles, or a column beside them, that tells of another load point."""
    above = [line.shown for line in table.sheet.lines if line.number < table.rows[0].number]
    for line in table.notes_between_rows:
        is_statistic = says(line.filled[0], "maximum", "minimum", "mean") and is_setting(line.cells)
        is_statistic = is_statistic or table.notes[line] == STATISTIC
        is_label = not is_statistic and any(map(str.isalpha, line.shown))
        if is_label and not _repeats(line.shown, above):
            return f"line {line.number} says {line.shown[:60]!r}"
    rows = [cycles.order[cycles.part(number)] for number in range(cycles.count)]
    for column in table.columns:
        cells = [{column.cells[row] for row in part[1:]} for part in rows]
        is_counter = column.is_numeric and (
            not column.heading.text or _COUNTER.search(column.heading.text.lower())
        )
        is_constant_in_cycles = all(len(each) == 1 for each in cells)
        if is_constant_in_cycles and not (is_counter or column.heading.says("time")):
            first, *later = (each.pop() for each in cells)
            if not all(_repeats(label, [first]) for label in later):
                return f"column {column.heading} changes from {first!r}"
    return None


def _repeats(label: str, earlier: Sequence[str]) -> bool:
    """Whether a label has the words, and nearly the numbers, of an earlier label."""
    words, numbers = _parts(label)
    return not (words or numbers) or any(
        words == other and np.allclose(numbers, values, rtol=_SAME_SETTING)
        for other, values in map(_parts, earlier)
        if len(values) == len(numbers)
    )


def _parts(label: str) -> tuple[list[str], list[float]]:
    text = _RUNNING.sub("", label.lower())
    return re.findall(r"[^\W\d_]+", text), [float(number) for number in _NUMBER.findall(text)]


def _different_cycles(table: Table, cycles: Cycles, evidence: str) -> InputError:
    return InputError(
        f"{table.sheet} does not cover one cycle of {cycles.length:g}° (strokes = "
        f"{cycles.length / 180:g}) but more, and they are not alike: {evidence}. Different load "
        "points are not averaged. Check the strokes, and name the lines of the one that counts "
        "with pressure_lines, or all of them if they are one load point"
    )
