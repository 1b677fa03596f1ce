"""The steel, its treatment and the conditions of its tests."""

import math
from collections.abc import Iterator

from fescf.inputs.assessment import Hardening
from fescf.inputs.tested import Process
from fescf.throw.sides import pin_span, sides
from fescf.verdict.case import AssessmentCase
from fescf.verdict.doubts import Bounds, Doubt, Suspect, compare

_TENSILE: Bounds = (350, 1300)  # MPa
_YOUNG: Bounds = (160_000, 225_000)  # MPa
_POISSON: Bounds = (0.24, 0.34)
_INDUCTION_HARDNESS: Bounds = (350, 800)  # HV
_INDUCTION_DEPTH: Bounds = (0.004, 0.1)  # of D
_NITRIDING_DEPTH: Bounds = (0.1, 1.5)  # mm
_GREATEST_TO_LEAST_DEPTH: Bounds = (1, 4)
_END_OF_HARDENING: Bounds = (0.002, 1)  # of D, before or beyond the start of the fillet
_TREATED_DEPTH: Bounds = (0.05, 2.5)  # of the fillet's radius
_TREATED_ARC: Bounds = (30, 360)  # degrees round the shaft
_TREATED_PART_OF_FILLET: Bounds = (30, math.inf)  # degrees between the shaft and the web
_SERVICE_CYCLES: Bounds = (1e8, math.inf)
_ORIGINAL_SPECIMENS: Bounds = (15, math.inf)


def doubts(case: AssessmentCase) -> Iterator[Doubt]:
    steel, tests = case.throw.material, case.strength.tested
    yield from _value("strength.tensile", case.strength.tensile, "MPa", _TENSILE)
    yield from _value("material.young", steel.young, "MPa", _YOUNG)
    yield from _value("material.poisson", steel.poisson, "", _POISSON)
    if case.input.hardening:
        yield from _hardness_and_depth(case.input.hardening, case.throw.dimensions.D)
        yield from _ends_of_hardening(case, case.input.hardening)
    if case.input.cold_work and (tests.crankpin or tests.journal):
        yield from _cold_work("cold_work", case.input.cold_work, {"RH": case.throw.dimensions.RH})
        if other := tests.other_crank:
            radii = {"RH": other.RH, "RG": other.RG}
            yield from _cold_work("strength.tested.other_crank", other, radii)
    if tests.service_cycles:
        yield from _value(
            "strength.tested.service_cycles", tests.service_cycles, "", _SERVICE_CYCLES
        )
    for key, strength in case.tests.items():
        yield from _loading_of_test(key, strength.loading)
        if strength.test and strength.test.method == "original":
            yield from compare(
                f"specimens.{key}",
                f"The staircase of the {strength.title} has {{}} specimens",
                strength.test.n,
                _ORIGINAL_SPECIMENS,
                "The original method takes about 25. Test more",
            )


def _loading_of_test(key: str, loading: str | None) -> Iterator[Doubt]:
    needed = "bending" if key.endswith("bending") else "torsion"  # also for the oil bore
    if loading and loading != needed:
        finding = f"strength.tested.{key} needs a test in {needed}, but its table says {loading}"
        yield Doubt(f"loading.{key}", loading, finding, f"Give the table of the test in {needed}")


def _value(key: str, value: float, unit: str, usual: Bounds) -> Iterator[Doubt]:
    description = f"{key} is {{}} {unit}".rstrip()
    yield from compare(key, description, value, usual, Suspect(key, value, unit))


def _hardness_and_depth(layer: Hardening, D: float) -> Iterator[Doubt]:
    if layer.treatment == "nitriding":
        yield from _value("hardening.depth", layer.depth, "mm", _NITRIDING_DEPTH)
    else:
        yield from _value("hardening.hardness", layer.hardness or 0, "HV", _INDUCTION_HARDNESS)
        suspect = Suspect("hardening.depth", layer.depth, "mm")
        description = "The hardening depth is {} times D"
        yield from compare(suspect.key, description, layer.depth / D, _INDUCTION_DEPTH, suspect)
    yield from compare(
        "hardening.max_depth",
        "The greatest hardening depth is {} times the least",
        layer.deepest / layer.depth,
        _GREATEST_TO_LEAST_DEPTH,
        Suspect("hardening.max_depth", layer.deepest, "mm"),
    )


def _ends_of_hardening(case: AssessmentCase, layer: Hardening) -> Iterator[Doubt]:
    """A layer that stops short of a fillet must still leave some of its shaft hardened."""
    D, (start, end) = case.throw.dimensions.D, pin_span(case.throw)
    journal_length = min(side.journal_face for side in sides(case.throw))
    for key, half_length in (("ends_at", (end - start) / 2), ("journal_ends_at", journal_length)):
        if position := getattr(layer, key):
            suspect = Suspect(f"hardening.{key}", position, "mm")
            low, high = _END_OF_HARDENING
            usual = (low, half_length / D if position < 0 else high)
            description = "The hardening ends {} times D from the start of the fillet"
            yield from compare(suspect.key, description, abs(position) / D, usual, suspect)


def _cold_work(table: str, process: Process, radii: dict[str, float | None]) -> Iterator[Doubt]:
    """A test earns credit only if the treated zone is large enough to hold the peak stresses."""
    if process.along_fillet:
        start, end = process.along_fillet
        yield from compare(
            f"{table}.along_fillet",
            f"{table}.along_fillet covers {{}}° of the fillet between the shaft and the web",
            max(min(end, 90) - max(start, 0), 0),
            _TREATED_PART_OF_FILLET,
            "The treated zone must cover the peak stresses. Give its ends in degrees",
        )
    if process.round_shaft:
        yield from _value(f"{table}.round_shaft", process.round_shaft, "degrees", _TREATED_ARC)
    for name, radius in radii.items():
        if process.depth and radius:
            yield from compare(
                f"{table}.depth_to_{name}",
                f"{table}.depth is {{}} times the fillet radius {name} = {radius:g}",
                process.depth / radius,
                _TREATED_DEPTH,
                Suspect(f"{table}.depth", process.depth, "mm"),
            )
