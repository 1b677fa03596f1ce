"""Measured factors and tested strengths, compared with what the rule or FE gives."""

import math
from collections.abc import Iterator, Sequence

from fescf.errors import InputError
from fescf.inputs.assessment import Measured
from fescf.results.result import Result
from fescf.rule import hardening
from fescf.verdict.case import AssessmentCase
from fescf.verdict.doubts import Doubt, compare
from fescf.verdict.places import AssessedSite
from fescf.verdict.site import Site

# The web's nominal stress is only a convention, so a fillet's factors in bending are not here.
_NEVER_BELOW_ONE = ("alpha_T", "beta_T", "gamma_B", "gamma_T")
_LEAST_SHARE = 0.6  # of the factor by FE or by a valid formula
_LEAST_FACTOR = 1.0  # where there is neither
_BETA_Q_SCATTER = 3  # beta_Q is a small difference of large stresses, so both limits are lower
# The highest usual strength, as a multiple of the rule's for the same surface.
_UNTREATED, _HARDENED, _COLD_WORKED = 1.8, 1.7, 3.0


def refuse_impossible(case: AssessmentCase) -> None:
    """These checks need no factor, so they can run before the FE analysis."""
    for name, value in case.input.measured or ():
        if value and value < 1 and name in _NEVER_BELOW_ONE:
            raise InputError(
                f"measured.{name} = {value:g} is impossible, since a notch raises the stress above "
                "the nominal one. Give the peak stress over the nominal stress"
            )
    is_untreated, tensile = not (case.cold_worked or case.input.hardening), case.strength.tensile
    for key, strength in case.tests.items():
        if is_untreated and strength.value > tensile:
            raise InputError(
                f"strength.tested.{key} = {strength.value:g} MPa is impossible for untreated steel "
                f"with strength.tensile = {tensile:g}. Give the stress amplitude in MPa"
            )


def factor_doubts(measured: Measured | None, result: Result) -> Iterator[Doubt]:
    """Only a low factor is in doubt, since a high one cannot cause a pass."""
    factors = result.scf.present()
    if measured and measured.beta_BQ and measured.beta_B:
        yield from compare(
            "beta_BQ_to_beta_B",
            "The measured beta_BQ is {} times the measured beta_B",
            measured.beta_BQ / measured.beta_B,
            (1, math.inf),
            "beta_BQ is beta_B plus a part for the shear force. Are the two swapped?",
        )
    for name, value in measured or ():
        if value is None or (factor := factors.get(name)) is None:
            continue
        least, advice = _LEAST_FACTOR, "Check the nominal stress that it refers to"
        if expected := factor.fe or (factor.formula if factor.in_range else None):
            least = _LEAST_SHARE * expected
            advice = f"{'FE' if factor.fe else 'The formula'} gives {expected:.3g}. {advice}"
        usual = (least / _BETA_Q_SCATTER if name == "beta_Q" else least, math.inf)
        yield from compare(f"measured.{name}", f"The measured {name} is {{}}", value, usual, advice)


def strength_doubts(case: AssessmentCase, counted: Sequence[AssessedSite]) -> Iterator[Doubt]:
    """Only a high strength is in doubt. Each test is judged at the web where it is highest."""
    ratios: dict[str, tuple[float, float, str]] = {}
    for each in counted:
        if not each.tested:
            continue
        by_rule, highest, surface = _rule_strength(case, each.site)
        for key, strength in each.tested.as_normal_stress.items():
            candidate = (strength / by_rule, highest, surface)
            ratios[key] = max(ratios.get(key, candidate), candidate)
    for key, (ratio, highest, surface) in ratios.items():
        yield from compare(
            f"strength.tested.{key}",
            f"The tested strength of the {case.tests[key].title} is {{}} times the rule's "
            f"for {surface}",
            ratio,
            (0, highest),
            "Is it a stress range, or a local stress that is called nominal? Give the amplitude",
        )


def _rule_strength(case: AssessmentCase, site: Site) -> tuple[float, float, str]:
    """The rule's strength at the surface, the highest usual multiple of it, and its name."""
    if site.web and case.cold_worked:
        return site.sigma_DW, _COLD_WORKED, "untreated steel"
    if site.layer and site.layer.in_notch:
        return hardening.surface_strength(site.layer.treatment), _HARDENED, "this hardening"
    return site.sigma_DW, _UNTREATED, "untreated steel"
