"""The fillets of a throw that can be reshaped, each with its design envelope."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from fescf.errors import InputError
from fescf.inputs.envelope import DesignEnvelopes, FilletEnvelope
from fescf.inputs.throw import Arc, RightSide, Throw
from fescf.optimiser.contour import ArcContour
from fescf.results.optimisation import FilletName
from fescf.throw.profile import Profile, fillet_profile, undercut_profile
from fescf.throw.sides import Side, SideName, sides

_DEFAULT_LEAST_RADIUS = 0.4  # relative to the original radius
_ANGLE_STEP = 0.5  # degrees, to which angles are rounded
_BISECTIONS = 24
_ROUNDING = 1e-9  # mm, by which a contour may exceed its envelope
_RADIUS_STEPS = 200  # lengths are rounded to steps of at most the original radius divided by this


@dataclass(frozen=True)
class FilletKeys:
    """The names of one fillet's input keys and factors."""

    name: FilletName
    envelope_key: str  # under [optimise]
    radius: str
    recess: str
    arcs: str
    bending: str
    torsion: str
    assessed_bending: str  # the bending factor that determines Q

    @property
    def factors(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys((self.bending, self.torsion, self.assessed_bending)))


PIN = FilletKeys("crankpin", "pin", "RH", "TH", "pin_arcs", "alpha_B", "alpha_T", "alpha_B")
JOURNAL = FilletKeys(
    "journal", "journal", "RG", "TG", "journal_arcs", "beta_B", "beta_T", "beta_BQ"
)


@dataclass(frozen=True)
class EnvelopeLimits:
    """A `FilletEnvelope` with every default filled in."""

    run_out: float
    recess: float
    reach: float
    least_radius: float


@dataclass(frozen=True, eq=False)
class DesignFillet:
    """A fillet to optimise. It stands for one web, or for both if they have the same contour."""

    kind: FilletKeys
    webs: tuple[SideName, ...]
    radius: float  # the original RH or RG
    baseline: ArcContour  # the original contour
    baseline_profile: Profile  # gives the shaft's radius and the undercut, which do not change
    envelope: EnvelopeLimits

    def profile(self, contour: ArcContour) -> Profile:
        diameter, key = 2 * self.baseline_profile.shaft_radius, f"optimise.{self.kind.envelope_key}"
        plain = fillet_profile(diameter, contour.arcs, contour.recess, key)
        return undercut_profile(plain, self.baseline_profile.undercut, key)

    def clearances(self, contour: ArcContour) -> tuple[float, float]:
        """The distances from the contour to its envelope: along the shaft, and along the face."""
        profile = self.profile(contour)
        return self.envelope.run_out - profile.run_out, self.envelope.reach - reach_of(profile)

    def fits_envelope(self, contour: ArcContour) -> bool:
        try:
            clearances = self.clearances(contour)
        except InputError:
            return False
        within = (
            self.envelope.recess - contour.recess,
            min(contour.radii) - self.envelope.least_radius,
        )
        return min(*clearances, *within) > -_ROUNDING

    def rounded_to_fit(self, contour: ArcContour) -> ArcContour | None:
        """The contour with rounded dimensions, scaled down if needed to fit the envelope.

        None if no scale fits.
        """
        merged = contour.merged()
        if self.fits_envelope(full_size := self._rounded(merged, 1)):
            return full_size
        scale = bisect_largest(lambda scale: self.fits_envelope(self._rounded(merged, scale)), 0, 1)
        return smaller if self.fits_envelope(smaller := self._rounded(merged, scale)) else None

    def _rounded(self, contour: ArcContour, scale: float) -> ArcContour:
        digits, envelope = -math.floor(math.log10(self.radius / _RADIUS_STEPS)), self.envelope
        return ArcContour(
            tuple(max(round(scale * r, digits), envelope.least_radius) for r in contour.radii),
            tuple(_ANGLE_STEP * round(angle / _ANGLE_STEP) for angle in contour.angles),
            min(round(contour.recess, digits), envelope.recess),
        ).merged()


Contours = Mapping[DesignFillet, ArcContour]


def bisect_largest(fits: Callable[[float], bool], low: float, high: float) -> float:
    """The largest value between `low` and `high` that fits; `low` if none does."""
    for _ in range(_BISECTIONS):
        middle = (low + high) / 2
        low, high = (middle, high) if fits(middle) else (low, middle)
    return low


def reach_of(profile: Profile) -> float:
    """The distance from the shaft's surface to the fillet's end on the web's face."""
    return profile.outer_radius - profile.shaft_radius


def fillets(throw: Throw) -> tuple[DesignFillet, ...]:
    """The fillets to optimise.

    If both webs have the same fillet, they get the same new contour, since one tool grinds both.
    """
    if throw.cad:
        raise InputError(
            "[cad] fixes the solid, so its fillets cannot be reshaped. "
            "Describe the throw by its dimensions and [web] instead"
        )
    envelopes = throw.optimise or DesignEnvelopes()
    distinct: dict[object, DesignFillet] = {}
    for kind, side, profile in _original_fillets(throw):
        fillet = _design_fillet(kind, side, profile, getattr(envelopes, kind.envelope_key))
        key = kind, fillet.baseline, fillet.radius, profile.undercut, profile.shaft_radius
        if key in distinct:
            fillet = replace(fillet, webs=(*distinct[key].webs, side.name))
        distinct[key] = fillet
    if envelopes.journal.model_fields_set and all(each.kind is PIN for each in distinct.values()):
        raise InputError(
            "[optimise] has limits for a journal fillet, but this throw has none. Remove them"
        )
    return tuple(distinct.values())


def _original_fillets(throw: Throw) -> Iterator[tuple[FilletKeys, Side, Profile]]:
    yield from ((PIN, side, side.pin_fillet) for side in sides(throw))
    yield from ((JOURNAL, side, side.journal_fillet) for side in sides(throw) if side.has_beta)


def _design_fillet(
    kind: FilletKeys, side: Side, profile: Profile, given: FilletEnvelope
) -> DesignFillet:
    radius: float = getattr(side.dimensions, kind.radius)
    arcs: Sequence[Arc] = getattr(side.dimensions, kind.arcs) or (Arc(radius=radius),)
    radii, angles = tuple(a.radius for a in arcs), tuple(a.angle for a in arcs if a.angle)
    least = min(round(_DEFAULT_LEAST_RADIUS * radius, 9), *radii)
    occupied = EnvelopeLimits(
        round(profile.run_out, 9), profile.recess, round(reach_of(profile), 9), least
    )
    envelope = replace(occupied, **given.model_dump(exclude_none=True))
    return DesignFillet(
        kind, (side.name,), radius, ArcContour(radii, angles, profile.recess), profile, envelope
    )


def reshaped(throw: Throw, contours: Contours) -> Throw:
    """The throw with these contours.

    Defaults that depend on the fillets, such as the web's ends, change too unless they are given.
    """
    left, right = (_changes(side, contours) for side in sides(throw))
    update: dict[str, Any] = {"dimensions": throw.dimensions.model_copy(update=left)}
    if throw.right:
        # Repeat the right web's values, or it would inherit the changes to the left web.
        right_dimensions = sides(throw)[1].dimensions
        kept = {key: getattr(right_dimensions, key) for key in left}
        update["right"] = RightSide.model_validate(dict(throw.right) | kept | right)
    return throw.model_copy(update=update)


def _changes(side: Side, contours: Contours) -> dict[str, Any]:
    changes: dict[str, Any] = {}
    for fillet, contour in contours.items():
        if side.name in fillet.webs:
            kind, arcs = fillet.kind, contour.arcs if len(contour.radii) > 1 else ()
            # A larger radius gives a lower fatigue strength, so the largest is conservative.
            changes |= {
                kind.radius: max(contour.radii),
                kind.recess: contour.recess,
                kind.arcs: arcs,
            }
    # L1 ends at the middle of W_ref, which depends on RH and TH if there is no overlap.
    W_ref = replace(side, dimensions=side.dimensions.model_copy(update=changes)).W_ref
    moved = {"L1": round(side.journal_face + W_ref / 2, 9)} if W_ref != side.W_ref else {}
    return changes | moved
