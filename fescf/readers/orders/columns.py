"""Which column of a table of orders is which, and in what unit."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fescf.arrays import Floats
from fescf.errors import InputError
from fescf.inputs.numbers import is_number
from fescf.inputs.pressure_source import Choice
from fescf.inputs.torque_units import AmplitudeUnit, amplitude_unit
from fescf.inputs.vibration import Vibration
from fescf.readers.tables.headings import DEGREES, RADIANS, Chief, words
from fescf.readers.tables.records import Field, Records, titles

SPEED = words(r"rpm|n|[1ru] ?/ ?min|min-1", "speed|drehzahl|vitesse|r[eé]gime|velocidad|частота вр")
ORDER = words("ord|k|h|nu|ν", "order|ordnung|ordre|orden|harmoni|порядок")
AMPLITUDE = words("amp|t|m|mt|tau|τ", "ampl|torque|moment|couple|stress|spannung|magnitude")
PHASE = words("phi|ph|φ|ϕ|psi|angle|winkel", "phase|fase|фаза")
POINT = words(
    "mass|masse|point|node|throw|crank|shaft|element|station|section|location|position|dof",
    "masspoint|kröpfung|abschnitt",
)
CASE = words("case|firing|condition|operation|fall|cas", "loadcase|lastfall|betrieb|misfir|aussetz")
CHIEF = Chief(SPEED, ORDER)
_NO_AMPLITUDE = words(
    "mean|sum|total|rad|mrad|deg|hz", "mittel|limit|permiss|allow|zul[aä]ssig|synth|excit|erreg|°"
)
_OTHER_SPEED = words(r"hz|rad ?/ ?s|1 ?/ ?s|rps", "%")
_PART = words("real|re|imag|im|imaginary|cos|sin|cosine|sine", "realteil|imaginär")
_RANGE = words("range|p-p|pp|rms", "peak.to.peak|schwingbreite|effektiv")
_CRANK_ANGLE = words("ca|cad|kw|degca", "crank ?(angle|deg)|kurbelwinkel")
_SCALED = re.compile(r"10 ?\^|1e\d|[x×*] ?10")
_LARGEST_RADIAN = 2 * math.pi + 0.01


@dataclass(frozen=True)
class Wave:
    """A column of amplitudes, with that of its phases."""

    amplitude: Field
    unit: AmplitudeUnit
    phase: Field | None


def numeric(table: Records, what: str, choice: Choice | None, said: re.Pattern[str]) -> Field:
    key = f"vibration.{what}_column"
    if choice:
        return table.named(key, choice)
    found = [f for f in table.fields if f.heading.says(said) and f.mostly(is_number)]
    found = [f for f in found if not (amplitude_unit(f.heading.text) or f.heading.says(PHASE))]
    if column := table.sole([f for f in found if not f.heading.says(_OTHER_SPEED)], what, key):
        return column
    raise InputError(
        f"{table.sheet}: none of the columns {titles(table.fields)} is headed as the {what}. "
        f"Give a row for each speed in rpm and each order, and a heading or {key}"
    )


def waves(table: Records, given: Vibration, taken: Sequence[Field]) -> list[Wave]:
    """Several are mass points side by side. Torques go before stresses, which need a section."""
    free = [f for f in table.fields if f not in taken and f.mostly(is_number)]
    phases = [f for f in free if f.heading.says(PHASE) and not amplitude_unit(f.heading.text)]
    every = [f for f in free if f not in phases and _is_amplitude(f)]
    found = every
    if given.amplitude_column:
        found = [table.named("vibration.amplitude_column", given.amplitude_column)]
    if not found:
        raise InputError(
            f"{table.sheet}: none of the columns {titles(table.fields)} holds amplitudes of torque "
            "or stress. Name it with vibration.amplitude_column"
        )
    units = {f: _unit(table, f, given) for f in found}
    found = [f for f in found if not units[f].is_stress] or found
    if given.phase_column:
        phases = [table.named("vibration.phase_column", given.phase_column)]
    return [Wave(f, units[f], _phase_of(table, f, found, every, phases)) for f in found]


def _is_amplitude(column: Field) -> bool:
    heading = column.heading
    has_unit = amplitude_unit(heading.text) is not None
    is_label = heading.says(POINT) and not has_unit and not heading.says(AMPLITUDE)
    named = has_unit or heading.says(AMPLITUDE)
    return named and not (is_label or heading.says(_NO_AMPLITUDE) or heading.says(_PART))


def refuse_other_measures(table: Records, column: Field) -> None:
    if any(map(column.heading.says, (_RANGE, _SCALED, _PART))):
        raise InputError(
            f"{table.sheet}: column {column.heading} holds no plain amplitudes. Give half of each "
            "order's range, without a factor"
        )


def _unit(table: Records, column: Field, given: Vibration) -> AmplitudeUnit:
    refuse_other_measures(table, column)
    heading = column.heading
    own, stated = amplitude_unit(heading.text), amplitude_unit(given.amplitude_unit or "")
    if own and stated and own != stated:
        raise InputError(
            f"vibration.amplitude_unit = {given.amplitude_unit!r}, and column {heading} of "
            f"{table.sheet} is in {own.name}. Correct one"
        )
    if unit := own or stated:
        return unit
    raise InputError(
        f"{table.sheet}: column {heading} could be in N·m, kN·m or MPa. Put the unit in its "
        "heading, or give vibration.amplitude_unit"
    )


def _phase_of(
    table: Records,
    column: Field,
    used: Sequence[Field],
    every: Sequence[Field],
    phases: Sequence[Field],
) -> Field | None:
    if not phases or (len(phases) == 1 and len(used) == 1):
        return next(iter(phases), None)
    beside = {f.heading.place - 1: f for f in phases}
    if all(f.heading.place in beside for f in (*used, *every)):
        return beside[column.heading.place]
    raise InputError(
        f"{table.sheet}: it is unclear which of the phases {titles(phases)} goes with column "
        f"{column.heading}. Put each after its amplitude, or give amplitude_column and phase_column"
    )


def radians(table: Records, column: Field, given: Vibration, orders: Floats) -> tuple[Floats, str]:
    """The phases as angles of their orders' own waves, and the unit that the table has them in."""
    values, heading = np.array(table.required(column)), column.heading
    unit, where = given.phase_unit, f"{table.sheet}: column {heading}"
    if heading.says(_CRANK_ANGLE) and not unit:
        raise InputError(
            f"{where} could be an angle of the crank or of each order's own wave. "
            'Give vibration.phase_unit = "crank-degrees" or "degrees"'
        )
    in_radians = {True} if heading.says(RADIANS) else {False} if heading.says(DEGREES) else set()
    in_radians |= {unit == "radians"} if unit else set()
    small = values.any() and np.abs(values).max() <= _LARGEST_RADIAN
    if len(in_radians) > 1 or (small and not in_radians):
        raise InputError(
            f"{where} could be in degrees or in radians. Let its heading or vibration.phase_unit "
            "say which, and let them agree"
        )
    if True in in_radians:
        return values, "radians"
    return np.radians(values * orders if unit == "crank-degrees" else values), unit or "degrees"


def labels(
    table: Records, key: str, choice: Choice | None, said: re.Pattern[str], taken: Sequence[Field]
) -> list[Field]:
    """The columns that tell mass points apart, or firing cases."""
    if choice:
        return [table.named(f"vibration.{key}", choice)]
    free = [f for f in table.fields if f not in taken and not amplitude_unit(f.heading.text)]
    return [f for f in free if f.heading.says(said) and not f.heading.says(PHASE)]
