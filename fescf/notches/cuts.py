"""The edges along which a bore or the web's side cuts a fillet off.

The stress can peak on such an edge. Long cells beside it leave slivers there, or miss a small hole
altogether. Both of the rule's quality criteria may then pass for a wrong value, and bisection does
not correct it.
"""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from fescf.arrays import Floats, dot, length, unit
from fescf.throw.axis import Axis

if TYPE_CHECKING:
    from fescf.solid.kernel import Face

# In units of the fillet radius r. An edge is a cut if it extends at least this far both round the
# shaft and along the arc.
_MIN_EXTENT = 0.01
# A cut is highly stressed beyond the first angle along the arc, where it leaves a thin lip, and
# within the second angle of the crank plane.
_LIP_ANGLE, _CRANK_PLANE_ANGLE = math.radians(115), math.radians(40)
_MIN_HOLE_TURN = math.radians(60)  # an edge that turns this far is part of a hole's rim


@dataclass(frozen=True, eq=False)
class Cut:
    points: Floats  # (k, 3): those within ±90° of the crank plane, where the rule sets the mesh
    stressed: Floats  # those of them that are expected to be highly stressed
    hole_radius: float  # infinite if the edge is not the rim of a hole


def cuts(faces: Iterable["Face"], axis: Axis, r: float) -> Iterator[Cut]:
    """Yield the cuts among the edges of a fillet's faces. `r` is the fillet's radius."""
    edges = (face.along_edge(curve, 33) for face in faces for curve in sorted(set(face.curves)))
    for points, normals in edges:
        angles, rho = abs(axis.round_angle(points)), axis.rho(points)
        prescribed = angles < np.pi / 2
        if prescribed.any() and min(np.ptp(rho), np.ptp(angles) * rho.max()) > _MIN_EXTENT * r:
            on_lip = dot(normals, unit(axis.radial(points))) < math.cos(_LIP_ANGLE)
            stressed = prescribed & (on_lip | (angles < _CRANK_PLANE_ANGLE))
            yield Cut(points[prescribed], points[stressed], _hole_radius(points))


def _hole_radius(points: Floats) -> float:
    """Return the mean radius of curvature of an edge, or infinity if it turns too little."""
    steps = np.diff(points, axis=0)
    turn = length(np.diff(unit(steps), axis=0)).sum()
    return float(length(steps).sum() / turn) if turn > _MIN_HOLE_TURN else math.inf
