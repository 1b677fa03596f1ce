"""A fillet's profile in a plane through its shaft's axis.

A point is (u, rho): u runs along the shaft, out of the web's face, and rho is the distance from the
axis. The profile starts tangent to the shaft, turns through 90° to its deepest point in the web,
and continues to the web's face. An undercut lowers the whole arc into the shaft, and the arc then
starts at a negative angle.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from fescf.arrays import Floats
from fescf.errors import InputError
from fescf.inputs.throw import Arc, Collar

QUARTER_TURN = math.pi / 2
# Relative to the arc's radius and to its height, so that the arc still rises above the shaft.
_MAX_UNDERCUT = 0.9


@dataclass(frozen=True)
class ProfileArc:
    """One circular arc of the profile. `start` and `end` are the profile's angles in radians."""

    centre: tuple[float, float]
    radius: float
    start: float
    end: float

    def at(self, turn: float) -> tuple[float, float]:
        u, rho = self.centre
        return u - self.radius * math.sin(turn), rho - self.radius * math.cos(turn)


@dataclass(frozen=True)
class Profile:
    shaft_radius: float
    recess: float  # the depth of the deepest point below the web's face
    arcs: tuple[ProfileArc, ...]  # empty where the shaft meets the web in a sharp corner
    undercut: float = 0.0
    collar: Collar | None = None

    @property
    def collar_height(self) -> float:
        """How far the web's face lies behind u = 0, outside the collar."""
        return self.collar.height if self.collar else 0.0

    @property
    def run_out(self) -> float:
        """The u at which the fillet meets the shaft. It is negative in a deep recess."""
        return self.arcs[0].at(self.arcs[0].start)[0] if self.arcs else 0.0

    @property
    def outer_radius(self) -> float:
        """The rho at which the fillet, or the wall of its recess, meets the web's face."""
        return self.arcs[-1].at(self.arcs[-1].end)[1] if self.arcs else self.shaft_radius

    @property
    def wall(self) -> float:
        """The length of the cylindrical wall of a recess that is deeper than the fillet's arc."""
        return max(0.0, -self.arcs[-1].at(self.arcs[-1].end)[0]) if self.arcs else 0.0

    def sampled(self, per_arc: int = 90) -> Floats:
        """Return points (u, rho) from the shaft to the web's face, as an array (k, 2)."""
        points = [arc.at(t) for arc in self.arcs for t in np.linspace(arc.start, arc.end, per_arc)]
        return np.array([*points, (0.0, self.outer_radius)])


def fillet_profile(diameter: float, arcs: Sequence[Arc], recess: float, key: str) -> Profile:
    """Return the profile whose deepest point is `recess` below the face.

    `key` names it in errors.
    """
    if not arcs:
        return Profile(diameter / 2, 0.0, ())
    turns = _start_angles(arcs, key)
    spans = zip(arcs, turns, turns[1:], strict=False)
    drop = sum(arc.radius * (_sine_to_deepest(b) - _sine_to_deepest(a)) for arc, a, b in spans)
    u, rho, profile_arcs = drop - recess, diameter / 2, []
    for arc, start, end in zip(arcs, turns, turns[1:], strict=False):
        centre = (u + arc.radius * math.sin(start), rho + arc.radius * math.cos(start))
        on_face = math.pi - math.asin(min(1.0, max(0.0, centre[0] / arc.radius)))
        if arc.angle is not None and end > QUARTER_TURN - 1e-9 and on_face < end + 0.02:
            raise InputError(
                f"{key}: the radii cannot join: the fillet reaches the web's face after "
                f"{math.degrees(on_face):.1f}°, before its last arc begins. "
                "Give smaller angles or a deeper recess"
            )
        profile_arcs.append(
            ProfileArc(centre, arc.radius, start, on_face if arc.angle is None else end)
        )
        u, rho = profile_arcs[-1].at(profile_arcs[-1].end)
    return Profile(diameter / 2, recess, tuple(profile_arcs))


def undercut_profile(plain: Profile, undercut: float, key: str) -> Profile:
    """Return the arcs lowered into the shaft. The first is extended back to the shaft's surface."""
    if not undercut or not plain.arcs:
        return plain
    deepest = min(plain.arcs[0].radius, plain.outer_radius - plain.shaft_radius, plain.shaft_radius)
    if undercut > _MAX_UNDERCUT * deepest:
        raise InputError(
            f"{key} = {undercut:g} sinks the whole arc into the shaft, which makes it a groove "
            f"and not a fillet. Give at most {_MAX_UNDERCUT * deepest:.4g}"
        )
    first, *rest = (replace(b, centre=(b.centre[0], b.centre[1] - undercut)) for b in plain.arcs)
    first = replace(first, start=-math.acos(1 - undercut / first.radius))
    return replace(plain, arcs=(first, *rest), undercut=undercut)


def _sine_to_deepest(turn: float) -> float:
    return math.sin(min(turn, QUARTER_TURN))


def _start_angles(arcs: Sequence[Arc], key: str) -> list[float]:
    """Return the angle at which each arc starts, followed by π for the end of the last."""
    angles = [arc.angle for arc in arcs[:-1] if arc.angle is not None]
    if len(angles) < len(arcs) - 1 or arcs[-1].angle is not None:
        raise InputError(f"{key}: give every arc an angle but the last, which runs on to the face")
    if sum(angles) >= 178:
        raise InputError(
            f"{key}: the radii cannot join: the angles add up to {sum(angles):g}°, "
            "and a fillet turns through 180° at most. Give smaller angles"
        )
    return [math.radians(sum(angles[:i])) for i in range(len(arcs))] + [math.pi]
