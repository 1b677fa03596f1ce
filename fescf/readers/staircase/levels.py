"""What a staircase's levels are: their unit, and whether they are amplitudes."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import get_args

import numpy as np

from fescf.inputs import units
from fescf.inputs.staircase_source import Levels
from fescf.readers.tables import Column, Table
from fescf.readers.tables.meaning import descriptions, missing_unit, read_unit
from fescf.readers.tables.roles import ColumnRole

MPA = units.MPA.name
LEVEL = ColumnRole(
    "level",
    "amplitudes",
    ("stress", "level", "amplitude", "load", "torque", "force"),
    (
        *("nominal", "local", "bending", "torsion", "fatigue", "place", "journal", "point"),
        *("specimen", "failure", "runout", "negation", "range", "cycles", "result", "series"),
    ),
    ("pressure", "torque", "force"),
    ("maximum", "upper", "minimum", "mean"),
)
# Beside a column of failures, the runouts are headed "highest".
_LEVEL_OF_PAIR = replace(LEVEL, allowed=(*LEVEL.allowed, "maximum"))
_RATIO = re.compile(r"(?:\bR|ratio|verh[aä]ltnis)(?: ?\[-\])?[ |:=]+(-?\d+(?:[.,]\d+)?)")


@dataclass(frozen=True)
class LevelScale:
    unit: str  # MPa, or that of a load
    factor: float  # from the table's numbers to amplitudes in that unit
    kind: Levels | None
    notes: tuple[str, ...]


def read_level_scale(table: Table, columns: Sequence[Column]) -> LevelScale:
    """Of two columns, one may state the unit for both."""
    role = LEVEL if len(columns) == 1 else _LEVEL_OF_PAIR
    stated = {column: unit for column in columns if (unit := read_unit(table, column, role))}
    column, unit = next(iter(stated.items()), (columns[0], units.MPA))
    heading, scale = column.heading, table.keys["level_scale"]
    if len({(each, c.heading.says("range")) for c, each in stated.items()}) > 1:
        raise table.error("the two columns of levels must have the same unit")
    if not stated and heading.says("load", "torque", "force") and not heading.says("stress"):
        raise missing_unit(table, column, LEVEL)
    name, factor = (MPA, unit.factor) if unit.dimension == "pressure" else (unit.name, 1.0)
    notes = ["No unit is stated, so MPa was taken."] * (not stated)
    notes += [f"The levels were converted from {unit.name} to MPa."] * (factor != 1)
    titles = [term for _, words in descriptions(table, LEVEL) for term in words]
    said = {meaning for term in (*heading.terms, *titles) for meaning in term.meanings}
    if scale or heading.says("range"):
        factor *= scale or 0.5
        notes.append(f"The levels were multiplied by {scale or 0.5:g}, to give amplitudes.")
    elif "amplitude" not in said and "±" not in column.cells[0] and _has_mean_stress(table):
        raise table.error(
            f"there is a mean stress, so column {heading} could hold amplitudes or the highest "
            f"stresses. Give {table.keys.name('level_scale')} as 1, or as the factor to amplitudes"
        )
    kinds = [kind for kind in get_args(Levels) if heading.says(kind)]
    kinds = kinds or [kind for kind in get_args(Levels) if kind in said]
    return LevelScale(name, factor, kinds[0] if len(kinds) == 1 else None, tuple(notes))


def _has_mean_stress(table: Table) -> bool:
    """Whether a stress ratio R other than −1 is stated, or a mean stress other than 0."""
    texts = [line.shown for line in table.notes]
    texts += [f"{c.heading.text} {c.filled[0] * (len(set(c.filled)) == 1)}" for c in table.columns]
    ratios = [
        float(r.replace(",", ".")) for r in _RATIO.findall(units.normalised("\n".join(texts)))
    ]
    means = [np.nansum(c.values) for c in table.columns if c.heading.says("mean", "mean_load")]
    return any(means) or any(-1 != ratio < 1 for ratio in ratios)
