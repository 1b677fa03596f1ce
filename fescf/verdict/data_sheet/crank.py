"""The data sheet's parts on the crankshaft."""

from collections.abc import Iterator

from fescf.inputs.assessment import Hardening
from fescf.inputs.submission import Submission
from fescf.inputs.tested import ColdWork
from fescf.inputs.throw import Dimensions
from fescf.results.data_sheet import Entry
from fescf.throw.sides import sides
from fescf.verdict.case import AssessmentCase
from fescf.verdict.data_sheet.entries import entry, paired, shown, stated
from fescf.verdict.oil_bore import has_stated_psi

_DIMENSIONS = {
    "D": "Crankpin diameter",
    "DBH": "Crankpin bore",
    "RH": "Crankpin fillet radius",
    "TH": "Crankpin fillet recess",
    "DG": "Journal diameter",
    "DBG": "Journal bore",
    "RG": "Journal fillet radius",
    "TG": "Journal fillet recess",
    "W": "Web thickness",
    "B": "Web width",
    "L1": "Bearing centre to web",
}


def throw(case: AssessmentCase, sheet: Submission) -> Iterator[Entry]:
    d = case.throw.dimensions
    yield stated(sheet, "Drawing", "drawing")
    yield entry("Construction", "semi-built" if d.semi_built else "solid")
    yield entry("Manufacture", case.strength.manufacture.replace("-", " "))
    yield stated(sheet, "Heat treatment", "heat_treatment")
    yield from _surface(case, sheet)
    left, right = (_sizes(case, side.dimensions, n) for n, side in enumerate(sides(case.throw)))
    for key, label in _DIMENSIONS.items():
        yield paired(f"{label}, {key}", left[key], right[key], "mm", f"throw.{key}")
    yield entry("Bearing centre to rod, L2", " and ".join(f"{x:g}" for x in d.rods) + " mm")
    yield entry("Between bearing centres, L3", d.L3, "mm")


def _sizes(case: AssessmentCase, d: Dimensions, web: int) -> dict[str, float | None]:
    sizes = {key: getattr(d, key) for key in _DIMENSIONS}
    return sizes | {"RG": case.fit.webs[web].RG} if case.fit else sizes


def _surface(case: AssessmentCase, sheet: Submission) -> Iterator[Entry]:
    layer, work = case.input.hardening, case.input.cold_work
    names = [sheet.surface_treatment, *(each.treatment for each in (layer, work) if each)]
    text = "; ".join(dict.fromkeys(filter(None, names)))
    yield entry("Surface treatment", text, key="submission.surface_treatment")
    if layer:
        yield from _hardening(layer)
        yield stated(sheet, "Hardness in depth", "hardness_profile")
    if work:
        yield entry("Cold-worked zone", _zone(work), key="cold_work.along_fillet, round_shaft")


def _hardening(layer: Hardening) -> Iterator[Entry]:
    yield entry("Hardened places", ", ".join(place.replace("_", " ") for place in layer.places))
    yield entry("Least surface hardness", layer.hardness, "HV", "hardening.hardness")
    depths = dict.fromkeys(f"{depth:g}" for depth in (layer.depth, layer.deepest))
    yield entry("Hardening depth", " to ".join(depths) + " mm")
    if layer.treatment == "induction" or layer.ends_at is not None:
        yield entry("Its end along the fillet", layer.ends_at, "mm", "hardening.ends_at")
    if layer.journal_ends_at is not None:
        yield entry("Its end at the journal", layer.journal_ends_at, "mm")


def _zone(work: ColdWork) -> str | None:
    if not (work.along_fillet and work.round_shaft):
        return None
    start, end = work.along_fillet
    return f"{start:g}° to {end:g}° along the fillet, and {work.round_shaft:g}° round the shaft"


def oil_bore(case: AssessmentCase, sheet: Submission) -> Iterator[Entry]:
    bore = case.throw.oil_bore
    yield entry("Diameter, DO", bore.DO if bore else None, "mm", "[oil_bore]")
    chamfer = f"a chamfer of {bore.chamfer:g} mm" if bore and bore.chamfer else None
    yield entry(
        "Least edge radius",
        chamfer or (bore.edge_radius if bore else None),
        "mm",
        "oil_bore.edge_radius",
    )
    yield stated(sheet, "Roughness", "oil_bore_roughness")
    slope = 90 - abs(bore.inclination) if bore else None
    yield entry("Inclination to the shaft's axis", slope, "°", "[oil_bore]")
    psi = bore.psi if bore and has_stated_psi(case) else None
    yield entry("Angular position, ψ", psi, "°", "oil_bore.psi")


def shrink_fit(case: AssessmentCase, sheet: Submission) -> Iterator[Entry]:
    if not case.throw.dimensions.semi_built:
        return
    fit, webs, key = (
        case.input.shrink_fit,
        case.fit.webs if case.fit else (None, None),
        "[shrink_fit]",
    )
    for symbol, label in (("DS", "Diameter"), ("LS", "Length"), ("DA", "Web's outside diameter")):
        left, right = (getattr(web, symbol, None) for web in webs)
        yield paired(f"{label}, {symbol}", left, right, "mm", key)
    for symbol, label in (("Z_low", "Least oversize"), ("Z_high", "Greatest oversize")):
        left, right = (_oversize(getattr(web, symbol), web.DS) if web else None for web in webs)
        yield paired(label, left, right, key=key)
    yield entry("Greatest torque, M_max", fit.M_max if fit else None, "N·m", key)
    yield stated(sheet, "Journal's material", "journal_material")
    yield stated(sheet, "Journal's least tensile strength", "journal_tensile", "MPa")
    yield entry("Journal's least yield strength", fit.yield_journal if fit else None, "MPa", key)


def _oversize(Z: float, DS: float) -> str:
    return f"{Z:g} mm ({1000 * Z / DS:.2f} ‰ of DS)"


def material(case: AssessmentCase, sheet: Submission) -> Iterator[Entry]:
    fit, steel = case.input.shrink_fit, case.throw.material
    yield stated(sheet, "Designation", "material")
    yield stated(sheet, "Melting process", "melting_process")
    yield entry("Least tensile strength", case.strength.tensile, "MPa")
    least = sheet.yield_strength or (fit.yield_web if fit else None)
    yield entry("Least yield strength", least, "MPa", "submission.yield_strength")
    yield stated(sheet, "Least reduction of area", "reduction_of_area", "%")
    yield stated(sheet, "Least elongation, A5", "elongation", "%")
    yield stated(sheet, "Least impact energy, KV", "impact_energy", "J")
    young = steel.young if "young" in steel.model_fields_set else None
    yield entry("Young's modulus", young, "MPa", "material.young")


def measured(case: AssessmentCase, sheet: Submission) -> Iterator[Entry]:
    entries = [entry(name, value) for name, value in case.input.measured or () if value]
    for result in case.tests.values():
        levels = "nominal" if result.nominal else "local"
        text = f"{shown(round(result.value, 1), 'MPa')}, {levels}"
        entries.append(entry(f"Strength of the {result.title}", text))
    if entries:
        yield from (*entries, stated(sheet, "Evidence", "evidence"))
