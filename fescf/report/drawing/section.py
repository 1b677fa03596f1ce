"""The areas of a drawing: the section in the crank plane, (x, y), and the left web, (z, y)."""

import numpy as np
import shapely

from fescf.inputs.throw import RightSide, Throw
from fescf.results.cad import CadReport, measured_key
from fescf.throw.profile import Profile
from fescf.throw.sides import Side, pin_span, sides


def has_sections(cad: CadReport | None) -> bool:
    return bool(cad and cad.section and cad.web_outline)


def drawn_geometry(
    throw: Throw, cad: CadReport | None
) -> tuple[Throw, shapely.Geometry, shapely.Geometry]:
    """The throw whose dimensions are labelled, its section, and the outline of its left web.

    A CAD throw without stored sections is drawn with a rectangular web.
    """
    if cad and has_sections(cad):
        cuts = shapely.from_wkt([cad.section, cad.web_outline])
        return _as_measured(throw, cad), cuts[0], cuts[1]
    throw = throw.model_copy(update={"cad": None})
    outline = sides(throw)[0].outline
    assert outline is not None
    return throw, section(throw), shapely.Polygon(outline.sampled()[:, ::-1])


def _as_measured(throw: Throw, cad: CadReport) -> Throw:
    """The throw with the measured dimensions, except for fillets of several arcs."""
    by_side = {}
    for side in sides(throw):
        d = side.dimensions
        arcs = {"RH": d.pin_arcs, "TH": d.pin_arcs, "RG": d.journal_arcs, "TG": d.journal_arcs}
        sizes = {key: cad.measured.get(measured_key(side.name, key)) for key, _ in d}
        measured = {
            key: size for key, size in sizes.items() if size is not None and not arcs.get(key)
        }
        by_side[side.name] = d.model_copy(update=measured)
    right = {key: getattr(by_side["right"], key, None) for key in RightSide.model_fields}
    differing = throw.right and throw.right.model_copy(update=right)
    return throw.model_copy(update={"dimensions": by_side["left"], "right": differing})


def section(throw: Throw) -> shapely.Geometry:
    """The section in the crank plane. Only axial bores are cut out; others need not lie in it."""
    d, middle = throw.dimensions, sum(pin_span(throw)) / 2
    solid = shapely.union_all([_half(side, middle) for side in sides(throw)])
    for y, bore in ((0, d.DBG), (d.E, d.DBH)):
        if bore:
            solid -= shapely.box(-1, y - bore / 2, d.L3 + 1, y + bore / 2)
    return solid


def _half(side: Side, middle: float) -> shapely.Geometry:
    assert side.outline is not None and side.web is not None
    d, (low, high), web = side.dimensions, side.outline.ends, side.web
    far, outwards = 2 * (high - low), -1 if side.name == "left" else 1
    back, front = side.x(side.journal_face), side.x(side.pin_face)
    half = shapely.box(side.x(0), low, middle, high)
    for sign in (1, -1):
        half -= _removed_material(side.journal_fillet, (back, 0), (outwards, sign), d.L3, far)
        half -= _removed_material(side.pin_fillet, (front, d.E), (-outwards, sign), d.L3, far)
    chamfers = (
        (web.pin_chamfer, back, high, -outwards, -1),
        (web.journal_chamfer, front, low, outwards, 1),
    )
    for chamfer, x, y, into, towards in chamfers:
        if chamfer:
            corners = [(-1e-3, -1), (2, -1), (0, 1), (-1e-3, 1)]
            half -= shapely.Polygon(
                np.array(corners) * (into * chamfer.depth, towards * chamfer.height) + (x, y)
            )
    return half


def _removed_material(
    profile: Profile, origin: tuple[float, float], signs: tuple[int, int], length: float, far: float
) -> shapely.Geometry:
    """The area that is machined away on one side of a shaft, from the fillet outwards."""
    corners = np.vstack(
        [profile.sampled(30), (0, far), (length, far), (length, profile.shaft_radius)]
    )
    removed = shapely.Polygon(corners * signs + origin).buffer(0)
    if profile.collar:
        ring = np.array([(-profile.collar_height, profile.collar.diameter / 2), (length, far)])
        removed |= shapely.box(*(ring * signs + origin).ravel())
    return removed
