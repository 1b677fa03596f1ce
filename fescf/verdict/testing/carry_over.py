"""Whether a result from another crank holds for this one."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from fescf.inputs.tested import ColdWork, OtherCrank, Process
from fescf.results.assessment import Assumption, Check
from fescf.results.result import Result
from fescf.rule import tested as rule
from fescf.throw.profile import Profile
from fescf.throw.sides import sides
from fescf.verdict.case import AssessmentCase
from fescf.verdict.doubts import Doubt, compare
from fescf.verdict.findings import Finding, at_least, checked, not_checked
from fescf.verdict.site import Site
from fescf.verdict.sources import factors_at

_CLAUSE, _OTHER_CRANK = "Appendix V", "strength.tested.other_crank"
_MPA_PER_HV = 3.2  # a steel's tensile strength over its hardness
_HARDENED_SURFACE = 1.3  # times the hardness that the tensile strength gives


@dataclass(frozen=True)
class _Crank:
    """The sizes and the treatment of one notch, of this crank or of the tested one."""

    values: dict[str, float | None]
    keys: dict[str, str]  # under which the user gives them


@dataclass(frozen=True)
class _Similarity:
    """A product of powers of the input's values, which must be similar in both cranks."""

    title: str
    powers: dict[str, int]
    within: float | None  # None where this crank's must be at least the tested one's


_ZONE = (
    _Similarity("extent round the shaft", {"round_shaft": 1}, None),
    _Similarity("angle along the fillet", {"along_fillet": 1}, rule.SIMILAR_ANGLE),
)
_SIMILARITIES = {
    "rolling": (*_ZONE, _Similarity("depth over fillet radius", {"depth": 1, "R": -1}, None)),
    "peening": (
        *_ZONE,
        _Similarity(
            "ball size over fillet radius", {"ball_radius": 1, "R": -1}, rule.SIMILAR_PEENING
        ),
        _Similarity("feed over fillet radius", {"feed": 1, "R": -1}, rule.SIMILAR_PEENING),
        _Similarity(
            "force over hardness and ball radius squared",
            {"force": 1, "hardness": -1, "ball_radius": -2},
            rule.SIMILAR_PEENING,
        ),
    ),
}
_RADIUS = _Similarity("fillet radius", {"R": 1}, rule.SIMILAR_SIZE)
_DEPTH = _Similarity("hardening depth", {"depth": 1}, rule.SIMILAR_SIZE)
_HARDNESS = _Similarity("hardness", {"hardness": 1}, rule.SIMILAR_HARDNESS)


def findings(case: AssessmentCase, sites: Sequence[Site], result: Result) -> Iterator[Finding]:
    if (other := case.strength.tested.other_crank) is None:
        return
    tested = [site for site in sites if site.tested]
    for title in dict.fromkeys(site.title for site in tested):
        here = [site for site in tested if site.title == title]
        if comparisons := [v for site in here for v in _comparisons(case, site, other, result)]:
            yield _as_check(f"carrying over to the {title}", comparisons)
        for site in here:
            yield from _further_treatment(case, site, other)
            yield from _stress_gradient(case, site, other)
    if tested:
        text = "The tested crank has a similar steel, heat treatment and hardness."
        yield Assumption(clause=_CLAUSE, text=text)


_Comparison = tuple[bool | None, str]  # whether it holds, and why; None if input is missing


def _as_check(name: str, comparisons: Sequence[_Comparison]) -> Check:
    """One check from several comparisons: failed if any fails, else open if any lacks input."""

    def reasons(holds: bool | None) -> list[str]:
        return list(dict.fromkeys(why for outcome, why in comparisons if outcome is holds))

    if broken := reasons(False):
        return checked(name, _CLAUSE, False, f"Against the tested crank: {'; '.join(broken)}")
    if missing := reasons(None):
        return not_checked(name, _CLAUSE, f"It needs {', '.join(missing)}")
    return checked(name, _CLAUSE, True, f"Against the tested crank: {'; '.join(reasons(True))}")


def _comparisons(
    case: AssessmentCase, site: Site, other: OtherCrank, result: Result
) -> Iterator[_Comparison]:
    (R, key, profile), work = _fillet(case, site), case.input.cold_work
    tested_crank = _crank(other, _OTHER_CRANK, getattr(other, key, None), f"{_OTHER_CRANK}.{key}")
    hardened = site.layer if site.layer and site.layer.in_notch else None
    tests = case.strength.tested
    if site.layer and (
        set(tests.covers) != {"surface"} or (hardened and tests.cracks != "surface")
    ):
        yield (
            False,
            "only a result for the surface carries over, and none for the transition or end",
        )
    if hardened and profile and case.cold_worked:
        yield False, "two treatments together need tests of this very crank"
    elif hardened:
        layer = hardened.treatment
        this = _crank(Process(depth=layer.depth, hardness=layer.hardness), "hardening", R)
        for similarity in (_RADIUS, _DEPTH) if profile else (_DEPTH,):
            yield from _compared(similarity, this, tested_crank)
        if other.hardness:
            yield from _compared(_HARDNESS, this, tested_crank)
    elif work and profile:
        for similarity in _SIMILARITIES[work.treatment]:
            yield from _compared(similarity, _crank(work, "cold_work", R), tested_crank)
        yield from _covers_peak(work, site, profile, result)
    elif case.cold_worked and profile:
        yield None, "[cold_work]"


def _further_treatment(case: AssessmentCase, site: Site, other: OtherCrank) -> Iterator[Doubt]:
    """A strength that the tested crank owes to a treatment does not hold at a place without it."""
    if site.layer and site.layer.in_notch:
        return
    is_hard = (other.hardness or 0) > _HARDENED_SURFACE * case.strength.tensile / _MPA_PER_HV
    keys = ["hardness"] if is_hard else []
    # Where this throw is cold worked, the other keys describe that treatment of the fillets.
    if not case.cold_worked:
        keys += [key for key in Process.model_fields if key != "hardness" and getattr(other, key)]
    if keys:
        yield Doubt(
            f"treatment_of_tested_{site.place}",
            ", ".join(keys),
            f"{_OTHER_CRANK} describes a treatment ({', '.join(keys)}), which this throw does not "
            f"have at the {site.title}",
            "The tested strength holds only if the tested crank did not have it there either",
        )


def _stress_gradient(case: AssessmentCase, site: Site, other: OtherCrank) -> Iterator[Finding]:
    """An untreated notch needs a like stress gradient, unless the user has allowed for it."""
    is_treated = (site.layer and site.layer.in_notch) or (site.web and case.cold_worked)
    if is_treated or case.strength.tested.size_factor:
        return
    this, key, _ = _fillet(case, site)
    if this is None and case.throw.oil_bore:
        this, key = case.throw.oil_bore.DO, "DO"
    if not (this and (tested_crank := getattr(other, key))):
        yield not_checked(
            f"stress gradient at the {site.title}", "Appendix IV", f"It needs {_OTHER_CRANK}.{key}"
        )
        return
    yield from compare(
        f"{_OTHER_CRANK}.{key}",
        f"{key} is {{}} times the tested crank's",
        this / tested_crank,
        (1 - rule.SIMILAR_SIZE, 1 + rule.SIMILAR_SIZE),
        "The stress gradients differ, so the strength holds only if you have allowed for that",
    )


def _fillet(case: AssessmentCase, site: Site) -> tuple[float | None, str, Profile | None]:
    """A fillet's radius, the key of that radius and its profile. The oil bore has none."""
    side = next((side for side in sides(case.throw) if side.name == site.web), None)
    if side is None:
        return None, "", None
    if site.place == "crankpin":
        return side.dimensions.RH, "RH", side.pin_fillet
    return side.dimensions.RG, "RG", side.journal_fillet


def _crank(process: Process, table: str, R: float | None, R_key: str = "") -> _Crank:
    values = {key: getattr(process, key) for key in Process.model_fields}
    if process.along_fillet:
        values["along_fillet"] = process.along_fillet[1] - process.along_fillet[0]
    return _Crank(values | {"R": R}, {key: f"{table}.{key}" for key in values} | {"R": R_key})


def _compared(similarity: _Similarity, this: _Crank, tested_crank: _Crank) -> Iterator[_Comparison]:
    ratio = 1.0
    missing = [
        c.keys[key] for c in (this, tested_crank) for key in similarity.powers if not c.values[key]
    ]
    if missing:
        yield from ((None, key) for key in missing)
        return
    for key, power in similarity.powers.items():
        ratio *= ((this.values[key] or 1) / (tested_crank.values[key] or 1)) ** power
    difference = f"{similarity.title} {round(100 * (ratio - 1), 1) + 0.0:+g} %"
    if similarity.within is None:
        yield at_least(ratio, 1), f"{difference} (it must not be less)"
    else:
        holds = at_least(similarity.within, abs(ratio - 1))
        yield holds, f"{difference} (±{100 * similarity.within:g} % is allowed)"


def _covers_peak(
    work: ColdWork, site: Site, profile: Profile, result: Result
) -> Iterator[_Comparison]:
    """Whether the cold-worked zone covers the peak stresses along the fillet."""
    if work.along_fillet is None:
        return
    start, end = work.along_fillet
    factors = factors_at(site, result)
    peaks = [peak.arc_angle for name in site.factor_names if (peak := factors[name].own_peak)]
    arc = math.degrees(profile.arcs[0].start), math.degrees(profile.arcs[-1].end)
    if peaks:
        where = " and ".join(dict.fromkeys(f"{angle:.0f}°" for angle in sorted(peaks)))
        holds = start <= min(peaks) and max(peaks) <= end
        yield holds, f"the zone {'covers' if holds else 'misses one of'} the peaks at {where}"
    elif at_least(arc[0], start) and at_least(end, arc[1]):
        yield True, "the zone covers the whole fillet"
    else:
        yield None, "the places of the peaks from --scf fe"
