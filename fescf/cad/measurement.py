"""Measures a CAD model for `fescf init`, and returns the tables of an input file."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from fescf.arrays import Floats
from fescf.cad.comparison import END_ALLOWANCE, Comparison
from fescf.cad.crankshaft import Crankshaft, ambiguous_crank_error, find_cranks
from fescf.cad.layout import JournalEnd, ThrowLayout, chosen_throw
from fescf.cad.parts import read_parts
from fescf.cad.web import MeasuredWeb, measure_web
from fescf.cad.web_keys import TomlTable, as_side, right_side_keys, web_keys
from fescf.errors import InputError
from fescf.inputs.cad import Cad
from fescf.inputs.model import parse
from fescf.inputs.throw import Throw
from fescf.readers.step import step_digest

_DIGITS = 3  # decimals of a millimetre


@dataclass(frozen=True)
class MeasuredTables:
    tables: dict[str, TomlTable]
    notes: tuple[str, ...]


def measure_model(cad: Cad) -> MeasuredTables:
    step_digest(cad.file)
    parts = read_parts(cad.file)
    try:
        cranks = find_cranks(parts, cad.solids)
        if len(cranks) != 1:
            raise ambiguous_crank_error(parts, cranks)
        layout = chosen_throw(cranks[0].throws, cad.throw)
        tables = _tables(cranks[0], layout, cad)
    except InputError as error:
        raise InputError(f"{cad.file}: {error}") from None
    if len(parts) > 1:
        tables["cad"]["solids"] = [part.number for part in cranks[0].parts]
    return MeasuredTables(
        tables, tuple(dict.fromkeys(filter(None, map(_journal_note, (layout.left, layout.right)))))
    )


def _tables(crank: Crankshaft, layout: ThrowLayout, cad: Cad) -> dict[str, TomlTable]:
    webs = [measure_web(crank, end.journal, layout.pin) for end in (layout.left, layout.right)]
    left, right = (web_keys(web, layout, cad) for web in webs)
    journal_faces = [
        web.faces_at(as_side(sizes).reference_y)[0]
        for web, sizes in zip(webs, (left, right), strict=True)
    ]
    distances = _bearing_distances(webs, (layout.left, layout.right), journal_faces)
    for sizes, distance in zip((left, right), distances, strict=True):
        sizes["L1"] = distance + as_side(sizes).W_ref / 2
    start, end = (float(layout.frame.along(face)) for face in journal_faces)
    left["L3"] = end - start + sum(distances)
    if all(map(_is_shrunk_in, webs)):
        left["semi_built"] = True
    tables = {"throw": _rounded(left), "right": _rounded(right_side_keys(left, right))}
    tables = {name: table for name, table in tables.items() if table}
    throw = parse(Throw, tables | {"cad": cad})
    comparison = Comparison(crank, layout, start - distances[0], ())
    tables |= comparison.notch_tables(throw)
    cad_keys = {"throw": cad.throw, "shapes": list(comparison.undeclared_shapes(throw))}
    return tables | {"cad": {key: value for key, value in cad_keys.items() if value}}


def _rounded(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _rounded(entry) for key, entry in value.items()}
    if isinstance(value, list):
        return list(map(_rounded, value))
    return round(float(value), _DIGITS) + 0.0 if isinstance(value, float) else value


def _bearing_distances(
    webs: Sequence[MeasuredWeb], ends: Sequence[JournalEnd], journal_faces: Sequence[Floats]
) -> list[float]:
    """The distance from each web's face to its bearing centre.

    An inner journal has its bearing centre at its middle. An outer journal takes the same distance
    if the throw's other journal is an inner one, and otherwise has the centre at its end.
    """
    to_end, to_middle = [], []
    for web, end, journal_face in zip(webs, ends, journal_faces, strict=True):
        face, (far, near) = float(web.frame.along(journal_face)), web.journal.span(web.frame)
        tip = min(float(web.frame.along(f.boundary_points).min()) for f in web.crank.faces)
        to_end.append(face - (tip if far - tip < END_ALLOWANCE * 2 * web.journal.radius else far))
        to_middle.append(face - (far + near) / 2 if end.inner else None)
    mirrored = zip(to_middle, to_middle[::-1], to_end, strict=True)
    return [
        this_side or min(other_side or limit, limit) for this_side, other_side, limit in mirrored
    ]


def _is_shrunk_in(web: MeasuredWeb) -> bool:
    """Whether the journal is a separate solid that reaches into the web."""
    journal_side, pin_side = (
        web.frame.along(c.web_face.point) for c in (web.at_journal, web.at_pin)
    )
    far_side = web.frame.rho(web.pin.axis.origin) + web.pin.radius
    for part in web.crank.parts if len(web.crank.parts) > 1 else ():
        points = np.vstack([face.boundary_points for face in part.faces])
        x = web.frame.along(points)
        within = points[x > (journal_side + pin_side) / 2]
        if x.min() < journal_side and len(within) and web.frame.rho(within).max() < far_side:
            return True
    return False


def _journal_note(end: JournalEnd) -> str | None:
    """A note for the user if another cylinder could be the bearing surface."""
    if not end.alternatives:
        return None
    alternatives = ", ".join(dict.fromkeys(f"{2 * other.radius:.5g}" for other in end.alternatives))
    return (
        f"The diameter {2 * end.journal.radius:.5g} was taken as the journal's; the shaft there "
        f"also has {alternatives}. If the bearing runs on another diameter, give that as DG"
    )
