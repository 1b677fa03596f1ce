"""A web's outline in the (y, z) plane, as straight lines and arcs."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fescf.arrays import Floats
from fescf.errors import InputError
from fescf.inputs.web import OutlinePoint, Web

Point = tuple[float, float]


@dataclass(frozen=True)
class OutlineSegment:
    """A straight line or a circular arc."""

    start: Point
    end: Point
    turn: float = 0.0  # the angle that an arc turns through, positive from y towards z

    def at(self, fractions: Floats) -> Floats:
        """Return the points (k, 2) at these fractions of its length."""
        start, chord = complex(*self.start), complex(*self.end) - complex(*self.start)
        along = (
            np.expm1(1j * self.turn * fractions) / np.expm1(1j * self.turn)
            if self.turn
            else fractions
        )
        points = start + chord * along
        return np.column_stack([points.real, points.imag])


@dataclass(frozen=True)
class Outline:
    segments: tuple[OutlineSegment, ...]

    def sampled(self) -> Floats:
        """Return the corners (k, 2) of a polygon that follows each arc in 360 steps."""
        steps = [np.linspace(0, 1, 360 if s.turn else 1, endpoint=False) for s in self.segments]
        return np.vstack([s.at(t) for s, t in zip(self.segments, steps, strict=True)])

    @property
    def ends(self) -> tuple[float, float]:
        """The lowest and the highest y."""
        y = self.sampled()[:, 0]
        return float(y.min()), float(y.max())


def web_outline(web: Web, B: float, E: float, key: str) -> Outline:
    """Return the outline of a web whose defaults are filled in. `key` names it in errors."""
    if web.above_pin is None or web.below_journal is None:
        return _outline_through(web.points, key)
    low, high, half = -web.below_journal, E + web.above_pin, B / 2
    if web.outline == "rectangle":
        corners = [(low, -half), (high, -half), (high, half), (low, half)]
        return _outline_through([OutlinePoint(y=y, z=z) for y, z in corners], key)
    if high - low < B * (1 - 1e-9):
        raise InputError(
            f"{key}: a rounded web {high - low:g} long has no room for ends of diameter B = {B:g}. "
            "Raise above_pin or below_journal"
        )
    low, high = low + half, high - half
    segments = (
        OutlineSegment((low, -half), (high, -half)),
        OutlineSegment((high, -half), (high, half), math.pi),
        OutlineSegment((high, half), (low, half)),
        OutlineSegment((low, half), (low, -half), math.pi),
    )
    return Outline(tuple(s for s in segments if math.dist(s.start, s.end) > 1e-8 * B))


def _outline_through(corners: Sequence[OutlinePoint], key: str) -> Outline:
    pairs = list(zip(corners, [*corners[1:], corners[0]], strict=True))
    # A positive radius bulges outwards, whether the corners run clockwise or anticlockwise.
    sense = 1 if sum(a.y * b.z - a.z * b.y for a, b in pairs) >= 0 else -1
    segments = []
    for number, (a, b) in enumerate(pairs, start=1):
        chord = math.dist((a.y, a.z), (b.y, b.z))
        if chord == 0:
            continue
        if a.radius and chord > 2 * abs(a.radius) * (1 + 1e-9):
            raise InputError(
                f"{key}.points.{number}: radius {a.radius:g} cannot span the {chord:g} mm "
                f"to the next point. Give at least {chord / 2:g}"
            )
        turn = 2 * math.asin(max(-1.0, min(1.0, chord / 2 / a.radius))) if a.radius else 0.0
        segments.append(OutlineSegment((a.y, a.z), (b.y, b.z), sense * turn))
    if not segments or (len(segments) < 3 and not any(s.turn for s in segments)):
        raise InputError(f"{key}.points enclose no area. Give at least three different points")
    return Outline(tuple(segments))
