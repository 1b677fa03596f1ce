"""The name of the part of the throw on which a surface point lies, for messages."""

from collections.abc import Iterator

from fescf.arrays import Floats
from fescf.inputs.throw import Throw
from fescf.throw.drillings import distance_outside
from fescf.throw.sides import THINNEST, Side, sides


def part_at(throw: Throw, point: Floats) -> str:
    """Return the part's name, such as "the left web". Where bores meet, all of them are named."""
    side = min(sides(throw), key=lambda side: abs(point[0] - side.x(side.pin_face)))
    tolerance = THINNEST * throw.dimensions.D
    return " and ".join(bores_at(throw, point, tolerance)) or _outer_part(side, point, tolerance)


def bores_at(throw: Throw, point: Floats, tolerance: float) -> Iterator[str]:
    """Yield the names of the drillings and axial bores whose walls lie within `tolerance`."""
    d, side = throw.dimensions, sides(throw)[0]
    for number, drilling in enumerate(throw.drilling, start=1):
        if abs(distance_outside(drilling, point)) < tolerance:
            yield f"drilling {number}"
    for name, axis, bore in (
        ("crankpin", side.pin_axis, d.DBH),
        ("journal", side.journal_axis, d.DBG),
    ):
        if bore and abs(axis.rho(point) - bore / 2) < tolerance:
            yield f"the {name}'s axial bore"


def _outer_part(side: Side, point: Floats, tolerance: float) -> str:
    """Name the part for a point that is not on a bore: a shaft, a collar or the web."""
    for name, shaft, axis, profile in (
        ("crankpin", "the crankpin", side.pin_axis, side.pin_fillet),
        ("journal", f"the {side.name} journal", side.journal_axis, side.journal_fillet),
    ):
        u, rho = axis.along(point), axis.rho(point)
        if u > min(profile.run_out, 0) - tolerance and rho < profile.shaft_radius + tolerance:
            return shaft
        on_collar = profile.collar and abs(rho - profile.collar.diameter / 2) < tolerance
        if on_collar and u > -profile.collar_height - tolerance:
            return f"the {side.name} {name} collar"
    return f"the {side.name} web"
