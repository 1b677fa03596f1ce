"""A fillet's tested strengths. Without a torsion test, τ_test is derived from bending."""

import math
from functools import partial

from fescf.errors import InputError
from fescf.inputs.quantities import PlaceName
from fescf.results.assessment import Quantity
from fescf.rule import fatigue
from fescf.rule import tested as rule
from fescf.verdict.case import AssessmentCase
from fescf.verdict.site import (
    FactorValues,
    Layer,
    LocalStrength,
    LocalStrengthOf,
    measured_factors,
    quantity,
)

# The factors of a test's two loads.
_FACTORS = {"crankpin": ("alpha_B", "alpha_T"), "journal": ("beta_B", "beta_T")}


def fillet_tests(
    case: AssessmentCase, place: PlaceName, moment: str, sigma_DW: float, layer: Layer | None
) -> LocalStrengthOf | None:
    """The fillet's tested strength as a function of its factors, or None without a test.

    `moment` is the name of the site's factor for the bending moment.
    """
    if f"{place}.bending" not in case.tests:
        return None
    if f"{place}.torsion" not in case.tests and layer and layer.in_notch:
        raise InputError(
            f"strength.tested.{place}.torsion is missing, and at a hardened fillet a bending test "
            "does not give it; add it"
        )
    return partial(_tested, case, place, moment, sigma_DW)


def _tested(
    case: AssessmentCase, place: PlaceName, moment: str, sigma_DW: float, factors: FactorValues
) -> LocalStrength:
    in_bending, in_torsion = _FACTORS[place]
    if moment != in_bending:  # a test in pure bending earns no credit for the shear force
        measured = measured_factors(case.input.measured, in_bending).values()
        factors = {**factors, in_bending: min(factors[moment], factors[in_bending], *measured)}
    bending = case.tests[f"{place}.bending"].local("σ_test", in_bending, factors)
    normal = {f"{place}.bending": bending.value}
    if test := case.tests.get(f"{place}.torsion"):
        torsion = test.local("τ_test", in_torsion, factors)
        normal[f"{place}.torsion"] = math.sqrt(3) * torsion.value
    else:
        torsion = _from_bending(case, bending.value, sigma_DW)
    equivalent = fatigue.of_tests(bending.value, torsion.value)
    return LocalStrength(bending.value, equivalent, (bending, torsion), normal)


def _from_bending(case: AssessmentCase, sigma_test: float, sigma_DW: float) -> Quantity:
    """τ_test where only bending was tested. The credit for grain flow holds only in bending."""
    K = max(fatigue.K[case.strength.manufacture], 1)
    sigma_DW_text = "σ_DW" if K == 1 else f"σ_DW/{K:g}"
    if case.cold_worked:
        how = f"{sigma_DW_text}/√3·(1 + (2/3)·(σ_test/σ_DW − 1)), with a loss taken in full"
        tau_test = rule.torsion_after_cold_work(sigma_test, sigma_DW) / K
    else:
        how = f"the lesser of {sigma_DW_text} and σ_test, over √3"
        tau_test = rule.torsion_without_credit(sigma_test, sigma_DW / K)
    return quantity("τ_test", tau_test, "MPa", how)
