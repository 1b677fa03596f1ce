"""The unit of a table's pressures, and whether they count from vacuum."""

from dataclasses import dataclass

import numpy as np

from fescf.arrays import Floats
from fescf.errors import InputError
from fescf.inputs.units import ATMOSPHERE, BAR, UNITS, Unit, pressure_references
from fescf.readers.pressure.columns import PRESSURE, forces_refused, is_force, is_pressure
from fescf.readers.tables import Column, Table
from fescf.readers.tables.meaning import descriptions, read_units
from fescf.readers.tables.words import says

# Peak pressures, in bar.
_USUAL = (20, 350)
_BAR_BEYOND_DOUBT = (35, 350)  # a lower peak without a unit could also be in MPa
_POSSIBLE = (5, 600)


@dataclass(frozen=True)
class PressureScale:
    unit: Unit
    factor: float  # the user's pressure_scale
    absolute: bool
    from_key: bool
    from_table: bool

    @property
    def name(self) -> str:
        return f"{self.unit.name} absolute" if self.absolute else self.unit.name

    def gauge_bar(self, values: Floats) -> Floats:
        bar = values * self.factor * (self.unit.factor / BAR.factor)
        return bar - (ATMOSPHERE if self.absolute else 0)


def read_scale(table: Table, column: Column) -> PressureScale:
    key, factor = table.keys["pressure_unit"], table.keys["pressure_scale"]
    if is_force(column.heading) and not factor:
        raise forces_refused(table, f"column {column.heading}")
    unit = read_units(table, [column], PRESSURE).get(column)
    if not (unit or factor or is_pressure(column.heading)):
        for line in table.notes:
            if says(line.shown, "force"):
                raise forces_refused(table, f"it says {line.shown!r:.60}")
    absolute = _is_absolute(table, column, key or "", overrule=bool(factor))
    return PressureScale(unit or BAR, factor or 1, absolute, bool(key), bool(unit))


def check_peak(table: Table, scale: PressureScale, values: Floats) -> str | None:
    """Refuse a peak that shows the unit to be wrong. Warn of an odd one that a key confirms."""
    peak = scale.gauge_bar(values).max()
    stated = _USUAL if scale.from_table else _BAR_BEYOND_DOUBT
    low, high = _POSSIBLE if scale.from_key else stated
    if np.ptp(values) and not low <= peak <= high:
        raise _implausible(table, scale, scale.factor * values.max())
    if _USUAL[0] <= peak <= _USUAL[1]:
        return None
    return f"{table.sheet.path.name} has an implausible peak pressure of {peak:.4g} bar"


def _is_absolute(table: Table, column: Column, key: str, overrule: bool) -> bool:
    """Whether the key, the heading or a title calls the pressure absolute. Refuse a conflict."""
    titles = (" ".join(term.text for term in phrase) for _, phrase in descriptions(table, PRESSURE))
    in_heading, in_key = pressure_references(column.heading.text), pressure_references(key)
    references = in_key | (in_heading or pressure_references(" ; ".join(titles)))
    key_decides = len(in_key) == 1 and (overrule or not in_heading)
    if len(references) > 1 and not key_decides:
        raise table.error(
            "its pressure is called both absolute and gauge. Say which in pressure_unit, such as "
            '"bar abs". To overrule the heading, also give pressure_scale = 1'
        )
    return (in_key or references) == {"absolute"}


def _implausible(table: Table, scale: PressureScale, peak: float) -> InputError:
    readings = " or ".join(
        f"{10 * peak * unit.factor:.4g} bar if it is in {unit.name}"
        for unit in UNITS
        if unit.name in ("bar", "MPa", "kPa", "Pa", "mbar", "psi")
        if _USUAL[0] <= 10 * peak * unit.factor <= _USUAL[1]
    )
    meaning = f" That is {readings}." if readings and not _USUAL[1] < peak < _POSSIBLE[1] else ""
    if scale.from_key or scale.from_table:
        return InputError(
            f"{table.sheet} has an implausible peak of {peak:.6g} {scale.unit.name}.{meaning} "
            "Check the unit, and state it in pressure_unit"
        )
    return InputError(
        f"{table.sheet} states no unit, and its peak of {peak:.6g} is implausible or doubtful "
        f"in bar.{meaning} Give the unit in pressure_unit or in the heading"
    )
