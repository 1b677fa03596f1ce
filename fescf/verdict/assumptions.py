"""The assumptions about the steel, the loads and the hardening that the report lists."""

from collections.abc import Iterator

from fescf.inputs.assessment import NITRIDING_LIMIT, Engine, Hardening
from fescf.results.assessment import Assumption
from fescf.rule import fatigue
from fescf.verdict.case import AssessmentCase
from fescf.verdict.kinematics import firing_intervals
from fescf.verdict.levels import transition_reduction
from fescf.verdict.site import Site


def assumptions(case: AssessmentCase, sites: tuple[Site, ...]) -> Iterator[Assumption]:
    texts = [
        *_steel_assumptions(case),
        *_load_assumptions(case),
        *_measured_assumptions(case, sites),
    ]
    if case.input.hardening and any(site.layer for site in sites):
        texts += [("Appendix V", text) for text in _hardening_assumptions(case.input.hardening)]
    yield from (Assumption(clause=clause, text=text) for clause, text in texts)


def _steel_assumptions(case: AssessmentCase) -> Iterator[tuple[str, str]]:
    yield "M53.6", "The steel has at least the stated tensile strength, and the fillets are smooth."
    if case.strength.manufacture == "cast-cold-rolled":
        yield "M53.6", "The fillets are cold rolled by an approved process, as K = 0.93 requires."


def _load_assumptions(case: AssessmentCase) -> Iterator[tuple[str, str]]:
    if case.load.synthesis is None:
        yield (
            "M53.2.2",
            "The alternating torque is the highest of a torsional vibration calculation.",
        )
    if case.input.alternating:
        yield "M53.2.1", "The stated amplitudes were found as the rule asks, at the worse web."
    if case.input.engine:
        yield from (("M53.2.1", text) for text in _bank_assumptions(case.input.engine))
        rated_speed = case.input.submission.rated_speed if case.input.submission else None
        if case.input.engine.speed < (rated_speed or 0):
            yield (
                "M53.2.1",
                f"This load case is for {case.input.engine.speed:g} rpm. The rated speed of "
                f"{case.rated_speed:g} rpm is assessed as a load case of its own.",
            )
        if case.throw.dimensions.L2 is None:
            yield "M53.2.1", "The rod acts midway between the bearings, since L2 is not given."
    if case.sigma_add < fatigue.ADDITIONAL_STRESS[case.load.engine.kind]:
        axial = case.sigma_add - fatigue.MISALIGNMENT
        yield "M53.4", f"A calculation shows that axial vibration adds at most {axial:g} MPa."


def _bank_assumptions(engine: Engine) -> Iterator[str]:
    if (v := engine.v) is None:
        return
    if v.rods == "articulated":
        keys = ("link_angle", "rod_length", "oscillating_mass")
        if missing := [key for key in keys if getattr(v, key) is None]:
            yield f"The articulated bank's {' and '.join(missing)} follow from the first bank."
    if v.firing_interval is None:
        intervals = ", ".join(f"{each:g}°" for each in firing_intervals(engine))
        yield (
            f"engine.v.firing_interval is not given, so each place has its highest load of the "
            f"intervals {intervals}."
        )
    elif engine.rotation == "both":
        yield (
            "The same bank fires first in either sense. If the other leads when running astern, "
            "assess that too, with a negative firing_interval."
        )


def _measured_assumptions(
    case: AssessmentCase, sites: tuple[Site, ...]
) -> Iterator[tuple[str, str]]:
    if case.throw.right and any(site.measured and site.web for site in sites):
        yield "M53.3.1", "The measured factors hold for both webs, though the two differ."


def _hardening_assumptions(treatment: Hardening) -> Iterator[str]:
    if "places" not in treatment.model_fields_set:
        yield "All fillets and the oil bore are hardened, since hardening.places is not given."
    if treatment.treatment == "nitriding":
        yield f"The nitriding is by gas, and its depth ends {NITRIDING_LIMIT:g} HV above the core."
        if treatment.ends_at is None:
            yield "The nitriding runs on well beyond each fillet."
    else:
        yield "The hardness is the specified minimum, and the depth is where 80 % of it is left."
        if treatment.max_depth is None:
            yield f"The layer is at most {treatment.depth:g} mm deep. If not, give max_depth."
    reduction = transition_reduction(treatment)
    if treatment.transition_reduction is not None:
        yield f"Taking {reduction:g} % off σ_DW covers the residual stress at the transition."
    elif reduction:
        yield (
            f"The steel is a quenched and tempered alloy, so {reduction:g} % off σ_DW covers the "
            "transition's residual stress. A weaker one needs a higher transition_reduction."
        )
