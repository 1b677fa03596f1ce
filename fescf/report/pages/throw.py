"""The report of one throw."""

from collections.abc import Iterator, Mapping
from typing import Any

from fescf.files.skin import Skin
from fescf.notches import load_cases, notches
from fescf.report.charts import factors as charts
from fescf.report.charts.style import data_uri, embedded, style
from fescf.report.charts.verdict import assessment_charts
from fescf.report.drawing.throw import drawing, drawing_notes
from fescf.report.pages.templating import page
from fescf.report.rendering.images import rendering
from fescf.report.rendering.palette import BANDS
from fescf.report.rendering.scenes import galleries, overview
from fescf.results.result import Result
from fescf.tetrahedra.mesh import Mesh


def throw_page(result: Result, skin: Skin | None = None, mesh: Mesh | None = None) -> str:
    """The stress pictures need the skin, and the cuts through the layers the mesh."""
    shown = list(galleries(result, skin)) if skin else []
    faces = overview(result, skin) if skin and result.cad else []
    shots = faces + [shot for gallery in shown for shot in gallery.shots]
    with rendering([shot.scene for shot in shots]) as finished, style():
        figures = _figures(result, mesh)
        pictures = [data_uri(picture, "jpeg") for picture in finished()]
    inputs = result.input.model_dump(mode="json", exclude_none=True)
    if result.assessment:
        inputs |= result.assessment.input.model_dump(mode="json", exclude_none=True)
    return page(
        "throw.html",
        title=result.name,
        result=result,
        cases=load_cases(result.input),
        notches=notches(result.input),
        nominal_texts=_nominal_texts(result),
        drawing_notes=drawing_notes(result.input, result.cad),
        figures=figures,
        has_view=skin is not None,
        galleries=shown,
        overview=faces,
        pictures=dict(zip(shots, pictures, strict=True)),
        colours=BANDS,
        inputs=dict(_tables(inputs)),
    )


def _nominal_texts(result: Result) -> dict[str, str]:
    found = notches(result.input)
    texts = {d.factor: d.nominal_text for notch in found for d in notch.definitions()}
    return texts | {d.factor: d.nominal_text for notch in found for d in notch.differences()}


def _figures(result: Result, mesh: Mesh | None) -> dict[str, str]:
    figures = {
        "drawing": drawing(result.input, cad=result.cad),
        "ranges": charts.ranges_chart(result),
    }
    if mesh:
        figures["layers"] = charts.layers_chart(result, mesh)
    if result.mesh:
        figures["profiles"] = charts.profiles_chart(result)
    if result.assessment:
        figures |= assessment_charts(result.assessment)
    return {name: embedded(figure) for name, figure in figures.items()}


def _tables(inputs: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, str]]:
    """Each of the input's tables on one line."""
    plain = {k: v for k, v in inputs.items() if not isinstance(v, dict) and v != []}
    if plain and prefix:
        yield prefix.removesuffix("."), ", ".join(f"{k} = {_text(v)}" for k, v in plain.items())
    for key, value in inputs.items():
        if isinstance(value, dict):
            yield from _tables(value, f"{prefix}{key}.")


def _text(value: object) -> str:
    if isinstance(value, dict):
        return _text(list(value.values()))
    if isinstance(value, list):
        return f"[{', '.join(map(_text, value))}]"
    if isinstance(value, bool):
        return str(value).lower()
    return f"{value:.8g}" if isinstance(value, float) else str(value)
