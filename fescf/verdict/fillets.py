"""The sites at the crankpin's and the journal's fillets."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

from fescf.inputs.quantities import PlaceName
from fescf.results.assessment import Quantity, Symbols
from fescf.rule import fatigue, hardening
from fescf.rule.sections import lever_ratio, sections
from fescf.throw.sides import Side, sides
from fescf.verdict.case import AssessmentCase
from fescf.verdict.fillet_layers import journal_layer, pin_layer
from fescf.verdict.site import (
    FactorValues,
    Layer,
    Site,
    measured_factors,
    quantity,
    strength_terms,
    torsion_terms,
)
from fescf.verdict.testing.fillets import fillet_tests

TITLES = {"crankpin": "crankpin fillet", "journal": "journal fillet"}
_TYPING_TOLERANCE = 0.005  # relative: the rounding of loads that were typed with three digits


@dataclass(frozen=True)
class _Fillet:
    place: PlaceName
    side: Side
    diameter: float
    radius: float
    W_p: float
    layer: Layer | None


def sites(case: AssessmentCase) -> Iterator[Site]:
    treatment = case.input.hardening
    for side in sides(case.throw):
        d, s = side.dimensions, sections(side)
        layer = pin_layer(treatment, side.pin_fillet) if treatment else None
        pin = _Fillet("crankpin", side, d.D, d.RH, s.W_p_pin, layer)
        yield _site(case, pin, "alpha_T", "alpha_B")
        if side.has_beta and d.RG:
            layer = journal_layer(treatment, side.journal_fillet) if treatment else None
            journal = _Fillet("journal", side, d.DG, d.RG, s.W_p_journal, layer)
            yield from _journal_methods(case, journal)


def _site(
    case: AssessmentCase, fillet: _Fillet, torsion: str, moment: str, shear: str | None = None
) -> Site:
    """A fillet's site. `torsion`, `moment` and `shear` are the names of its factors."""
    side, strength = fillet.side, case.strength
    sigma_BFN, sigma_QFN, web_terms = _nominal(case, side)
    bending = {moment: sigma_BFN} | ({shear: sigma_QFN} if shear else {})
    terms = [f"{moment}·σ_BFN", *([f"{shear}·σ_QFN"] if shear else []), "σ_add"]
    K = fatigue.K[strength.manufacture]
    fatigue_terms = strength_terms(K, strength.tensile, fillet.diameter, fillet.radius)
    return Site(
        place=fillet.place,
        title=TITLES[fillet.place],
        web=side.name,
        bending=bending,
        torsion=torsion,
        W_p=fillet.W_p,
        sigma_add=case.sigma_add,
        sigma_DW=fatigue_terms[-1].value,
        equivalent=fatigue.VON_MISES,
        principal=fatigue.PRINCIPAL,
        tested=fillet_tests(case, fillet.place, moment, fatigue_terms[-1].value, fillet.layer),
        layer=fillet.layer,
        simplified_factors=partial(_simplified_factors, fillet, torsion, moment),
        simplified_depth_limit=min(math.hypot(side.dimensions.W, side.S), fillet.diameter) / 2,
        measured=measured_factors(case.input.measured, *bending, torsion),
        quantities=(*web_terms, *torsion_terms(case.load.M_TN, fillet.W_p), *fatigue_terms),
        symbols=Symbols(sigma_how=" + ".join(terms), tau_how=f"{torsion}·τ_N"),
    )


def _nominal(case: AssessmentCase, side: Side) -> tuple[float, float, tuple[Quantity, ...]]:
    """The nominal stresses σ_BFN and σ_QFN, and the quantities that lead to them."""
    load, s = case.load, sections(side)
    M, Q, Ke = load.M_BRFN[side.name], load.Q_RFN[side.name], fatigue.K_E[load.engine.strokes]
    sigma_BFN, sigma_QFN = Ke * 1000 * M / s.W_eqw, Ke * Q / s.F
    added: str = load.engine.kind
    if case.strength.additional_stress is not None:
        added = f"as given, and at least {fatigue.MISALIGNMENT:g} MPa"
    terms = (
        quantity("Q_RFN", Q, "N", "half the range of this web's share of F_R" if load.rods else ""),
        quantity("M_BRFN", M, "N·m", "Q_RFN·L1" if load.rods else ""),
        quantity("Ke", Ke, "", f"{load.engine.strokes}-stroke"),
        quantity("W_eqw", s.W_eqw, "mm³", "B·W_ref²/6"),
        quantity("F", s.F, "mm²", "B·W_ref"),
        quantity("σ_BFN", sigma_BFN, "MPa", "Ke·M_BRFN/W_eqw"),
        quantity("σ_QFN", sigma_QFN, "MPa", "Ke·Q_RFN/F"),
        quantity("σ_add", case.sigma_add, "MPa", added),
    )
    return sigma_BFN, sigma_QFN, terms


def _simplified_factors(
    fillet: _Fillet, torsion: str, moment: str, peak: FactorValues, t: float
) -> FactorValues:
    """The factors at the depth t by the rule's curves, from those at the surface."""
    side, R = fillet.side, fillet.radius
    # The rule has no curve for beta_Q, so it falls as beta_B does.
    remaining = (
        hardening.bending_at_depth(peak[moment], t, R, side.dimensions.W, side.S) / peak[moment]
    )
    twisted = hardening.torsion_at_depth(peak[torsion], t, R, fillet.diameter)
    return {name: remaining * value for name, value in peak.items()} | {torsion: twisted}


def _journal_methods(case: AssessmentCase, fillet: _Fillet) -> Iterator[Site]:
    """The journal's sites: method 1 uses beta_B and beta_Q, and method 2 uses beta_BQ."""
    side, lever = fillet.side, lever_ratio(fillet.side)
    first = replace(
        _site(case, fillet, "beta_T", "beta_B", "beta_Q"),
        method=1,
        fe_curves=("beta_B", "beta_BQ", "beta_T"),
        derive=partial(_with_both, lever),
    )
    second = _site(case, fillet, "beta_T", "beta_BQ")
    # Method 2 takes measured factors only if beta_BQ itself was measured.
    combined = "beta_BQ" in second.measured
    # Method 1 must not overrule that measurement with a formula's beta_B or beta_Q.
    overruling = combined and not first.bending.keys() <= first.measured.keys()
    M, determinate = case.load.M_BRFN[side.name], case.load.Q_RFN[side.name] * side.dimensions.L1
    if math.isclose(M, determinate / 1000, rel_tol=_TYPING_TOLERANCE):
        yield replace(first, accepts_measured=not overruling)
        yield replace(second, method=2, for_comparison=True, accepts_measured=combined)
    elif overruling:
        both = _with_both(lever, {**first.measured, **second.measured})
        refusal = (
            f"measured.beta_BQ holds only where M_BRFN = Q_RFN·L1, and the {side.name} web has "
            f"{M:g} N·m against {determinate / 1000:g}. Give beta_B and beta_Q under [measured]"
        )
        if all(both.get(name, 0) > 0 for name in first.bending):
            yield replace(first, measured=both)
        else:
            yield replace(first, accepts_measured=False, refusal=refusal)
    else:
        yield first


def _with_both(lever: float, known: FactorValues) -> FactorValues:
    """The known factors, with beta_B or beta_Q derived from the other one and beta_BQ."""
    if "beta_B" in known:
        return {"beta_Q": lever * (known["beta_BQ"] - known["beta_B"]), **known}
    if "beta_Q" in known:
        return {"beta_B": known["beta_BQ"] - known["beta_Q"] / lever, **known}
    return known
