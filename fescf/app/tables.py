"""Shows how the readers understood the tables of the loads, and offers answers to their doubts."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, TypeVar

from matplotlib.figure import Figure

import fescf
from fescf.app.forms import FormField
from fescf.app.preview import charting
from fescf.app.project import Project, inside, sheets_of
from fescf.errors import InputError
from fescf.inputs.mass_table_source import MassTableSource
from fescf.inputs.model import Schema, parse
from fescf.inputs.pressure_source import PressureSource
from fescf.inputs.staircase_source import StaircaseSource
from fescf.inputs.table_keys import line_ranges
from fescf.inputs.vibration import Vibration
from fescf.readers.masses import read_masses
from fescf.readers.orders import read_orders
from fescf.readers.pressure import read_pressure
from fescf.readers.tables import Line, Sheet
from fescf.readers.tables.rows import is_numeric
from fescf.report.charts.staircase import staircase_chart
from fescf.report.charts.style import embedded, panels

T = TypeVar("T", bound=Schema)
_SHOWN_LINES, _SHOWN_COLUMNS = 60, 30
_PLOT_HEIGHT = 1.9  # inches
_USUAL_ANSWERS = {
    "pressure_unit": ("bar", "bar abs", "MPa", "kPa", "psi"),
    "amplitude_unit": ("Nm", "kNm", "MPa"),
    "level_unit": ("MPa",),
    "inertia_unit": ("kg m2",),
    "stiffness_unit": ("Nm/rad", "kNm/rad", "MNm/rad"),
    "damping_unit": ("Nms/rad", "kNms/rad"),
    "relative_damping_unit": ("Nms/rad", "kNms/rad"),
}


@dataclass(frozen=True)
class TablePreview:
    field: FormField  # that names the file
    lines: Sequence[Line] = ()  # the first ones, and those that were left out or are in doubt
    line_count: int = 0
    reading: str = ""  # how it was understood
    chart: str = ""  # a data URI
    taken: frozenset[int] = frozenset()  # columns, from 0
    left_out: frozenset[int] = frozenset()  # line numbers
    doubt: str = ""
    answers: Sequence[tuple[FormField, Sequence[tuple[str, str]]]] = ()  # each as text and label

    @property
    def title(self) -> str:
        """The file's key without its outermost table, such as "V pressure curve"."""
        return re.sub("[._]", " ", self.field.key.partition(".")[2]).capitalize()

    @property
    def width(self) -> int:
        return min(max((len(line.cells) for line in self.lines), default=0), _SHOWN_COLUMNS)


def table_previews(project: Project, fields: Mapping[str, FormField]) -> Iterator[TablePreview]:
    for field in fields.values():
        if field.is_file and field.text and field.key != "cad.file":
            try:
                yield _preview(project, field, fields)
            except InputError as error:
                yield TablePreview(field, doubt=project.shortened(str(error)))


def _preview(project: Project, field: FormField, fields: Mapping[str, FormField]) -> TablePreview:
    project.input_files()
    sheets = sheets_of(inside(project.folder, field.text.replace("\\", "/")))
    beside = {each.name: each for each in fields.values() if each.table == field.table}
    strokes = fields["engine.strokes"].text
    try:
        with charting():
            reading, figure = _read(field, beside, project.throw_file, strokes)
            preview = TablePreview(field, reading=reading, chart=embedded(figure) if figure else "")
    except InputError as error:
        preview = TablePreview(field, doubt=project.shortened(str(error)))
    text = preview.reading + preview.doubt
    sheet = next((each for each in sheets if f"sheet {each.name!r}" in text[:200]), sheets[0])
    used, _, unused = preview.reading.partition("Left out:")
    marked = _lines_in(unused + preview.doubt, sheet)
    later = [line for line in sheet.lines[_SHOWN_LINES:] if line.number in marked]
    headings = _headings(sheet)
    return replace(
        preview,
        lines=[*sheet.lines[:_SHOWN_LINES], *later[:_SHOWN_LINES]],
        line_count=len(sheet.lines),
        taken=frozenset(n for n, name in enumerate(headings) if _is_named(sheet, n, name, used)),
        left_out=marked,
        answers=list(_answers(preview.doubt, beside, sheets, headings)),
    )


def _read(
    field: FormField, beside: Mapping[str, FormField], source: Path, strokes: str
) -> tuple[str, Figure | None]:
    """Read the table as an assessment would. Return how it was understood, and its plot."""

    def keys(model: type[T]) -> T:
        given = (each for each in beside.values() if each.name in model.model_fields)
        values: dict[str, Any] = {f.name: f.value_of(f.text) for f in given if f.text}
        return parse(model, values, source)

    if field.name == "pressure_curve":
        if strokes not in ("2", "4"):
            raise InputError("Give the engine's strokes, 2 or 4, so that the curve can be read")
        return _pressure_curve(keys(PressureSource), int(strokes))
    if field.name == "masses":
        return _masses(keys(MassTableSource))
    if field.name == "table":
        test = fescf.staircase(**keys(StaircaseSource).model_dump())
        return " ".join([test.read, *test.warnings]), staircase_chart(test)
    if field.name.endswith("orders") and beside["orders"].text:
        return _orders(keys(Vibration), field.name == "misfiring_orders")
    return "", None


def _pressure_curve(source: PressureSource, strokes: int) -> tuple[str, Figure]:
    curve = read_pressure(source, strokes)
    figure, (axes,) = panels(1, 1, _PLOT_HEIGHT)
    axes.plot(curve.angles, 10 * curve.pressures)
    axes.set(xlabel="crank angle, degrees", ylabel="pressure, bar")
    return " ".join([curve.read.describe(), *curve.warnings]), figure


def _masses(source: MassTableSource) -> tuple[str, Figure]:
    masses = read_masses(source)
    figure, (axes,) = panels(1, 1, _PLOT_HEIGHT)
    axes.bar(range(1, len(masses.rows) + 1), [row.inertia or 0 for row in masses.rows])
    axes.set(xlabel="mass (a blank inertia has no bar)", ylabel="inertia, kg·m²")
    return " ".join(masses.read), figure


def _orders(source: Vibration, misfiring: bool) -> tuple[str, Figure]:
    orders = read_orders(source)
    shown = next((s for s in orders.spectra if s.misfiring == misfiring), orders.spectra[0])
    figure, (axes,) = panels(1, 1, _PLOT_HEIGHT)
    axes.plot(shown.speeds, shown.amplitudes, linewidth=0.8)
    axes.set(xlabel="speed, rpm", ylabel="amplitude of each order")
    if name := ", ".join(filter(None, (shown.point, shown.case))):
        return " ".join([f"The plot shows {name!r}.", *orders.read]), figure
    return " ".join(orders.read), figure


def _headings(sheet: Sheet) -> list[str]:
    """Return, for each column, the text of the first line that spans the table."""
    width = max((len(line.cells) for line in sheet.lines[-_SHOWN_LINES:]), default=0)
    lines = (line for line in sheet.lines[:_SHOWN_LINES] if len(line.cells) >= width)
    first = next((line for line in lines if not any(map(is_numeric, line.filled))), None)
    return [first.cell(column) if first else "" for column in range(min(width, _SHOWN_COLUMNS))]


def _is_named(sheet: Sheet, column: int, heading: str, text: str) -> bool:
    """Whether a reader's text quotes the column's number, its heading or a name in it."""
    cells = {line.cell(column) for line in sheet.lines[:_SHOWN_LINES]} - {""}
    names = [f"column {column + 1}", *(cell for cell in cells if not is_numeric(cell))]
    return any(repr(name) in text for name in names) or bool(heading and f"'{heading} " in text)


def _lines_in(text: str, sheet: Sheet) -> frozenset[int]:
    """Return the numbers of the lines that a reader's text names."""
    lists = re.findall(r"\blines? ([1-9]\d*(?:(?:-|, )[1-9]\d*)*)(?=:| \(| and )", text)
    ranges = [each for numbers in lists for each in line_ranges(numbers)]
    return frozenset(x.number for x in sheet.lines if any(x.number in each for each in ranges))


def _answers(
    doubt: str, beside: Mapping[str, FormField], sheets: Sequence[Sheet], headings: Sequence[str]
) -> Iterator[tuple[FormField, Sequence[tuple[str, str]]]]:
    """Yield each key that the doubt names, with the values among which the user can choose."""
    for name in dict.fromkeys(re.findall(r"\w+", doubt)):
        if not (field := beside.get(name)) or not (field.is_for_reading or field.choices):
            continue
        if name.endswith("column"):
            yield field, [(str(n), f"{n}  {text}") for n, text in enumerate(headings, 1)]
            continue
        advised = re.findall(rf'{name} (?:as|=) (?:"([^"]+)"|(-?[\d.]*\d))', doubt)
        texts = [text or number for text, number in advised if (text or number) != field.text]
        if name.endswith("sheet"):
            texts = [sheet.name for sheet in sheets if sheet.name]
        texts += field.choices or _USUAL_ANSWERS.get(name, ())
        yield field, [(text, text) for text in dict.fromkeys(texts)]
