"""Invented crank models with the shapes that production CAD files have.

They are turned and milled here from the dimensions, and share no code with fescf's own solid.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import gmsh
import numpy as np

Solids = list[tuple[int, int]]
Point = tuple[float, float]  # along a shaft from its web's face, and from its axis


@dataclass(frozen=True)
class Neck:
    """A crankpin or a journal, with the fillet and the collar by which it meets its webs."""

    diameter: float
    radius: float  # of the fillet; 0 for a sharp corner
    undercut: float = 0
    floor: float = 0  # the length of a relief groove's flat floor, which a 15° cone ends
    collar: tuple[float, float] | None = None  # diameter and height, which W includes
    blend: float = 0  # the radius at the collar's foot
    groove: tuple[float, float] | None = None  # width and depth, at the middle of the bearing

    @property
    def height(self) -> float:
        return self.collar[1] if self.collar else 0

    @property
    def run_out(self) -> float:
        """From the web's face to the bearing surface."""
        r = self.radius
        if self.floor:
            return r + self.floor + self.undercut / math.tan(math.radians(15))
        return r + math.sqrt(r**2 - (r - self.undercut) ** 2)


@dataclass(frozen=True)
class Crank:
    pin: Neck
    journal: Neck
    E: float
    W: float
    B: float
    L1: float
    L3: float
    draft: float = 0  # degrees by which the webs thin towards the crankpin's end
    shoulder: float = 0  # beyond the crankpin's axis the webs are turned down to this radius
    # Cylinders to cut: diameter, start and end. With a fourth entry the start is countersunk.
    bores: Sequence[tuple] = ()

    @property
    def dimensions(self) -> dict[str, float]:
        sizes = {"D": self.pin.diameter, "DG": self.journal.diameter, "RH": self.pin.radius}
        web_sizes = {key: getattr(self, key) for key in ("E", "W", "B", "L1", "L3")}
        return sizes | {"RG": self.journal.radius} | web_sizes

    @property
    def reference_y(self) -> float:
        overlap = (self.pin.diameter + self.journal.diameter) / 2 - self.E
        below = overlap / 2 if overlap > 0 else self.pin.undercut - self.pin.radius
        return self.E - self.pin.diameter / 2 + below


def build(crank: Crank) -> Solids:
    """In the throw's own coordinates."""
    occ = gmsh.model.occ
    half = _drafted_half(crank) if crank.draft else _half(crank)
    if crank.shoulder:
        far = 2 * (crank.B + crank.E)
        head = [(3, occ.addBox(-far, crank.E, -far, 3 * far, far, 2 * far))]
        kept = [(3, occ.addCylinder(-far, crank.E, 0, 3 * far, 0, 0, crank.shoulder))]
        half = occ.cut(half, occ.cut(head, kept)[0])[0]
    other = occ.copy(half)
    # A half turn, not a mirror: gmsh's mirror would make splines of all faces.
    occ.rotate(other, crank.L3 / 2, 0, 0, 0, 1, 0, math.pi)
    solid = occ.fuse(half, other)[0]
    for diameter, start, end, *sunk in crank.bores:
        way = np.subtract(end, start)
        solid = occ.cut(solid, [(3, occ.addCylinder(*start, *way, diameter / 2))])[0]
        for depth in sunk:
            tip = (diameter / 2 + depth) * way / np.linalg.norm(way)
            cone = occ.addCone(*(start - tip), *(2 * tip), diameter + 2 * depth, 0)
            solid = occ.cut(solid, [(3, cone)])[0]
    return solid


def web_ends(crank: Crank) -> tuple[float, float]:
    """y at both ends of a web, which clears fillets and collars."""
    journal, pin = (
        max(n.diameter / 2 + 1.3 * n.radius, n.collar[0] / 2 + n.blend if n.collar else 0)
        + 0.1 * crank.pin.diameter
        for n in (crank.journal, crank.pin)
    )
    return -journal, crank.E + pin


def _half(crank: Crank) -> Solids:
    occ, (low, high) = gmsh.model.occ, web_ends(crank)
    back, front = crank.L1 - crank.W / 2, crank.L1 + crank.W / 2
    blank = [(3, occ.addBox(0, low, -crank.B / 2, crank.L3 / 2, high - low, crank.B))]
    far = 2 * (high - low + crank.B)
    voids = _turned(crank.journal, back, -1, back, 0, far)
    return occ.cut(blank, voids + _turned(crank.pin, front, 1, crank.L3 / 2 - front, crank.E, far))[
        0
    ]


def _turned(neck: Neck, face: float, out: int, length: float, y: float, far: float) -> Solids:
    """What a lathe takes off round one shaft, from the web's face to the bearing's middle."""
    occ, path = gmsh.model.occ, _contour(neck, length, far)

    def point(u: float, rho: float) -> int:
        return occ.addPoint(face + out * u, y + out * rho, 0)

    corners = [point(*corner) for corner, _ in path]
    curves = [
        occ.addCircleArc(start, point(*centre), end) if centre else occ.addLine(start, end)
        for (_, centre), start, end in zip(path, corners, corners[1:] + corners[:1], strict=True)
    ]
    section = [(2, occ.addPlaneSurface([occ.addCurveLoop(curves)]))]
    return [e for e in occ.revolve(section, 0, y, 0, 1, 0, 0, 2 * math.pi) if e[0] == 3]


def _contour(neck: Neck, length: float, far: float) -> list[tuple[Point, Point | None]]:
    """Corners, each with the centre of the arc that leads to the next one, if any."""
    R, r, beyond = neck.diameter / 2, neck.radius, 1.01 * length
    path: list[tuple[Point, Point | None]] = [((beyond, R), None)]
    if neck.groove:
        edge, floor = length - neck.groove[0] / 2, R - neck.groove[1]
        path = [((beyond, floor), None), ((edge, floor), None), ((edge, R), None)]
    centre = r, R + r - neck.undercut
    if neck.floor:
        path += [((neck.run_out, R), None), ((r + neck.floor, R - neck.undercut), None)]
        path += [((r, R - neck.undercut), centre)]
    elif r:
        path += [((neck.run_out, R), centre)]
    path += [((0, centre[1]), None)]
    if neck.collar:
        rim, back, b = neck.collar[0] / 2, -neck.height, neck.blend
        path += [((0, rim), None)] + ([((back + b, rim), (back + b, rim + b))] if b else [])
        path += [((back, rim + b), None)]
    return [*path, ((-neck.height, far), None), ((beyond, far), None)]


def _drafted_half(crank: Crank) -> Solids:
    """A forged web with flat sloping faces, whose fillets a ball has rolled."""
    occ, (low, high), slope = gmsh.model.occ, web_ends(crank), math.tan(math.radians(crank.draft))
    corners = [
        occ.addPoint(
            crank.L1 + side * (crank.W / 2 - slope * (y - crank.reference_y)), y, -crank.B / 2
        )
        for side, y in ((-1, low), (1, low), (1, high), (-1, high))
    ]
    loop = occ.addCurveLoop(list(map(occ.addLine, corners, corners[1:] + corners[:1])))
    web = [e for e in occ.extrude([(2, occ.addPlaneSurface([loop]))], 0, 0, crank.B) if e[0] == 3]
    shafts = [(0, 0, crank.L1, crank.journal), (crank.L1, crank.E, crank.L3 / 2, crank.pin)]
    bars = [(3, occ.addCylinder(a, y, 0, b - a, 0, 0, n.diameter / 2)) for a, y, b, n in shafts]
    solid = occ.fuse(web, bars)[0]
    for _, y, _, neck in (shaft for shaft in shafts if shaft[3].radius):
        occ.synchronize()
        edges = [t for _, t in gmsh.model.getEntities(1) if _is_foot(t, y, neck.diameter / 2)]
        solid = occ.fillet([solid[0][1]], edges, [neck.radius])
    return solid


def _is_foot(curve: int, y: float, radius: float) -> bool:
    """The ellipse in which a shaft meets a sloping face."""
    if gmsh.model.getType(1, curve) != "Ellipse":
        return False
    point = gmsh.model.getValue(1, curve, gmsh.model.getParametrizationBounds(1, curve)[0])
    return math.isclose(math.hypot(point[1] - y, point[2]), radius, rel_tol=1e-6)


def in_a_shaft(solid: Solids, crank: Crank, turns: Sequence[float], split: bool = False) -> Solids:
    """With a plain throw before it and one after, turned by these angles.

    `split` gives the one before two offset crankpins and a flying web.
    """
    occ, others = gmsh.model.occ, []
    for shift, turn in zip((-crank.L3, crank.L3), turns, strict=False):
        other = _two_pins(crank) if split and shift < 0 else build(replace(crank, bores=()))
        occ.rotate(other, 0, 0, 0, 1, 0, 0, math.radians(turn))
        occ.translate(other, shift, 0, 0)
        others += other
    return occ.fuse(solid, others)[0]


def _two_pins(crank: Crank) -> Solids:
    occ, D = gmsh.model.occ, crank.pin.diameter
    stub = crank.L1 - crank.W / 2 - crank.journal.run_out
    step, reach = (crank.L3 - 2 * stub) / 5, crank.E + 0.6 * D
    journal = crank.journal.diameter / 2
    bars = [(0, 0, stub, journal), (crank.L3 - stub, 0, stub, journal)]
    bars += [(stub + n * step, 0, step, reach) for n in (0, 2, 4)]
    bars += [(stub + step, crank.E, step, D / 2), (stub + 3 * step, -crank.E, step, D / 2)]
    first, *rest = ((3, occ.addCylinder(x, y, 0, dx, 0, 0, r)) for x, y, dx, r in bars)
    return occ.fuse([first], rest)[0]


def running_gear(D: float, E: float, pin: tuple[float, float], end: float) -> Solids:
    """A rod that fills the crankpin's length, a piston, and a heavier flywheel on the end."""
    occ, (start, stop) = gmsh.model.occ, pin
    big_end = [(3, occ.addCylinder(start, E, 0, stop - start, 0, 0, 0.8 * D))]
    shank = [(3, occ.addBox(start, E, -0.3 * D, stop - start, 3 * D, 0.6 * D))]
    hole = [(3, occ.addCylinder(start - D, E, 0, stop - start + 2 * D, 0, 0, D / 2))]
    rod = occ.cut(occ.fuse(big_end, shank)[0], hole)[0]
    piston = occ.addCylinder((start + stop) / 2, E + 3 * D, 0, 0, D, 0, D)
    return [*rod, (3, piston), (3, occ.addCylinder(end, 0, 0, D, 0, 0, 3 * D))]
