"""Compares the formulas with the stored drafts of the wide sample: statistics and figures."""

import itertools
import math
import statistics
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

import fescf
from fescf.report.charts.style import BLUE, GREY, RED, panels, style
from fescf.study.charts import deviation_chart, parity_chart
from fescf.study.statistics import Point, deviation_statistics
from validation.tables import percent, record
from validation.wide_sample.draw import ENGINES
from validation.wide_sample.tables import DRAFTS, FACTORS, fe_factors, throw_of

HERE = Path(__file__).parent
JOURNAL_BANDS = (1, 1.1, 1.2, 1.35)  # of DG/D
Points = Mapping[str, Sequence[Point]]


def in_engines(point: Point) -> bool:
    inside = (low <= point.ratios[name] <= high for name, (low, high) in ENGINES.items())
    return point.in_range and all(inside)


GROUPS: Mapping[str, Callable[[Point], bool]] = {
    "inside": lambda p: p.in_range,
    "outside": lambda p: not p.in_range,
    "engines": in_engines,
    "engines, no recess": lambda p: in_engines(p) and not p.ratios["recesses"],
    "inside, w < 0.35": lambda p: p.in_range and p.ratios["w"] < 0.35,
    "inside, no overlap": lambda p: p.in_range and p.ratios["s"] <= 0,
    "inside, overlap": lambda p: p.in_range and p.ratios["s"] > 0,
}


def main() -> None:
    points = all_points()
    groups = [(title, _spreads(points, holds)) for title, holds in GROUPS.items()]
    record("audit-deviations", [{"throws": title} | row for title, rows in groups for row in rows])
    record("audit-journal-size", _by_journal_size(points))
    record("audit-beta-Q", [_differences([p for p in points["beta_Q"] if p.in_range])])
    with style():
        parity_chart(points).savefig(HERE / "parity.png", dpi=150)
        _journal_chart(points).savefig(HERE / "journal-size.png", dpi=150)
        for name in FACTORS:
            bounded = [replace(p, ratios=_limiting_ratios(name, p)) for p in points[name]]
            deviation_chart(name, bounded).savefig(HERE / f"{name}.png", dpi=150)


def all_points() -> Points:
    points: dict[str, list[Point]] = {}
    for line in DRAFTS.solved_lines():
        result, fe = fescf.formula(throw_of(line)), fe_factors(line)
        d = result.input.dimensions
        ratios = result.webs[0].ratios | {"DG/D": d.DG / d.D, "recesses": (d.TH + d.TG) / d.D}
        for name, f in result.scf.present().items():
            deviation = percent(f.formula, fe[name]) if name in FACTORS else math.nan
            point = Point("", fe[name], f.formula, deviation, f.in_range, ratios)
            points.setdefault(name, []).append(point)
    return points


def _limiting_ratios(name: str, point: Point) -> dict[str, float]:
    radius = "rH" if name.startswith("alpha") else "rG"
    return {ratio: point.ratios[ratio] for ratio in ("s", "w", "b", radius, "dH", "dG")}


def _spreads(points: Points, holds: Callable[[Point], bool]) -> list[dict[str, object]]:
    rows = []
    for name in FACTORS:
        chosen = [*filter(holds, points[name])]
        s = deviation_statistics(chosen, chosen[0].in_range)
        values = {"bias": s.bias, "scatter": s.scatter, "unsafe": s.unsafe}
        values |= {"lowest": s.lowest.deviation, "highest": s.highest.deviation}
        percents = {f"{key}_percent": round(value, 1) for key, value in values.items()}
        rows.append({"factor": name, "count": s.count} | percents)
    return rows


def _in_band(point: Point, low: float, high: float) -> bool:
    return low <= point.ratios["DG/D"] < high or point.ratios["DG/D"] == high == JOURNAL_BANDS[-1]


def _by_journal_size(points: Points) -> list[dict[str, object]]:
    return [
        {"DG/D": f"{band[0]} to {band[1]}"} | row
        for band in itertools.pairwise(JOURNAL_BANDS)
        for row in _spreads(points, lambda p, band=band: in_engines(p) and _in_band(p, *band))
    ]


def _differences(points: Sequence[Point]) -> dict[str, object]:
    """beta_Q passes through zero, so percentages mean little."""
    fe, formula = [p.fe for p in points], [p.formula for p in points]
    higher = np.subtract(formula, fe)
    values = {"lowest_fe": min(fe), "highest_fe": max(fe), "bias": higher.mean()}
    values |= {"scatter": higher.std(), "unsafe": (higher < 0).mean()}
    values |= {"correlation": statistics.correlation(fe, formula)}
    return {"count": len(points)} | {key: round(value, 2) for key, value in values.items()}


def _journal_chart(points: Points):
    figure, grid = panels(1, 4, 2.1, wspace=0.12)
    for axes, name in zip(grid, FACTORS, strict=False):
        inside = [point for point in points[name] if point.in_range]
        size, deviation = np.transpose([(p.ratios["DG/D"], p.deviation) for p in inside])
        engines, ends = [*map(in_engines, inside)], np.array([size.min(), size.max()])
        axes.axhline(0, color=GREY, lw=0.7)
        axes.plot(size, deviation, "o", color="#c3c9d1", ms=1, label="in range")
        axes.plot(size[engines], deviation[engines], "o", color=BLUE, ms=1.2, label="as in engines")
        trend = np.polyfit(size[engines], deviation[engines], 1)
        axes.plot(ends, np.polyval(trend, ends), color=RED)
        axes.set(title=name, xlabel="DG/D", ylim=(-90, 80))
        axes.tick_params(labelleft=axes is grid[0])
    grid[0].set_ylabel("deviation in %")
    grid[1].legend(
        loc="upper left", labelspacing=0.1, handletextpad=0, borderaxespad=0, markerscale=2
    )
    return figure


if __name__ == "__main__":
    main()
