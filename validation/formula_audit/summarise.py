"""Runs or resumes the audit of the formulas, and stores its table, figures and statistics."""

import shutil
import statistics
from pathlib import Path

import fescf
from fescf.report.figures import style
from fescf.study.charts import deviation_chart, parity_chart
from fescf.study.rows import Outcome
from fescf.study.statistics import Point, points_by_factor, spread
from validation.tables import WORK, percent, record, show_progress

HERE = Path(__file__).parent


def main() -> None:
    outcomes = fescf.sweep(HERE / "throws.csv", WORK / "audit", mesh=HERE / "mesh.toml")
    shutil.copy(WORK / "audit" / "results.csv", HERE)
    points = points_by_factor([outcome for outcome in outcomes if "/" not in outcome.name])
    with style():
        parity_chart(points).savefig(HERE / "parity.png", dpi=150)
        for name, found in points.items():
            deviation_chart(name, found).savefig(HERE / f"{name}.png", dpi=150)
    record(
        "audit-deviations",
        [_spread(n, p, inside) for inside in (True, False) for n, p in points.items()],
    )
    record("audit-ignored", [_effect(outcomes, name) for name in points])


def _spread(name: str, points: list[Point], inside: bool) -> dict[str, object]:
    s = spread(points, inside)
    row = {"factor": name, "in_range": inside, "throws": s.count}
    values = {
        "bias": s.bias,
        "scatter": s.scatter,
        "unsafe": s.unsafe,
        "lowest": s.lowest.deviation,
        "highest": s.highest.deviation,
    }
    return (
        row
        | {f"{key}_percent": round(v, 1) for key, v in values.items()}
        | {"lowest_at": s.lowest.name}
    )


def _effect(outcomes: list[Outcome], name: str) -> dict[str, object]:
    """How far FE moves when only something that the formulas ignore is changed."""
    fe = {o.name: o.result.scf.present()[name].fe for o in outcomes if o.status == "ok"}
    row: dict[str, object] = {"factor": name}
    for change in ("outline", "ends", "L1"):
        moves = [
            abs(percent(fe[key], fe[key.split("/")[0]])) for key in fe if key.endswith(f"/{change}")
        ]
        row |= {
            f"{change}_mean": round(statistics.fmean(moves), 1),
            f"{change}_most": round(max(moves), 1),
        }
    return row


if __name__ == "__main__":
    show_progress()
    main()
