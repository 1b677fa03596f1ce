"""The vibratory torque of the shaft line's sections against speed."""

from collections.abc import Sequence
from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fescf.arrays import Floats, Mask
from fescf.report.charts.labels import ABOVE, Labels
from fescf.report.charts.style import BLUE, GREEN, INK, RED, STEEL, panels, shared_legend
from fescf.results.shaft_line import ShaftLineResponse, ShaftSection
from fescf.results.vibration import Torsion

_DARK_GREY, _PALE_RED = "#68727e", "#d9756a"  # dark enough for small labels
_LONGEST_TITLE = 45
_HEADROOM = 1.12
_FARTHEST_LIMIT = 2.5  # times the highest torque: a limit above this is left off the chart

_Peak = tuple[float, float, float, str]  # torque, speed, order and colour


def sections_chart(line: ShaftLineResponse, torsion: Torsion, names: Sequence[str]) -> Figure:
    """Up to six sections, two in a row."""
    rows = -(-len(names) // 2)
    height = 2.3 * rows + 0.55
    margins = {"left": 0.09, "right": 0.92, "wspace": 0.5, "hspace": 0.45}
    # The bottom has room for a legend of two lines.
    figure, grid = panels(rows, min(len(names), 2), height, bottom=0.95 / height, **margins)
    for axes, name in zip(grid, names, strict=False):
        _section(axes, np.array(line.speeds), line.sections[name], torsion)
        axes.set_title(name if len(name) <= _LONGEST_TITLE else f"{name[:_LONGEST_TITLE]}…")
    for axes in grid[len(names) :]:
        axes.set_axis_off()
    shared_legend(figure, grid)
    return figure


def _section(axes: Axes, speeds: Floats, section: ShaftSection, torsion: Torsion) -> None:
    shown = _speed_axis(axes, speeds, torsion)
    peaks = _orders(axes, speeds, shown, section)
    sums = _both_firings(
        axes,
        speeds,
        np.array(section.normal.curve) / 1000,
        np.array(section.misfiring.curve) / 1000,
    )
    highest = top = max([sums[shown].max(), *(torque for torque, *_ in peaks)])
    for limit in section.limits:
        continuous = (
            ("-", "limit") if limit.holds_when_misfiring else ("-.", "limit, normal firing")
        )
        for values, (dashes, label) in (
            (limit.continuous, continuous),
            (limit.passing, ("--", "limit for passing")),
        ):
            torques = np.array(values or [None] * len(speeds), dtype=float) / 1000
            if (torques[shown] < _FARTHEST_LIMIT * highest).any():
                axes.plot(speeds, torques, dashes, color=GREEN, lw=1, label=label)
                top = max(top, min(np.nanmax(torques[shown]), _FARTHEST_LIMIT * highest))
    axes.set(ylabel="torque, kN·m", ylim=(0, _HEADROOM * top or 1))
    _label_peaks(axes, peaks)
    if W_p := section.modulus:
        to_stress, to_torque = (partial(np.multiply, factor) for factor in (1e6 / W_p, W_p / 1e6))
        stress = axes.secondary_yaxis("right", functions=(to_stress, to_torque))
        stress.set_ylabel("stress, MPa")


def _orders(axes: Axes, speeds: Floats, shown: Mask, section: ShaftSection) -> list[_Peak]:
    """Draw the single orders, and return their peaks."""
    peaks = []
    for curves, colour, label in (
        (section.orders, _DARK_GREY, "one order"),
        (section.misfiring_orders, _PALE_RED, "one order, misfiring"),
    ):
        for order, curve in curves.items():
            torques = np.array(curve) / 1000
            axes.plot(speeds, torques, color=colour, lw=0.5, zorder=1, label=label)
            top = np.where(shown, torques, -1).argmax()
            peaks.append((torques[top], speeds[top], order, colour))
    return peaks


def _label_peaks(axes: Axes, peaks: Sequence[_Peak]) -> None:
    # The sums and the limits lie on top, where they would make a label unreadable.
    labels = Labels(axes, [curve for curve in axes.lines if curve.zorder > 1])
    for torque, speed, order, colour in sorted(peaks, reverse=True):
        labels.add(f"{order:g}", colour, (speed, torque), ABOVE, gap=0.5)


def angle_chart(line: ShaftLineResponse, torsion: Torsion) -> Figure:
    figure, (axes,) = panels(1, 1, 2.3, bottom=0.32, right=0.97)
    speeds, angle = np.array(line.speeds), line.measured_angle
    shown = _speed_axis(axes, speeds, torsion)
    highest = _both_firings(axes, speeds, np.array(angle.normal), np.array(angle.misfiring))[
        shown
    ].max()
    axes.set(ylabel="amplitude, degrees", ylim=(0, _HEADROOM * highest or 1))
    shared_legend(figure, [axes])
    return figure


def _both_firings(axes: Axes, speeds: Floats, normal: Floats, misfiring: Floats) -> Floats:
    """Draw both, and return the higher."""
    axes.plot(speeds, misfiring, color=RED, lw=0.9, label="worst misfiring")
    axes.plot(speeds, normal, color=BLUE, label="normal firing")
    return np.asarray(np.maximum(normal, misfiring))


def _speed_axis(axes: Axes, speeds: Floats, torsion: Torsion) -> Mask:
    """Mark the rated speed and the barred ranges. Return which speeds the axis shows."""
    lowest = torsion.running[0] if torsion.running else speeds[0]
    for firing in reversed(torsion.firings):
        colour, label = (
            ("#f6e3e0", "barred while misfiring") if firing.misfiring else (STEEL, "barred")
        )
        for ends in firing.barred:
            if not firing.misfiring or ends not in torsion.firings[0].barred:
                axes.axvspan(*ends, color=colour, lw=0, zorder=0, label=label)
    axes.axvline(torsion.rated_speed, color=INK, lw=0.6, ls=":", zorder=1, label="rated speed")
    axes.set(xlabel="speed, rpm", xlim=(lowest, speeds[-1]))
    return np.asarray(speeds >= lowest)
