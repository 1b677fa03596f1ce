"""Phrases that the terminal and the report share."""

from collections.abc import Iterator

from fescf.results import Factor, Place, Result
from fescf.rule.fatigue import LEAST_Q

CASES = {
    "torsion": "Torsion",
    "bending": "4-point bending",
    "three_point": "3-point bending",
    "bore_bending": "Bending in the oil bore's plane",
}
MEASURES = {"shear": "(σ1 − σ3)/2", "von_mises": "von Mises", "principal": "max |principal|"}
PLACES = {"crankpin": "crankpin fillet", "journal": "journal fillet", "oil_bore": "oil bore"}
SOURCES = {"fe": "FE", "formula": "formula", "measured": "measurement"}


def webs_differ(result: Result) -> bool:
    left, right = ([f.fe or f.formula for f in web.scf.present().values()] for web in result.webs)
    apart = any(abs(a - b) > 5e-4 for a, b in zip(left, right, strict=True))
    return apart or result.input.right is not None


def factor_rows(result: Result) -> Iterator[tuple[str, str, Factor]]:
    """Each factor's name and web. Unequal webs are both given, the governing one starred."""
    both = webs_differ(result)
    for name, governing in result.scf.present().items():
        if both and governing.web:
            for web in result.webs:
                yield name, web.side + "*" * (web.side == governing.web), web.scf.present()[name]
        else:
            yield name, "", governing


def fe_text(factor: Factor) -> str:
    error = "" if factor.error_estimate is None else f" ± {factor.error_estimate:.3f}"
    return "" if factor.fe is None else f"{factor.fe:.3f}{error}"


def deviation_text(factor: Factor) -> str:
    if factor.deviation_percent is None:
        return ""
    return f"{factor.deviation_percent:+.1f} %" + " unsafe" * bool(factor.formula_unsafe)


def notes(result: Result) -> Iterator[str]:
    for name, factor in result.scf.present().items():
        if factor.note:
            yield f"{name}: {factor.note}."
    if any(factor.formula_unsafe for _, _, factor in factor_rows(result)):
        yield "Deviation is formula against FE; unsafe means that the formula lies below FE."
    if webs_differ(result):
        yield "* marks the governing web, which has the higher factor."
        yield from _stressed_elsewhere(result)


def _stressed_elsewhere(result: Result) -> Iterator[str]:
    """A stouter web can have the higher factor and the lower stress."""
    names = [
        name
        for name, factor in result.scf.present().items()
        for web in result.webs
        if name != "beta_Q" and factor.peak and (other := getattr(web.scf, name))
        if other.peak.stress > 1.005 * factor.peak.stress
    ]
    if names:
        yield f"For {', '.join(names)}, the other web has the higher stress under the same load."


def mesh_verdict(result: Result) -> str:
    if result.mesh is None:
        return "Formulas only; no finite-element analysis was made."
    if result.mesh.passed:
        return "The mesh meets the rule, and both quality criteria hold for every factor."
    return "FAILED: the mesh misses the rule or a quality criterion. Do not rely on these factors."


def place_name(place: Place, with_web: bool) -> str:
    web = f"{place.web} " if with_web and place.web else ""
    return web + PLACES[place.place] + (f", method {place.method}" if place.method else "")


def shown_places(result: Result) -> list[Place]:
    """Without the right web's where they only repeat the left's."""
    places = result.assessment.places if result.assessment else ()
    left, right = ([p.Q for p in places if p.web == web] for web in ("left", "right"))
    alike = len(left) == len(right) and all(
        abs(a - b) < 5e-4 for a, b in zip(left, right, strict=True)
    )
    return [place for place in places if not (alike and place.web == "right")]


def q_table(result: Result) -> tuple[list[str], list[list[str]]]:
    """Q from each source side by side, with the stresses of the source that counts."""
    assert result.assessment is not None
    places, counts = shown_places(result), result.assessment.source
    sources = [source for source in SOURCES if any(place.source == source for place in places)]
    both = any(place.web == "right" for place in places)
    rows: dict[tuple[str, str], list[str]] = {}
    for place in places:
        for level in place.levels:
            name = place_name(place, both), level.name * (place.in_depth is not None)
            row = rows.setdefault(name, [*name, "", "", *("–" for _ in sources)])
            row[4 + sources.index(place.source)] = q_text(level.Q)
            if place.source == counts:
                row[2:4] = f"{level.sigma_v:.1f}", f"{level.strength:.1f}"
    headers = ["place", "at", "σ_v, MPa", "strength, MPa", *(f"Q by {SOURCES[s]}" for s in sources)]
    return headers, list(rows.values())


def q_text(Q: float) -> str:
    """A Q that fails is never rounded up to the limit."""
    return f"{Q:.3f}" if Q >= LEAST_Q else f"{min(Q, LEAST_Q - 0.001):.3f} FAILS"


def assessment_verdict(result: Result) -> Iterator[str]:
    if found := result.assessment:
        place: Place = getattr(found, found.governing)
        where = place_name(place, any(p.web == "right" for p in shown_places(result)))
        yield (
            f"The throw {'passes' if found.passed else 'FAILS'} with factors by "
            f"{SOURCES[found.source]}: Q = {q_text(place.Q).split()[0]} at the {where}, "
            f"against the {LEAST_Q} required."
        )
        if found.largest_torque is None:
            yield "Bending alone is too much: no alternating torque passes."
        else:
            yield (
                f"The largest alternating torque that passes is {int(found.largest_torque):,} N·m."
            )
