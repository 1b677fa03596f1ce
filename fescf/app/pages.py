"""Fills in the app's templates. All text is escaped, so a user's text cannot become markup."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any
from urllib.parse import quote, urlencode

from fescf.app import findings, transfers
from fescf.app.forms import FormField, fields_of, forms
from fescf.app.jobs import RunningTask
from fescf.app.outcomes import ResultFolder, seal_valid_analyses, shown_analysis, state_of
from fescf.app.page_words import in_page_words
from fescf.app.preview import drawing_of_symbols, geometry_preview, vibration_charts
from fescf.app.project import Project, files_in, loads_files, throw_files
from fescf.app.tables import table_previews
from fescf.errors import InputError
from fescf.readers.text import read_text
from fescf.readers.toml import LIMIT_MB
from fescf.report.chapters.summary import status
from fescf.report.pages.templating import templates_of
from fescf.results.result import Result
from fescf.rule.ranges import RANGES, RATIOS, out_of_range

_TEMPLATES = templates_of("fescf.app")
_TEMPLATES.filters["for_page"] = in_page_words
_TEMPLATES.tests["cad_model"] = lambda name: name.lower().endswith(transfers.CAD_SUFFIXES)
_TEMPLATES.globals |= {
    "findings": findings,
    "transfers": transfers,
    "status": status,
    "drawing_of_symbols": drawing_of_symbols,
    "RANGES": RANGES,
    "RATIOS": RATIOS,
    "out_of_range": out_of_range,
}


def address(page: str, project: Project) -> str:
    return f"{page}?{urlencode({'throw': project.throw_name, 'loads': project.loads_name})}"


def render(page: str, project: Project, task: RunningTask | None) -> str:
    if page in ("results", "compare", "files"):
        for variant in _variants(project) if page == "compare" else [project]:
            seal_valid_analyses(variant)
    # These come first. If a file changes while the page is made, the page then finds that out.
    version, state = (project.version, state_of(project)) if project.throw_name else ("", "")
    return _TEMPLATES.get_template(f"{page}.html").render(
        page=page,
        project=project,
        version=version,
        state=state,
        task=task,
        is_running=bool(task and task.is_running),
        address=address,
        throws=throw_files(project.folder),
        loads_files=loads_files(project.folder),
        files=files_in(project.folder),
        **PAGES[page](project),
    )


def feedback(page: str, project: Project) -> dict[str, Any]:
    """Return what a form shows after an entry: the mistakes, and the panel beside it."""
    pages = _pages_of_keys(project)
    on_loads = page == "loads"
    review = findings.review_input(project, pages, on_loads and project.has_loads)
    values: dict[str, Any]
    if on_loads:
        values = {"tables": list(table_previews(project, fields_of(project)))}
    else:
        values = {"preview": geometry_preview(project)}
    panel = _TEMPLATES.get_template("tables.html" if on_loads else "preview.html").render(
        project=project, address=address, pages=pages, page=page, **vars(review), **values
    )
    return {"mistakes": [vars(mistake) for mistake in review.mistakes], "panel": panel}


def _pages_of_keys(project: Project) -> dict[str, str]:
    """Return the page of each field and each table, by its key."""
    pages: dict[str, str] = {}
    for page, form in forms(project).items():
        pages |= {field.key: page for field in form.all_fields()}
        pages |= {section.key: page for section in form.all_sections()}
    return pages


def _file_links(folder: ResultFolder | None) -> dict[str, str]:
    """Return the address of each file in a folder of results; none unless that is current."""
    if not (folder and folder.is_current):
        return {}
    names = (folder.project.throw_name, folder.project.loads_name, folder.kind)
    base = "/".join(quote(name, safe="") for name in ("file", *names))
    return {path.name: f"{base}/{quote(path.name)}" for path in files_in(folder.path)}


def _results(project: Project) -> dict[str, Any]:
    shown, pages, loads = shown_analysis(project), _pages_of_keys(project), project.has_loads
    is_assessed = shown and shown.is_current and shown.result and shown.result.assessment
    return {
        "shown": shown,
        "links": _file_links(shown),
        "pages": pages,
        "mistakes": [] if is_assessed else findings.review_input(project, pages, loads).mistakes,
    }


def _current_result(project: Project) -> Result | None:
    shown = shown_analysis(project)
    return shown.result if shown and shown.is_current else None


def _charts(project: Project) -> dict[str, Any]:
    result = _current_result(project)
    return {"charts": vibration_charts(result) if result and result.assessment else []}


def _variants(project: Project) -> list[Project]:
    return [replace(project, throw_name=name) for name in throw_files(project.folder)]


def _value_in(fields: Mapping[str, FormField], key: str) -> str:
    """Return a key's value or its default. The default needs the required keys of its table."""
    if (field := fields.get(key)) is None:
        return ""
    lacks_table = any(f.required and not f.text and f.table == field.table for f in fields.values())
    return field.text or ("" if lacks_table else field.default)


def _compare(project: Project) -> dict[str, Any]:
    variants = _variants(project)
    geometries = [{f.key: f for f in forms(v)["geometry"].all_fields()} for v in variants]
    listed = (f for each in geometries for f in each.values() if f.key != "name")
    fields = {f.key: f for f in listed if not f.key.startswith("optimise.")}
    values = {key: [_value_in(each, key) for each in geometries] for key in fields}
    results = [_current_result(variant) for variant in variants]
    studies = {kind: ResultFolder(project, kind) for kind in ("sweep", "optimise")}
    return {
        "variants": list(zip(variants, results, strict=True)),
        "factor_names": dict.fromkeys(n for r in results if r for n in r.scf.present()),
        "differences": [(fields[key], row) for key, row in values.items() if len(set(row)) > 1],
        "dimensions": [
            field
            for key, field in fields_of(project).items()
            if key == f"throw.{field.name}" or (key == f"oil_bore.{field.name}" and field.text)
            if field.types == {float}
        ],
        "studies": studies,
        "links": {kind: _file_links(folder) for kind, folder in studies.items()},
    }


def _files(project: Project) -> dict[str, Any]:
    texts = {"throw": "", "loads": ""}
    for kind, path in ("throw", project.throw_file), ("loads", project.loads_file):
        with suppress(InputError):
            texts[kind] = read_text(path, LIMIT_MB)
    shown = shown_analysis(project)
    return {"shown": shown, "links": _file_links(shown), "texts": texts}


PAGES: dict[str, Callable[[Project], dict[str, Any]]] = {
    "new": lambda _: {},
    "geometry": lambda project: {"form": forms(project)["geometry"]},
    "loads": lambda project: {"form": forms(project)["loads"]},
    "results": _results,
    "charts": _charts,
    "compare": _compare,
    "files": _files,
}
