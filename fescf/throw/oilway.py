"""The geometry of the crankpin's oil bore: its axis, its outlets, and the checks on them."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from fescf.arrays import Floats
from fescf.inputs.throw import Throw
from fescf.tetrahedra.mirror import Plane
from fescf.throw.axis import Axis, X, Y, Z
from fescf.throw.sides import THINNEST, pin_span, sides

_MAX_WIDTH = 0.7  # in units of D; the rounding of a wider outlet cannot be built
_MAX_ROUNDING = 0.8  # in wall thicknesses; a cylindrical part must remain below the rounding
_ACUTE_SLANT = 5  # degrees of slant, above which a sharp outlet has an acute edge
_NO_OUTLET_DEPTH = 2  # in units of D: the depth given to points that are not below an outlet


@dataclass(frozen=True)
class Outlet:
    """Where the bore's axis meets the crankpin's surface."""

    x: float
    psi: float
    sense: int  # +1 if it lies ahead along the bore's direction, and -1 if behind


@dataclass(frozen=True)
class Oilway:
    """The oil bore with its defaults filled in. Angles are in degrees."""

    DO: float
    edge_radius: float
    psi: float  # the angle round the crankpin of the outlet that `direction` points to
    position: float  # x at the bore's centre
    inclination: float
    E: float
    D: float
    pin: tuple[float, float]  # x at the two webs' faces
    chamfer: float = 0
    offset: float = 0  # of the bore's axis from the crankpin's, towards increasing psi

    @property
    def skew(self) -> float:
        """The angle between the bore and the radius to its outlet, seen along the shaft."""
        return math.degrees(math.asin(np.clip(2 * self.offset / self.D, -1, 1)))

    @property
    def radial(self) -> Floats:
        """The unit vector from the crankpin's axis to the outlet."""
        return _radial_direction(self.psi)

    @property
    def heading(self) -> Floats:
        """The bore's direction as seen along the shaft."""
        return _radial_direction(self.psi - self.skew)

    @property
    def centre(self) -> Floats:
        _, y, z = self.offset * np.cross(X, self.heading)
        return np.array([self.position, self.E + y, z])

    @property
    def direction(self) -> Floats:
        tilt = math.radians(self.inclination)
        return np.array([math.sin(tilt), *(math.cos(tilt) * self.heading[1:])])

    @property
    def ends(self) -> tuple[Outlet, Outlet]:
        """The two points where the axis would leave an infinitely long crankpin."""
        half_chord = self.D / 2 * math.cos(math.radians(self.skew))
        shift = half_chord * math.tan(math.radians(self.inclination))
        opposite = self.psi + 180 - 2 * self.skew
        return Outlet(self.position + shift, self.psi, 1), Outlet(
            self.position - shift, opposite, -1
        )

    @property
    def outlets(self) -> tuple[Outlet, ...]:
        """The ends that lie on the crankpin.

        A diagonal bore has only one, and runs on into a web.
        """
        return tuple(end for end in self.ends if self.pin[0] < end.x < self.pin[1])

    @property
    def slant(self) -> float:
        """The approximate angle between the bore and the crankpin's normal at the outlet."""
        return max(abs(self.inclination), abs(self.skew))

    @property
    def has_acute_edge(self) -> bool:
        """Whether the outlet is sharp and slanted, so that part of its edge is acute."""
        return not self.rounding_width and self.slant > _ACUTE_SLANT

    @property
    def rounding_width(self) -> float:
        """How far the rounding or chamfer extends from the sharp edge, on the acute side."""
        return self.chamfer + self.edge_radius * math.tan(math.radians(45 + self.slant / 2))

    @property
    def half_length(self) -> float:
        """Half the length of one outlet along the shaft, including its rounding."""
        return self.DO / 2 / math.cos(math.radians(self.inclination)) + self.rounding_width

    def span(self, ends: Sequence[Outlet]) -> tuple[float, float]:
        """Return the lowest and the highest x that these outlets cover."""
        places = [end.x for end in ends]
        return min(places) - self.half_length, max(places) + self.half_length

    def is_symmetric(self, plane: Plane) -> bool:
        if plane.axis == 0:
            return math.isclose(self.position, plane.offset) and not self.inclination
        upright = not (self.psi % 180 or self.inclination)
        return not self.offset and (self.psi % 180 == 90 or upright)

    def faults(self, throw: Throw) -> Iterator[str]:
        left, right = self.pin
        if self.DO >= self.D:
            yield f"oil_bore.DO = {self.DO:g} leaves nothing of D = {self.D:g}. Make it smaller"
        if abs(self.offset) >= self.D / 2:
            yield (
                f"oil_bore.offset = {self.offset:g} misses the crankpin. "
                f"Keep it within ±{self.D / 2:g}"
            )
        if not left < self.position < right and not self.outlets:
            yield (
                f"oil_bore.position = {self.position:g} is not on the crankpin. "
                f"Put it between {left:g} and {right:g}"
            )

    def solid_faults(self, throw: Throw) -> Iterator[str]:
        if throw.cad:  # a CAD solid already has its bore
            return
        d, (start, end), (low, high) = throw.dimensions, pin_span(throw), self.span(self.ends)
        if self.edge_radius and self.chamfer:
            yield "oil_bore.edge_radius and chamfer both shape the outlet. Keep one"
        if self.DO + 2 * (self.edge_radius + self.chamfer + abs(self.offset)) > _MAX_WIDTH * d.D:
            yield (
                f"oil_bore.DO = {self.DO:g} with edge_radius = {self.edge_radius:g} is too wide "
                "for the crankpin. Keep DO + 2·(edge_radius + chamfer + offset) below "
                f"{_MAX_WIDTH * d.D:g}"
            )
        if low < start + THINNEST * d.D or high > end - THINNEST * d.D:
            yield (
                f"oil_bore.position = {self.position:g}: the bore breaks into a fillet. Its "
                f"outlets span x = {low:.5g} to {high:.5g}, and the plain pin "
                f"{start:.5g} to {end:.5g}. Move it, or reduce DO, edge_radius or inclination"
            )
        wall = (d.D - d.DBH) / 2
        if self.rounding_width > _MAX_ROUNDING * wall:
            key, size = (
                ("chamfer", self.chamfer) if self.chamfer else ("edge_radius", self.edge_radius)
            )
            yield (
                f"oil_bore.{key} = {size:g} uses up the crankpin's wall of {wall:g}. "
                f"Keep it below {_MAX_ROUNDING * wall * size / self.rounding_width:.4g}"
            )


def _radial_direction(psi: float) -> Floats:
    angle = math.radians(psi)
    return np.array([0.0, -round(math.sin(angle), 15), round(math.cos(angle), 15)])


@dataclass(frozen=True, eq=False)
class Passage:
    """The oil bore with its own axis and the crankpin's, in the coordinates of a given solid."""

    bore: Oilway
    axis: Axis
    pin: Axis

    def depth(self, points: Floats) -> Floats:
        """Return the depth below the crankpin's surface; a large value where there is no outlet."""
        bore = self.bore
        x, depth = bore.position + self.pin.along(points), bore.D / 2 - self.pin.rho(points)
        senses = np.where(self.axis.along(points) > 0, 1, -1)
        near = np.isin(senses, [outlet.sense for outlet in bore.outlets])
        return np.where(
            near & (x >= bore.pin[0]) & (x <= bore.pin[1]), depth, _NO_OUTLET_DEPTH * bore.D
        )


def passage(bore: Oilway) -> Passage:
    side = np.cross(bore.heading, X)
    axis = Axis(bore.centre, bore.direction, np.cross(side, -bore.direction), side)
    return Passage(bore, axis, Axis(bore.position * X + bore.E * Y, X, -Y, Z))


def between_webs(throw: Throw) -> tuple[float, float]:
    """Return x at the two web faces that bound the crankpin."""
    left, right = (side.x(side.pin_face) for side in sides(throw))
    return left, right


def oilway(throw: Throw) -> Oilway | None:
    bore, d = throw.oil_bore, throw.dimensions
    if bore is None:
        return None
    default_radius = 0 if bore.chamfer else bore.DO / 4
    return Oilway(
        DO=bore.DO,
        edge_radius=default_radius if bore.edge_radius is None else bore.edge_radius,
        psi=bore.psi,
        position=bore.position or sum(d.rods) / len(d.rods),
        inclination=bore.inclination,
        E=d.E,
        D=d.D,
        pin=between_webs(throw),
        chamfer=bore.chamfer,
        offset=bore.offset,
    )
