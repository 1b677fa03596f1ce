"""The two sides of a throw, each a web with its journal and its two fillets."""

from dataclasses import dataclass, replace
from typing import Literal

from fescf.inputs.throw import Arc, Collar, Dimensions, Throw
from fescf.inputs.web import Web
from fescf.throw.axis import Axis, X, Y, Z
from fescf.throw.outline import Outline, web_outline
from fescf.throw.profile import Profile, fillet_profile, undercut_profile

SideName = Literal["left", "right"]
THINNEST = 0.002  # in units of D: a thinner wall counts as broken through


@dataclass(frozen=True)
class Side:
    """One side of a throw.

    Its positions along the shaft are measured from its own bearing centre.
    """

    name: SideName
    dimensions: Dimensions  # with this side's W, B, L1, radii and recesses
    given_web: Web | None  # None for a solid from CAD
    table: str = "throw"  # the input table that holds this side's dimensions, for messages

    def x(self, distance: float) -> float:
        """Convert a distance from this side's bearing centre to the throw's x."""
        return distance if self.name == "left" else self.dimensions.L3 - distance

    @property
    def inwards(self) -> int:
        """The sign of x from this side's bearing towards the crankpin."""
        return 1 if self.name == "left" else -1

    @property
    def end_region(self) -> str:
        return f"{self.name}_end"

    @property
    def web_region(self) -> str:
        return f"{self.name}_web"

    @property
    def pin_axis(self) -> Axis:
        """The crankpin's axis, from the web's face into the pin. Its angle 0 faces the journal."""
        return Axis(self.x(self.pin_face) * X + self.dimensions.E * Y, self.inwards * X, -Y, Z)

    @property
    def journal_axis(self) -> Axis:
        """The journal's axis, from the web's face into the journal. Its angle 0 faces the pin."""
        return Axis(self.x(self.journal_face) * X, -self.inwards * X, Y, Z)

    @property
    def has_beta(self) -> bool:
        """Whether the journal has factors. It has none if it is shrunk in or has no fillet."""
        return bool(self.dimensions.RG) and not self.dimensions.semi_built

    @property
    def S(self) -> float:
        """The overlap of the crankpin and the journal; negative if there is a gap."""
        d = self.dimensions
        overlap = (d.D + d.DG) / 2 - d.E
        # W_ref jumps at S = 0, so round-off must not decide the sign of S.
        return 0.0 if abs(overlap) < 1e-9 * d.D else overlap

    @property
    def W_ref(self) -> float:
        """The web's thickness, reduced as the rule prescribes for a deep recess without overlap."""
        d = self.dimensions
        return d.W - (d.TH - d.RH) if self.S <= 0 and d.TH > d.RH else d.W

    @property
    def journal_face(self) -> float:
        """The distance from the bearing centre to the web's face on the journal's side."""
        return self.dimensions.L1 - self.W_ref / 2

    @property
    def pin_face(self) -> float:
        """The distance from the bearing centre to the web's face on the crankpin's side."""
        return self.journal_face + self.dimensions.W

    @property
    def reference_y(self) -> float:
        """The y of the web's reference section, at which B is measured."""
        d = self.dimensions
        return d.E - d.D / 2 + (self.S / 2 if self.S > 0 else d.pin_undercut - d.RH)

    @property
    def pin_fillet(self) -> Profile:
        d = self.dimensions
        arcs = d.pin_arcs or (Arc(radius=d.RH),)
        plain = fillet_profile(d.D, arcs, d.TH, f"{self.table}.pin_arcs")
        sunk = undercut_profile(plain, d.pin_undercut, f"{self.table}.pin_undercut")
        return _with_collar(sunk, d.pin_collar)

    @property
    def journal_fillet(self) -> Profile:
        d = self.dimensions
        arcs = d.journal_arcs or ((Arc(radius=d.RG),) if d.RG else ())
        plain = fillet_profile(d.DG, arcs, d.TG, f"{self.table}.journal_arcs")
        sunk = undercut_profile(plain, d.journal_undercut, f"{self.table}.journal_undercut")
        return _with_collar(sunk, d.journal_collar)

    @property
    def web(self) -> Web | None:
        """The web with its defaults filled in: each end extends beyond both fillets."""
        web, d = self.given_web, self.dimensions
        if web is None or web.outline == "points":
            return web
        pin = max(0.7 * d.D, self.pin_fillet.outer_radius + 0.05 * d.D)
        journal = max(d.DG / 2 + 0.2 * d.D, self.journal_fillet.outer_radius + 0.05 * d.D)
        round_end = d.B / 2 if web.outline == "rounded" else 0
        ends = {
            "above_pin": web.above_pin or round(max(pin, journal - d.E, round_end), 6),
            "below_journal": web.below_journal or round(max(journal, pin - d.E, round_end), 6),
        }
        return web.model_copy(update=ends)

    @property
    def outline(self) -> Outline | None:
        web, d = self.web, self.dimensions
        return web_outline(web, d.B, d.E, self.web_table) if web else None

    @property
    def web_table(self) -> str:
        return "web" if self.table == "throw" else "right.web"


def _with_collar(profile: Profile, collar: Collar | None) -> Profile:
    return replace(profile, collar=collar) if collar and collar.height else profile


def sides(throw: Throw) -> tuple[Side, Side]:
    web = None if throw.cad else throw.web or Web()
    left = Side("left", throw.dimensions, web)
    if throw.right is None:
        return left, Side("right", throw.dimensions, web)
    changes = {key: value for key, value in throw.right if value is not None and key != "web"}
    # A radius that is given for the right side also replaces the left side's arcs.
    for radius, arcs in (("RH", "pin_arcs"), ("RG", "journal_arcs")):
        if radius in changes:
            changes.setdefault(arcs, ())
    dimensions = throw.dimensions.model_copy(update=changes)
    return left, Side("right", dimensions, throw.right.web or web, table="right")


def pin_span(throw: Throw) -> tuple[float, float]:
    """Return x at both ends of the crankpin's plain cylinder, between the fillets and the webs."""
    start, end = (s.x(s.pin_face + max(s.pin_fillet.run_out, 0)) for s in sides(throw))
    return start, end
