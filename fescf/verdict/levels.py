"""The points of a site at which Q must hold: its surface and, if hardened, two more."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from fescf.inputs.duty import Hardening, Strength
from fescf.inputs.quantities import LevelName
from fescf.results.assessment import Level
from fescf.rule import hardening
from fescf.rule.fatigue import LEAST_Q, Equivalent, q_text
from fescf.verdict.site import End, Layer, Site, UnknownEnd, Values
from fescf.verdict.sources import Concentration, Contour, tested_at

_NO_STRESS = 1e-6  # MPa, which keeps Q finite
_ROUNDING = 1e-6  # mm


@dataclass(frozen=True)
class Probe:
    name: LevelName
    position: float  # mm: the depth, or the place along the contour
    factors: Values
    strength: float
    equivalent: Equivalent
    how: str
    factors_how: str = ""

    def Q(self, site: Site, torque: float) -> float:
        sigma_v = self.equivalent.of(*site.stresses(self.factors, torque))
        return self.strength / max(sigma_v, _NO_STRESS)

    def level(self, site: Site, torque: float) -> Level:
        sigma, tau = site.stresses(self.factors, torque)
        return Level(
            name=self.name,
            position=self.position,
            factors=dict(self.factors),
            factors_how=self.factors_how,
            sigma=sigma,
            tau=tau,
            sigma_v=self.equivalent.of(sigma, tau),
            strength=self.strength,
            Q=self.Q(site, torque),
            equivalent=self.equivalent.text,
            how=self.how,
        )


@dataclass(frozen=True)
class Gap:
    """A level at which the input does not settle Q."""

    name: LevelName
    why: str
    least_Q: float = math.inf


def probes(
    site: Site, found: Concentration, strength: Strength, torque: float
) -> Iterator[Probe | Gap]:
    """Of several probes with one name, the worst counts."""
    layer, tested = site.layer, tested_at(site, found)
    plain = Probe("surface", 0, found.peak, site.sigma_DW, site.equivalent, "σ_DW")
    if tested:
        plain = Probe("surface", 0, found.peak, tested.strength, tested.equivalent, "σ_test")
    covered = strength.tested.covers if tested else ()
    if layer is None or not layer.in_notch:
        yield plain
    else:
        yield plain if "surface" in covered else _hard_surface(site, found, layer.treatment)
        if "transition" in covered:
            yield _covered(plain, "transition")
        else:
            yield from _transition(site, found, layer.treatment)
    if layer and layer.end:
        if "end" in covered:
            yield _covered(plain, "end")
        else:
            yield from _beyond_end(site, found, layer, torque)


def _covered(tested: Probe, name: LevelName) -> Probe:
    return replace(tested, name=name, factors_how="at the surface, as the tests cover this level")


def _hard_surface(site: Site, found: Concentration, treatment: Hardening) -> Probe:
    strength = hardening.surface_strength(treatment)
    if treatment.treatment == "induction":
        return Probe("surface", 0, found.peak, strength, site.equivalent, "400 + 0.5(HV − 400)")
    probe = Probe("surface", 0, found.peak, strength, site.equivalent, "nitrided")
    if site.principal is None:
        return probe
    return replace(
        probe, factors=found.principal, equivalent=site.principal, factors_how=found.principal_how
    )


def transition_reduction(treatment: Hardening) -> float:
    """In per cent of σ_DW."""
    stated = treatment.transition_reduction
    return hardening.TRANSITION_REDUCTION[treatment.treatment] if stated is None else stated


def _transition(site: Site, found: Concentration, treatment: Hardening) -> Iterator[Probe | Gap]:
    induction = treatment.treatment == "induction"
    t = treatment.depth if induction else hardening.DEPTH_MARGIN * treatment.depth
    if t <= found.reach + _ROUNDING:
        left = 1 - transition_reduction(treatment) / 100
        how = "at this depth" if found.contour else "at this depth by the rule's curves"
        yield _weakened(site, "transition", t, found.at_depth(t), left, how)
    needed = hardening.DEPTH_MARGIN * treatment.deepest
    if needed > found.reach + _ROUNDING:
        why = f"Stresses are needed {needed:.3g} mm deep, and are known to {found.reach:.3g} mm"
        mend = f"Check the depth, and assess by FE with mesh.fine_depth = {needed:g}"
        yield Gap("transition", f"{why}. {mend}")


def _weakened(
    site: Site, name: LevelName, position: float, factors: Values, left: float, factors_how: str
) -> Probe:
    how = "σ_DW" if left == 1 else f"{left:g}·σ_DW"
    return Probe(name, position, factors, left * site.sigma_DW, site.equivalent, how, factors_how)


def _beyond_end(
    site: Site, found: Concentration, layer: Layer, torque: float
) -> Iterator[Probe | Gap]:
    end, treatment = layer.end, layer.treatment
    bands = hardening.LEFT_BESIDE_END if treatment.treatment == "induction" else ()
    # No end can be worse than one that lies at the peak.
    worst = _weakened(site, "end", 0, found.peak, min(bands, default=1), "the peak, as a bound")
    Q = worst.Q(site, torque)
    at_peak = f"at the peak it gives Q = {q_text(Q)}"
    if not isinstance(end, End):
        assert isinstance(end, UnknownEnd)
        yield Gap("end", f"The end of the hardening is unknown, and {at_peak}. {end.mend}", Q)
    elif found.contour and _spans(found.contour, end, len(bands) * treatment.deepest):
        yield from _along(site, found.contour, end, bands, treatment.deepest)
    elif end.share is not None:
        left = hardening.strength_beside_end(end.short_by, treatment.deepest) if bands else 1
        factors = {name: end.share * value for name, value in found.peak.items()}
        how = "the peak" if end.share == 1 else f"{end.share:.4g} of the peak"
        yield _weakened(site, "end", end.at, factors, left, how)
    elif Q >= LEAST_Q:
        yield replace(worst, position=end.at)
    elif found.contour:
        why = f"FE knows the contour only to {found.contour.stop:.3g} mm, and {at_peak}"
        yield Gap("end", f"{why}. Give an end nearer to the notch, which is on the safe side", Q)
    else:
        yield Gap("end", f"Only FE knows the stress where it ends, and {at_peak}. Use --scf fe", Q)


def _spans(contour: Contour, end: End, length: float) -> bool:
    return all(contour.start <= s <= contour.stop for s in (end.at, end.beyond(length)))


def _along(
    site: Site, contour: Contour, end: End, bands: tuple[float, ...], depth: float
) -> Iterator[Probe]:
    """Each band of lessened strength, and then all the soft steel with its own."""
    last = contour.stop if end.onwards > 0 else contour.start
    spans = [(end.beyond(n * depth), left) for n, left in enumerate(bands, start=1)]
    for until, left in (*spans, (last, 1.0)):
        position, factors = contour.highest(end.at, until)
        yield _weakened(site, "end", position, factors, left, "the highest beside the end")
