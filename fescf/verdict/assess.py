"""Q at every place and from every source of factors, the checklist, and the verdict."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, get_args

from fescf.errors import InputError
from fescf.inputs.duty import Duty
from fescf.inputs.throw import Throw
from fescf.results.assessment import Assessment, Assumption, Check, Place, SocietyRule, Source
from fescf.results.data_sheet import DataSheet
from fescf.results.result import Result
from fescf.results.vibration import Torsion
from fescf.rule.fatigue import LEAST_Q, q_text
from fescf.verdict import fillet_findings, fillets, oil_bore
from fescf.verdict.assumptions import assumptions
from fescf.verdict.case import Case
from fescf.verdict.cautions import warnings
from fescf.verdict.checks import CHECKS, Evidence, acceptability
from fescf.verdict.data_sheet import data_sheet
from fescf.verdict.doubts import Doubt, plausibility_checks, unused_confirmations
from fescf.verdict.findings import Caution, Finding, left_open
from fescf.verdict.loading import loading
from fescf.verdict.places import Examined, examined, severity
from fescf.verdict.plausibility import input_doubts
from fescf.verdict.shrink_fit.limits import fitted, torque_limits
from fescf.verdict.site import Site
from fescf.verdict.sources import concentration, factors_at
from fescf.verdict.testing.strengths import proven

# Each kind of notch: its sites, and what it has to say beside their Q.
_NOTCHES = ((fillets.sites, fillet_findings.findings), (oil_bore.sites, oil_bore.findings))
_USUAL_GREATEST_DEPTH = 1.5  # times the least depth of a hard layer


@dataclass(frozen=True)
class Brief:
    """All of an assessment that needs no factors, so that bad loads are found before any mesh."""

    case: Case
    sites: tuple[Site, ...]
    findings: tuple[Finding, ...]
    data_sheet: DataSheet


def brief(throw: Throw) -> Brief:
    duty = throw.duty or Duty()
    load = loading(throw, duty)
    if duty.strength is None:
        raise InputError("an assessment needs [strength], with tensile and manufacture; add it")
    tests, fit = proven(duty.strength.tested), fitted(throw, duty.shrink_fit)
    case = Case(throw, duty, duty.strength, load, tests, fit)
    sites = _sites(case)
    findings: list[Finding] = [*input_doubts(case), *assumptions(case, sites)]
    findings += [finding for _, findings_of in _NOTCHES for finding in findings_of(case)]
    return Brief(case, sites, tuple(dict.fromkeys(findings)), data_sheet(case))


def _sites(case: Case) -> tuple[Site, ...]:
    return tuple(site for sites_of, _ in _NOTCHES for site in sites_of(case))


def assessed(result: Result, job: Brief, source: Source) -> Result:
    everywhere = list(_examine(result, job.case, job.sites, source))
    _refuse_gaps(everywhere, job, source, result)
    seen = Evidence(job.case, result, source, [each for each in everywhere if each.place.counts])
    counted = sorted((each.place for each in seen.counted), key=lambda place: severity(place.Q))
    worst: dict[str, Any] = {place.place: place for place in reversed(counted)}
    by_Q = [*acceptability(seen), *(f for f in job.findings if isinstance(f, Check))]
    further = [finding for findings_of in CHECKS for finding in findings_of(seen)]
    said = dict.fromkeys([*job.findings, *further])
    doubts, confirmations = [f for f in said if isinstance(f, Doubt)], job.case.duty.confirmed
    others = [f for f in dict.fromkeys(further) if isinstance(f, Check)]
    others += [*_greatest_hardening_depth(seen), *plausibility_checks(doubts, confirmations)]
    cautions = [*warnings(seen, everywhere), *(f.text for f in said if isinstance(f, Caution))]
    cautions += unused_confirmations(doubts, confirmations)
    assessment = Assessment(
        **worst,
        source=source,
        passed=not _any_failed([*by_Q, *others]),
        checks=(*by_Q, *others),
        society_rules=tuple(f for f in said if isinstance(f, SocietyRule)),
        assumptions=tuple(f for f in said if isinstance(f, Assumption)),
        governing=counted[0].place,
        largest_torque=None if _any_failed(others) else _largest_torque(counted, job.case),
        places=tuple(each.place for each in everywhere),
        cycle=job.case.load.cycle,
        pressure_curves=tuple(curve.read for curve in job.case.load.curves),
        torsion=_with_Q(seen),
        staircases={each.title: each.test for each in job.case.tests.values() if each.test},
        shrink_fit=job.case.fit,
        data_sheet=job.data_sheet,
        input=job.case.duty,
        warnings=tuple(dict.fromkeys(cautions)),
    )
    both = (*without_assessment(result).warnings, *assessment.warnings)
    return result.model_copy(update={"assessment": assessment, "warnings": both})


def without_assessment(result: Result) -> Result:
    own = result.assessment.warnings if result.assessment else ()
    kept = tuple(warning for warning in result.warnings if warning not in own)
    return result.model_copy(update={"assessment": None, "warnings": kept})


def _examine(
    result: Result, case: Case, sites: Sequence[Site], chosen: Source
) -> Iterator[Examined]:
    anything_measured = any(value for _, value in case.duty.measured or ())
    for site in sites:
        # Once measured factors are chosen, the formulas fill in at a site that has none.
        measured = site.measured or (chosen == "measured" and anything_measured)
        for source in (each for each in get_args(Source) if measured or each != "measured"):
            if found := concentration(site, source, result):
                yield examined(case, site, found, _counts(site, source, chosen))


def _greatest_hardening_depth(seen: Evidence) -> Iterator[Check]:
    """Ask for max_depth if it is not given, and a usual one would make Q too low."""
    duty, layer = seen.case.duty, seen.case.duty.hardening
    if layer is None or layer.max_depth or min(each.place.Q for each in seen.counted) < LEAST_Q:
        return
    deeper = layer.model_copy(update={"max_depth": _USUAL_GREATEST_DEPTH * layer.depth})
    case = replace(seen.case, duty=duty.model_copy(update={"hardening": deeper}))
    places = (each.place for each in _examine(seen.result, case, _sites(case), seen.source))
    if (Q := min(place.Q for place in places if place.counts)) < LEAST_Q:
        why = f"A layer of up to {deeper.deepest:g} mm gives Q = {q_text(Q)}"
        yield left_open(
            "greatest hardening depth", "Appendix V", f"{why}. Give hardening.max_depth"
        )


def _counts(site: Site, source: Source, chosen: Source) -> bool:
    if source != "measured":
        return source == chosen and not site.for_comparison
    # A measured factor is never overruled by a formula's.
    return chosen != "fe"


def _refuse_gaps(found: Sequence[Examined], job: Brief, source: Source, result: Result) -> None:
    served = {(each.site.place, each.site.web) for each in found if each.place.source == source}
    for site in job.sites:
        if site.refusal and source != "fe":
            raise InputError(site.refusal)
        if (site.place, site.web) not in served:
            raise InputError(_refusal(site, source, result))


def _refusal(site: Site, source: Source, result: Result) -> str:
    factors, names = factors_at(site, result), ", ".join(site.factor_names)
    broken = dict.fromkeys(r for name in site.factor_names for r in factors[name].broken_ranges)
    reasons = "; ".join(broken)
    if source == "fe":
        return "an assessment by FE needs a finite-element analysis, and this result has none"
    if source == "formula":
        return f"the formulas for {names} do not hold for this throw: {reasons}. Use --scf fe"
    because = f", since the formulas do not hold ({reasons})" if broken else ""
    return f"--scf measured needs {names}{because}; add them under [measured]"


def _any_failed(checks: Sequence[Check]) -> bool:
    return any(check.status == "failed" for check in checks)


def _largest_torque(counted: Sequence[Place], case: Case) -> float | None:
    limits = [place.largest_torque for place in counted if place.largest_torque is not None]
    of_fit = torque_limits(case)
    return min([*limits, *of_fit]) if len(limits) == len(counted) else None


def _with_Q(seen: Evidence) -> Torsion | None:
    if (found := seen.case.load.synthesis) is None:
        return None

    def lowest(torques: Sequence[float]) -> tuple[float, ...]:
        return tuple(min(each.Q(torque) for each in seen.counted) for torque in torques)

    firings = (f.model_copy(update={"Q": lowest(f.torque)}) for f in found.torsion.firings)
    return found.torsion.model_copy(update={"firings": tuple(firings)})
