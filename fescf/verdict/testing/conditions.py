"""The conditions under which a tested strength holds for the throw."""

from collections.abc import Iterator, Sequence
from functools import partial

from fescf.inputs.tested import Tested
from fescf.results.assessment import Assumption, Check, SocietyRule
from fescf.verdict.case import AssessmentCase
from fescf.verdict.findings import Finding, WarningText, checked, not_checked
from fescf.verdict.site import Site
from fescf.verdict.testing.strengths import TestedStrength, loss_per_decade, remaining_in_service

_CLAUSE = "Appendix IV"
_NO_TRAINING_ABOVE = 800  # MPa of Rm, above which cycles at low levels hardly strengthen steel
_assume = partial(Assumption, clause=_CLAUSE)


def findings(case: AssessmentCase, sites: Sequence[Site]) -> Iterator[Finding]:
    tests, tested = case.strength.tested, [site for site in sites if site.tested]
    if case.input.cold_work and not any(site.web for site in tested):
        yield WarningText("[cold_work] earns no credit without a fillet under [strength.tested]")
    if not tested:
        return
    for result in case.tests.values():
        yield from _staircase_findings(result, case.strength.tensile)
    yield from _levels(case)
    yield from _specimens(case, tested)
    yield from _cracks(tests)
    yield from _torsion(case)
    if not tests.other_crank and tests.specimens == "full-size":
        yield _assume(
            text="The tests were of full-size throws of this design, steel and treatment."
        )
    if any(site.layer for site in tested):
        covers = " and the ".join(tests.covers)
        yield _assume(text=f"The tests were of hardened full-size throws, and cover the {covers}.")


def _staircase_findings(result: TestedStrength, Rm: float) -> Iterator[Finding]:
    if (test := result.test) is None:
        return
    title = result.title
    s = f"s = {test.s_given:g} as given" if test.s_given else f"s = {test.s:.4g}"
    why = f"{result.value:.5g} MPa from {test.n} results, with a mean of {test.mean:.5g} and {s}"
    why += ", at the weak end" if test.weak_end else ""
    yield checked(f"staircase of the {title}", _CLAUSE, test.strength is not None, why)
    yield from (WarningText(f"Staircase of the {title}: {warning}") for warning in test.warnings)
    share = 100 * result.value / test.mean
    why = (
        f"RS's minimum of 80 % is met if it means the survival rate. If it means a share of the "
        f"mean strength, the result is {share:.1f} %"
    )
    yield SocietyRule(name=f"strength of the {title}", societies="RS", status="noted", why=why)
    if test.method == "modified" and Rm <= _NO_TRAINING_ABOVE:
        yield _assume(text="The earlier levels of the modified staircase did not train the steel.")
    if test.s_given:
        yield _assume(text=f"s = {test.s_given:g} MPa is generously large for the {title}.")
    if test.weak_end:
        yield _assume(text=f"The specimens for the {title} lay at the weak end of each tolerance.")


def _levels(case: AssessmentCase) -> Iterator[Finding]:
    tests, results = case.strength.tested, case.tests.values()
    if any(result.nominal for result in results):
        of_this_throw = tests.specimens == "full-size" and not tests.other_crank
        why = "Nominal stresses, multiplied by this throw's factors"
        advice = "The specimens have other factors than this throw, so give local stresses"
        yield checked("levels of the tests", _CLAUSE, of_this_throw, why, advice)
    if any(not r.nominal and not tests.levels and not (r.test and r.test.levels) for r in results):
        yield _assume(
            text="The tested strengths are local stresses. If they are nominal, this is on the "
            'safe side, and levels = "nominal" credits the factors.'
        )


def _specimens(case: AssessmentCase, tested: Sequence[Site]) -> Iterator[Check]:
    tests, name = case.strength.tested, "small specimens"
    if tests.specimens != "small":
        return
    if any(site.layer or (site.web and case.cold_worked) for site in tested):
        why = "They serve only for untreated surfaces. Test full-size throws"
        yield checked(name, _CLAUSE, False, why)
    elif tests.size_factor is None:
        why = "Their strength must be converted to full size. Give strength.tested.size_factor"
        yield not_checked(name, _CLAUSE, why)
    else:
        why = f"The places are untreated, and {tests.size_factor:g} converts them to full size"
        yield checked(name, _CLAUSE, True, why)


def _cracks(tests: Tested) -> Iterator[Finding]:
    name = "cracks below the surface"
    if tests.cracks == "surface":
        yield _assume(
            text="The cracks began at the surface, so the strength at 10⁷ cycles holds for life."
        )
    elif tests.service_cycles is None:
        why = "The strength goes on falling beyond 10⁷ cycles. Give strength.tested.service_cycles"
        yield not_checked(name, _CLAUSE, why)
    else:
        why = (
            f"{loss_per_decade(tests):g} % a decade up to {tests.service_cycles:.3g} cycles leaves "
            f"{100 * remaining_in_service(tests):.4g} % of the strength"
        )
        yield checked(name, _CLAUSE, True, why)


def _torsion(case: AssessmentCase) -> Iterator[Finding]:
    why = "Only bending was tested, so torsion earns no credit"
    if case.cold_worked:
        why = "Only bending was tested, so torsion earns two thirds of its gain"
    for place in ("crankpin", "journal"):
        if f"{place}.bending" in case.tests and f"{place}.torsion" not in case.tests:
            yield checked(f"torsional strength of the {place}", "Appendix V", True, why)
            if case.cold_worked:
                yield Assumption(
                    clause="Appendix V", text=f"The {place}'s fillets are cold worked."
                )
