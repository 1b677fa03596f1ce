"""Check that the error bars hold the true values: `calibration` or `held-out`.

The true values are those of `validation.true_factors`. The constants of the estimate were chosen on
the calibration set. Never choose them on the held-out set, which would then prove nothing.
"""

import statistics
import sys
from collections.abc import Iterator, Mapping, Sequence

from fescf import Result
from fescf.notches import notches
from fescf.results.factors import Factor
from fescf.study.rows import Row
from fescf.study.runner import run_rows
from fescf.study.sweep import backend
from validation.tables import WORK, percent, record, show_progress
from validation.true_factors import random_throw, read_table

TrueValues = Mapping[tuple[str, str], float]  # of one throw, by factor and region


def true_values(set_name: str) -> dict[str, TrueValues]:
    """Return the values of each throw in the set. A singular peak has no true value."""
    by_throw: dict[str, dict[tuple[str, str], float]] = {}
    for line in read_table():
        if line["set"] == set_name and line["singular"] == "False":
            values = by_throw.setdefault(line["throw"], {})
            values[line["factor"], line["region"]] = float(line["true"])
    return by_throw


def _pairs(result: Result, true: TrueValues) -> Iterator[tuple[str, str, Factor, float]]:
    """Yield each factor's name, its region, the factor, and its true value."""
    for notch in notches(result.input):
        holder = next((w for w in result.webs if notch.side and w.side == notch.side.name), result)
        values = {name: value for (name, region), value in true.items() if region == notch.region}
        for d in notch.derived_factors():
            if d.minuend in values and d.subtrahend in values:
                values[d.factor] = d.scale * (values[d.minuend] - values[d.subtrahend])
        for name, value in values.items():
            yield name, notch.region, holder.scf.present()[name], value


def _rows(result: Result, true: TrueValues) -> list[dict[str, object]]:
    """Return a row for each factor in each notch. Mirror images count once."""
    rows: dict[tuple[str, float], dict[str, object]] = {}
    for name, region, factor, value in _pairs(result, true):
        bar = factor.error_estimate or 0
        row = {"throw": result.name, "factor": name, "region": region, "true": round(value, 4)}
        row |= {
            "fe": round(factor.fe, 4),
            "submodel": round(factor.submodel, 4) if factor.submodel else "",
            "error_percent": percent(factor.fe, value),
            "bar_percent": round(100 * bar / abs(factor.fe), 3),
            "covered": abs(factor.fe - value) <= bar,
            "meshes": len(result.mesh.attempts),
            "passed": result.passed,
        }
        rows.setdefault((name, round(value, 4)), row)
    return list(rows.values())


def _summary(label: str, rows: Sequence[Mapping[str, object]]) -> str:
    errors = [abs(row["error_percent"]) for row in rows]
    return (
        f"{label}: the bar holds {sum(row['covered'] for row in rows)} of {len(rows)}; "
        f"median bar {statistics.median(row['bar_percent'] for row in rows):.2f} %, "
        f"median error {statistics.median(errors):.2f} %, largest error {max(errors):.2f} %"
    )


def main(set_name: str) -> None:
    true = true_values(set_name)
    throws = [Row(name, {}, random_throw(name)) for name in true]
    outcomes = run_rows(throws, WORK / "error-bars", backend(1, None, 900))
    if failed := [f"{o.name}: {o.status}" for o in outcomes if o.result is None]:
        sys.exit("\n".join(failed))
    table = [row for o in outcomes for row in _rows(o.result, true[o.name])]
    record(f"error-bars-{set_name}", table)
    print(_summary("all but beta_Q", [row for row in table if row["factor"] != "beta_Q"]))
    print(_summary("beta_Q", [row for row in table if row["factor"] == "beta_Q"]))


if __name__ == "__main__":
    show_progress()
    main(sys.argv[1])
