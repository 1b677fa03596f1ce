"""What the page's fields and buttons do. Each returns the page to go to, or None to stay."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from dataclasses import field as dataclass_field
from pathlib import Path
from typing import Any

import fescf
from fescf.app.editing import set_key
from fescf.app.findings import doubt_of, review_input
from fescf.app.forms import FormField, fields_of, forms
from fescf.app.jobs import TaskRunner
from fescf.app.outcomes import KINDS, ResultFolder, shown_analysis
from fescf.app.project import Project, files_in, inside, new_file, tables_of, throw_files
from fescf.errors import InputError
from fescf.inputs.assessment import AssessmentInput
from fescf.inputs.numbers import parse_number
from fescf.readers.toml import PLACEHOLDER, toml_text
from fescf.system.writing import write_text

_MOST_STEPS = 15
Destination = tuple[str, Project] | None


@dataclass(frozen=True)
class UserAction:
    project: Project
    given: Mapping[str, str]  # the form's entries
    runner: TaskRunner
    notices: list[str] = dataclass_field(default_factory=list)  # for the user, on the next page

    def text(self, name: str) -> str:
        return self.given.get(name, "").strip()

    def number(self, name: str) -> float:
        try:
            return parse_number(self.text(name))
        except ValueError as error:
            raise InputError(f"{name.replace('_', ' ')} = {self.text(name)!r}: {error}") from None

    def check_unchanged(self) -> None:
        if self.text("version") != self.project.version:
            raise InputError(
                "The file was changed outside this page, so your entry was not saved. "
                "Reload the page to see the file as it is"
            )

    def new_throw(self, name: str) -> Project:
        return replace(self.project, throw_name=new_file(self.project.folder, name, ".toml").name)


def edit(action: UserAction) -> Destination:
    """Save what was typed into a field, even if it is wrong. The readers then refuse the file."""
    action.check_unchanged()
    fields = fields_of(action.project)
    if (field := fields.get(action.text("key"))) is None:
        raise InputError(f"{action.text('key')} is no key of the input. Reload the page")
    value, table = field.value_of(action.text("text")), field.key.partition(".")[0]
    path = action.project.file_with(table)
    if value is None and field.required and table == "throw":
        value = PLACEHOLDER  # the line keeps its place and its comment
    for each in fields.values():
        if each.stands_for_table and each.table == field.table:
            set_key(path, each.table, {each.name: each.text})
    set_key(path, field.key, value)
    if field.is_file and field.text and value != field.text:
        action.notices.extend(_forget_reading(path, field, fields))
    may_move = value is None or field.takes_file
    if action.notices or (may_move and _has_moved(fields, action.project, field, value)):
        return "loads" if table in AssessmentInput.model_fields else "geometry", action.project
    return None


def _forget_reading(path: Path, file: FormField, fields: Mapping[str, FormField]) -> list[str]:
    """Remove the keys that describe the table which a field has named so far, and say so.

    In the next table, the same column or line may hold something else.
    """
    keys = [each for each in fields.values() if each.text and each.describes(file)]
    for each in keys:
        set_key(path, each.key, None)
    entries = ", ".join(f"{each.name} = {each.text}" for each in keys)
    notice = f"These entries were for {file.text}, and have been removed: {entries}"
    return [f"{notice}. Give them again if they hold for the new table."] if keys else []


def _has_moved(
    before: Mapping[str, FormField], project: Project, edited: FormField, value: object
) -> bool:
    """Whether the edit has moved values to other fields, so that the page must be made again.

    Emptying a table removes it from its list. A file's name may open a table of further keys.
    """
    texts = {key: field.text for key, field in before.items() if key != edited.key}
    filled = (field for field in fields_of(project).values() if field.text)
    others = (field for field in filled if value is None or field.key != edited.key)
    return any(field.text != texts.get(field.key) for field in others)


def remove(action: UserAction) -> Destination:
    action.check_unchanged()
    key = action.text("key")
    if any(key == s.key for form in forms(action.project).values() for s in form.all_sections()):
        set_key(action.project.file_with(key.partition(".")[0]), key, None)
    return None


def save(action: UserAction) -> Destination:
    """Replace the whole text of the throw's file or of the loads file."""
    action.check_unchanged()
    project = action.project
    path = project.loads_file if action.text("file") == "loads" else project.throw_file
    write_text(path, action.given.get("text", ""))
    return None


def confirm(action: UserAction) -> Destination:
    """Record the user's reason why a value that the checklist doubts is right."""
    project, shown = action.project, shown_analysis(action.project)
    assessment = shown.result.assessment if shown and shown.result else None
    checks = [*review_input(project, (), loads=True).open_checks]
    checks += assessment.checks if assessment and shown and shown.is_current else ()
    doubt = next((doubt_of(check) for check in checks if check.name == action.text("check")), None)
    if not (doubt and action.text("reason")):
        raise InputError("Give the reason why this value is right")
    action.check_unchanged()
    blank = [s.key for s in forms(project)["loads"].sections if s.key.startswith("confirmed.")]
    key = blank[-1] if blank else "confirmed.1"
    set_key(project.file_with("confirmed"), key, doubt | {"reason": action.text("reason")})
    return None


def create(action: UserAction) -> Destination:
    """Start a throw from the example, from blank fields, or as a copy."""
    project, origin = action.new_throw(action.text("name")), action.text("origin")
    if origin == "copy":
        write_text(project.throw_file, toml_text(action.project.throw_file))
    elif origin == "optimised":
        _keep_optimised(action.project, project.throw_file)
    else:
        fescf.init(project.throw_file)
    set_key(project.throw_file, "name", project.throw_file.stem)
    if origin == "blank":
        write_text(project.throw_file, toml_text(project.throw_file).replace("An invented", "A", 1))
        for field in fields_of(project).values():
            if field.required and field.table == "throw":
                set_key(project.throw_file, field.key, PLACEHOLDER)
    return "geometry", project


def _keep_optimised(original: Project, path: Path) -> None:
    """Write the optimised throw as a variant, which shares the project's loads like any other."""
    write_text(path, toml_text(ResultFolder(original, "optimise").file("optimised.toml")))
    tables = tables_of(original.throw_file) | {"measured": None}  # those were of other fillets
    for name in AssessmentInput.model_fields:
        set_key(path, name, None)
        set_key(path, name, tables.get(name))


def measure(action: UserAction) -> Destination:
    model = inside(action.project.folder, action.text("cad"))
    if model not in files_in(action.project.folder):
        raise InputError("Drop a CAD file first")
    options: dict[str, Any] = {"cad": model.name}
    if number := action.text("picked") or action.text("throw_number"):
        options["throw"] = number
    if action.text("solids"):
        options["solids"] = re.split(r"\s*[;,]\s*", action.text("solids"))
    if action.text("fillet_RH"):
        names = (name for name in ("fillet_RH", "fillet_RG") if action.text(name))
        options["add_fillets"] = [action.number(name) for name in names]
    if action.text("journal"):
        options["journal"] = action.number("journal")
    action.runner.start("measure", action.new_throw(model.stem), options)
    return "new", action.project


def run(action: UserAction) -> Destination:
    task = action.text("task")
    if task not in (*KINDS, "converge"):
        raise InputError(f"{task!r} is no task. Reload the page")
    project, variant = action.project, action.text("variant")
    if variant in throw_files(project.folder):
        project = replace(project, throw_name=variant)
    project.input_files()
    converge = task == "converge"
    if task in ("full", "converge"):
        task = "full" if project.has_loads else "factors"
    ResultFolder(project, task).prepare()
    options = {"grid": _grid(action), "draft": bool(action.text("draft")), "converge": converge}
    action.runner.start(task, project, options | {"entries": dict(action.given)})
    return "compare" if variant or task in ("sweep", "optimise") else "results", project


def _grid(action: UserAction) -> dict[str, list[float]]:
    """Return the evenly spaced values of each dimension that a sweep varies."""
    grid = {}
    for axis in (axis for axis in ("first", "second") if action.text(axis)):
        low, high, steps = (action.number(f"{axis}_{part}") for part in ("from", "to", "values"))
        if steps not in range(2, _MOST_STEPS + 1) or action.text(axis) in grid:
            raise InputError(f"Give each dimension once, with 2 to {_MOST_STEPS} values")
        shares = (step / (steps - 1) for step in range(int(steps)))
        grid[action.text(axis)] = [round(low + share * (high - low), 4) for share in shares]
    return grid


def cancel(action: UserAction) -> Destination:
    action.runner.cancel()
    return None


ACTIONS: dict[str, Callable[[UserAction], Destination]] = {
    action.__name__: action
    for action in (edit, remove, save, confirm, create, measure, run, cancel)
}
