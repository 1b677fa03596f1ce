"""The shaft line's layout, its mode shapes, its Campbell diagram and its excitation."""

from collections.abc import Sequence
from itertools import product

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fescf.arrays import Floats
from fescf.report.charts.labels import ABOVE, BELOW, RIGHT, Labels, Point
from fescf.report.charts.style import BLUE, GREY, INK, RED, STEEL, panels
from fescf.results.shaft_line import CriticalSpeed, LumpedMass, ShaftLineResponse
from fescf.results.vibration import Torsion

_MAX_SHAPES = 6
_MAX_NAMED_MODES = 12
_MAX_LABELS = 40
_SMALLEST_MARKER, _LARGEST_MARKER = 16, 140  # square points
_MARGIN = 0.06  # of the range of speeds, for the orders' labels

Position = tuple[int, int]  # along the line, and the number of the branch


def _joints(masses: Sequence[LumpedMass]) -> list[tuple[int, int]]:
    numbers = {mass.name: number for number, mass in enumerate(masses)}
    return [(number, numbers[mass.to]) for number, mass in enumerate(masses) if mass.to]


def _positions(masses: Sequence[LumpedMass]) -> dict[int, Position]:
    """Each mass's place in a drawing. Of several neighbours, the first row continues a branch."""
    joints, placed, branches = _joints(masses), {0: (0, 0)}, 0
    waiting = [0]
    while waiting:
        along, branch = placed[mass := waiting.pop()]
        others = sorted(sum(joint) - mass for joint in joints if mass in joint)
        for count, other in enumerate([each for each in others if each not in placed]):
            branches += bool(count)
            placed[other] = along + 1, branches if count else branch
            waiting.append(other)
    return placed


def layout_chart(masses: Sequence[LumpedMass]) -> Figure:
    """The masses as bars with their rows' numbers. A bar's height grows with its inertia."""
    placed = _positions(masses)
    branches = 1 + max(branch for _, branch in placed.values())
    figure, (axes,) = panels(1, 1, min(0.5 + 0.7 * branches, 6), left=0.02, bottom=0.02, top=0.98)
    for start, end in _joints(masses):
        x, y = np.array([placed[start], placed[end]]).T
        stiffness = masses[start].stiffness
        colour, dashes = (RED, "-") if stiffness is None else (INK, "-" if stiffness else ":")
        axes.plot(x, -y, dashes, color=colour, zorder=1)
    referred = np.array([mass.inertia * mass.ratio**2 for mass in masses])
    x, y = np.array([placed[number] for number in range(len(masses))]).T
    heights = 0.06 + 0.54 * np.cbrt(referred / referred.max())
    colours = [BLUE if mass.cylinders else GREY for mass in masses]
    axes.bar(x, heights, 0.28, -y - heights / 2, color=colours, zorder=2)
    for number in range(0, len(masses), -(-len(masses) // _MAX_LABELS)):
        axes.text(
            x[number],
            heights[number] / 2 - y[number] + 0.03,
            str(number + 1),
            ha="center",
            va="bottom",
        )
    axes.set(ylim=(0.6 - branches, 0.6))
    axes.set_axis_off()
    return figure


def shapes_chart(line: ShaftLineResponse) -> Figure:
    modes, placed = line.modes[:_MAX_SHAPES], _positions(line.masses)
    rows = -(-len(modes) // 3)
    figure, grid = panels(rows, min(len(modes), 3), 1.9 * rows, wspace=0.3, hspace=0.7)
    on_main_line = [n for n in sorted(placed) if not placed[n][1]]
    ticks = on_main_line[:: -(-len(on_main_line) // 10)]
    for number, (axes, mode) in enumerate(zip(grid, modes, strict=False), start=1):
        axes.axhline(0, color=GREY, lw=0.5, zorder=1)
        axes.set_title(_mode_name(number, mode.frequency))
        axes.set_xticks([placed[row][0] for row in ticks], [str(row + 1) for row in ticks])
        axes.set_xlabel("row" if len(on_main_line) == len(placed) else "row of the main line")
        _shape(axes, line.masses, placed, np.array(mode.shape))
    for axes in grid[len(modes) :]:
        axes.set_axis_off()
    return figure


def _mode_name(number: int, frequency: float) -> str:
    return f"mode {number}, {frequency:.4g} Hz"


def _shape(
    axes: Axes, masses: Sequence[LumpedMass], placed: dict[int, Position], shape: Floats
) -> None:
    x, branches = np.array([placed[number] for number in range(len(masses))]).T
    # A viscous damper's ring takes no part in a mode. Drawn at 0, it would look like a node.
    joints = np.array([joint for joint in _joints(masses) if masses[joint[0]].stiffness != 0])
    in_branch, joined = branches[joints].any(axis=1), np.unique(joints)
    for drawn, dashes in (joints[~in_branch], "-"), (joints[in_branch], "--"):
        axes.plot(x[drawn.T], shape[drawn.T], dashes, color=INK, lw=0.8)
    colours = np.array([BLUE if mass.cylinders else GREY for mass in masses])[joined]
    fills = np.where(branches[joined], "white", colours)
    axes.scatter(x[joined], shape[joined], 12, fills, edgecolors=colours, zorder=3)
    axes.margins(y=0.12)
    axes.autoscale_view()


def campbell_chart(line: ShaftLineResponse, torsion: Torsion) -> Figure:
    """Both axes are logarithmic, so that the orders are parallel and low modes stay apart."""
    figure, (axes,) = panels(1, 1, 4.2)
    ends = np.array([line.speeds[0], line.speeds[-1]])
    low, high = line.orders[0] * ends[0] / 60, line.orders[-1] * ends[1] / 60
    low = max(low, min([*line.frequencies, torsion.order * ends[1] / 60]) / 2)
    _logarithmic_axes(axes, ends, low, high)
    axes.axvspan(*(torsion.running or ends), color=STEEL, alpha=0.5, lw=0, zorder=0)
    labels, frequencies = Labels(axes), [each for each in line.frequencies if each < high]
    _order_lines(axes, labels, ends, line.orders, torsion.order)
    for frequency in frequencies:
        axes.plot(ends, [frequency] * 2, color=BLUE, lw=0.9)
        labels.keep_clear((ends[0], frequency), (ends[1], frequency), 0.5)
    # Where labels compete, the governing order comes first, and then the larger vector sum.
    ranked = sorted(line.critical_speeds, key=lambda c: (c.order != torsion.order, -c.vector_sum))
    dots = _dots(axes, labels, ranked)
    for number, frequency in enumerate(frequencies[:_MAX_NAMED_MODES], start=1):
        for speed, side in product(np.geomspace(ends[0], ends[1], 30), (BELOW, ABOVE)):
            if labels.add(_mode_name(number, frequency), BLUE, (speed, frequency), side, gap=2):
                break
    for critical, (point, radius) in zip(ranked, dots, strict=True):
        for side in ABOVE, BELOW:
            if labels.add(f"{critical.order:g}", RED, point, side, radius):
                break
    return figure


def _logarithmic_axes(axes: Axes, ends: Floats, low: float, high: float) -> None:
    """The axes reach beyond the highest speed and frequency, to leave room for labels."""
    right, top = ends[1] * (ends[1] / ends[0]) ** _MARGIN, high * (high / low) ** _MARGIN
    axes.set(xscale="log", yscale="log", xlim=(ends[0], right), ylim=(low, top))
    axes.set(xlabel="speed, rpm", ylabel="frequency, Hz")
    for axis, ticks in (
        (axes.xaxis, _round_values(ends[0], ends[1], "1 1.5 2 3 4 5 6 8")),
        (axes.yaxis, _round_values(low, high, "1 2 5")),
    ):
        axis.set_ticks(ticks, [f"{tick:g}" for tick in ticks])
        axis.set_ticks([], minor=True)


def _order_lines(
    axes: Axes, labels: Labels, ends: Floats, orders: Sequence[float], governing: float
) -> None:
    for order in sorted(orders, key=lambda order: order != governing):
        is_labelled = order <= 3 or order in (4, 5, 6, 8, 10, 12, 16, governing)
        colour, width = (INK, 1) if order == governing else (GREY, 0.7 if is_labelled else 0.3)
        frequencies = order * ends / 60
        axes.plot(ends, frequencies, color=colour, lw=width, zorder=1)
        if is_labelled and frequencies[1] > axes.get_ylim()[0]:
            labels.add(f"{order:g}", INK, (ends[1], frequencies[1]), RIGHT, gap=5)


def _dots(
    axes: Axes, labels: Labels, criticals: Sequence[CriticalSpeed]
) -> list[tuple[Point, float]]:
    """Draw the critical speeds. Return each dot's place, and its radius in points."""
    points = [(each.speed, each.speed * each.order / 60) for each in criticals]
    sums = np.array([each.vector_sum for each in criticals])
    areas = np.interp(sums, (0, sums.max(initial=0) or 1), (_SMALLEST_MARKER, _LARGEST_MARKER))
    x, y = np.reshape(points, (-1, 2)).T
    axes.scatter(x, y, areas, RED, alpha=0.8, lw=0, zorder=3, clip_on=False)
    dots = list(zip(points, np.sqrt(areas) / 2, strict=True))
    for point, radius in dots:
        labels.keep_clear(point, point, radius - 0.5)
    return dots


def _round_values(low: float, high: float, digits: str) -> list[float]:
    values = (float(f"{digit}e{power}") for power in range(-2, 5) for digit in digits.split())
    return [value for value in values if low <= value <= high]


def excitation_chart(line: ShaftLineResponse) -> Figure:
    figure, (pressure, torque) = panels(1, 2, 2.3)
    given, orders = line.excitation, np.array(line.orders)
    misfiring, width = (
        "misfiring, derived" if given.misfiring_derived else "misfiring",
        0.4 * orders[0],
    )
    pressure.plot(given.angle, given.pressure, color=BLUE, label="firing")
    pressure.plot(given.angle, given.misfiring_pressure, color=RED, label=misfiring)
    pressure.set(xlabel="crank angle from the firing position, degrees", ylabel="pressure, bar")
    pressure.set_xticks(np.linspace(given.angle[0], given.angle[-1], 5))
    pressure.legend(loc="upper left", handlelength=1.2, borderaxespad=0.2, fontsize=7)
    torque.bar(orders - width / 2, np.array(given.torque) / 1000, width, color=BLUE)
    torque.bar(orders + width / 2, np.array(given.misfiring_torque) / 1000, width, color=RED)
    torque.set(
        xlabel="order",
        ylabel="amplitude of the torque, kN·m",
        xticks=range(0, int(orders[-1]) + 1, 2),
    )
    return figure
