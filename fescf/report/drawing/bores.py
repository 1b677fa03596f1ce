"""The oil bore and the drillings on the drawing of a throw."""

import itertools
import math
from collections.abc import Iterator

import numpy as np
import shapely

from fescf.arrays import unit
from fescf.inputs.throw import Drilling, Throw
from fescf.report.drawing.pen import HIDDEN, Pen
from fescf.throw.axis import axis_through
from fescf.throw.oilway import Oilway, oilway


def bore_notes(throw: Throw) -> Iterator[str]:
    if throw.oil_bore:
        yield "The oil bore is drawn rotated into the crank plane."
    if throw.drilling:
        yield "Each drilling is dashed over its whole length, with its number at its start."


def bores_in_section(pen: Pen, throw: Throw, gap: float, top: float) -> None:
    if bore := oilway(throw):
        _oil_bore(pen, bore, gap, top)
    for number, drilling in enumerate(throw.drilling, start=1):
        pen.hidden_outline(_projection(drilling, [0, 1]))
        pen.text(
            drilling.start[:2],
            f"drilling {number}" + (f"\nø {drilling.diameter:g}" if pen.values else ""),
        )


def bores_in_end_view(pen: Pen, throw: Throw) -> None:
    if bore := oilway(throw):
        z, y = bore.radial[[2, 1]] * bore.D / 2
        middle = bore.centre[[2, 1]]
        pen.line(tuple(2 * middle - (z, bore.E + y)), (z, bore.E + y), **HIDDEN)
        pen.text((0.55 * z, bore.E + 0.55 * y), pen.label("psi", bore.psi))
    for drilling in throw.drilling:
        pen.hidden_outline(_projection(drilling, [2, 1]))


def _projection(drilling: Drilling, plane: list[int]) -> shapely.Geometry:
    """The outline of a drilling, projected onto the two coordinates in `plane`."""
    start, end = np.array(drilling.start), np.array(drilling.end)
    axis, turns = axis_through(start, unit(end - start)), np.radians(np.arange(0, 360, 5))[:, None]
    rim = drilling.diameter / 2 * (np.cos(turns) * axis.facing + np.sin(turns) * axis.side)
    return shapely.multipoints(np.vstack([start + rim, end + rim])[:, plane]).convex_hull


def _oil_bore(pen: Pen, bore: Oilway, gap: float, top: float) -> None:
    """Draw the bore rotated into the crank plane. The end view shows its true angle."""
    wall = bore.DO / 2 / math.cos(math.radians(bore.inclination))
    upwards = 1 if bore.heading[1] > 0 else -1
    outlets = [(o.x, bore.E + upwards * o.sense * bore.D / 2) for o in bore.outlets or bore.ends]
    for (x, y), shift in itertools.product(outlets, (-wall, wall)):
        pen.line((x + shift, y), (bore.position + shift, bore.E), **HIDDEN)
    edge = {"chamfer": bore.chamfer} if bore.chamfer else {"edge_radius": bore.edge_radius}
    slant = {"inclination": bore.inclination, "offset": bore.offset}
    sizes = {"DO": bore.DO, **edge, "position": bore.position} | {
        k: v for k, v in slant.items() if v
    }
    labels = [pen.label(*size) for size in sizes.items()]
    text = ", ".join(labels[:2]) + "\n" + ", ".join(labels[2:])
    x, y = max(outlets, key=lambda outlet: outlet[1])
    pen.leader(text, (x + wall, y), (x + wall + 2 * gap, top + 2 * gap))
