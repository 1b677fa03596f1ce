"""The reference throw and its engine, with changes."""

import tomllib

import fescf
from fescf.inputs.assessment import AssessmentInput
from fescf.inputs.model import parse
from fescf.results.factors import Curve, Factors, Profiles
from fescf.results.mesh import MeshReport
from fescf.verdict.assess import assessment_setup, with_assessment
from tests.support import GEOMETRY, ROOT

LOADS = ROOT / "loadcases/medium-speed.toml"
CURVE = ROOT / "loadcases/medium-speed-pressure.csv"
INDUCTION = {"treatment": "induction", "hardness": 550, "depth": 4}
NITRIDING = {"treatment": "nitriding", "depth": 0.5}
TESTS = {name: {"bending": 475, "torsion": 274} for name in ("crankpin", "journal")}
# Statically determinate, since L1 = 100.
AMPLITUDES = {
    "strokes": 4,
    "kind": "trunk-piston",
    "bending_moment": 15_000,
    "shear_force": 150_000,
    "torque": 50_000,
    "oil_bore_moment": 30_000,
}


def tables_of(T=None, **changes):
    """Each change is merged into its table, and None drops the table or the key."""
    tables = tomllib.loads((GEOMETRY / "oil-bore.toml").read_text(encoding="utf-8"))
    tables |= tomllib.loads(LOADS.read_text(encoding="utf-8"))
    if T is not None:
        tables["engine"]["alternating_torque"] = T
    if "alternating" in changes:
        changes["engine"] = None
    for name, table in changes.items():
        if isinstance(table, list):
            tables[name] = table
            continue
        merged = tables.pop(name, {}) | (table or {})
        if table is not None:
            tables[name] = {key: value for key, value in merged.items() if value is not None}
    return tables


def parsed(tables):
    duty = {name: table for name, table in tables.items() if name in AssessmentInput.model_fields}
    throw = parse(fescf.Throw, {name: tables[name] for name in tables.keys() - duty.keys()})
    return throw.model_copy(update={"duty": parse(AssessmentInput, duty, LOADS)})


def reference(**changes):
    return parsed(tables_of(**changes))


def result_of(scf="formula", **changes):
    return fescf.assess(reference(**changes), scf=scf)


def assess(scf="formula", **changes):
    return result_of(scf, **changes).assessment


def having(found, status):
    return {check.name: check.why for check in found.checks if check.status == status}


def doubts(assessment):
    """The text of each unconfirmed doubt, by its name."""
    prefix, unchecked = "plausibility of ", having(assessment, "not_checked")
    return {name.removeprefix(prefix): why for name, why in unchecked.items() if prefix in name}


def levels(place):
    return {level.name: level for level in place.levels}


def terms(place):
    return {quantity.symbol: quantity.value for quantity in place.quantities}


def with_invented_fe(throw, contour=(-40, 60), deepest=20, principal=1.2, **mesh):
    """As if FE had found the formulas' factors. They fall in straight lines: to nothing at
    20 mm deep, and to a fifth at 16 mm on either side of a peak at 8 mm along the contour."""

    def by_fe(factor):
        peak, at = factor.formula, (contour[0], -8, 8, 24, contour[1])
        along = Curve(at=at, factor=[peak * part for part in (0.2, 0.2, 1, 0.2, 0.2)])
        depths = 0, deepest / 2, deepest
        down = Curve(at=depths, factor=[peak * (1 - t / 20) for t in depths])
        profiles = Profiles(along_arc=along, arc_length=18, round_pin=along, in_depth=down)
        found = {"fe": peak, "principal": principal and principal * peak, "profiles": profiles}
        return factor.model_copy(update=found)

    def filled(holder):
        scf = Factors(**{name: by_fe(factor) for name, factor in holder.scf.present().items()})
        return holder.model_copy(update={"scf": scf})

    result = filled(fescf.formula(throw))
    report = MeshReport.model_construct(**{"passed": True, "converged": None, "dofs": 1} | mesh)
    return result.model_copy(update={"webs": tuple(map(filled, result.webs)), "mesh": report})


def by_fe(fe=None, source="fe", **changes):
    throw = reference(**changes)
    return with_assessment(
        with_invented_fe(throw, **fe or {}), assessment_setup(throw), source
    ).assessment


def thinned(folder, keep):
    """The reference curve with only the rows whose angle is to be kept."""
    header, *rows = CURVE.read_text(encoding="utf-8").splitlines()
    kept = [row for row in rows if keep(float(row.split(",")[0]))]
    (path := folder / "thinned.csv").write_text("\n".join([header, *kept]), encoding="utf-8")
    return str(path)
