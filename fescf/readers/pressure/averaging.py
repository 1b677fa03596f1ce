"""One curve from a table's cycles, if they are cycles of one load point."""

import re
from collections.abc import Sequence

import numpy as np

from fescf.arrays import Floats
from fescf.errors import InputError, listed
from fescf.inputs.units import units_in
from fescf.readers.pressure.cycles import SAME_ANGLE, Cycles
from fescf.readers.tables import Line, Table
from fescf.readers.tables.rows import STATISTIC, is_numeric

# Each as a share of the peak pressure.
_SAME_PRESSURE = 0.01  # at one angle given twice
_SPIKE = 0.25  # off both neighbours, which no combustion does within _SPIKE_STEP
_PEAK_SPREAD = 0.08  # between a few cycles of a diesel engine; a tenth more load gives more
_SCATTER = 0.1  # the standard deviation of the peaks of _MANY cycles, in no order
_OTHER_SHAPE = 0.3  # between a cycle and the mean, at any angle
_SPIKE_STEP = 5  # degrees
_MANY = 10
_SAME_SETTING = 0.03  # of a speed or load that is noted for each cycle

_SETTING = re.compile(r"load|last\b|%|rpm|speed|drehzahl|power|[cz]yl|case|point|motored|fired")
_SETTING_COLUMN = re.compile(r"^(engine.?)?(load|last|rpm|speed|drehzahl|power|cyl(inder)?|case)\b")
_CYCLE_NUMBER = re.compile(r"(cycle|zyklus|arbeitsspiel)\D{0,6}\d+")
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
    if not _one_load_point(peaks) or (
        (cycles.count < _MANY) and apart > _OTHER_SHAPE * np.abs(mean).max()
    ):
        raise _different_cycles(
            table, cycles, f"their peaks are {listed(f'{p:.4g}' for p in peaks)}"
        )
    if cycles.count > 1 and (evidence := _other_setting(table, cycles)):
        raise _different_cycles(table, cycles, evidence)
    return angles, mean


def _check_points(table: Table, values: Floats, cycles: Cycles) -> None:
    angles, pressures = cycles.angles, values[cycles.order]
    steps, rises = np.diff(angles), np.diff(pressures)
    top = np.abs(pressures).max()
    past_start = (angles[1:] - angles[0] + SAME_ANGLE) % cycles.length
    twice = (steps == 0) & (past_start > 2 * SAME_ANGLE) & (np.abs(rises) > _SAME_PRESSURE * top)
    for row in cycles.order[1:][twice][:1]:
        raise table.row_error(
            table.rows[row],
            f"the table gives two pressures at {cycles.angles[cycles.order == row][0]:g}°. Keep "
            "one; cycles that follow one another must each be whole",
        )
    jumps = np.minimum(np.abs(rises[:-1]), np.abs(rises[1:]))
    close = np.maximum(steps[:-1], steps[1:]) <= _SPIKE_STEP
    spikes = close & (rises[:-1] * rises[1:] < 0) & (jumps > _SPIKE * top)
    for row in cycles.order[1:-1][spikes][:1]:
        raise table.row_error(
            table.rows[row],
            "this pressure lies far off both its neighbours. Correct it",
        )


def _one_load_point(peaks: Floats) -> bool:
    if np.ptp(peaks) <= _PEAK_SPREAD * np.abs(peaks).max():
        return True
    # Chance makes neighbours differ by √2 deviations; load points come in runs, and give less.
    in_no_order = np.diff(peaks).std() > peaks.std()
    return bool(len(peaks) >= _MANY and peaks.std() <= _SCATTER * peaks.mean() and in_no_order)


def _other_setting(table: Table, cycles: Cycles) -> str | None:
    """A label between the cycles, or a column beside them, that tells of another load point."""
    above = [line for line in table.sheet.lines if line.number < table.rows[0].number]
    for line in table.notes_between_rows:
        telling = _SETTING.search(line.shown.lower()) or units_in(line.shown, "pressure")
        if telling and table.notes[line] != STATISTIC and not _repeats(line, above):
            return f"line {line.number} says {line.shown!r:.60}"
    first, *later = (
        _words(table.rows[cycles.order[cycles.part(n)][1]]) for n in range(cycles.count)
    )
    for line in later:
        if _SETTING.search(line.shown.lower()) and not _repeats(line, [first]):
            return f"line {line.number} says {line.shown!r:.60}"
    for column in table.columns:
        parts = np.array_split(column.values[np.isfinite(column.values)], cycles.count)
        means = [part.mean() for part in parts if len(part)]
        is_setting = (
            _SETTING_COLUMN.search(column.heading.text.lower()) and means and not np.ptp(parts[0])
        )
        if is_setting and np.ptp(means) > _SAME_SETTING * np.abs(means).max():
            return f"column {column.heading} changes"
    return None


def _words(row: Line) -> Line:
    return Line(row.number, tuple(cell for cell in row.cells if not is_numeric(cell)))


def _repeats(line: Line, above: Sequence[Line]) -> bool:
    words, numbers = _label(line)
    return any(
        words == other_words and np.allclose(numbers, other_numbers, rtol=_SAME_SETTING)
        for other_words, other_numbers in map(_label, above)
    )


def _label(line: Line) -> tuple[list[str], list[float]]:
    text = _CYCLE_NUMBER.sub("", line.shown.lower())
    return _NUMBER.split(text), [float(number) for number in _NUMBER.findall(text)]


def _different_cycles(table: Table, cycles: Cycles, evidence: str) -> InputError:
    return InputError(
        f"{table.sheet} does not cover one cycle of {cycles.length:g}° (strokes = "
        f"{cycles.length / 180:g}) but more, and they are not alike: {evidence}. Different load "
        "points are not averaged. Check the strokes, and name the lines of the one that counts "
        "with pressure_lines"
    )
