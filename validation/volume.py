"""A throw's volume by integration of plane slices, independent of the CAD kernel and the mesh."""

import itertools
import math

import numpy as np
import shapely

from fescf import Throw
from fescf.inputs.throw import Drilling
from fescf.throw.oilway import Oilway, oilway
from fescf.throw.profile import Profile
from fescf.throw.sides import Side, pin_span, sides

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(12)


def sliced_volume(throw: Throw) -> float:
    middle, bore = sum(pin_span(throw)) / 2, oilway(throw)
    drilled = [_prism(drilling) for drilling in throw.drilling]
    whole = sum(_half(side, side.x(middle), drilled) for side in sides(throw))
    return whole - (_oil_bore(bore, throw.dimensions.DBH) if bore else 0)


def _half(side: Side, end: float, drilled: list[np.ndarray]) -> float:
    back, front, web = side.journal_face, side.pin_face, side.web
    journal, pin = side.journal_fillet, side.pin_fillet
    stops = [0, back, back - journal.run_out, back + journal.recess, back + journal.wall, end]
    stops += [front, front + pin.run_out, front - pin.recess, front - pin.wall]
    stops += [back + web.pin_chamfer.depth] if web.pin_chamfer else []
    stops += [front - web.journal_chamfer.depth] if web.journal_chamfer else []
    stops += [back + journal.collar_height, front - pin.collar_height]
    for rings in drilled:
        x = side.x(rings[..., 0])
        stops += [*np.linspace(x.min(), x.max(), 25).clip(0, end)]
    stops, outline = np.unique(stops), shapely.Polygon(side.outline.sampled())
    return sum(
        (b - a) / 2 * weight * _area(side, outline, drilled, (a + b) / 2 + (b - a) / 2 * node)
        for a, b in itertools.pairwise(stops)
        for node, weight in zip(_NODES, _WEIGHTS, strict=True)
    )


def _area(side: Side, outline: shapely.Polygon, drilled: list[np.ndarray], x: float) -> float:
    d, web, (low, high) = side.dimensions, side.web, side.outline.ends
    inside_back, inside_front = x - side.journal_face, side.pin_face - x
    if web.pin_chamfer and inside_back > 0:
        high -= web.pin_chamfer.height * max(0, 1 - inside_back / web.pin_chamfer.depth)
    if web.journal_chamfer and inside_front > 0:
        low += web.journal_chamfer.height * max(0, 1 - inside_front / web.journal_chamfer.depth)
    area = shapely.clip_by_rect(outline, low, -1e9, high, 1e9)
    for profile, y, u in (
        (side.journal_fillet, 0, -inside_back),
        (side.pin_fillet, d.E, -inside_front),
    ):
        inner, outer = _gap(profile, u)
        area = area & _disc(y, inner) if u > 0 else area - (_disc(y, outer) - _disc(y, inner))
        if profile.collar and u > -profile.collar_height:
            area &= _disc(y, profile.collar.diameter / 2)
    for rings in drilled:
        area -= _slice(rings, side.x(x))
    return (area - _disc(0, d.DBG / 2) - _disc(d.E, d.DBH / 2)).area


def _prism(drilling: Drilling) -> np.ndarray:
    """Return the corners (2, k, 3) of a many-sided prism that stands for the drilling."""
    ends = np.array([drilling.start, drilling.end])
    _, _, (_, one, other) = np.linalg.svd(np.diff(ends, axis=0))
    turns = np.radians(np.arange(360))[:, None]
    return ends[:, None] + drilling.diameter / 2 * (np.cos(turns) * one + np.sin(turns) * other)


def _slice(rings: np.ndarray, x: float) -> shapely.Geometry:
    starts = np.vstack([rings[0], *rings])
    ends = np.vstack([rings[1], *np.roll(rings, 1, axis=1)])
    crossing = (starts[:, 0] < x) != (ends[:, 0] < x)
    a, b = starts[crossing], ends[crossing]
    points = a + (b - a) * ((x - a[:, 0]) / (b - a)[:, 0])[:, None]
    return shapely.multipoints(points[:, 1:]).convex_hull if len(points) else shapely.Polygon()


def _gap(profile: Profile, u: float) -> tuple[float, float]:
    """Return the two radii between which there is no material, at u from the web's face."""
    along, rho = profile.sampled(400).T
    if u <= -profile.recess:
        return 0, 0
    deepest = along.argmin()
    inner = np.interp(u, along[deepest::-1], rho[deepest::-1])
    return inner, np.interp(u, along[deepest:], rho[deepest:])


def _disc(y: float, radius: float) -> shapely.Polygon:
    return shapely.Point(y, 0).buffer(radius, quad_segs=256)


def _oil_bore(bore: Oilway, DBH: float) -> float:
    """Return the oil bore's volume.

    The roundings are treated as if on a flat face. The error is about 1e-5 of a throw's volume.
    """
    t = (np.arange(2000) + 0.5) / 1000 - 1
    across, widths = t * bore.DO / 2, np.sqrt(1 - t**2) * bore.DO
    chords = np.sqrt(bore.D**2 - 4 * across**2) - np.sqrt(np.maximum(DBH**2 - 4 * across**2, 0))
    hole = (chords * widths).mean() * bore.DO / math.cos(math.radians(bore.inclination))
    r = bore.edge_radius
    return hole + 2 * (1 - math.pi / 4) * r**2 * math.pi * (bore.DO + 0.447 * r)
