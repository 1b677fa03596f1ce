"""What follows the geometry as it is typed: the drawing, the formulas' ranges and the factors."""

import re
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache

from matplotlib.text import Annotation

import fescf
from fescf.app.project import Project
from fescf.inputs.throw import Throw
from fescf.report.chapters import loads, shaft_line
from fescf.report.charts.style import data_uri, style, svg
from fescf.report.document.content import Illustration
from fescf.report.drawing.throw import drawing, drawing_notes
from fescf.results.result import Result
from fescf.rule.ranges import RATIOS, ratios
from fescf.throw.sides import sides

_DRAWING = threading.Lock()
_SYMBOL = re.compile(r"[A-Za-z]\w*(?: [a-z]+)*")  # such as L1, or "above pin" before its value
_SCHEMATIC_SIZES = {
    **{"D": 200, "DG": 220, "E": 170, "W": 80, "B": 310, "L1": 130, "L3": 520},
    **{"RH": 16, "RG": 16, "TH": 6, "TG": 6, "DBH": 60, "DBG": 60},
}


@contextmanager
def charting() -> Iterator[None]:
    """Use the report's style. matplotlib's settings are global, so one thread draws at a time."""
    with _DRAWING, style():
        yield


@dataclass(frozen=True)
class GeometryPreview:
    drawing: str  # SVG, which holds no text of the user's
    notes: tuple[str, ...]
    result: Result  # by the formulas and the fit

    @property
    def ratios(self) -> dict[str, float]:
        """The ratios that limit the formulas, at the left web."""
        throw = self.result.input
        values = ratios(sides(throw)[0])
        if throw.oil_bore:
            values["do"] = RATIOS["do"].of({"DO": throw.oil_bore.DO, "D": throw.dimensions.D})
        return values


def geometry_preview(project: Project) -> GeometryPreview | None:
    """Return the preview, or None while the geometry has a mistake."""
    try:
        project.input_files()
        throw = fescf.load(project.throw_file)
        result = fescf.formula(throw)
    except fescf.InputError:
        return None
    return GeometryPreview(_keyed_drawing(throw), tuple(drawing_notes(throw)), result)


@cache
def drawing_of_symbols() -> str:
    """Return a drawing that explains the dimensions, for use while the user's cannot be drawn."""
    return _keyed_drawing(
        Throw.model_validate({"throw": _SCHEMATIC_SIZES, "oil_bore": {"DO": 30, "psi": 50}}),
        values=False,
    )


def _keyed_drawing(throw: Throw, values: bool = True) -> str:
    """Return the drawing. The id of each label and of its arrow holds its keys, as in 3:RH:TH:."""
    with charting():
        figure = drawing(throw, values)
        texts = [text for axes in figure.axes for text in axes.texts]
        for number, (before, label) in enumerate(zip([None, *texts], texts, strict=False)):
            names = _SYMBOL.findall(label.get_text())
            keys = ":".join(name.replace(" ", "_") for name in names)
            label.set_gid(f"label{number}:{keys}:")
            if isinstance(before, Annotation) and before.arrow_patch:
                before.arrow_patch.set_gid(f"arrow{number}:{keys}:")
        text = svg(figure).decode()
    return text[text.index("<svg") :]


def vibration_charts(result: Result) -> list[tuple[str, str]]:
    """Return the report's charts of the loads and the shaft line, as data URI and caption."""
    with charting():
        blocks = [*shaft_line.chapter(result).blocks, *loads.chapter(result).blocks]
    return [
        (data_uri(image.content, "svg+xml"), "".join(block.caption))
        for block in blocks
        if isinstance(block, Illustration)
        for image in block.images
    ]
