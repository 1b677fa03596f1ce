"""The conditions of a pass. To add one, write a function here and list it in CHECKS."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import get_args

from fescf.inputs.quantities import LevelName
from fescf.results.assessment import LEVEL_SUFFIXES, Check, SocietyRule, Source
from fescf.results.result import Result
from fescf.rule.fatigue import LEAST_Q, LR_TENSILE_CAST, LR_TENSILE_FORGED, q_text
from fescf.throw.oilway import oilway
from fescf.throw.sides import pin_span, sides
from fescf.verdict.case import AssessmentCase
from fescf.verdict.doubts import Doubt
from fescf.verdict.findings import Finding, checked, not_checked
from fescf.verdict.places import AssessedSite, worst_first
from fescf.verdict.plausibility import measurements
from fescf.verdict.pressure_steps import pressure_step_checks
from fescf.verdict.shrink_fit import conditions as shrink_fit
from fescf.verdict.site import LayerEnd, q_check_name
from fescf.verdict.sources import factors_at
from fescf.verdict.testing import carry_over
from fescf.verdict.testing import conditions as testing
from fescf.verdict.vibration import conditions as vibration

_SAME_RADIUS = 1.02  # radii within this ratio count as equal
_QUENCHED_AND_TEMPERED = 700  # MPa: the least tensile strength of such an alloy steel


@dataclass(frozen=True)
class Evaluation:
    """What the checks work from. `counted` holds the sites whose Q counts for the verdict."""

    case: AssessmentCase
    result: Result
    source: Source
    counted: Sequence[AssessedSite]

    def Q(self, torque: float) -> float:
        """The lowest Q of all places, at this alternating torque in N·m."""
        return min(each.Q(torque) for each in self.counted)

    @property
    def bearable_torque(self) -> float:
        """The largest alternating torque at which Q holds; 0 if bending alone is too much."""
        return min(each.place.largest_torque or 0 for each in self.counted)


def acceptability(evaluation: Evaluation) -> Iterator[Check]:
    """The checks of Q: one for each place, and for each level of a hardened place."""
    for title in dict.fromkeys(each.site.title for each in evaluation.counted):
        sites = [each for each in evaluation.counted if each.site.title == title]
        for name in get_args(LevelName):
            yield from _at_level(title, name, sites)


def _at_level(title: str, name: LevelName, sites: Sequence[AssessedSite]) -> Iterator[Check]:
    levels = [level for each in sites for level in each.place.levels if level.name == name]
    unassessed = [level for each in sites for level in each.gaps if level.name == name]
    suffix, clause = LEVEL_SUFFIXES[name], "M53.7" if name == "surface" else "Appendix V"
    worst = min(levels, key=lambda level: worst_first(level.Q), default=None)
    if worst and (worst.Q < LEAST_Q or not unassessed):
        why = f"Q = {q_text(worst.Q)}, against at least {LEAST_Q}"
        yield checked(q_check_name(title + suffix), clause, worst.Q >= LEAST_Q, why)
    elif unassessed:
        yield not_checked(
            q_check_name(title + suffix), clause, min(unassessed, key=lambda g: g.least_Q).why
        )


def formula_ranges(evaluation: Evaluation) -> Iterator[Check]:
    used = [
        (name, factors_at(each.site, evaluation.result)[name])
        for each in evaluation.counted
        for name, origin in each.place.origins.items()
        if origin == "formula"
    ]
    if used:
        why = f"The formulas hold for {', '.join(dict.fromkeys(name for name, _ in used))}"
        yield checked("ranges of the formulas", "M53.3.1", all(f.in_range for _, f in used), why)


def mesh(evaluation: Evaluation) -> Iterator[Check]:
    if evaluation.source == "fe" and (report := evaluation.result.mesh):
        why = "The element sizes and both quality criteria meet the rule"
        if not report.passed:
            why = "The mesh misses the rule's sizes or a quality criterion. Refine it"
        elif report.converged is False:
            why = "The factors did not converge as the mesh was refined"
        holds = report.passed and report.converged is not False
        yield checked("mesh", "Appendix III", holds, why)


def dimensions_of_the_cad_model(evaluation: Evaluation) -> Iterator[Finding]:
    """FE assesses the model, and the formulas assess the input's dimensions. Both must agree."""
    file, report = evaluation.case.throw.cad_file, evaluation.result.cad
    name = "dimensions of the CAD model"
    differences = "; ".join(report.differences) if report else ""
    if evaluation.source == "fe":
        if differences:
            advice = "FE analysed the solid as it is. Correct the model or the input"
            yield Doubt(name, differences, differences, advice)
    elif file and report is None:
        why = f"{file.name} was not found, so the input was not compared with it. Correct cad.file"
        yield not_checked(name, "fescf", why)
    elif differences:
        yield not_checked(name, "fescf", f"{differences}. Correct the model or the input")


def radii_of_the_cad_model(evaluation: Evaluation) -> Iterator[Check]:
    """σ_DW falls as a fillet's radius grows, so the input must show the model's largest one."""
    measured = evaluation.result.cad.largest_radii if evaluation.result.cad else {}
    for side in sides(evaluation.case.throw):
        fillets = ("pin", "RH", side.pin_fillet), ("journal", "RG", side.journal_fillet)
        for shaft, key, fillet in fillets:
            given = max((arc.radius for arc in fillet.arcs), default=0)
            if (largest := measured.get(f"{side.name}_{shaft}_fillet", 0)) > _SAME_RADIUS * given:
                why = (
                    f"σ_DW was calculated for {given:g} mm, but this fillet of the CAD model has "
                    f"radii up to {largest:g} mm. Give {side.table}.{key} = {largest:g}"
                )
                yield not_checked(f"radius of the {side.name} {shaft} fillet", "M53.6", why)


def articulated_bank(evaluation: Evaluation) -> Iterator[Check]:
    engine = evaluation.case.input.engine
    if engine and engine.v and engine.v.rods == "articulated" and not engine.v.pressure_curve:
        why = "The first bank's curve was used for it. Give engine.v.pressure_curve"
        yield not_checked("articulated bank's pressure curve", "M53.1.4", why)


def end_before_fillet(evaluation: Evaluation) -> Iterator[Check]:
    """The rule requires FE where a hard layer ends just before a fillet."""
    tests, ends = evaluation.case.strength.tested, {}
    for site in (each.site for each in evaluation.counted):
        layer, covered = site.layer, site.tested and "end" in tests.covers
        if layer and not layer.in_notch and isinstance(layer.end, LayerEnd) and not covered:
            ends[site.title] = layer.end.short_by
    for title, short_by in ends.items():
        name = f"FE beside the {title}"
        why = f"The hardening ends {short_by:g} mm before it, within 3 maximum depths"
        if evaluation.source == "fe":
            yield checked(name, "Appendix V", True, f"{why}, and the stresses are by FE")
        else:
            yield not_checked(name, "Appendix V", f"{why}, so the rule requires FE. Use --scf fe")


def two_treatments(evaluation: Evaluation) -> Iterator[Check]:
    """The rule's appendix does not cover a fillet that is both cold worked and hardened."""
    if not evaluation.case.cold_worked:
        return
    rolled = [each.site for each in evaluation.counted if each.site.web]
    if any(site.layer and site.layer.in_notch and not site.tested for site in rolled):
        why = "Fillets that are both cold worked and hardened need tests. Give [strength.tested]"
        yield not_checked("two treatments", "Appendix V", why)


def oil_bore_in_fillet(evaluation: Evaluation) -> Iterator[Check]:
    """The formulas treat each notch alone, so they do not hold where two run into each other."""
    by_formula = any("formula" in each.place.origins.values() for each in evaluation.counted)
    if not (by_formula and (bore := oilway(evaluation.case.throw))):
        return
    start, end = pin_span(evaluation.case.throw)
    low, high = bore.span(bore.outlets or bore.ends)
    if (overlap := max(start - low, high - end)) > 0:
        why = (
            f"The outlet runs {overlap:.3g} mm into a crankpin fillet, which the formulas do not "
            "cover. Check oil_bore.position, or give measured factors, or use FE on a CAD model"
        )
        yield not_checked("oil bore clear of the fillets", "M53.3.1", why)


def weak_steel_under_hardening(evaluation: Evaluation) -> Iterator[Check]:
    """The rule's reduction at the transition is a default only for the steel that it names."""
    layer, Rm = evaluation.case.input.hardening, evaluation.case.strength.tensile
    by_default = layer and layer.treatment == "induction" and layer.transition_reduction is None
    hardened = any(each.site.layer and each.site.layer.in_notch for each in evaluation.counted)
    if by_default and hardened and Rm < _QUENCHED_AND_TEMPERED:
        why = (
            f"The rule's 20 % off σ_DW is for quenched and tempered alloy steel, and a steel of "
            f"Rm = {Rm:g} MPa may need more. Give hardening.transition_reduction"
        )
        yield not_checked("reduction at the transition", "Appendix V", why)


def highest_tensile_strength(evaluation: Evaluation) -> Iterator[SocietyRule]:
    strength = evaluation.case.strength
    is_cast = strength.manufacture == "cast-cold-rolled"
    limit, product = (LR_TENSILE_CAST, "castings") if is_cast else (LR_TENSILE_FORGED, "forgings")
    if strength.tensile > limit:
        why = f"Rm = {strength.tensile:g} MPa, against at most {limit} MPa for {product}"
        yield SocietyRule(name="tensile strength", societies="LR", status="not_met", why=why)


def orders(evaluation: Evaluation) -> Iterator[Finding]:
    """The conditions under which a table of orders gives the highest torque."""
    yield from vibration.findings(evaluation.case, evaluation.bearable_torque)


def tests(evaluation: Evaluation) -> Iterator[Finding]:
    """The conditions under which the tested strengths hold for this throw."""
    sites = [each.site for each in evaluation.counted]
    yield from testing.findings(evaluation.case, sites)
    yield from carry_over.findings(evaluation.case, sites, evaluation.result)


# All checks but those of Q. If one of these fails, it fails at any torque.
CHECKS: Sequence[Callable[[Evaluation], Iterable[Finding]]] = (
    formula_ranges,
    oil_bore_in_fillet,
    mesh,
    dimensions_of_the_cad_model,
    radii_of_the_cad_model,
    lambda evaluation: pressure_step_checks(evaluation.case.load.curves),
    articulated_bank,
    orders,
    end_before_fillet,
    two_treatments,
    weak_steel_under_hardening,
    highest_tensile_strength,
    tests,
    lambda evaluation: shrink_fit.findings(evaluation.case),
    lambda evaluation: measurements.factor_doubts(
        evaluation.case.input.measured, evaluation.result
    ),
    lambda evaluation: measurements.strength_doubts(evaluation.case, evaluation.counted),
)
