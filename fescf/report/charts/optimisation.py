"""The chart of an optimised fillet: the contours before and after, and the stress along them."""

from collections.abc import Iterator
from itertools import accumulate

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fescf.arrays import Floats
from fescf.report.charts.style import BLUE, GREY, RED, STEEL, panels
from fescf.report.wording.optimisation import factor_of
from fescf.results.optimisation import DrawnArc, FilletShape, Optimisation, OptimisedFillet

_LABEL_GAP = 16  # typographic points
_MARGIN = 0.3  # round the fillet, relative to its size


def fillet_chart(optimisation: Optimisation, fillet: OptimisedFillet) -> Figure:
    figure, (section, *stresses) = panels(1, 3, 2.5, wspace=0.32)
    _contours(section, fillet)
    for axes, name in zip(stresses, fillet.ratios, strict=False):
        _stress_curves(axes, optimisation, fillet, name)
    stresses[0].set_ylabel("stress / original peak stress")
    stresses[0].legend(loc="lower center")
    return figure


def _contours(axes: Axes, fillet: OptimisedFillet) -> None:
    shape, envelope = fillet.after or fillet.before, fillet.room
    shaft = shape.arcs[0].start[1]
    assert (
        envelope.run_out is not None and envelope.recess is not None and envelope.reach is not None
    )
    right = max(shape.run_out, fillet.before.run_out, 0)
    top, depth = max(shape.reach, fillet.before.reach), max(shape.recess, fillet.before.recess)
    margin = _MARGIN * max(top, right + depth)
    left, right, low, high = -depth - margin, right + margin, shaft - margin, shaft + top + margin
    outline = np.vstack([(right, shaft), *_points(shape), (0, high), (left, high), (left, low)])
    axes.fill(*np.vstack([outline, (right, low)]).T, color=STEEL, lw=0)
    u, rho = (-envelope.recess, envelope.run_out), (shaft, shaft + envelope.reach)
    axes.plot([u[0], u[0], u[1], u[1]], [rho[0], rho[1], rho[1], rho[0]], ":", color=GREY, lw=0.8)
    axes.plot(*np.vstack([*_points(fillet.before)]).T, "--", color=RED, lw=1)
    if fillet.after:
        axes.plot(*np.vstack([*_points(shape)]).T, color=BLUE)
        ends = np.array([shape.arcs[0].start, *(arc.end for arc in shape.arcs)])
        axes.plot(*ends.T, "o", color=BLUE, ms=2.5)
        for arc in shape.arcs:
            _label(axes, arc)
    axes.set(xlim=(left, right), ylim=(low, high), aspect="equal", title=fillet.title)
    axes.set(xlabel="mm from the web's face", ylabel="mm from the axis")


def _label(axes: Axes, arc: DrawnArc) -> None:
    u, rho = middle = _points_on_arc(arc, np.array([0.5]))[0]
    right, up = _LABEL_GAP * (np.array(arc.centre) - middle) / arc.radius
    text = f"R{arc.radius:g}"
    axes.annotate(text, (u, rho), (right, up), textcoords="offset points", ha="center", va="center")


def _points(shape: FilletShape) -> Iterator[Floats]:
    yield from (_points_on_arc(arc, np.linspace(0, 1, 40)) for arc in shape.arcs)
    yield np.array([(0, shape.arcs[-1].end[1])])


def _points_on_arc(arc: DrawnArc, shares: Floats) -> Floats:
    """Points (n, 2) at these fractions of the arc's angle."""
    centre = complex(*arc.centre)
    points = centre + (complex(*arc.start) - centre) * np.exp(-1j * np.radians(arc.angle) * shares)
    return np.column_stack([points.real, points.imag])


def _stress_curves(
    axes: Axes, optimisation: Optimisation, fillet: OptimisedFillet, name: str
) -> None:
    old, new = (
        factor_of(result, fillet, name)
        for result in (optimisation.original, optimisation.optimised)
    )
    assert old.peak and old.profiles
    curves = [(old, fillet.before, "original", RED, "--")]
    curves += [(new, fillet.after, "optimised", BLUE, "-")] if fillet.after else []
    for factor, shape, label, colour, line in curves:
        assert factor.peak and factor.profiles
        at = factor.profiles.along_arc.at
        ratios = np.array(factor.profiles.along_arc.factor) * factor.peak.nominal / old.peak.stress
        axes.plot(at, ratios, line, color=colour, label=label)
        joints = [0, *accumulate(arc.radius * np.radians(arc.angle) for arc in shape.arcs)]
        axes.plot(joints, np.interp(joints, at, ratios), "o", color=colour, ms=2.5)
    length = max(factor.profiles.arc_length for factor, *_ in curves if factor.profiles)
    axes.axhline(1, color=GREY, lw=0.6)
    axes.set(xlim=(-_MARGIN * length / 2, (1 + _MARGIN / 2) * length), ylim=(0, 1.08))
    axes.set(title=name, xlabel="mm along the contour")
