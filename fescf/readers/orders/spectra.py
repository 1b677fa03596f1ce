"""The amplitudes and phases of one table, by speed and order."""

from dataclasses import dataclass

import numpy as np

from fescf.arrays import Floats
from fescf.errors import listed
from fescf.inputs.vibration import Section, Vibration
from fescf.readers.orders import columns
from fescf.readers.orders.columns import Wave
from fescf.readers.orders.groups import grouped, is_named, says_misfiring
from fescf.readers.tables.headings import words
from fescf.readers.tables.records import Field, Records

_HIGHEST_ORDER, _HIGHEST_SPEED = 60, 30_000
_JOURNAL = words("journal", "grundlager|wellenzapfen|hauptlager")


@dataclass(frozen=True, eq=False)
class Spectrum:
    """One mass point in one case. The arrays are (speed, order), with NaN where there is no row."""

    case: str
    misfiring: bool
    point: str
    speeds: Floats
    orders: Floats
    amplitudes: Floats  # N·m, or MPa at a section
    phases: Floats | None  # radians
    section: Section | None  # None for torques


@dataclass(frozen=True)
class Orders:
    spectra: tuple[Spectrum, ...]
    read: tuple[str, ...]  # how each table was understood


def orders_in(table: Records, given: Vibration, name: str | None, misfiring: bool) -> Orders:
    """`name` and `misfiring` are what is known of all its cases."""
    speed = columns.numeric(table, "speed", given.speed_column, columns.SPEED)
    order = columns.numeric(table, "order", given.order_column, columns.ORDER)
    waves = columns.waves(table, given, [speed, order])
    taken = [speed, order, *(f for wave in waves for f in (wave.amplitude, wave.phase) if f)]
    speeds = _within(table, speed.carried_down(), _HIGHEST_SPEED, "a speed in rpm")
    orders = _within(table, order.carried_down(), _HIGHEST_ORDER, "an order").round(3)
    groups = grouped(table, given, taken, speeds, orders)
    spectra, texts = [], []
    for wave in waves:
        heading = wave.amplitude.heading
        own = _listed(*heading.aliases[-1:], heading.label) if len(waves) > 1 else ""
        values, section, text = _values(table, given, wave, orders)
        texts.append(text)
        for (case, point), rows in groups.items():
            case = _listed(name, case)
            said = says_misfiring(_listed(case, own)) or is_named(case, given.misfiring_cases)
            grids = _gridded(speeds[rows], orders[rows], values[:, rows])
            spectra.append(Spectrum(case, misfiring or said, _listed(point, own), *grids, section))
    against = f"{speed.heading.label!r} and {order.heading.label!r}"
    read = f"{table.sheet.title}: {listed(texts)}, against {against}."
    return Orders(tuple(spectra), (read, *table.sheet.notes))


def _listed(*names: str | None) -> str:
    return ", ".join(filter(None, names))


def _within(table: Records, column: Field, highest: float, what: str) -> Floats:
    values = np.array(table.required(column))
    for row in np.flatnonzero((values < 0) | (values > highest))[:1]:
        problem = f"{values[row]:g} in column {column.heading}: give {what}, from 0 to {highest:g}"
        raise table.sheet.fault(table.rows[row], problem)
    return values


def _values(
    table: Records, given: Vibration, wave: Wave, orders: Floats
) -> tuple[Floats, Section | None, str]:
    """A row of amplitudes and, if known, one of phases; their section; and how they were read."""
    heading, amplitudes = wave.amplitude.heading, np.array(table.required(wave.amplitude))
    rows, phased = [wave.unit.factor * np.abs(amplitudes)], "no phases"
    if wave.phase:
        phases, unit = columns.radians(table, wave.phase, given, orders)
        rows.append(phases + np.where(amplitudes < 0, np.pi, 0))
        phased = f"{wave.phase.heading.label!r} in {unit}"
    section: Section | None = None
    if wave.unit.is_stress:
        section = given.stress_at or ("journal" if heading.says(_JOURNAL) else "crankpin")
    what = f"nominal stress at the {section} in " if section else ""
    return np.array(rows), section, f"{heading.label!r} as {what}{wave.unit.name} with {phased}"


def _gridded(
    speeds: Floats, orders: Floats, values: Floats
) -> tuple[Floats, Floats, Floats, Floats | None]:
    (speeds, down), (orders, across) = (np.unique(v, return_inverse=True) for v in (speeds, orders))
    grids = np.full((len(values), len(speeds), len(orders)), np.nan)
    grids[:, down, across] = values
    return speeds, orders, grids[0], grids[1] if len(grids) > 1 else None
