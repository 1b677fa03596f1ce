"""A fillet contour of up to three tangent arcs, and its design variables."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from fescf.arrays import Floats
from fescf.inputs.throw import Arc

MIN_ARC_ANGLE = 5  # degrees; a shorter arc is difficult to mesh and to grind
_RECESS_SHARE = 0.8  # the share of a recess's angle beyond 90° that the middle arc may use
_SAME_RADIUS = 1.04  # neighbouring arcs with a smaller ratio of radii are merged


@dataclass(frozen=True)
class ArcContour:
    radii: tuple[float, ...]
    angles: tuple[float, ...]  # degrees, of all arcs but the last
    recess: float

    @property
    def arcs(self) -> tuple[Arc, ...]:
        pairs = zip(self.radii, (*self.angles, None), strict=True)
        return tuple(Arc.model_construct(radius=radius, angle=angle) for radius, angle in pairs)

    @classmethod
    def from_vector(cls, point: Floats, scale: float) -> Self:
        """The contour for a vector of six design variables, with lengths in units of `scale`.

        They are the logarithms of the three radii, the first arc's angle in radians, the second
        arc's angle as a share of the remaining angle, and the recess. With these variables, simple
        bounds keep the angles valid.
        """
        *logs, first, share, depth = map(float, point)
        radii, recess = tuple(scale * math.exp(value) for value in logs), scale * max(depth, 0)
        beyond = math.degrees(math.acos(1 - min(recess / radii[1], 1)))
        remaining = 90 + _RECESS_SHARE * beyond - math.degrees(first) - 2 * MIN_ARC_ANGLE
        return cls(radii, (math.degrees(first), MIN_ARC_ANGLE + share * remaining), recess)

    def merged(self) -> Self:
        """Neighbouring arcs of nearly equal radius become one arc, with the smaller radius."""
        radii, ends = [self.radii[0]], list[float]()
        for radius, joint in zip(self.radii[1:], np.cumsum(self.angles).tolist(), strict=True):
            if max(radius, radii[-1]) < _SAME_RADIUS * min(radius, radii[-1]):
                radii[-1] = min(radius, radii[-1])
            else:
                radii.append(radius)
                ends.append(joint)
        return type(self)(tuple(radii), tuple(np.diff([0, *ends]).tolist()), self.recess)
