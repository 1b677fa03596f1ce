"""The torsional vibration calculation: in a throw's document, or as a document of its own."""

from collections.abc import Iterator

from fescf.inputs.numbers import format_number
from fescf.inputs.submission import Submission
from fescf.report.chapters import checklist, line_shafts, natural_modes
from fescf.report.chapters.control import M53, M68, controlled_document
from fescf.report.chapters.summary import assumed, warnings
from fescf.report.charts.modes import excitation_chart, layout_chart
from fescf.report.charts.sections import angle_chart, sections_chart
from fescf.report.charts.style import style
from fescf.report.document.content import (
    Block,
    Chapter,
    Document,
    Notice,
    Paragraph,
    Status,
    Subheading,
    Verbatim,
)
from fescf.report.document.images import chart
from fescf.report.wording import shaft_line as wording
from fescf.report.wording import verdict as verdict_wording
from fescf.report.wording.listing import Listing, plain
from fescf.results.result import Result
from fescf.results.shaft_line import LumpedMass, ShaftLineResponse
from fescf.results.vibration import Torsion
from fescf.results.vibration_result import VibrationResult

_TITLE = "Torsional vibration"
_LABELS = {"passes": "CHECKS MET", "incomplete": "INCOMPLETE", "fails": "FAILED"}
_PANELS = 6  # in one figure
_METHOD = (
    "Lumped masses are joined by springs and gear meshes. At the frequency ω, a spring carries "
    "k·(1 + i·η) + i·ω·c times its twist. Each cylinder's torque from the gas and the oscillating "
    "mass is split into orders. The steady responses to all orders are summed with their phases, "
    "and the vibratory torque is half the range of that sum. Each cylinder misfires in turn. The "
    "speeds include every resonance of the damped system."
)


def chapter(result: Result) -> Chapter:
    assessment = result.assessment
    if not (assessment and assessment.torsion and (line := assessment.shaft_line)):
        return Chapter(_TITLE, ())
    limited = [name for name, section in line.sections.items() if section.limits]
    charted = list(dict.fromkeys([assessment.torsion.point, *limited]))
    return Chapter(_TITLE, list(_blocks(line, assessment.torsion, charted)))


def vibration_document(result: VibrationResult) -> Document:
    tone = verdict_wording.TONES[result.verdict]
    lines = [*verdict_wording.notable_checks(result), *wording.needed_ranges(result)]
    summary = [
        Notice(tone, [wording.headline(result), *lines, wording.governing_throw(result)]),
        warnings(list(result.warnings)),
        *assumed(result.assumptions),
    ]
    charted = [name for name, section in result.sections.items() if section.orders]
    read = [
        Paragraph(Verbatim(text), small=True) for text in verdict_wording.pressure_curves(result)
    ]
    with style():
        chapters = [
            Chapter("Summary", summary),
            checklist.chapter_of(result),
            Chapter(_TITLE, [*_blocks(result, result.torsion, charted), *read]),
        ]
    return controlled_document(
        "Torsional vibration of a shaft line",
        result.name,
        f"{M53}, and {M68}",
        Status(_LABELS[result.verdict], tone, wording.headline(result)),
        chapters,
        result.versions["fescf"],
        submission=result.input.submission or Submission(),
    )


def _blocks(line: ShaftLineResponse, torsion: Torsion, charted: list[str]) -> Iterator[Block]:
    yield Paragraph(_METHOD)
    yield Subheading("Masses and springs")
    caption = (
        "The rows of the table of masses. Blue masses have cylinders. A red line is a gear mesh, "
        "and a dotted one a viscous damper."
    )
    yield chart(layout_chart(line.masses), "The shaft line", caption)
    yield _masses(line)
    yield from (Paragraph(Verbatim(text), small=True) for text in wording.tables_read(line))
    yield from _excitation(line)
    yield from natural_modes.blocks(line, torsion)
    yield Subheading("Vibratory torques")
    yield from (wording.throws(line), wording.sections(line))
    caption = (
        "The summed torque against speed, and its largest orders. An order's number stands above "
        "its highest point, in the colour of its curve. If it stands farther away, a dotted line "
        "leads to it. Where two numbers would overlap, only the higher curve has one."
    )
    for first in range(0, len(charted), _PANELS):
        figure = sections_chart(line, torsion, charted[first : first + _PANELS])
        yield chart(figure, "Torque against speed", caption)
    point = Verbatim(line.measured_angle.name)
    of_angle = "Half the range of the angle at the point of measurement, ", point, "."
    yield chart(angle_chart(line, torsion), "Angle against speed", of_angle)
    yield from line_shafts.blocks(line, torsion)


def _masses(line: ShaftLineResponse) -> Listing:
    numbers = {mass.name: str(number) for number, mass in enumerate(line.masses, start=1)}
    columns: dict[str, list[str]] = {
        "Row": list(numbers.values()),
        "Name": list(map(Verbatim, numbers)),
        "Cyl.": [", ".join(mass.cylinders) for mass in line.masses],
        "J, kg·m²": [_value(mass, "inertia") for mass in line.masses],
        "d, N·m·s/rad": [_value(mass, "damping") for mass in line.masses],
        "To row": [numbers.get(mass.to or "", "") for mass in line.masses],
        "k, MN·m/rad": [_stiffness(mass) for mass in line.masses],
        "c, N·m·s/rad": [_value(mass, "relative_damping") for mass in line.masses],
        "η": [_value(mass, "loss_factor") for mass in line.masses],
        "Ratio": [_value(mass, "ratio") if mass.ratio != 1 else "" for mass in line.masses],
    }
    filled = {heading: cells for heading, cells in columns.items() if any(cells)}
    caption = (
        "The mass-elastic data, at each row's own speed: inertia J, damping d to ground, and the "
        "spring's stiffness k, damping c and loss factor η."
    )
    if any(mass.to and mass.stiffness is None for mass in line.masses):
        caption += " A dash marks a gear mesh."
    if any(mass.from_fe for mass in line.masses):
        caption += " A star marks a value from the throw's FE model and the running gear."
    return plain(list(filled), zip(*filled.values(), strict=True), caption)


def _value(mass: LumpedMass, key: str, scale: float = 1) -> str:
    value = scale * getattr(mass, key)
    is_shown = value or key in ("inertia", "stiffness")
    return format_number(value) + "*" * (key in mass.from_fe) if is_shown else ""


def _stiffness(mass: LumpedMass) -> str:
    if mass.stiffness is None:
        return "–" if mass.to else ""
    return _value(mass, "stiffness", 1e-6)


def _excitation(line: ShaftLineResponse) -> Iterator[Block]:
    yield Subheading("Excitation")
    firing = sorted(line.firing_angles.items(), key=lambda each: each[1])
    angles = ", ".join(f"{name} at {format_number(angle)}°" for name, angle in firing)
    yield Paragraph(f"The cylinders fire in this order: {angles}.")
    caption = "One cylinder's pressure and the orders of its torque, at the rated speed."
    yield chart(excitation_chart(line), "Pressure and orders of one cylinder", caption)
