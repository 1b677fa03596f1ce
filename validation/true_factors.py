"""Solve random throws on a much finer mesh, as the true values for `validation.error_bars`.

The values belong to the throws and not to the code, so the table does not go stale. A run resumes
after the last throw in the table. Delete the table to solve them all again, in about 25 minutes.
"""

import csv
import itertools
import random
from collections.abc import Iterator

from fescf.analysis.budget import estimated_unknowns
from fescf.analysis.finite_element import analyse_throw
from fescf.inputs.recipe import MeshRecipe
from fescf.inputs.throw import Throw
from fescf.study.rows import make_row
from validation import random_throws
from validation.tables import ROOT

TABLE = ROOT / "validation" / "reference" / "true-factors.csv"
COLUMNS = ("set", "throw", "factor", "region", "true", "dofs", "criteria_passed", "singular")
# For each set: the first seed, and the number of throws of each kind.
SETS = {
    "calibration": (1000, {"plain": 12, "featured": 12, "machined": 13, "oil_bore": 3}),
    "held-out": (2000, {"plain": 6, "featured": 6, "machined": 6, "oil_bore": 2}),
}
MAX_UNKNOWNS = 250_000  # by the estimate for the default mesh; a larger throw is passed over
FINE_MESH = MeshRecipe(
    size=0.18,
    arc_cells=22,
    skin=0.035,
    web_elements=9,
    growth=0.33,
    far_size=0.11,
    refinements=1,
)


def _with_oil_bore(rng: random.Random) -> random_throws.Tables:
    """Return a featured throw that has an oil bore. Few of those are within the limit of size."""
    while "oil_bore" not in (tables := random_throws.featured(rng)):
        pass
    return tables


_DRAW = {
    "plain": random_throws.plain,
    "featured": random_throws.featured,
    "machined": random_throws.machined,
    "oil_bore": _with_oil_bore,
}


def random_throw(name: str) -> Throw | None:
    """Return the throw with a name such as "plain-1003", or None if it cannot be built."""
    kind, seed = name.split("-")
    tables = _DRAW[kind](random.Random(int(seed)))
    return make_row(name, tables["throw"], tables).throw


def _small_throws(kind: str, first_seed: int) -> Iterator[Throw]:
    for seed in itertools.count(first_seed):
        throw = random_throw(f"{kind}-{seed}")
        if throw and estimated_unknowns(throw) <= MAX_UNKNOWNS:
            yield throw


def chosen_throws() -> Iterator[tuple[str, Throw]]:
    """Yield each throw with the name of its set."""
    for name, (first_seed, counts) in SETS.items():
        kinds = (itertools.islice(_small_throws(k, first_seed), n) for k, n in counts.items())
        for throws in itertools.zip_longest(*kinds):
            yield from ((name, throw) for throw in throws if throw)


def read_table() -> list[dict[str, str]]:
    with TABLE.open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def _rows(set_name: str, throw: Throw) -> list[tuple[object, ...]]:
    analysis = analyse_throw(throw.model_copy(update={"mesh": FINE_MESH}), threads=1)
    return [
        (
            *(set_name, throw.name, peak.definition.factor, peak.notch.region),
            *(f"{peak.value:.5g}", analysis.result.mesh.dofs, peak.criteria.passed, peak.at_corner),
        )
        for peak in analysis.solution.peak_results
    ]


def main() -> None:
    if not TABLE.exists():
        TABLE.write_text(",".join(COLUMNS) + "\n", encoding="utf-8")
    solved = {row["throw"] for row in read_table()}
    for set_name, throw in chosen_throws():
        if throw.name not in solved:
            print(throw.name, flush=True)
            rows = _rows(set_name, throw)
            with TABLE.open("a", newline="", encoding="utf-8") as file:
                csv.writer(file, lineterminator="\n").writerows(rows)


if __name__ == "__main__":
    main()
