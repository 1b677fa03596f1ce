"""The model's dimensions beside the nominal ones that the throw's file gives."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from fescf.arrays import length
from fescf.inputs.throw import Throw
from fescf.meshing.cad import measure
from fescf.meshing.cad.layout import Layout
from fescf.meshing.cad.model import Model
from fescf.shape.oilway import Oilway, oilway
from fescf.shape.sides import Side, sides

SIZE_TOLERANCE, RADIUS_TOLERANCE = 0.005, 0.02


@dataclass(frozen=True)
class Comparison:
    key: str
    nominal: float
    measured: float
    holds: bool
    binding: bool = True  # a mismatch is refused; otherwise it gets a warning

    def __str__(self) -> str:
        return f"{self.key} = {self.nominal:g} in the file, but {self.measured:.5g} on the solid"


@dataclass(frozen=True, eq=False)
class Match:
    layout: Layout
    start: float  # x of the left bearing centre, in the layout's frame
    comparisons: tuple[Comparison, ...]
    faults: tuple[str, ...]
    warnings: tuple[str, ...]


def best_match(model: Model, throw: Throw) -> Match:
    """Either end of the model may be the file's left."""
    matches = (_match(model, layout, throw) for layout in (model.layout, model.layout.turned()))
    return min(matches, key=lambda match: (len(match.faults), len(match.warnings)))


def _compared(key: str, nominal: float, measured: float, slack: float = 0, binding: bool = True) -> Comparison:
    holds = abs(measured - nominal) <= max(SIZE_TOLERANCE * nominal, slack)
    return Comparison(key, nominal, measured, holds, binding)


def _match(model: Model, layout: Layout, throw: Throw) -> Match:
    d, (left, right) = throw.dimensions, sides(throw)
    backs, found, faults, warnings = [], [], [], []
    found += [_compared("D", d.D, 2 * layout.pin.radius), _compared("E", d.E, layout.E)]
    for side in (left, right):
        journal, pin = measure.corners(model.faces, layout, side is left)
        # A collar offers a second flat face; the pair that gives W is meant.
        pairs = list(itertools.product(journal.faces, pin.faces))
        back, front = next((p for p in pairs if _compared("", side.dimensions.W, abs(p[0] - p[1])).holds), pairs[0])
        backs.append(back)
        found += _web(model, layout, side, back, front)
        fillets = [("H", "pin", pin, front)] + [("G", "journal", journal, back)] * (not d.semi_built)
        for letter, name, corner, face in fillets:
            region = f"{side.name}_{name}_fillet"
            if throw.cad and throw.cad.faces and getattr(throw.cad.faces, region):
                continue
            if not corner.radii:
                faults.append(f"no {region.replace('_', ' ')} was found: the stress in a sharp corner has no limit. Model the fillet, or name its faces under [cad.faces]")
                continue
            found += _fillet(side, letter, corner, face)
            if corner.radii[-1] > 1.05 * corner.radii[0] and not getattr(side.dimensions, f"{name}_arcs"):
                warnings.append(f"The {region.replace('_', ' ')} has several radii, which the formulas do not cover")
    lengths = left.journal_face + right.journal_face
    found.append(_compared("L3 (with these L1)", d.L3, backs[1] - backs[0] + lengths))
    start = (backs[0] + backs[1] + left.journal_face - right.journal_face - d.L3) / 2
    faults += [str(c) for c in found if c.binding and not c.holds]
    faults += _short_journals(layout, start, throw) if not faults else ()
    if not faults and (bore := oilway(throw)):
        faults += _oil_bore(bore, measure.oil_bores(model.cylinders, layout), start)
    warnings += [str(c) for c in found if not c.binding and not c.holds]
    return Match(layout, start, tuple(found), tuple(dict.fromkeys(faults)), tuple(dict.fromkeys(warnings)))


def _key(side: Side, symbol: str) -> str:
    return symbol if side.name == "left" else f"{symbol} (right)"


def _web(model: Model, layout: Layout, side: Side, back: float, front: float) -> Iterator[Comparison]:
    d, journal, frame = side.dimensions, layout.journals[side.name == "right"], layout.frame
    yield _compared(_key(side, "DG"), d.DG, 2 * journal.radius)
    yield _compared(_key(side, "W"), d.W, abs(front - back))
    B = measure.width(model.solid, layout, (back + front) / 2, side.reference_y)
    yield _compared(_key(side, "B"), d.B, B, binding=False)
    for symbol, nominal, shaft, x in (("DBH", d.DBH, layout.pin, front), ("DBG", d.DBG, journal, back)):
        yield _compared(_key(side, symbol), nominal, measure.axial_bore(model.cylinders, shaft, frame, x), binding=False)


def _fillet(side: Side, letter: str, corner: measure.Corner, face: float) -> Iterator[Comparison]:
    radius, recess = getattr(side.dimensions, f"R{letter}"), getattr(side.dimensions, f"T{letter}")
    holds = corner.tightest / (1 + RADIUS_TOLERANCE) <= radius <= corner.radii[-1] * (1 + RADIUS_TOLERANCE)
    yield Comparison(_key(side, f"R{letter}"), radius, min(corner.radii, key=lambda r: abs(r - radius)), holds)
    yield _compared(_key(side, f"T{letter}"), recess, round(abs(corner.deepest - face), 2), 0.03 * radius, binding=False)


def _short_journals(layout: Layout, start: float, throw: Throw) -> Iterator[str]:
    d = throw.dimensions
    spans = [journal.span(layout.frame) for journal in layout.journals]
    for name, missing in (("left", spans[0][0] - start), ("right", start + d.L3 - spans[1][1])):
        if missing > 0.1 * d.DG:
            yield f"the {name} journal ends {missing:.4g} mm short of its bearing centre. Check L1 and L3"


def _oil_bore(bore: Oilway, found: Sequence[measure.Bore], start: float) -> Iterator[str]:
    for other in found:
        way = Oilway(other.DO, 0, other.psi, 0, other.inclination, 0, 0).direction
        aligned = length(np.cross(way, bore.direction)) * bore.D / 2 + abs(other.x - start - bore.position)
        if aligned < SIZE_TOLERANCE * bore.DO and _compared("", bore.DO, other.DO).holds:
            return
    seen = dict.fromkeys(
        f"DO = {b.DO:.5g}, psi = {b.psi:g}, inclination = {b.inclination:g}, position = {b.x - start:.6g}" for b in found
    )
    yield (
        f"[oil_bore] has DO = {bore.DO:g}, psi = {bore.psi:g}, inclination = {bore.inclination:g}, "
        f"position = {bore.position:g}, but the solid has {' and '.join(seen) or 'no bore across the axis of this pin'}"
    )
