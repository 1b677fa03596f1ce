"""A staircase test's chart, and its own page."""

from collections import Counter
from importlib.metadata import version

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from fescf.report.charts.style import BLUE, GREEN, GREY, INK, RED, embedded, panels, style
from fescf.report.pages.templating import page
from fescf.report.wording.staircase import sign
from fescf.results.staircase import Staircase

_KINDS = {
    "x": ("failure", "x", RED),
    "o": ("runout", "o", BLUE),
    "·": ("not counted", ".", GREY),
}


def staircase_page(test: Staircase, title: str) -> str:
    with style():
        chart = embedded(staircase_chart(test))
    return page("staircase.html", title=title, test=test, chart=chart, version=version("fescf"))


def staircase_chart(test: Staircase) -> Figure:
    figure, (axes,) = panels(1, 1, 2.1, right=0.84)
    places, levels = _places(test), [each.level for each in test.tests]
    if test.in_order:
        axes.plot(places, levels, color=GREY, lw=0.5, zorder=1)
    for kind, (label, marker, colour) in _KINDS.items():
        own = [(x, t.level) for x, t in zip(places, test.tests, strict=True) if sign(t) == kind]
        if own:
            x, y = zip(*own, strict=True)
            axes.plot(x, y, marker, color=colour, markerfacecolor="white", label=label)
    axes.axhline(test.mean, color=INK, lw=0.7, ls="--", label="mean")
    if test.strength is not None:
        axes.axhline(test.strength, color=GREEN, label="strength")
    axes.set(xlabel="test" if test.in_order else "results", ylabel=f"amplitude, {test.unit}")
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.legend(loc="center left", bbox_to_anchor=(1.01, 0.5))
    return figure


def _places(test: Staircase) -> list[int]:
    """In the order of testing or, where that is unknown, side by side at each level."""
    so_far: Counter[int] = Counter()
    places = []
    for each in test.tests:
        row = 0 if test.in_order else round((each.level - test.Sa0) / test.d)
        so_far[row] += 1
        places.append(so_far[row])
    return places
