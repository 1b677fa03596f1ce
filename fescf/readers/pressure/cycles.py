"""Angles as a table has them, put in order and cut into working cycles."""

from dataclasses import dataclass

import numpy as np

from fescf.arrays import Floats, Ints

TURN = 360
SAME_ANGLE = 1e-3  # degrees: more than the rounding of single precision
_WIDEST_STEP = 60  # degrees; anything wider is a gap
_FINE_STEP = 5  # degrees that may always be missing at the end of a cycle
_UNEVEN = 1.5  # times the table's widest step may be missing there, if that is more
_MIN_ROWS = 3  # to tell a step from a gap
# In degrees: a round step, and the error in it when radians are written with 3 or 4 decimals.
_ROUND_STEPS = ((0.5, 0.03), (0.05, 0.003))


class CoverageError(ValueError):
    """The angles make no whole cycle. The message follows the table's name."""


@dataclass(frozen=True, eq=False)
class Cycles:
    order: Ints  # the table's rows, by rising angle
    angles: Floats  # in that order, and running on from one cycle into the next
    length: float  # of a cycle
    count: int  # of whole ones

    def part(self, number: int) -> slice:
        """The rows of a cycle, in `order`. Number `count` is what is left over."""
        ends = self.angles[0] + self.length * np.array([number, number + 1]) - SAME_ANGLE
        return slice(*np.searchsorted(self.angles, ends).tolist())

    @property
    def excess(self) -> float:
        """Degrees past the last whole cycle."""
        excess = self.angles[-1] - self.angles[0] - self.count * self.length
        return float(excess) if excess > SAME_ANGLE else 0.0

    def on(self, grid: Floats, values: Floats, number: int) -> Floats:
        """One cycle of a column, at other angles."""
        part = self.part(number)
        return np.interp(grid, self.angles[part], values[self.order[part]], period=self.length)


def in_degrees(radians: Floats) -> Floats:
    """Convert to degrees, and restore round values if the radians were rounded from them."""
    degrees = np.degrees(radians)
    for step, tolerance in _ROUND_STEPS:
        rounded = np.round(degrees / step) * step
        if np.nanmax(np.abs(degrees - rounded)) < tolerance:
            return rounded
    return degrees


def monotonic_share(values: Floats) -> float:
    """The share of the steps that rise, or of those that fall, whichever is larger."""
    steps = np.diff(values[np.isfinite(values)])
    return float(max((steps > 0).mean(), (steps < 0).mean()))


def cut_into_cycles(angles: Floats, length: float) -> Cycles:
    if len(angles) < _MIN_ROWS:
        raise CoverageError("has too few rows with both an angle and a pressure")
    order, running = _in_order(angles, length)
    steps = np.diff(running)
    if steps.max() <= _WIDEST_STEP + SAME_ANGLE:
        reach = running[-1] - running[0] + max(_FINE_STEP, _UNEVEN * _usual_widest(steps))
        if count := int((reach + SAME_ANGLE) // length):
            return Cycles(order, running, length, count)
    widest = np.diff(np.unique(angles)).max(initial=0)
    raise CoverageError(
        f"runs from {angles.min():g}° to {angles.max():g}° in steps of up to {widest:g}°, and does "
        f"not cover one cycle of {length:g}° (strokes = {length / 180:g}). Give a whole cycle "
        "against crank angle: part of a cycle will not do, nor will a time base"
    )


def _in_order(angles: Floats, length: float) -> tuple[Ints, Floats]:
    """The order of the rows, and their rising angles.

    Angles may fall, wrap round, or start again for each cycle. In any other order they are sorted.
    """
    order = np.arange(len(angles))
    if _is_one_cycle(angles, length):
        return angles.argsort(), np.sort(angles)
    if np.median(np.diff(angles)) < 0:
        order = order[::-1]
    steps = np.diff(angles[order])
    back = steps < -SAME_ANGLE
    turns = np.where(back, np.ceil((-steps - SAME_ANGLE) / TURN), 0)
    widest = max(_FINE_STEP, _UNEVEN * steps.max())
    if ((steps + TURN * turns)[back] <= min(widest, _WIDEST_STEP)).all():
        running = angles[order] + TURN * np.cumsum([0, *turns])
        return order, np.maximum.accumulate(running)
    order = np.argsort(angles, kind="stable")
    return order, angles[order]


def _is_one_cycle(angles: Floats, length: float) -> bool:
    """Whether no angle recurs and all lie on one grid, as with the even rows before the odd."""
    steps = np.diff(np.sort(angles))
    if steps.min() <= SAME_ANGLE or not length - _WIDEST_STEP <= steps.sum() <= length:
        return False
    return bool(np.allclose(steps / steps.min(), np.round(steps / steps.min()), atol=0.02))


def _usual_widest(steps: Floats) -> float:
    """The second widest step, because the widest may itself be a gap."""
    return float(np.sort(steps)[-2])
