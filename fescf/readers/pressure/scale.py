"""The unit of a table's pressures, and whether they count from vacuum."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from fescf.arrays import Floats
from fescf.errors import InputError
from fescf.inputs.pressure_units import (
    ATMOSPHERE,
    BAR,
    UNIT,
    UNITS,
    Unit,
    plain,
    says_absolute,
    says_gauge,
    units_in,
)
from fescf.readers.pressure import headings as words
from fescf.readers.pressure.block import Block
from fescf.readers.tables.headings import Heading

# Peak pressures, in bar.
_USUAL = (20, 350)
_BAR_BEYOND_DOUBT = (35, 350)  # bare numbers below these could as well be MPa
_POSSIBLE = (5, 600)

# A value with its unit, or a unit with its value, tells of something other than a column.
_QUOTED_VALUE = re.compile(
    rf"(?<![^\W\d])\d[\s|,;]*[(\[]?(?:{UNIT.pattern})"
    rf"|(?:{UNIT.pattern})[)\]]?[\s|,;:=]+[+-]?[\d.,]+\s*$"
)


@dataclass(frozen=True)
class Scale:
    unit: Unit
    absolute: bool
    from_key: bool
    from_table: bool

    @property
    def name(self) -> str:
        return f"{self.unit.name} absolute" if self.absolute else self.unit.name

    def gauge_bar(self, values: Floats) -> Floats:
        return values * self.unit.in_bar - (ATMOSPHERE if self.absolute else 0)


def find_scale(block: Block, heading: Heading, key: str | None) -> Scale:
    remarks = list(remarks_on_columns(block))
    written = units_in(heading.text)[-1:] or list(dict.fromkeys(units_in(" ; ".join(remarks))))
    asked = units_in(key)[0] if key else None
    if asked and written and asked not in written:
        raise InputError(
            f"{block.sheet} is headed in {written[0].name}, but pressure_unit is "
            f'"{asked.name}". Leave the key out, or correct the table'
        )
    if len(written) > 1 and not asked:
        names = " and ".join(unit.name for unit in written)
        raise InputError(f"{block.sheet} speaks of {names}. Choose one with pressure_unit")
    absolute = _is_absolute(block, heading, remarks, key or "")
    return Scale(asked or next(iter(written), BAR), absolute, bool(asked), bool(written))


def check_peak(block: Block, scale: Scale, values: Floats) -> str | None:
    """Refuse a peak that shows the unit to be wrong. One that the user vouches for is warned of."""
    peak = scale.gauge_bar(values).max()
    stated = _USUAL if scale.from_table else _BAR_BEYOND_DOUBT
    low, high = _POSSIBLE if scale.from_key else stated
    if np.ptp(values) and not low <= peak <= high:
        raise _implausible(block, scale, values.max())
    if _USUAL[0] <= peak <= _USUAL[1]:
        return None
    return f"{block.sheet.path.name} has an implausible peak pressure of {peak:.4g} bar"


def remarks_on_columns(block: Block) -> Iterator[str]:
    """Those parts of the titles, comments and footers that may describe the cylinder's column."""
    for line in block.prose:
        text = line.text if line.marked and line.text else line.shown
        for part in re.split(r"[;,] ", plain(text)):
            elsewhere = words.OTHER_PLACE.search(part) and not words.CYLINDER.search(part)
            if not elsewhere and not _QUOTED_VALUE.search(part):
                yield part


def _is_absolute(block: Block, heading: Heading, remarks: list[str], key: str) -> bool:
    about = [text for text in remarks if units_in(text) or words.PRESSURE.search(text)]
    said = _zeros(key) | (_zeros(heading.text) or _zeros(" ; ".join(about)))
    if len(said) > 1 and (_zeros(heading.text) or len(_zeros(key)) != 1):
        raise InputError(
            f"{block.sheet}: its pressure is called both absolute and gauge. Say which in the "
            'column\'s heading, or in pressure_unit, such as "bar abs"'
        )
    return (_zeros(key) or said) == {"absolute"}


def _zeros(text: str) -> set[str]:
    return {
        zero for zero, says in (("absolute", says_absolute), ("gauge", says_gauge)) if says(text)
    }


def _implausible(block: Block, scale: Scale, written: float) -> InputError:
    readings = " or ".join(
        f"{written * unit.in_bar:.4g} bar if it is in {unit.name}"
        for unit in UNITS[:6]
        if _USUAL[0] <= written * unit.in_bar <= _USUAL[1]
    )
    meaning = f" That is {readings}." if readings else ""
    if scale.from_key or scale.from_table:
        return InputError(
            f"{block.sheet} has an implausible peak of {written:.6g} {scale.unit.name}.{meaning} "
            "Check the unit, and state it in pressure_unit"
        )
    return InputError(
        f"{block.sheet} states no unit, and its peak of {written:.6g} is implausible or doubtful "
        f"in bar.{meaning} Give the unit in pressure_unit or in the heading"
    )
