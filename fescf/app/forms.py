"""Forms that are generated from the input's schemas, and the values of what is typed into them."""

import re
import tomllib
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, Literal, get_args, get_origin

from pydantic import BaseModel

from fescf.app.editing import as_toml
from fescf.app.meanings import place_in_starter, table_meaning, unit_and_meaning
from fescf.app.project import Project, tables_of
from fescf.app.transfers import TABLE_SUFFIXES
from fescf.inputs.assessment import AssessmentInput
from fescf.inputs.keys import dotted
from fescf.inputs.numbers import parse_number
from fescf.inputs.pressure_source import PressureSource
from fescf.inputs.staircase_source import StaircaseSource
from fescf.inputs.throw import Throw
from fescf.inputs.unknown import UNKNOWN
from fescf.readers.toml import PLACEHOLDER

_READING_KEY = re.compile(
    r"(columns?|unit|scale|sheet|lines|decimal_mark|angle_offset|failure|convention|stress_at"
    r"|misfiring_cases|springs_lead_to|referred_to_engine_speed|cylinder_masses)$"
)
_CYLINDERS = re.compile(r"\d{1,2}([-,]\d{1,2}){2,}")  # such as 1-5-3, which is no single number
_LARGEST_INTEGER = 1e15
# In these units, 16.000 is more likely sixteen thousand than a value with three decimals.
_UNITS_WITH_THOUSANDS = ("N·m", "N", "rpm", "kW", "MPa", "kg", "kg/m³")
_THOUSANDS_OR_DECIMAL_POINT = re.compile(r"[+-]?[1-9]\d{0,2}\.\d{3}")


@dataclass(frozen=True)
class FormField:
    key: str  # dotted; a number in it counts the items of a list of tables, from 1
    unit: str
    meaning: str
    text: str  # the value, as the form shows it
    default: str
    required: bool
    types: frozenset[Any]  # of its value and of that value's items
    choices: tuple[str, ...]
    stands_for_table: bool  # the file has only this value, a file's name, in place of its table

    @property
    def table(self) -> str:
        return self.key.rpartition(".")[0]

    @property
    def name(self) -> str:
        return self.key.rpartition(".")[2]

    @property
    def is_file(self) -> bool:
        return Path in self.types

    @property
    def takes_file(self) -> bool:
        """Whether its value is a file's name, or may be one in place of a number."""
        return self.is_file or StaircaseSource in self.types

    @property
    def is_for_reading(self) -> bool:
        """Whether it only says how a table file is to be read."""
        return bool(_READING_KEY.search(self.name))

    def describes(self, file: "FormField") -> bool:
        """Whether this key holds only for the table that the field `file` names."""
        if self.table != file.table or self.is_file:
            return False
        is_for_misfiring = self.name in ("misfiring_sheet", "misfiring_lines")
        if is_for_misfiring != (file.name == "misfiring_orders"):
            return False
        return self.is_for_reading or file.name == "table"  # a staircase has no other keys

    def value_of(self, text: str) -> Any:
        """Return the value for the file, or None for a blank.

        Text that is not understood stays text, so that the schema refuses it with its own advice.
        """
        if not (text := text.strip()):
            return None
        if self.types <= {str, Path, Literal}:
            return text
        if text[0] in "[{":
            with suppress(tomllib.TOMLDecodeError):
                return tomllib.loads(f"value = {text}")["value"]
        if tuple not in self.types:
            return self._single(text)
        # A comma without a space after it is a decimal mark.
        separator = ";" if str in self.types else "[-,]" if _CYLINDERS.fullmatch(text) else ";|, "
        return [self._single(item.strip()) for item in re.split(separator, text) if item.strip()]

    def _single(self, text: str) -> Any:
        if bool in self.types:
            return {"true": True, "false": False}.get(text, text)
        if self.unit in _UNITS_WITH_THOUSANDS and _THOUSANDS_OR_DECIMAL_POINT.fullmatch(text):
            return text.replace(".", ",")  # the schema refuses this form as ambiguous
        if self.types & {int, float}:
            with suppress(ValueError):
                number = parse_number(text)
                if number.is_integer() and abs(number) < _LARGEST_INTEGER:
                    return int(number)
                return number if float in self.types else text
        return text


@dataclass(frozen=True)
class FormSection:
    """One table of the input."""

    key: str
    meaning: str
    is_given: bool
    fields: tuple[FormField, ...]
    sections: tuple["FormSection", ...]

    @property
    def title(self) -> str:
        words = re.search(r"[^.]*(\.\d+)?$", self.key)
        return re.sub("[._]", " ", words[0] if words else "").capitalize().replace("Cad", "CAD")

    def all_fields(self) -> Iterator[FormField]:
        yield from self.fields
        for section in self.sections:
            yield from section.all_fields()

    def all_sections(self) -> Iterator["FormSection"]:
        for section in self.sections:
            yield section
            yield from section.all_sections()


def forms(project: Project) -> dict[str, FormSection]:
    """Return the form of the geometry and that of the loads, by the name of their page."""
    data = tables_of(project.throw_file) | tables_of(project.loads_file)
    return {"geometry": _section(Throw, "", data), "loads": _section(AssessmentInput, "", data)}


def fields_of(project: Project) -> dict[str, FormField]:
    return {field.key: field for form in forms(project).values() for field in form.all_fields()}


def _section(model: type[BaseModel], table: str, data: Any, meaning: str = "") -> FormSection:
    is_file_name = isinstance(data, str)
    entries = {next(iter(model.model_fields)): data} if is_file_name else data or {}
    given = {key.lower(): value for key, value in entries.items()}
    fields, sections = [], []
    for attribute, definition in model.model_fields.items():
        if attribute == "duty":
            continue
        key = dotted(table, name := definition.alias or attribute)
        value, parts = given.get(name.lower()), set(_parts(definition.annotation))
        types = frozenset(part for part in parts if not isinstance(part, str))
        unit, text = unit_and_meaning(model, key, float in types)
        if tables := _inner_sections(types, key, value, text):
            sections += tables
            continue
        choices = ("true", "false") if types == {bool} else _choices(definition.annotation)
        required = definition.is_required() or (key == "throw.RG" and not given.get("semi_built"))
        if value is UNKNOWN and not required:
            value = PLACEHOLDER  # the user must see it, to be able to delete it
        fields.append(
            FormField(
                key=key,
                unit=unit,
                meaning=text,
                text=_shown(value),
                default=_shown(None if required else definition.default),
                required=required,
                types=types,
                choices=choices if types == {bool} or types == {Literal} else (),
                stands_for_table=is_file_name and value is not None,
            )
        )
    fields.sort(key=lambda field: place_in_starter(field.key))
    if model is not Throw:  # the starter file has its [loads] too
        sections.sort(key=lambda section: place_in_starter(section.key))
    meaning = meaning or table_meaning(model)
    return FormSection(table, meaning, data is not None, tuple(fields), tuple(sections))


def _inner_sections(types: frozenset[Any], key: str, value: Any, text: str) -> list[FormSection]:
    """Return the sections of a key that holds tables. A list of tables ends with a blank one."""
    if (model := _schema_among(types)) is None:
        return []
    if _names_table_file(model, value):
        return [_section(model, key, value, text)]
    items = value if isinstance(value, list) else [] if value is None else [value]
    may_be_number = float in types
    if not all(isinstance(item, Mapping) for item in items) or (may_be_number and not items):
        return []
    if tuple not in types:
        return [] if isinstance(value, list) else [_section(model, key, value, text)]
    return [_section(model, f"{key}.{n}", item, text) for n, item in enumerate([*items, None], 1)]


def _schema_among(types: frozenset[Any]) -> type[BaseModel] | None:
    return next((t for t in types if isinstance(t, type) and issubclass(t, BaseModel)), None)


def _names_table_file(model: type[BaseModel], value: Any) -> bool:
    """Whether the value is a file's name, which stands for a table with that as its first key."""
    is_name = isinstance(value, str) and value.lower().endswith(TABLE_SUFFIXES)
    return is_name and model in (PressureSource, StaircaseSource)


def _parts(annotation: Any) -> Iterator[Any]:
    """Yield the plain types within an annotation, and the words of each Literal."""
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is None:
        if annotation not in (type(None), Ellipsis):
            yield annotation
        return
    if origin in (tuple, Literal):
        yield origin
    for argument in arguments[:1] if origin is Annotated else arguments:
        yield from _parts(argument)


def _choices(annotation: Any) -> tuple[str, ...]:
    return tuple(part for part in _parts(annotation) if isinstance(part, str))


def _shown(value: Any) -> str:
    if value is None or value is UNKNOWN:
        return ""
    if isinstance(value, str):
        return value
    if isinstance(value, list | tuple) and not any(isinstance(x, list | dict) for x in value):
        return ("; " if any(isinstance(x, str) for x in value) else ", ").join(map(_shown, value))
    with suppress(TypeError, ValueError):  # a table within it may hold UNKNOWN
        return as_toml(value).removesuffix(".0")
    return ""
