"""The part of a result that needs no mesh: the rule's formulas and the fitted factors."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict
from importlib.metadata import version
from typing import Any

from fescf.cases.loads import loads
from fescf.fitted.estimates import Estimates, estimates
from fescf.inputs.throw import Throw, UnitLoads
from fescf.notches import notches
from fescf.notches.notch import ThrowNotch
from fescf.results.factors import Factor, Factors, WebResult
from fescf.results.result import Result
from fescf.rule.formulas import Empirical
from fescf.rule.hardening import DEPTH_MARGIN
from fescf.rule.ranges import ratios
from fescf.rule.sections import sections
from fescf.throw.checks import check_possible
from fescf.throw.sides import Side, SideName, sides

_TIE = 1e-4  # if two webs' factors differ by less than this fraction, the left web governs


def formula(throw: Throw) -> Result:
    """Return the rule's empirical factors with their range checks, and the fitted factors."""
    check_possible(throw)
    all_notches, (left, right), fit = notches(throw), sides(throw), estimates(throw)
    webs = _web(left, all_notches, fit), _web(right, all_notches, fit)
    others = _factors(all_notches, None, fit)
    return Result(
        name=throw.name,
        scf=governing(webs, others),
        webs=webs,
        warnings=(
            *_range_warnings(webs, others),
            *_sharp_journal_warnings(throw),
            *_guessed_bearings_warnings(throw),
            *(w for n in all_notches for w in n.warnings()),
        ),
        input=with_defaults(throw),
        versions={"fescf": version("fescf")},
    )


def governing(webs: tuple[WebResult, WebResult], others: Mapping[str, Factor]) -> Factors:
    """Return each factor from the web where it is higher, and `others`, which belong to no web."""
    left, right = (web.scf.present() for web in webs)
    higher = {name: f for name, f in right.items() if name not in left or _is_higher(f, left[name])}
    both = {
        name: _with_ranges_of(f, left.get(name), right.get(name))
        for name, f in (left | higher).items()
    }
    return Factors(**both, **others)


def _with_ranges_of(factor: Factor, *on_webs: Factor | None) -> Factor:
    """Mark a formula's factor as out of range if it is so on either web.

    The web without a valid formula could be the one with the higher factor.
    """
    broken = tuple(dict.fromkeys(r for f in on_webs if f for r in f.broken_ranges))
    outside = tuple(dict.fromkeys(r for f in on_webs if f for r in f.ratios_outside))
    if factor.fe is not None or not broken:
        return factor
    flags = {"in_range": False, "broken_ranges": broken, "ratios_outside": outside}
    return factor.model_copy(update=flags)


def _is_higher(factor: Factor, other: Factor) -> bool:
    return _value(factor) - _value(other) > _TIE * abs(_value(other))


def with_defaults(throw: Throw) -> Throw:
    """Return the same throw with all defaults filled in."""
    (left, right), d = sides(throw), throw.dimensions
    filled: dict[str, Any] = {
        "dimensions": d.model_copy(update={"L2": d.rods}),
        "web": left.web,
        "loads": UnitLoads(**asdict(loads(throw))),
        "duty": None,
        "optimise": None,
    }
    if throw.duty and throw.duty.hardening:
        depth = max(throw.mesh.fine_depth, DEPTH_MARGIN * throw.duty.hardening.deepest)
        filled["mesh"] = throw.mesh.model_copy(update={"fine_depth": depth})
    if throw.right:
        filled["right"] = throw.right.model_copy(update={"web": right.web})
    for notch in notches(throw):
        filled |= notch.defaults()
    return throw.model_copy(update=filled)


def _value(factor: Factor) -> float:
    return factor.formula if factor.fe is None else factor.fe


def _web(side: Side, all_notches: Sequence[ThrowNotch], fit: Estimates) -> WebResult:
    shared = (
        f.ratios for notch in all_notches if not notch.side for f in notch.formulas().values()
    )
    return WebResult(
        side=side.name,
        ratios=ratios(side)
        | {name: value for notch_ratios in shared for name, value in notch_ratios.items()},
        sections=sections(side),
        scf=Factors(**_factors(all_notches, side, fit)),
    )


def _factors(
    all_notches: Sequence[ThrowNotch], side: Side | None, fit: Estimates
) -> dict[str, Factor]:
    """Return the factors of the notches on this web, or of those on no web if `side` is None."""
    formulas = (
        item for notch in all_notches if notch.side == side for item in notch.formulas().items()
    )
    return {
        name: _factor(name, formula, side.name if side else None, fit) for name, formula in formulas
    }


def _factor(name: str, empirical: Empirical, web: SideName | None, fit: Estimates) -> Factor:
    return Factor(
        formula=empirical.value,
        in_range=not empirical.reasons_invalid,
        broken_ranges=empirical.reasons_invalid,
        ratios=tuple(empirical.ratios),
        ratios_outside=tuple(empirical.ratios_out_of_range),
        note=empirical.note,
        fitted=fit.factors.get(name),
        not_fitted=fit.why_not_fitted(name),
        web=web,
    )


def _range_warnings(webs: tuple[WebResult, ...], others: Mapping[str, Factor]) -> Iterator[str]:
    affected: dict[str, dict[str, None]] = {}
    for factors in (*(web.scf.present() for web in webs), others):
        for name, factor in factors.items():
            for reason in factor.broken_ranges:
                affected.setdefault(reason, {})[name] = None
    for reason, names in affected.items():
        yield f"No valid formula for {', '.join(names)}: {reason}"


def _sharp_journal_warnings(throw: Throw) -> Iterator[str]:
    for side in sides(throw):
        if not side.has_beta and not side.dimensions.semi_built:
            yield (
                f"The {side.name} journal has no factors: it meets its web in a sharp corner "
                "(RG = 0), where the stress is singular"
            )


def _guessed_bearings_warnings(throw: Throw) -> Iterator[str]:
    if throw.cad and throw.cad.guessed_bearings:
        yield (
            "The bearing centres (L1 and L3) were guessed from the CAD model, and they scale the "
            "bending moment. Check them against the drawing, and delete cad.guessed_bearings"
        )
