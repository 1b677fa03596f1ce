"""All that can be measured on a model, as the tables of a throw's file."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from fescf.arrays import Floats
from fescf.cad import measure
from fescf.cad.keys import Table, as_side, differing, web_keys
from fescf.cad.layout import End, Layout, chosen_throw
from fescf.cad.match import RUN_OUT, Match
from fescf.cad.model import Crank, find_cranks, no_single_crank
from fescf.cad.parts import read_parts
from fescf.errors import InputError
from fescf.inputs.cad import Cad
from fescf.inputs.model import parse
from fescf.inputs.throw import Throw
from fescf.readers.step import step_digest

_DIGITS = 3  # of a millimetre


@dataclass(frozen=True)
class Survey:
    tables: dict[str, Table]
    notes: tuple[str, ...]


def survey(cad: Cad) -> Survey:
    step_digest(cad.file)
    parts = read_parts(cad.file)
    try:
        cranks = find_cranks(parts, cad.solids)
        if len(cranks) != 1:
            raise no_single_crank(parts, cranks)
        layout = chosen_throw(cranks[0].throws, cad.throw)
        tables = _tables(cranks[0], layout, cad)
    except InputError as error:
        raise InputError(f"{cad.file}: {error}") from None
    if len(parts) > 1:
        tables["cad"]["solids"] = [part.number for part in cranks[0].parts]
    return Survey(
        tables, tuple(dict.fromkeys(filter(None, map(_doubt, (layout.left, layout.right)))))
    )


def _tables(crank: Crank, layout: Layout, cad: Cad) -> dict[str, Table]:
    webs = [measure.web(crank, end.journal, layout.pin) for end in (layout.left, layout.right)]
    left, right = (web_keys(web, layout, cad) for web in webs)
    backs = [
        web.faces_at(as_side(own).reference_y)[0]
        for web, own in zip(webs, (left, right), strict=True)
    ]
    stubs = _stubs(webs, (layout.left, layout.right), backs)
    for sizes, stub in zip((left, right), stubs, strict=True):
        sizes["L1"] = stub + as_side(sizes).W_ref / 2
    start, end = (float(layout.frame.along(back)) for back in backs)
    left["L3"] = end - start + sum(stubs)
    if all(map(_shrunk_in, webs)):
        left["semi_built"] = True
    tables = {"throw": _rounded(left), "right": _rounded(differing(left, right))}
    tables = {name: table for name, table in tables.items() if table}
    throw = parse(Throw, tables | {"cad": cad})
    match = Match(crank, layout, start - stubs[0], ())
    tables |= match.further_tables(throw)
    own = {"throw": cad.throw, "shapes": list(match.shapes_beyond(throw))}
    return tables | {"cad": {key: value for key, value in own.items() if value}}


def _rounded(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _rounded(entry) for key, entry in value.items()}
    if isinstance(value, list):
        return list(map(_rounded, value))
    return round(float(value), _DIGITS) + 0.0 if isinstance(value, float) else value


def _stubs(
    webs: Sequence[measure.Web], ends: Sequence[End], backs: Sequence[Floats]
) -> list[float]:
    """From each web to its bearing centre: midway along an inner journal, else at its end.

    Beside an inner journal, the outer bearing is taken to lie as far from its web as that one.
    """
    whole, inner = [], []
    for web, end, back in zip(webs, ends, backs, strict=True):
        face, (far, near) = float(web.frame.along(back)), web.journal.span(web.frame)
        tip = min(float(web.frame.along(f.rim).min()) for f in web.crank.faces)
        whole.append(face - (tip if far - tip < RUN_OUT * 2 * web.journal.radius else far))
        inner.append(face - (far + near) / 2 if end.inner else None)
    mirrored = zip(inner, inner[::-1], whole, strict=True)
    return [own or min(other or most, most) for own, other, most in mirrored]


def _shrunk_in(web: measure.Web) -> bool:
    """Whether a solid of its own carries the journal on into the web."""
    back, front = (web.frame.along(c.flat.point) for c in (web.at_journal, web.at_pin))
    far_side = web.frame.rho(web.pin.axis.origin) + web.pin.radius
    for part in web.crank.parts if len(web.crank.parts) > 1 else ():
        points = np.vstack([face.rim for face in part.faces])
        x = web.frame.along(points)
        within = points[x > (back + front) / 2]
        if x.min() < back and len(within) and web.frame.rho(within).max() < far_side:
            return True
    return False


def _doubt(end: End) -> str | None:
    if not end.others:
        return None
    others = ", ".join(dict.fromkeys(f"{2 * other.radius:.5g}" for other in end.others))
    return (
        f"The diameter {2 * end.journal.radius:.5g} was taken for a journal; the shaft there also "
        f"has {others}. If the bearing runs on another, give that as DG"
    )
