"""The report of one throw."""

from collections.abc import Iterator, Mapping
from typing import Any

from fescf.files.surface_mesh import SurfaceMesh
from fescf.notches import load_cases, notches
from fescf.report.charts.factors import layers_chart, profiles_chart, ranges_chart
from fescf.report.charts.style import data_uri, embedded, style
from fescf.report.charts.verdict import assessment_charts
from fescf.report.drawing.throw import drawing, drawing_notes
from fescf.report.pages.templating import page
from fescf.report.rendering.images import rendering
from fescf.report.rendering.palette import COLOUR_BANDS
from fescf.report.rendering.scenes import notch_face_scenes, stress_scenes
from fescf.results.result import Result
from fescf.tetrahedra.mesh import Mesh


def throw_page(result: Result, surface: SurfaceMesh | None = None, mesh: Mesh | None = None) -> str:
    """The page as HTML. The stress pictures need `surface`, and the mesh sections need `mesh`."""
    by_case = list(stress_scenes(result, surface)) if surface else []
    faces = notch_face_scenes(result, surface) if surface and result.cad else []
    scenes = faces + [captioned for case in by_case for captioned in case.scenes]
    with rendering([captioned.scene for captioned in scenes]) as finished, style():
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
        has_view=surface is not None,
        stress_scenes=by_case,
        face_scenes=faces,
        pictures=dict(zip(scenes, pictures, strict=True)),
        colours=COLOUR_BANDS,
        inputs=dict(_input_lines(inputs)),
    )


def _nominal_texts(result: Result) -> dict[str, str]:
    all_notches = notches(result.input)
    texts = {d.factor: d.nominal_text for notch in all_notches for d in notch.definitions()}
    return texts | {
        d.factor: d.nominal_text for notch in all_notches for d in notch.derived_factors()
    }


def _figures(result: Result, mesh: Mesh | None) -> dict[str, str]:
    figures = {
        "drawing": drawing(result.input, cad=result.cad),
        "ranges": ranges_chart(result),
    }
    if mesh:
        figures["layers"] = layers_chart(result, mesh)
    if result.mesh:
        figures["profiles"] = profiles_chart(result)
    if result.assessment:
        figures |= assessment_charts(result.assessment)
    return {name: embedded(figure) for name, figure in figures.items()}


def _input_lines(inputs: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, str]]:
    """The name of each input table, and its keys and values as one line."""
    values = {k: v for k, v in inputs.items() if not isinstance(v, dict) and v != []}
    if values and prefix:
        yield prefix.removesuffix("."), ", ".join(f"{k} = {_text(v)}" for k, v in values.items())
    for key, value in inputs.items():
        if isinstance(value, dict):
            yield from _input_lines(value, f"{prefix}{key}.")


def _text(value: object) -> str:
    if isinstance(value, dict):
        return _text(list(value.values()))
    if isinstance(value, list):
        return f"[{', '.join(map(_text, value))}]"
    if isinstance(value, bool):
        return str(value).lower()
    return f"{value:.8g}" if isinstance(value, float) else str(value)
