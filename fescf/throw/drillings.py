"""The drillings of a throw: their symmetry, and the distance of a point from one."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from fescf.arrays import Floats, length, unit
from fescf.inputs.throw import Drilling, Throw
from fescf.tetrahedra.mirror import Plane, reflect

_POINT_TOLERANCE = 1e-7  # in diameters: two points that are closer than this are the same


@dataclass(frozen=True)
class Drillings:
    each: tuple[Drilling, ...]

    def is_symmetric(self, plane: Plane) -> bool:
        """Return whether each drilling is the mirror image of itself or of another one."""
        return all(
            any(_is_mirror_image(one, other, plane) for other in self.each) for one in self.each
        )

    def faults(self, throw: Throw) -> Iterator[str]:
        yield from ()

    def solid_faults(self, throw: Throw) -> Iterator[str]:
        """Yield none: only the built solid shows whether a drilling misses it or cuts it apart."""
        yield from ()


def drillings(throw: Throw) -> Drillings | None:
    return Drillings(throw.drilling) if throw.drilling else None


def _is_mirror_image(one: Drilling, other: Drilling, plane: Plane) -> bool:
    image = reflect(np.array([one.start, one.end]), [plane])
    ends = np.array([other.start, other.end])
    distance = min(length(image - ends).max(), length(image - ends[::-1]).max())
    return math.isclose(one.diameter, other.diameter) and bool(
        distance < _POINT_TOLERANCE * one.diameter
    )


def distance_outside(drilling: Drilling, points: Floats) -> Floats:
    """Return the approximate distance of each point from the drilling; negative inside it."""
    start, end = np.array(drilling.start), np.array(drilling.end)
    direction, relative = unit(end - start), points - (start + end) / 2
    beyond_end = abs(relative @ direction) - length(end - start) / 2
    beyond_wall = length(np.cross(relative, direction)) - drilling.diameter / 2
    outside: Floats = np.maximum(beyond_wall, beyond_end)
    return outside
