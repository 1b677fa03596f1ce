"""Recognition of shafts, fillets and bores among the faces of a solid.

Faces are classified by sampled points and normals, not by their surface type, because a CAD file
may store any face as a spline. A profile is a face's section in a plane through the axis.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

import numpy as np

from fescf.arrays import Floats, dot, length, unit
from fescf.tetrahedra.mirror import Plane
from fescf.throw.axis import Axis

if TYPE_CHECKING:
    from fescf.solid.kernel import Face

END_TOLERANCE = 1e-3  # in units of D: how far an end face may lie from its bearing centre
LEVEL = 1e-3  # in shaft radii: a face that is higher by less is still level with the shaft
_NORMAL_TOLERANCE = 0.03  # radians by which a normal may miss that of a surface of revolution
_SLOPED_TOLERANCE = 0.6  # the same for a fillet against a web's face that slopes by up to about 35°
_SIZE_TOLERANCE = 0.01  # relative, for the radius of a spline that represents a cylinder
_MAX_ARC_RADIUS = 5  # a profile is straight if its radius exceeds this × its distance from the axis
_EDGE_MARGIN = 1e-4  # of the parameter range; exactly on its edge, a spline may have no normal
_BORE_RADIAL = -0.5  # a face whose normal has a smaller radial component is a bore's wall
_MIN_AXIAL = 0.1  # a face whose normal has a larger axial component rises from the shaft
_WEB_AXIAL = 0.95  # above this axial component it is a web's face, not a cone between two arcs
_TINY = 1e-300  # prevents a division by zero at a surface's pole


def is_surface_of_revolution(face: Face, axis: Axis) -> bool:
    """Return whether the face is a surface of revolution about the axis."""
    return bool(_circumferential(*face.samples, axis).max() < _NORMAL_TOLERANCE)


def _circumferential(points: Floats, normals: Floats, axis: Axis) -> Floats:
    """Return the size of each normal's circumferential component."""
    return abs(dot(normals, np.cross(axis.direction, unit(axis.radial(points)))))


def outwardness(face: Face, axis: Axis) -> Floats:
    """Return the radial component of the face's sampled normals."""
    points, normals = face.samples
    return dot(normals, unit(axis.radial(points)))


def is_cylinder(face: Face, axis: Axis, radius: float) -> bool:
    points, normals = face.samples
    parallel = abs(normals @ axis.direction).max() < _NORMAL_TOLERANCE
    return bool(parallel and abs(axis.rho(points) / radius - 1).max() < _SIZE_TOLERANCE)


def rises_above(face: Face, axis: Axis, radius: float) -> bool:
    return bool(axis.rho(face.boundary_points).max() > (1 + LEVEL) * radius)


def profile_direction(face: Face, axis: Axis) -> int:
    """Return which parameter (0 or 1) runs along the profile. The other runs round the axis."""
    angles = axis.round_angle(face.samples[0])
    return int(np.argmin([abs(np.diff(np.unwrap(angles, axis=i), axis=i)).sum() for i in (0, 1)]))


def concave_radii(face: Face, axis: Axis) -> tuple[float, float] | None:
    """Return the smallest and the mean profile radius of a concave face round the axis, or None.

    A fillet against a sloping web is not a surface of revolution. It is accepted if it behaves like
    one along at least one line round the axis, which is where it meets the shaft.
    """
    across = profile_direction(face, axis)
    if _circumferential(*face.samples, axis).max() > _SLOPED_TOLERANCE:
        return None
    # Sample from edge to edge, because a spline's waviness cancels only over the whole arc.
    grid = face.grid(7, 7, margin=_EDGE_MARGIN)
    points, normals = face.points(grid), face.normals(grid)
    if (
        skew := _circumferential(points, normals, axis).max(axis=1 - across)
    ).min() > _NORMAL_TOLERANCE:
        return None
    profile = (
        (points, normals) if skew.max() > _NORMAL_TOLERANCE else _in_profile(points, normals, axis)
    )
    steps, curvature = _curvature(*profile, across)
    curvature = -np.median(curvature, axis=1 - across)
    if curvature.min() * _MAX_ARC_RADIUS * axis.rho(points).max() <= 1:
        return None
    mean = np.average(curvature, weights=steps.mean(axis=1 - across))
    return float(1 / curvature.max()), float(1 / mean)


def _in_profile(points: Floats, normals: Floats, axis: Axis) -> tuple[Floats, Floats]:
    """Return points and normals in (axial, radial) coordinates.

    This is needed because a spline's parameter lines may drift round the axis.
    """
    tilt = normals @ axis.direction, dot(normals, unit(axis.radial(points)))
    return np.stack([axis.along(points), axis.rho(points)], axis=-1), np.stack(tilt, axis=-1)


def rounding_radius(face: Face, axis: Axis) -> float | None:
    """Return the profile radius of a convex face round the axis, or None if it is not convex."""
    points, normals = face.samples
    curvature = float(np.median(_curvature(points, normals, profile_direction(face, axis))[1]))
    return 1 / curvature if curvature * _MAX_ARC_RADIUS * axis.rho(points).max() > 1 else None


def _curvature(points: Floats, normals: Floats, across: int) -> tuple[Floats, Floats]:
    """Return the length and curvature of each step along one parameter. Convex is positive."""
    steps, turns = np.diff(points, axis=across), np.diff(normals, axis=across)
    return length(steps), dot(steps, turns) / np.maximum(dot(steps, steps), _TINY)


def shaft_faces(faces: Sequence[Face], axis: Axis, radius: float) -> list[Face]:
    """Return the shaft's cylindrical faces, and the grooves and reliefs that are cut into it."""
    low = [
        f for f in faces if not rises_above(f, axis, radius) and is_surface_of_revolution(f, axis)
    ]
    outer = [face for face in low if outwardness(face, axis).min() > _BORE_RADIAL]
    cylinders = [face for face in faces if is_cylinder(face, axis, radius)]
    return cylinders + [face for face in connected(outer, cylinders) if face not in cylinders]


def fillet_faces(
    faces: Sequence[Face], axis: Axis, shaft_radius: float, axial_range: tuple[float, float]
) -> list[Face]:
    """Return the concave faces that lead from the shaft to a web, within a range of the axis.

    The axis points away from that web. A groove is concave too, but is left out because it does not
    lead to a face above the shaft.
    """
    shaft = shaft_faces(faces, axis, shaft_radius)
    concave = [face for face in faces if concave_radii(face, axis)]
    higher = [
        f for f in faces if rises_above(f, axis, shaft_radius) and _faces_away_from_web(f, axis)
    ]
    seeds = [*shaft, *neighbours_of(concave, shaft)]
    slopes = [f for f in higher if f not in concave and _is_slope(f, axis)]
    chain = connected([*concave, *slopes], seeds, inclusive=True)
    near = [f for f in chain if _at_this_web(f, axis, axial_range)]
    leading = [f for f in near if rises_above(f, axis, shaft_radius) or neighbours_of(higher, [f])]
    return [face for face in connected(chain, leading, inclusive=True) if face in concave]


def reaches_into(face: Face, axis: Axis, axial_range: tuple[float, float]) -> bool:
    along = axis.along(face.boundary_points)
    return bool(along.min() < axial_range[1] and along.max() > axial_range[0])


def _at_this_web(face: Face, axis: Axis, axial_range: tuple[float, float]) -> bool:
    """Return whether the face lies in the range, and faces away from the web."""
    faces_away = (face.samples[1] @ axis.direction).max() > _MIN_AXIAL
    return bool(faces_away) and reaches_into(face, axis, axial_range)


def blends(
    faces: Sequence[Face], axis: Axis, radius: float, axial_range: tuple[float, float]
) -> list[Face]:
    """Return the faces of any shape that are tangent to the shaft and rise from it to the web."""
    shaft = [face for face in shaft_faces(faces, axis, radius) if not concave_radii(face, axis)]
    rising = (face for face in neighbours_of(faces, shaft) if rises_above(face, axis, radius))
    return [
        f
        for f in rising
        if _at_this_web(f, axis, axial_range) and _tangent(f, neighbours_of(shaft, [f]))
    ]


def _tangent(face: Face, others: Sequence[Face]) -> bool:
    shared = ((other, curve) for other in others for curve in other.curves if curve in face.curves)
    return any(
        length(face.along_edge(curve, 5)[1] - other.along_edge(curve, 5)[1]).max()
        < _NORMAL_TOLERANCE
        for other, curve in shared
    )


def _faces_away_from_web(face: Face, axis: Axis) -> bool:
    return bool((face.samples[1] @ axis.direction).min() > _MIN_AXIAL)


def _is_slope(face: Face, axis: Axis) -> bool:
    return is_surface_of_revolution(face, axis) and bool(
        (face.samples[1] @ axis.direction).max() < _WEB_AXIAL
    )


def recess_walls(faces: Sequence[Face], arcs: Sequence[Face], axis: Axis) -> list[Face]:
    """Return the cylindrical walls between a recessed fillet's arcs and the web's face."""
    outer_radius = max(float(axis.rho(face.boundary_points).max()) for face in arcs)
    inwards = (face for face in neighbours_of(faces, arcs) if outwardness(face, axis).max() < 0)
    return [face for face in inwards if is_cylinder(face, axis, outer_radius)]


def lies_on(face: Face, plane: Plane, tolerance: float) -> bool:
    return bool(abs(face.samples[0][..., plane.axis] - plane.offset).max() <= tolerance)


def neighbours_of(faces: Iterable[Face], others: Sequence[Face]) -> list[Face]:
    """Return those of `faces` that share an edge with one of `others`, and are not among them."""
    curves = {curve for other in others for curve in other.curves}
    return [face for face in faces if not curves.isdisjoint(face.curves) and face not in others]


def connected(faces: Sequence[Face], seeds: Sequence[Face], inclusive: bool = False) -> list[Face]:
    """Return those of `faces` that are linked to a seed through a chain of `faces`.

    The chain starts at the seeds' neighbours, or with `inclusive` at the seeds that are in `faces`.
    """
    linked = [face for face in faces if face in seeds] if inclusive else neighbours_of(faces, seeds)
    while more := neighbours_of(faces, linked):
        linked += more
    return linked
