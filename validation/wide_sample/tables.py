"""The stored tables. Each line has a throw's dimensions, its FE factors and its status."""

import csv
import io
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import fescf
from fescf.rule.sections import lever_ratio
from fescf.study.columns import with_values
from fescf.throw.sides import sides
from validation.wide_sample.draw import Sizes, held_out_engines, held_out_sample, sample

SIZES = ("D", "DG", "E", "W", "B", "RH", "RG", "TH", "TG", "DBH", "DBG", "L1", "L3")
INPUTS = (*SIZES, "outline", "above_pin", "below_journal")
FACTORS = ("alpha_B", "alpha_T", "beta_B", "beta_T", "beta_BQ")
COLUMNS = (*INPUTS, *FACTORS, "meshes", "status")

Line = dict[str, str]


@dataclass(frozen=True)
class Table:
    name: str
    throws: Callable[[], Iterator[Sizes]]
    draft: bool

    @property
    def path(self) -> Path:
        return Path(__file__).with_name(f"{self.name}.csv")

    def lines(self) -> list[Line]:
        with self.path.open(encoding="utf-8", newline="") as file:
            return list(csv.DictReader(file))

    def solved_lines(self) -> list[Line]:
        return [line for line in self.lines() if line["status"] == "ok"]


DRAFTS = Table("drafts", sample, draft=True)
TWINS = Table("twins", sample, draft=False)  # the first drafts again, on the rule's mesh
HELD_OUT = Table("held-out", held_out_sample, draft=False)  # only for testing the fit
HELD_OUT_ENGINES = Table("held-out-engines", held_out_engines, draft=False)


def throw_of(line: Line) -> fescf.Throw:
    return fescf.Throw(**with_values({}, {key: line[key] for key in INPUTS if line[key]}))


def fe_factors(line: Line) -> dict[str, float]:
    fe = {name: float(line[name]) for name in FACTORS}
    return fe | {"beta_Q": lever_ratio(sides(throw_of(line))[0]) * (fe["beta_BQ"] - fe["beta_B"])}


def key_of(sizes: Mapping[str, float | str]) -> tuple[float, ...]:
    return tuple(float(sizes[key]) for key in SIZES)


def as_csv(columns: Sequence[str], lines: Iterable[Mapping[str, object]]) -> str:
    text = io.StringIO()
    writer = csv.DictWriter(text, columns, lineterminator="\n")
    writer.writeheader()
    writer.writerows(lines)
    return text.getvalue()
