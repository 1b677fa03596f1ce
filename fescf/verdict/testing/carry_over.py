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
from fescf.verdict.case import Case
from fescf.verdict.doubts import compare
from fescf.verdict.findings import Finding, at_least, left_open, made
from fescf.verdict.site import Site
from fescf.verdict.sources import factors_at

_CLAUSE, _THEIRS = "Appendix V", "strength.tested.other_crank"


@dataclass(frozen=True)
class _Crank:
    """One fillet of this crank or of the tested one."""

    values: dict[str, float | None]
    keys: dict[str, str]  # under which the user gives them


@dataclass(frozen=True)
class _Likeness:
    """A product of powers that must be alike in both cranks."""

    title: str
    powers: dict[str, int]
    within: float | None  # None where this crank's must be at least the tested one's


_ZONE = (
    _Likeness("extent round the shaft", {"round_shaft": 1}, None),
    _Likeness("angle along the fillet", {"along_fillet": 1}, rule.LIKE_ANGLE),
)
_LIKENESSES = {
    "rolling": (*_ZONE, _Likeness("depth over fillet radius", {"depth": 1, "R": -1}, None)),
    "peening": (
        *_ZONE,
        _Likeness("ball size over fillet radius", {"ball_radius": 1, "R": -1}, rule.LIKE_PEENING),
        _Likeness("feed over fillet radius", {"feed": 1, "R": -1}, rule.LIKE_PEENING),
        _Likeness(
            "force over hardness and ball radius squared",
            {"force": 1, "hardness": -1, "ball_radius": -2},
            rule.LIKE_PEENING,
        ),
    ),
}
_RADIUS = _Likeness("fillet radius", {"R": 1}, rule.LIKE_SIZE)
_DEPTH = _Likeness("hardening depth", {"depth": 1}, rule.LIKE_SIZE)
_HARDNESS = _Likeness("hardness", {"hardness": 1}, rule.LIKE_HARDNESS)


def findings(case: Case, sites: Sequence[Site], result: Result) -> Iterator[Finding]:
    if (other := case.strength.tested.other_crank) is None:
        return
    tested = [site for site in sites if site.tested]
    for title in dict.fromkeys(site.title for site in tested):
        here = [site for site in tested if site.title == title]
        if verdicts := [v for site in here for v in _verdicts(case, site, other, result)]:
            yield _summed_up(f"carrying over to the {title}", verdicts)
        for site in here:
            yield from _stress_gradient(case, site, other)
    if tested:
        text = "The tested crank is of like steel, heat treatment and hardness."
        yield Assumption(clause=_CLAUSE, text=text)


Verdict = tuple[bool | None, str]  # None where an input is missing


def _summed_up(name: str, verdicts: Sequence[Verdict]) -> Check:
    def told(holds: bool | None) -> list[str]:
        return list(dict.fromkeys(why for own, why in verdicts if own is holds))

    if broken := told(False):
        return made(name, _CLAUSE, False, f"Against the tested crank: {'; '.join(broken)}")
    if lacking := told(None):
        return left_open(name, _CLAUSE, f"It needs {', '.join(lacking)}")
    return made(name, _CLAUSE, True, f"Against the tested crank: {'; '.join(told(True))}")


def _verdicts(case: Case, site: Site, other: OtherCrank, result: Result) -> Iterator[Verdict]:
    (R, key, profile), work = _fillet(case, site), case.duty.cold_work
    theirs = _crank(other, _THEIRS, getattr(other, key, None), f"{_THEIRS}.{key}")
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
        ours = _crank(Process(depth=layer.depth, hardness=layer.hardness), "hardening", R)
        for likeness in (_RADIUS, _DEPTH) if profile else (_DEPTH,):
            yield from _compared(likeness, ours, theirs)
        if other.hardness:
            yield from _compared(_HARDNESS, ours, theirs)
    elif work and profile:
        for likeness in _LIKENESSES[work.treatment]:
            yield from _compared(likeness, _crank(work, "cold_work", R), theirs)
        yield from _covers_peak(work, site, profile, result)
    elif case.cold_worked and profile:
        yield None, "[cold_work]"


def _stress_gradient(case: Case, site: Site, other: OtherCrank) -> Iterator[Finding]:
    """An untreated notch needs a like stress gradient, unless the user has allowed for it."""
    is_treated = (site.layer and site.layer.in_notch) or (site.web and case.cold_worked)
    if is_treated or case.strength.tested.size_factor:
        return
    ours, key, _ = _fillet(case, site)
    if ours is None and case.throw.oil_bore:
        ours, key = case.throw.oil_bore.DO, "DO"
    if not (ours and (theirs := getattr(other, key))):
        yield left_open(
            f"stress gradient at the {site.title}", "Appendix IV", f"It needs {_THEIRS}.{key}"
        )
        return
    yield from compare(
        f"{_THEIRS}.{key}",
        f"{key} is {{}} times the tested crank's",
        ours / theirs,
        (1 - rule.LIKE_SIZE, 1 + rule.LIKE_SIZE),
        "The stress gradients differ, so the strength holds only if you have allowed for that",
    )


def _fillet(case: Case, site: Site) -> tuple[float | None, str, Profile | None]:
    """Its radius, that radius's key and its profile, if the site is a fillet."""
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


def _compared(likeness: _Likeness, ours: _Crank, theirs: _Crank) -> Iterator[Verdict]:
    ratio = 1.0
    lacking = [c.keys[key] for c in (ours, theirs) for key in likeness.powers if not c.values[key]]
    if lacking:
        yield from ((None, key) for key in lacking)
        return
    for key, power in likeness.powers.items():
        ratio *= ((ours.values[key] or 1) / (theirs.values[key] or 1)) ** power
    found = f"{likeness.title} {round(100 * (ratio - 1), 1) + 0.0:+g} %"
    if likeness.within is None:
        yield at_least(ratio, 1), f"{found} (at least 0)"
    else:
        holds = at_least(likeness.within, abs(ratio - 1))
        yield holds, f"{found} (within {100 * likeness.within:g})"


def _covers_peak(work: ColdWork, site: Site, profile: Profile, result: Result) -> Iterator[Verdict]:
    if work.along_fillet is None:
        return
    start, end = work.along_fillet
    factors = factors_at(site, result)
    peaks = [peak.arc_angle for name in site.factor_names if (peak := factors[name].own_peak)]
    arc = math.degrees(profile.bends[0].start), math.degrees(profile.bends[-1].end)
    if peaks:
        where = " and ".join(dict.fromkeys(f"{angle:.0f}°" for angle in sorted(peaks)))
        holds = start <= min(peaks) and max(peaks) <= end
        yield holds, f"the zone {'covers' if holds else 'misses one of'} the peaks at {where}"
    elif at_least(arc[0], start) and at_least(end, arc[1]):
        yield True, "the zone covers the whole fillet"
    else:
        yield None, "the places of the peaks from --scf fe"
