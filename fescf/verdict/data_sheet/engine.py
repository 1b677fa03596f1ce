"""The data sheet's parts on the engine."""

from collections.abc import Iterator

from fescf.inputs.duty import SecondBank
from fescf.inputs.submission import Submission
from fescf.results.data_sheet import Entry
from fescf.rule.sections import sections
from fescf.throw.sides import sides
from fescf.verdict.case import Case
from fescf.verdict.data_sheet.entries import entry, stated

_ENGINE = "[engine]"


def engine(case: Case, given: Submission) -> Iterator[Entry]:
    kind, own = case.load.engine, case.duty.engine
    yield stated(given, "Builder", "builder")
    yield stated(given, "Type", "engine_type")
    yield entry("Cycle", f"{kind.strokes}-stroke, {kind.kind.replace('-', ' ')}")
    v = own.v if own else None
    layout = f"V of {v.angle:g}°, with {v.rods} rods" if v else "in-line" if own else None
    yield entry("Arrangement", layout, key=_ENGINE)
    yield stated(given, "Combustion method", "combustion")
    yield stated(given, "Cylinders", "cylinders")
    chosen = own.rotation if own and "rotation" in own.model_fields_set else None
    sense = "; ".join(filter(None, (given.rotation, chosen and f"assessed as {chosen}")))
    yield entry("Sense of rotation", sense, key="submission.rotation")
    yield stated(given, "Firing order", "firing_order")
    yield stated(given, "Firing intervals, degrees", "firing_intervals")
    if v:
        yield entry(
            "Second bank fires later by", v.firing_interval, "°", "engine.v.firing_interval"
        )


def rating(case: Case, given: Submission) -> Iterator[Entry]:
    read = case.load.curves[0].read if case.load.curves else None
    yield stated(given, "Power", "power", "kW")
    yield entry("Speed", case.rated_speed, "rpm", _ENGINE)
    yield stated(given, "Mean effective pressure", "mean_effective_pressure", "bar")
    yield stated(given, "Mean indicated pressure", "mean_indicated_pressure", "bar")
    yield entry("Peak pressure, gauge", round(read.peak, 1) if read else None, "bar", _ENGINE)
    yield stated(given, "Charge-air pressure", "charge_air_pressure", "bar")
    yield stated(given, "Compression ratio", "compression_ratio")
    curve = f"{read.file}, in steps of up to {read.step:.4g}°" if read else None
    yield entry("Pressure curve", curve, key=_ENGINE)


def running_gear(case: Case, _: Submission) -> Iterator[Entry]:
    own = case.duty.engine
    yield entry("Bore", own.bore if own else None, "mm", _ENGINE)
    yield entry("Stroke", 2 * case.throw.dimensions.E, "mm")
    yield entry("Rod length", own.rod_length if own else None, "mm", _ENGINE)
    yield entry("Oscillating mass", own.oscillating_mass if own else None, "kg", _ENGINE)
    if own and own.v:
        yield from _second_bank(case, own.v)


def _second_bank(case: Case, v: SecondBank) -> Iterator[Entry]:
    """An articulated bank must have its own values. Any other has them only if they differ."""
    read = next((curve.read for curve in case.load.curves[1:]), None)
    peak = round(v.pressure_factor * read.peak, 1) if read else None
    entries = [
        entry("Link distance", v.link_radius, "mm", "engine.v.link_radius"),
        entry("Link angle", v.link_angle, "°", "engine.v.link_angle"),
        entry("Second rod's length", v.rod_length, "mm", "engine.v.rod_length"),
        entry("Second oscillating mass", v.oscillating_mass, "kg", "engine.v.oscillating_mass"),
        entry("Second peak pressure", peak, "bar", "engine.v.pressure_curve"),
        entry("Second pressure curve", read.file if read else None, key="engine.v.pressure_curve"),
    ]
    yield from (each for each in entries if each.value or v.rods == "articulated")
    if v.pressure_factor != 1:
        yield entry("Factor on the second pressure", v.pressure_factor)


def torsion(case: Case, given: Submission) -> Iterator[Entry]:
    tau_N = 1000 * case.load.M_TN / sections(sides(case.throw)[0]).W_p_pin
    yield entry("Alternating torque, M_TN", round(case.load.M_TN), "N·m")
    yield entry("Greatest τ_N at the crankpin", round(tau_N, 2), "MPa")
    if (found := case.load.synthesis) is None:
        yield stated(given, "Speed at which it occurs", "critical_speed", "rpm")
        yield stated(given, "Lowest speed calculated", "lowest_speed_calculated", "rpm")
        return
    yield entry("Speed at which it occurs", found.torsion.speed, "rpm")
    yield entry("Lowest speed calculated", found.torsion.lowest_speed, "rpm")
    kinds = {"Barred": found.given.barred, "Barred while misfiring": found.given.barred_misfiring}
    for label, ranges in kinds.items():
        if ranges:
            yield entry(label, ", ".join(f"{low:g} to {high:g}" for low, high in ranges) + " rpm")
