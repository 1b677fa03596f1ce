"""A study that varies a base throw over a grid or a Sobol sample."""

import itertools
import math
from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import AfterValidator, Field, StrictBool, model_validator

from fescf.analysis.empirical import formula
from fescf.errors import InputError
from fescf.inputs.duty import Duty
from fescf.inputs.model import Count, FilePath, Number, Table, parse, unknown_key
from fescf.inputs.throw import Throw
from fescf.readers.files import merged, read_throw, set_duty_aside
from fescf.readers.toml import read_toml
from fescf.study.columns import KNOWN, Values, flattened, with_values
from fescf.study.header import unknown_column
from fescf.study.rows import MOST_ROWS, Row, make_row

# The dimension that each ratio sets, as a multiple of D. Only s and w need more than that.
RATIOS = {
    "s": "E",
    "w": "W",
    "b": "B",
    "r": "RH",
    "rH": "RH",
    "rG": "RG",
    "dH": "DBH",
    "dG": "DBG",
    "do": "DO",
}
_TRIES = 200  # draws for each row wanted, before a sample gives up


def _dimensions(varied: dict[str, Any]) -> dict[str, Any]:
    for key in varied:
        if key.lower() not in KNOWN:
            raise ValueError(unknown_column(key))
    return _spelt(varied, KNOWN)


def _ratios(varied: dict[str, Any]) -> dict[str, Any]:
    return _spelt(varied, {ratio.lower(): ratio for ratio in RATIOS})


def _spelt(varied: Values, known: Mapping[str, str]) -> dict[str, Any]:
    for key in varied:
        if key.lower() not in known:
            raise ValueError(unknown_key(key, known))
    return {known[key.lower()]: values for key, values in varied.items()}


def _rising(span: tuple[float, float]) -> tuple[float, float]:
    if span[0] > span[1]:
        raise ValueError("write [lowest, highest]")
    return span


Levels = dict[str, Annotated[list[StrictBool | float | str], Field(min_length=1)]]
Spans = dict[str, Annotated[tuple[Number, Number], AfterValidator(_rising)]]


class Grid(Table):
    """Every combination of the listed values."""

    dimensions: Annotated[Levels, AfterValidator(_dimensions)] = Field(default_factory=dict)
    ratios: Annotated[
        dict[str, Annotated[list[Number], Field(min_length=1)]], AfterValidator(_ratios)
    ] = Field(default_factory=dict)


class Sobol(Table):
    count: Annotated[Count, Field(le=MOST_ROWS)]
    seed: Annotated[int, Field(ge=0)] = 0
    buildable_only: StrictBool = False  # draw again in place of an impossible throw
    outside_only: StrictBool = False  # and in place of one that is inside every range
    dimensions: Annotated[Spans, AfterValidator(_dimensions)] = Field(default_factory=dict)
    ratios: Annotated[Spans, AfterValidator(_ratios)] = Field(default_factory=dict)


class Design(Table):
    name: str | None = None
    base: FilePath | None = None
    grid: Grid | None = None
    sobol: Sobol | None = None

    @model_validator(mode="after")
    def _one_way(self) -> Self:
        varied = self.grid or self.sobol
        if varied is None or (self.grid and self.sobol):
            raise ValueError("a study needs either [grid] or [sobol], and not both")
        set_by = [
            *varied.dimensions,
            *(RATIOS[r] for r in varied.ratios),
            *["RG"] * ("r" in varied.ratios),
        ]
        if not set_by:
            raise ValueError("nothing is varied; add dimensions or ratios, such as [grid.ratios]")
        if twice := [key for key in set_by if set_by.count(key) > 1]:
            raise ValueError(f"{twice[0]} is varied twice, by itself or by a ratio; keep one")
        return self


def read_design(path: Path, shared: Values) -> tuple[list[Row], Duty | None]:
    """The rows, and the duty that the study or its base gives them all."""
    data, duty = set_duty_aside(read_toml(path), path, Design.known_keys() | Throw.known_keys())
    own = {key: value for key, value in data.items() if key.lower() in Design.known_keys()}
    rest = {key: value for key, value in data.items() if key not in own}
    design = parse(Design, own, path)
    if design.base and rest:
        raise InputError(f"{path}: base gives the throw, so {next(iter(rest))!r} has no place here")
    base = read_throw(design.base) if design.base else parse(Throw, rest, path)
    if base.cad:
        raise InputError(f"{path}: a solid from CAD cannot be varied. Use a base without [cad]")
    tables = base.model_dump(exclude_unset=True, exclude_none=True) | dict(shared)
    return _rows(design, tables, path), merged(base.duty, duty)


def _rows(design: Design, tables: Values, path: Path) -> list[Row]:
    name = design.name or path.stem
    if design.sobol:
        return _sample(design.sobol, tables, name, path)
    assert design.grid is not None
    return [
        _row(f"{name}-{n}", tables, *point) for n, point in enumerate(_grid(design.grid, path), 1)
    ]


def _grid(grid: Grid, path: Path) -> Iterator[tuple[Values, Values]]:
    count = math.prod(map(len, grid.dimensions.values())) * math.prod(
        map(len, grid.ratios.values())
    )
    if count > MOST_ROWS:
        raise InputError(
            f"{path}: the grid has {count:,} rows, more than the limit of {MOST_ROWS:,}"
        )
    return itertools.product(_combinations(grid.dimensions), _combinations(grid.ratios))


def _combinations(levels: Values) -> list[Values]:
    return [
        dict(zip(levels, chosen, strict=True)) for chosen in itertools.product(*levels.values())
    ]


def _sample(sobol: Sobol, tables: Values, name: str, path: Path) -> list[Row]:
    rows: list[Row] = []
    for point in itertools.islice(_draws(sobol), _TRIES * sobol.count):
        row = _row(f"{name}-{len(rows) + 1}", tables, *point)
        if (row.throw or not sobol.buildable_only) and not (sobol.outside_only and _inside(row)):
            rows.append(row)
        if len(rows) == sobol.count:
            return rows
    raise InputError(
        f"{path}: only {len(rows)} of {_TRIES * sobol.count} draws were kept. Change the spans"
    )


def _inside(row: Row) -> bool:
    return row.throw is not None and all(
        f.in_range for f in formula(row.throw).scf.present().values()
    )


def _draws(sobol: Sobol) -> Iterator[tuple[Values, Values]]:
    from scipy.stats import qmc

    spans = [*sobol.dimensions.values(), *sobol.ratios.values()]
    sequence = qmc.Sobol(len(spans), seed=sobol.seed)
    while True:
        for point in sequence.random(64).tolist():
            values = iter(
                [_rounded(a + t * (b - a)) for t, (a, b) in zip(point, spans, strict=True)]
            )
            yield (
                {key: next(values) for key in sobol.dimensions},
                {key: next(values) for key in sobol.ratios},
            )


def _rounded(value: float, digits: int = 4) -> float:
    return float(f"{value:.{digits}g}")


def _row(name: str, tables: Values, dimensions: Values, ratios: Values) -> Row:
    tables = with_values(tables, dimensions)
    with suppress(TypeError):  # a dimension given as text, which the throw's own checks will name
        tables = with_values(tables, _from_ratios(tables["throw"], ratios))
    return make_row(name, flattened(tables), tables)


def _from_ratios(d: Values, ratios: Values) -> dict[str, float]:
    D = d["D"]
    sizes = {RATIOS[key]: ratio * D for key, ratio in ratios.items()}
    if "r" in ratios:
        sizes["RG"] = sizes["RH"]
    if "s" in ratios:
        sizes["E"] = (D + d["DG"]) / 2 - ratios["s"] * D
    now = {**d, **sizes}
    if "w" in ratios and (D + d["DG"]) / 2 <= now["E"]:
        sizes["W"] += max(now.get("TH", 0) - now["RH"], 0)  # w is of the reduced thickness
    return {key: _rounded(size, 12) for key, size in sizes.items()}
