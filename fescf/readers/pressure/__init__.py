"""A cylinder's pressure over one working cycle, from a table as test beds and simulators write it.

sheet → block of numbers → two columns → points → cycles → their mean, in MPa above the atmosphere
"""

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from fescf.arrays import Floats
from fescf.errors import InputError, listed
from fescf.inputs.pressure_source import PressureReading, PressureSource
from fescf.inputs.pressure_units import ATMOSPHERE
from fescf.readers.pressure import columns
from fescf.readers.pressure.averaging import mean_cycle
from fescf.readers.pressure.block import Block, Column, find_block, no_block, regularity
from fescf.readers.pressure.cycles import TURN, CoverageError, Cycles, cut_into_cycles, in_degrees
from fescf.readers.pressure.headings import FORCE
from fescf.readers.pressure.points import Points, check_ends, read_points
from fescf.readers.pressure.scale import Scale, check_peak, find_scale, remarks_on_columns
from fescf.readers.tables import Sheet, read_sheets
from fescf.readers.tables.lines import LIMIT_MB
from fescf.readers.text import read_bytes

__all__ = ["PressureCurve", "read_pressure"]

_FIRING = (-5, 25)  # degrees after a top dead centre, between which an engine's pressure peaks
_BAR_IN_MPA = 0.1


@dataclass(frozen=True, eq=False)
class PressureCurve:
    angles: Floats  # degrees, rising, within one cycle
    pressures: Floats  # MPa, gauge
    cycle: float
    warnings: tuple[str, ...]
    read: PressureReading

    def at(self, angles: Floats) -> Floats:
        return np.interp(angles, self.angles, self.pressures, period=self.cycle)


def read_pressure(source: PressureSource, strokes: int) -> PressureCurve:
    """A study asks once for each throw, so an unchanged file is not read again."""
    keys = {key: getattr(source, key) for key in PressureSource.model_fields}
    content = hashlib.sha256(read_bytes(source.pressure_curve, LIMIT_MB)).digest()
    return _read(PressureSource.model_construct(**keys), strokes, content)


@lru_cache(maxsize=4)
def _read(source: PressureSource, strokes: int, _content: bytes) -> PressureCurve:
    block, length = _block(source), 180.0 * strokes
    try:
        angle, pressure = _columns(block, source, length)
        points, radians = read_points(block, angle, pressure), columns.in_radians(angle, length)
        degrees = in_degrees(points.angles) if radians else points.angles
        cycles = cut_into_cycles(degrees + (source.angle_offset or 0), length)
    except CoverageError as error:
        raise InputError(f"{block.sheet} {error}") from None
    scale = find_scale(block, pressure.heading, source.pressure_unit)
    _check_quantity(block, pressure, scale)
    angles, written = mean_cycle(block, points, cycles)
    doubts = check_peak(block, scale, written), _check_timing(block, source, angles, written)
    bar = scale.gauge_bar(written)
    read = PressureReading(
        file=source.pressure_curve.name,
        sheet=block.sheet.name,
        angle_column=angle.heading.label,
        pressure_column=pressure.heading.label,
        unit=scale.name,
        cycles=cycles.count,
        step=round(np.diff(angles, append=angles[0] + length).max(), 3),
        peak=round(bar.max(), 3),
        peak_angle=round(angles[bar.argmax()], 3),
        notes=(*_notes(source, scale, points, cycles, radians), *block.sheet.notes),
    )
    return PressureCurve(angles, _BAR_IN_MPA * bar, length, tuple(filter(None, doubts)), read)


def _block(source: PressureSource) -> Block:
    choice = ("pressure_sheet", source.pressure_sheet) if source.pressure_sheet else None
    sheet, *rivals = read_sheets(source.pressure_curve, regularity, _holds_a_curve, choice)
    if rivals:
        names = listed(repr(rival.name) for rival in (sheet, *rivals))
        raise InputError(
            f"{sheet.path}: sheets {names} each hold a curve. Choose one with pressure_sheet"
        )
    if (block := find_block(sheet)) is None:
        raise no_block(sheet)
    return block


def _holds_a_curve(sheet: Sheet) -> bool:
    return (block := find_block(sheet)) is not None and columns.holds_a_curve(block)


def _columns(block: Block, source: PressureSource, length: float) -> tuple[Column, Column]:
    angle, pressure = (
        columns.named(block, key, choice) if choice else None
        for key, choice in (
            ("angle_column", source.angle_column),
            ("pressure_column", source.pressure_column),
        )
    )
    if angle and angle is pressure:
        raise InputError(f"angle_column and pressure_column both name column {angle.heading}")
    if not pressure:
        _check_commas(block)
    angle = angle or columns.angle_column(block, length, pressure)
    check_ends(block, angle)
    return angle, pressure or columns.pressure_column(block, angle, length)


def _check_commas(block: Block) -> None:
    """Between commas, a decimal comma makes a column of the digits after it."""
    last = block.places[-1]
    if block.sheet.separator != "," or len(block.places) < 3 or block.headings[last].text:
        return
    if all(
        row.cell(last).isdigit() and "." not in row.text for row in block.rows if row.cell(last)
    ):
        raise InputError(
            f"{block.sheet} has {last + 1} columns of whole numbers, and no heading over the last. "
            "Decimal commas need ; as the separator. Otherwise give pressure_column"
        )


def _check_quantity(block: Block, pressure: Column, scale: Scale) -> None:
    if columns.is_force(pressure.heading):
        raise columns.forces_refused(block, f"column {pressure.heading}")
    if not (scale.from_key or scale.from_table or columns.is_pressure(pressure.heading)):
        for remark in filter(FORCE.search, remarks_on_columns(block)):
            raise columns.forces_refused(block, f"it says {remark!r:.60}")


def _check_timing(
    block: Block, source: PressureSource, angles: Floats, pressures: Floats
) -> str | None:
    top = pressures.argmax()
    after_top = (angles[top] + TURN / 2) % TURN - TURN / 2
    # In a table too coarse for the rule, the true peak may lie well to one side of the highest row.
    step = np.diff(angles)[max(top - 1, 0) : top + 1].min()
    slack = step / 2 if step > _FIRING[1] else 0
    if not np.ptp(pressures) or _FIRING[0] - slack <= after_top <= _FIRING[1] + slack:
        return None
    late = f"peaks {after_top:.4g}° after a top dead centre, and not {_FIRING[0]}° to {_FIRING[1]}°"
    if source.angle_offset is None:
        raise InputError(
            f"{block.sheet} {late}. If its angles count from elsewhere, give angle_offset, which "
            "is added to them. If they are right, give angle_offset = 0"
        )
    return f"{block.sheet.path.name}, with angle_offset = {source.angle_offset:g}, {late}"


def _notes(
    source: PressureSource, scale: Scale, points: Points, cycles: Cycles, radians: bool
) -> Iterator[str]:
    if not (scale.from_key or scale.from_table):
        yield "No unit is stated, so bar was taken."
    if scale.absolute:
        yield f"{ATMOSPHERE:.4g} bar was taken off, for gauge pressure."
    if radians:
        yield "The angles are in radians."
    if source.angle_offset:
        yield f"{source.angle_offset:g}° was added to the angles."
    if cycles.count > 1:
        rows = (cycles.order[cycles.part(number)] for number in range(cycles.count))
        peaks = scale.gauge_bar(np.array([points.pressures[row].max() for row in rows]))
        yield f"The cycles that were averaged peak at {peaks.min():.4g} to {peaks.max():.4g} bar."
    if cycles.excess:
        yield f"The last {cycles.excess:.4g}° make no whole cycle, and were left out."
