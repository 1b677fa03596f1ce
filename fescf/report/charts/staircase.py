"""The chart of a staircase test."""

from collections import Counter

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from fescf.report.charts.style import BLUE, GREEN, GREY, INK, RED, panels
from fescf.report.wording.staircase import sign
from fescf.results.staircase import Staircase

_MARKERS = {
    "x": ("failure", "x", RED),
    "o": ("runout", "o", BLUE),
    "·": ("not counted", ".", GREY),
}


def staircase_chart(test: Staircase) -> Figure:
    figure, (axes,) = panels(1, 1, 2.1, right=0.84)
    positions, levels = _x_positions(test), [each.level for each in test.tests]
    if test.in_order:
        axes.plot(positions, levels, color=GREY, lw=0.5, zorder=1)
    for kind, (label, marker, colour) in _MARKERS.items():
        points = [
            (x, t.level) for x, t in zip(positions, test.tests, strict=True) if sign(t) == kind
        ]
        if points:
            x, y = zip(*points, strict=True)
            axes.plot(x, y, marker, color=colour, markerfacecolor="white", label=label)
    axes.axhline(test.mean, color=INK, lw=0.7, ls="--", label="mean")
    if test.strength is not None:
        axes.axhline(test.strength, color=GREEN, label="strength")
    axes.set(xlabel="test" if test.in_order else "results", ylabel=f"amplitude, {test.unit}")
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.legend(loc="center left", bbox_to_anchor=(1.01, 0.5))
    return figure


def _x_positions(test: Staircase) -> list[int]:
    """Each result's number in the order of testing or, if that is unknown, within its level."""
    counts: Counter[int] = Counter()
    positions = []
    for each in test.tests:
        row = 0 if test.in_order else round((each.level - test.Sa0) / test.d)
        counts[row] += 1
        positions.append(counts[row])
    return positions
