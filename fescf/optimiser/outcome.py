"""Builds the stored record of an optimisation, with its summary and warnings."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import asdict

from fescf.inputs.envelope import FilletEnvelope
from fescf.inputs.throw import Throw
from fescf.optimiser.fillets import DesignFillet, reach_of
from fescf.optimiser.goals import RaiseQ
from fescf.optimiser.optimising import SearchResult
from fescf.optimiser.performance import least_Q
from fescf.optimiser.wording import gain_text, title
from fescf.results.optimisation import (
    Change,
    DrawnArc,
    FilletShape,
    Gain,
    Optimisation,
    OptimisedFillet,
    Point,
)
from fescf.rule.fatigue import q_text
from fescf.throw.profile import Profile


def optimisation(throw: Throw, search: SearchResult) -> Optimisation:
    goal, Q, gain = search.goal, None, None
    fillets = tuple(_fillet_record(fillet, search) for fillet in goal.fillets)
    if isinstance(goal, RaiseQ):
        Q = Change(before=least_Q(goal.original).Q, after=least_Q(search.result).Q)
        gain = goal.overall(search.result) if search.contours else None
    return Optimisation(
        name=throw.name,
        goal=goal.name,
        improved=bool(search.contours),
        summary=_summary(search, fillets, Q, gain),
        fillets=fillets,
        least_Q=Q,
        gain=gain,
        drafts=search.drafts,
        warnings=(*search.warnings, *_search_warnings(search), *_change_warnings(throw, search)),
        passed=search.passed,
        original=goal.original,
        optimised=search.result,
    )


def _fillet_record(fillet: DesignFillet, search: SearchResult) -> OptimisedFillet:
    goal, contour = search.goal, search.contours.get(fillet)
    before, after = (goal.performances(each)[fillet] for each in (goal.original, search.result))
    return OptimisedFillet(
        fillet=fillet.kind.name,
        webs=fillet.webs,
        room=FilletEnvelope(**asdict(fillet.envelope)),
        before=_shape(fillet.baseline_profile),
        after=_shape(fillet.profile(contour)) if contour else None,
        ratios=after.ratios,
        Q=Change(before=before.Q, after=after.Q) if before.Q and after.Q else None,
        gain=goal.gain(fillet, search.result) if contour else None,
    )


def _shape(profile: Profile) -> FilletShape:
    arcs = (
        DrawnArc(
            radius=arc.radius,
            angle=round(math.degrees(arc.end - arc.start), 6),
            centre=_point(arc.centre),
            start=_point(arc.at(arc.start)),
            end=_point(arc.at(arc.end)),
        )
        for arc in profile.arcs
    )
    run_out, reach = _point((profile.run_out, reach_of(profile)))
    return FilletShape(arcs=tuple(arcs), run_out=run_out, recess=profile.recess, reach=reach)


def _point(point: Point) -> Point:
    return round(point[0], 6) + 0.0, round(point[1], 6) + 0.0


def _summary(
    search: SearchResult, fillets: Sequence[OptimisedFillet], Q: Change | None, gain: Gain | None
) -> str:
    if not search.contours:
        return f"Nothing better was found, and the original is kept: {search.why_unchanged}."
    if Q and gain:
        return (
            f"The lowest Q rises from {q_text(Q.before)} to {q_text(Q.after)}, by "
            f"{gain_text(gain)}, and lies at the {least_Q(search.result).title}."
        )
    gains = " and ".join(f"{gain_text(f.gain)} at the {f.title}" for f in fillets if f.gain)
    kept = "".join(f" The {f.title} is unchanged." for f in fillets if not f.after)
    return f"The mean of the bending and torsion factors falls by {gains}.{kept}"


def _search_warnings(search: SearchResult) -> Iterator[str]:
    for fillet in search.goal.fillets:
        if fillet not in search.contours and not fillet.fits_envelope(fillet.baseline):
            yield (
                f"The original {title(fillet)} is kept, but it exceeds the limits under [optimise]"
            )
    for name, result in (("original", search.goal.original), ("optimised", search.result)):
        if result.mesh and not result.mesh.converged and (search.contours or name == "original"):
            yield (
                f"The {name} throw's factors did not converge, so their errors are rough estimates"
            )


def _change_warnings(throw: Throw, search: SearchResult) -> Iterator[str]:
    if not search.contours:
        return
    for old, new in zip(search.goal.original.webs, search.result.webs, strict=True):
        if old.sections.W_ref != new.sections.W_ref:
            yield (
                f"The {old.side} web's W_ref changes with RH and TH, from {old.sections.W_ref:g} "
                f"to {new.sections.W_ref:g}, and L1 is adjusted so that the web does not move. The "
                "ratios and gains compare stresses, not factors, because the nominal stress "
                "changes"
            )
    if (assessment_input := throw.duty) and assessment_input.measured:
        yield "[measured] applies to the original fillets, and is left out of optimised.toml"
    if (
        assessment_input
        and assessment_input.strength
        and (assessment_input.strength.tested.crankpin or assessment_input.strength.tested.journal)
    ):
        yield "[strength.tested] is used unchanged, although the original fillets were tested"
    if (
        assessment_input
        and (layer := assessment_input.hardening)
        and {layer.ends_at, layer.journal_ends_at} != {None}
    ):
        yield "The hardening is assumed to end at the same distance along the new contour"
