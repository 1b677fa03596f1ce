"""Reasons why a throw cannot be built as a solid and meshed, although the formulas accept it."""

from collections.abc import Iterator

import shapely

from fescf.inputs.throw import Throw
from fescf.inputs.web import Web
from fescf.throw.features import features
from fescf.throw.outline import Outline
from fescf.throw.sides import THINNEST, Side, sides

_NO_LAND = 1e-9  # in units of D: a collar that ends this close to a recess's wall ends on it


def solid_faults(throw: Throw) -> Iterator[str]:
    for side in sides(throw):
        if (web := side.web) and (outline := side.outline):
            yield from _bore_faults(side)
            yield from _outline_faults(side, web, outline)
            yield from _lip_faults(side, outline)
            yield from _chamfer_faults(side, web, outline)
    for feature in features(throw):
        yield from feature.solid_faults(throw)


def _bore_faults(side: Side) -> Iterator[str]:
    """An axial bore may cut into the other shaft's fillet, but not along its bearing surface."""
    d = side.dimensions
    for key, bore, other, diameter in (
        ("DBH", d.DBH, "journal", d.DG),
        ("DBG", d.DBG, "crankpin", d.D),
    ):
        room = 2 * (d.E - THINNEST * d.D) - diameter
        if bore and bore > room:
            remedy = (
                f"Keep it below {room:.4g}" if room > 0 else "This overlap leaves no room for it"
            )
            yield (
                f"throw.{key} = {bore:g}: the bore breaks into the {other}. {remedy}. "
                "Give a bore that is blind, inclined or off the axis as a [[drilling]]"
            )


def _outline_faults(side: Side, web: Web, outline: Outline) -> Iterator[str]:
    d, polygon = side.dimensions, shapely.Polygon(outline.sampled())
    shafts = (("crankpin", d.E, d.D, "above_pin"), ("journal", 0.0, d.DG, "below_journal"))
    for name, y, diameter, end in shafts:
        axis, needed = shapely.Point(y, 0), diameter / 2 + THINNEST * d.D
        if polygon.contains(axis) and polygon.exterior.distance(axis) >= needed:
            continue
        if web.outline == "points":
            cause = f"{side.web_table}.points"
        elif 2 * needed > d.B:
            cause = f"{side.table}.B = {d.B:g}"
        else:
            if getattr(web, end) >= needed:
                end = "below_journal" if end == "above_pin" else "above_pin"
            cause = f"{side.web_table}.{end} = {getattr(web, end):g}"
        yield (
            f"{cause}: the outline misses part of the {name}, of diameter {diameter:g}. "
            f"It must stay more than {needed:.5g} from the {name}'s axis"
        )


def _lip_faults(side: Side, outline: Outline) -> Iterator[str]:
    """Refuse a lip of almost no thickness between a recess and the outline or a collar's edge."""
    d, edge = side.dimensions, shapely.LinearRing(outline.sampled())
    for key, y, fillet in (("TH", d.E, side.pin_fillet), ("TG", 0, side.journal_fillet)):
        lip = edge.distance(shapely.Point(y, 0)) - fillet.outer_radius
        if fillet.wall > THINNEST * d.D and abs(lip) < THINNEST * d.D:
            yield (
                f"{side.table}.{key} = {fillet.recess:g}: the recess's wall just touches the web's "
                "outline. That leaves a lip of no thickness, in which the stress is singular. "
                "Move the outline (B) clear of the recess, or well into it"
            )
        land = fillet.collar.diameter / 2 - fillet.outer_radius if fillet.collar else 0
        if fillet.wall > THINNEST * d.D and _NO_LAND * d.D < land < THINNEST * d.D:
            yield (
                f"{side.table}.{key} = {fillet.recess:g}: the collar ends {land:.2g} outside the "
                "recess's wall, which leaves a lip of no thickness. Change the collar's diameter"
            )


def _chamfer_faults(side: Side, web: Web, outline: Outline) -> Iterator[str]:
    d, (low, high) = side.dimensions, outline.ends
    for name, chamfer, room in (
        ("pin_chamfer", web.pin_chamfer, high - side.journal_fillet.outer_radius),
        ("journal_chamfer", web.journal_chamfer, d.E - side.pin_fillet.outer_radius - low),
    ):
        if chamfer and chamfer.height > room - THINNEST * d.D:
            yield (
                f"{side.web_table}.{name}.height = {chamfer.height:g} runs into a fillet. "
                f"Keep it below {room:.4g}"
            )
