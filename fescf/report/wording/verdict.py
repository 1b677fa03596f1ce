"""The assessment in the phrases that the terminal and the report share."""

from collections.abc import Iterator

from fescf.report.wording.listing import Cell, Listing, Tone
from fescf.report.wording.loads import governing_speed
from fescf.results.assessment import LEVEL_SUFFIXES, Assessment, Level, Place, Status
from fescf.results.result import Result
from fescf.rule.fatigue import LEAST_Q, q_text

SOURCES = {"fe": "FE", "formula": "formula", "measured": "measurement"}
_SAME_Q = 5e-4  # which three decimals cannot tell apart

TONES: dict[str, Tone] = {"passes": "good", "incomplete": "open", "fails": "bad"}


_STATUSES = {
    "passed": Cell("passed", "good"),
    "failed": Cell("FAILED", "bad"),
    "not_checked": Cell("not checked", "open"),
    "met": Cell("met", "good"),
    "not_met": Cell("not met", "open"),
    "noted": Cell("noted"),
}


def title(place: Place) -> str:
    return place.title or place.place.replace("_", " ")


def place_name(place: Place, with_web: bool) -> str:
    web = f"{place.web} " if with_web and place.web else ""
    return web + title(place) + (f", method {place.method}" if place.method else "")


def level_heading(level: Level) -> str:
    return {
        "surface": "At the surface",
        "transition": "At the transition",
        "end": "Beyond the end of the hardening",
    }[level.name] + _position(level)


def _position(level: Level) -> str:
    way = "along the contour" if level.name == "end" else "deep"
    return f", {level.position:.3g} mm {way}" if level.position else ""


def webs_differ(found: Assessment) -> bool:
    left, right = ([p.Q for p in found.places if p.web == web] for web in ("left", "right"))
    return len(left) != len(right) or any(
        abs(a - b) >= _SAME_Q or (a < LEAST_Q) != (b < LEAST_Q)
        for a, b in zip(left, right, strict=True)
    )


def shown_places(found: Assessment) -> list[Place]:
    """Without the right web's where they only repeat the left's."""
    both = webs_differ(found)
    return [place for place in found.places if both or place.web != "right"]


def derived_places(found: Assessment) -> list[Place]:
    """Those whose stresses are shown."""
    return [p for p in shown_places(found) if p.counts or p.source == found.source]


def q_cell(found: Assessment, place: Place, level: Level) -> Cell:
    if level.Q >= LEAST_Q:
        return Cell(q_text(level.Q))
    if found.passed or not (place.counts or place.source == found.source):
        return Cell(f"{q_text(level.Q)} low", "open")
    return Cell(f"{q_text(level.Q)} FAILS", "bad")


def q_table(found: Assessment) -> Listing:
    """Q from each source side by side, with the stresses of the worst that counts."""
    places, derived, both = shown_places(found), derived_places(found), webs_differ(found)
    sources = [source for source in SOURCES if any(place.source == source for place in places)]
    lines: dict[tuple[str, str], list[tuple[Place, Level]]] = {}
    for place in places:
        for level in place.levels:
            lines.setdefault((place_name(place, both), level.name), []).append((place, level))
    rows = []
    for names, line in lines.items():
        worst = min((lv for p, lv in line if p in derived), key=lambda lv: lv.Q, default=None)
        stresses = (f"{worst.sigma_v:.1f}", f"{worst.strength:.1f}") if worst else ("", "")
        Q: dict[str, Cell] = {place.source: q_cell(found, place, level) for place, level in line}
        rows.append([*map(Cell, (*names, *stresses)), *(Q.get(s, Cell("–")) for s in sources)])
    headers = ["place", "at", "σ_v, MPa", "strength, MPa", *(f"Q by {SOURCES[s]}" for s in sources)]
    return Listing(headers, rows)


def checklist(found: Assessment) -> Listing:
    rows = [[Cell(c.name), Cell(c.clause), _STATUSES[c.status], Cell(c.why)] for c in found.checks]
    return Listing(["check", "clause", "status", "why"], rows)


def society_rules(found: Assessment) -> Listing:
    rows = [
        [Cell(rule.name), Cell(rule.societies), _STATUSES[rule.status], Cell(rule.why)]
        for rule in found.society_rules
    ]
    return Listing(["not in the verdict", "asked by", "status", "why"], rows)


def pressure_curves(found: Assessment) -> Iterator[str]:
    labels = "Pressure curve", "Second bank's pressure curve"
    for label, read in zip(labels, found.pressure_curves, strict=False):
        yield f"{label}: {read.describe()}"


def headline(found: Assessment) -> str:
    place: Place = getattr(found, found.governing)
    level = min(place.levels, key=lambda level: level.Q)
    web = f"{place.web} " if place.web and webs_differ(found) else ""
    origins = dict.fromkeys(SOURCES[each] for each in place.origins.values() or [place.source])
    lowest = (
        f"Q = {q_text(place.Q)} at the {web}{title(place)}{LEVEL_SUFFIXES[level.name]}, "
        f"with factors by {' and '.join(origins)}, against the {LEAST_Q} required."
    )
    if found.verdict == "passes":
        return f"The throw passes every check. The lowest is {lowest}"
    if found.verdict == "incomplete":
        return f"The assessment is incomplete. The lowest so far is {lowest}"
    if place.Q < LEAST_Q:
        return f"The throw FAILS: {lowest}"
    return f"The throw FAILS the check of its {_named(found, 'failed')}. The lowest is {lowest}"


def particulars(result: Result) -> Iterator[str]:
    """What follows the headline."""
    found = result.assessment
    assert found is not None
    if not found.checks:
        yield "This result was stored without a checklist. Assess the throw again."
    for status, label in (("failed", "Failed"), ("not_checked", "Not checked")):
        for check in (check for check in found.checks if check.status == status):
            yield f"{label}: {check.name}. {check.why}."
    for check in (check for check in found.checks if check.confirmed):
        yield f"Unusual input: {check.why.rstrip('.')}."
    if found.torsion:
        yield governing_speed(found.torsion)
    if (torque := found.largest_torque) is not None:
        tau_N = int(1e4 * torque / result.webs[0].sections.W_p_pin) / 10  # never rounded up
        limit = f"{int(torque):,} N·m (τ_N = {tau_N:.1f} MPa at the crankpin)"
        if found.verdict == "passes":
            yield f"The largest alternating torque that passes is {limit}."
        else:
            where = "" if found.complete else ", where it was checked,"
            yield f"Q ≥ {LEAST_Q} holds{where} up to an alternating torque of {limit}."
    elif any(place.largest_torque is None for place in derived_places(found)):
        yield f"Bending alone is too much: Q is below {LEAST_Q} with no torque at all."


def _named(found: Assessment, status: Status) -> str:
    return " and ".join(check.name for check in found.checks if check.status == status)
