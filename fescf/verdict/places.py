"""Q at one site with one source's factors, and the largest torque that it bears."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fescf.inputs.duty import Hardening
from fescf.results.assessment import Level, Place, StressInDepth
from fescf.rule import hardening
from fescf.rule.fatigue import LEAST_Q
from fescf.verdict.case import Case
from fescf.verdict.levels import Gap, Probe, probes
from fescf.verdict.site import Site, Tested, Values
from fescf.verdict.sources import Concentration, tested_at

_UNBEARABLE = 1e5  # MPa of nominal stress, where the search for the largest torque starts
_HALVINGS = 45
_SHOWN_DEPTHS = 30


@dataclass(frozen=True)
class Examined:
    site: Site
    place: Place
    gaps: tuple[Gap, ...]
    probes: tuple[Probe, ...]
    tested: Tested | None

    def Q(self, torque: float) -> float:
        return min(probe.Q(self.site, torque) for probe in self.probes)


def examined(case: Case, site: Site, found: Concentration, counts: bool) -> Examined:
    torque, layer, tested = case.load.M_TN, site.layer, tested_at(site, found)
    outcomes = list(probes(site, found, case.strength, torque))
    tried = [probe for probe in outcomes if isinstance(probe, Probe)]
    levels: dict[str, Level] = {}
    for level in (probe.level(site, torque) for probe in tried):
        if level.name not in levels or level.Q < levels[level.name].Q:
            levels[level.name] = level
    worst = min(levels.values(), key=lambda level: level.Q)
    place = Place(
        Q=worst.Q,
        sigma_v=worst.sigma_v,
        sigma_DW=site.sigma_DW,
        place=site.place,
        title=site.title,
        web=site.web,
        source=found.source,
        origins=dict(found.origins),
        counts=counts,
        method=site.method,
        largest_torque=_largest_torque(site, tried),
        levels=tuple(levels.values()),
        quantities=(*site.quantities, *(tested.quantities if tested else ())),
        symbols=site.symbols,
        in_depth=_in_depth(site, found, layer.treatment, torque)
        if layer and layer.in_notch
        else None,
    )
    gaps = tuple(gap for gap in outcomes if isinstance(gap, Gap))
    return Examined(site, place, gaps, tuple(tried), tested)


def severity(Q: float) -> tuple[bool, float]:
    """Sorts the worst first. Of equal webs it keeps the first, unless only the other fails."""
    return Q >= LEAST_Q, round(Q, 4)


def _largest_torque(site: Site, tried: Sequence[Probe]) -> float | None:
    """None if bending alone is too much. Q falls as the torque rises, so bisection finds it."""

    def holds(torque: float) -> bool:
        return all(probe.Q(site, torque) >= LEAST_Q for probe in tried)

    if not holds(0):
        return None
    low, high = 0.0, _UNBEARABLE * site.W_p / 1000
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        low, high = (middle, high) if holds(middle) else (low, middle)
    return low


def _in_depth(
    site: Site, found: Concentration, treatment: Hardening, torque: float
) -> StressInDepth:
    deepest = min(hardening.DEPTH_MARGIN * treatment.deepest, found.reach)
    depths = np.linspace(0, deepest, _SHOWN_DEPTHS).tolist()

    def sigma_v(factors: Values) -> float:
        return site.equivalent.of(*site.stresses(factors, torque))

    return StressInDepth(
        depth=tuple(depths),
        sigma_v=tuple(sigma_v(found.at_depth(t)) for t in depths),
        simplified=tuple(sigma_v(site.by_rules_curves(found.peak, t)) for t in depths),
        hardness=_hardness(treatment, depths),
    )


def _hardness(treatment: Hardening, depths: Sequence[float]) -> tuple[float, ...] | None:
    surface, core = treatment.hardness, treatment.core_hardness
    if surface is None or core is None:
        return None
    return tuple(hardening.nitrided_hardness(t, treatment.depth, surface, core) for t in depths)
