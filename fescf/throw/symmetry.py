"""The symmetry planes of a throw, as far as its input shows them."""

from collections.abc import Sequence

import shapely

from fescf.inputs.throw import Throw
from fescf.tetrahedra.mirror import Plane
from fescf.throw.features import features
from fescf.throw.sides import Side, sides

CRANK_PLANE = Plane(2, 0.0)


def described_planes(throw: Throw) -> tuple[Plane, ...]:
    """Return the planes of the input. For a CAD throw, the solid must still be checked for them."""
    left, right = sides(throw)
    equal_sides = (left.dimensions, left.web) == (right.dimensions, right.web)
    candidates = {
        Plane(0, throw.dimensions.L3 / 2): equal_sides,
        CRANK_PLANE: _has_symmetric_outline(left) and _has_symmetric_outline(right),
    }
    cut_features = features(throw)
    return tuple(
        p
        for p, valid in candidates.items()
        if valid and all(f.is_symmetric(p) for f in cut_features)
    )


def meshed_sides(throw: Throw, planes: Sequence[Plane]) -> tuple[Side, ...]:
    """Return the sides that are meshed: only the left one if the mid-plane is among `planes`."""
    return sides(throw)[: 1 if any(plane.axis == 0 for plane in planes) else 2]


def _has_symmetric_outline(side: Side) -> bool:
    if side.outline is None:
        return True
    corners = side.outline.sampled()
    polygon, image = shapely.Polygon(corners), shapely.Polygon(corners * [1, -1])
    return bool(polygon.symmetric_difference(image).area < 1e-7 * polygon.area)
