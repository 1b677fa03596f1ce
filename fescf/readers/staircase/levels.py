"""What a staircase's levels are: their unit, and whether they are amplitudes."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal, TypeVar, get_args

import numpy as np

from fescf.inputs import units
from fescf.inputs.staircase_source import Levels
from fescf.readers.tables import Column, Table
from fescf.readers.tables.headings import Heading
from fescf.readers.tables.meaning import descriptions, missing_unit, read_units
from fescf.readers.tables.roles import ColumnRole
from fescf.readers.tables.words import says, terms

T = TypeVar("T", bound=str)
LoadType = Literal["bending", "torsion"]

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
_RATIO = re.compile(
    r"(?:\bR|ratio|verh[aä]ltnis|min ?/ ?\w*max)(?: ?\[-\])?[ |:=]+(-?\d+(?:[.,]\d+)?)"
)
_ZERO = re.compile(r"\b(zero|null|no|without|ohne|0([.,]0+)?)\b(?![.,]\d|.to)", re.IGNORECASE)


@dataclass(frozen=True)
class LevelScale:
    unit: str  # MPa, or that of a load
    factor: float  # from the table's numbers to amplitudes in that unit
    kind: Levels | None
    loading: LoadType | None
    notes: tuple[str, ...]


def read_level_scale(table: Table, columns: Sequence[Column]) -> LevelScale:
    """Find what the levels are. Of two columns, one may state the unit for both."""
    role = LEVEL if len(columns) == 1 else _LEVEL_OF_PAIR
    stated = read_units(table, columns, role)
    column, unit = next(iter(stated.items()), (columns[0], units.MPA))
    heading = column.heading
    if len({(each, c.heading.says("range")) for c, each in stated.items()}) > 1:
        raise table.error("the two columns of levels must have the same unit")
    if not stated and heading.says("load", "torque", "force") and not heading.says("stress"):
        raise missing_unit(table, column, LEVEL)
    titles = [term for _, words in descriptions(table, LEVEL) for term in words]
    said = {meaning for term in (*heading.terms, *titles) for meaning in term.meanings}
    _check_amplitudes(table, column, said)
    name, factor = (MPA, unit.factor) if unit.dimension == "pressure" else (unit.name, 1.0)
    notes = [] if stated else ["No unit is stated, so MPa was taken."]
    if factor != 1:
        notes.append(f"The levels were converted from {unit.name} to MPa.")
    if heading.says("range"):
        factor /= 2
        notes.append("The ranges were halved, for amplitudes.")
    if scale := table.keys["level_scale"]:
        factor *= scale
        notes.append(f"The levels were multiplied by {scale:g}.")
    kind = _one_of(get_args(Levels), heading, said)
    for text in _titles(table):
        said.update(meaning for term in terms(text) for meaning in term.meanings)
    return LevelScale(name, factor, kind, _one_of(get_args(LoadType), heading, said), tuple(notes))


def _check_amplitudes(table: Table, column: Column, said: set[str]) -> None:
    """Refuse levels that may not give amplitudes. `said` has the meanings that describe them."""
    heading, scale, key = column.heading, table.keys["level_scale"], table.keys.name("level_scale")
    if heading.says("range") and scale == 1 / 2:
        raise table.error(f"the ranges in column {heading} are halved already. Give {key} as 1")
    is_clear = scale or said & {"amplitude", "range"} or "±" in column.cells[0]
    if not is_clear and _has_mean_stress(table, column):
        raise table.error(
            f"there is a mean stress, so column {heading} could hold amplitudes or the highest "
            f"stresses. Give {key} as 1, or as the factor to amplitudes"
        )


def _one_of(meanings: Sequence[T], heading: Heading, said: set[str]) -> T | None:
    """The one of these that the heading names, or else the titles."""
    named = [each for each in meanings if heading.says(each)]
    named = named or [each for each in meanings if each in said]
    return named[0] if len(named) == 1 else None


def _titles(table: Table) -> list[str]:
    """The sheet's name, notes and headings. A constant column adds its value, as in "R 0.1"."""
    texts = [table.sheet.name or "", *(line.shown for line in table.notes)]
    for column in table.columns:
        value = column.filled[0] if len(set(column.filled)) == 1 else ""
        texts.append(f"{column.heading.text} {value}")
    return texts


def _has_mean_stress(table: Table, levels: Column) -> bool:
    """Whether a stress ratio R other than −1 is stated, or a mean stress other than 0."""
    text = units.normalised("\n".join(_titles(table)))
    ratios = (float(ratio.replace(",", ".")) for ratio in _RATIO.findall(text))
    notes = (line.shown for line in table.notes if says(line.shown, "mean_load"))
    means = [np.nansum(c.values) for c in table.columns if c.heading.says("mean", "mean_load")]
    lowest = (
        c.values + levels.values
        for c in table.columns
        if c.heading.says("minimum") and c.heading.says("stress")
    )
    return (
        any(ratio < 1 and ratio != -1 for ratio in ratios)
        or not all(map(_ZERO.search, notes))
        or any([*means, *map(np.nansum, lowest)])
    )
