"""The unit and the meaning of each key, from the schemas and from the starter file of the loads."""

import re
from functools import cache
from importlib.resources import files

from pydantic import BaseModel

from fescf.inputs.pressure_source import PressureSource
from fescf.inputs.shrink_fit import RightFit
from fescf.inputs.staircase_source import StaircaseSource
from fescf.inputs.tested import FilletTest, Process
from fescf.inputs.throw import Dimensions, RightSide

_HEADING = re.compile(r"(?:# )?\[+([\w.]+)\]+\s*(?:# (.*))?")
_BANNER = re.compile(r"# -+ (.*?) -+")
_ENTRY = re.compile(r'(?:# )?(\w+) = (?:"[^"]*"|[^#])*(?:# (.*))?')
_CONTINUATION = re.compile(r"#? {8,}# (.*)")
_UNITS = r"mm|kg/m³|kg·m²|kg|rpm|N·m|N|MPa|degrees|bar|kW|HV|J|%"
_LEADING_UNIT = re.compile(rf"({_UNITS})(?:[,;:] | (?![a-z]*/)|$)(.*)")
_TABLES_IN_MM = ("throw", "right", "web", "oil_bore", "drilling", "optimise")
# The starter file explains the keys of each of these schemas only once, under this table.
_EXPLAINED_UNDER = {
    PressureSource: "engine",
    Process: "cold_work",
    RightFit: "shrink_fit",
    FilletTest: "strength.tested.journal",
    StaircaseSource: "strength.tested.crankpin.bending",
}


@cache
def unit_and_meaning(model: type[BaseModel], key: str, is_number: bool) -> tuple[str, str]:
    """Return them for a dotted key of a table with this schema. Either may be empty."""
    name = key.rpartition(".")[2]
    model = Dimensions if model is RightSide and name != "web" else model
    field = model.model_fields.get(name)
    text = (field and field.description) or _starter_comment(model, key)
    if match := _LEADING_UNIT.fullmatch(text):
        return match[1].replace("degrees", "°"), match[2]
    return "mm" if is_number and key.partition(".")[0] in _TABLES_IN_MM else "", text


def _starter_comment(model: type[BaseModel], key: str) -> str:
    name = key.rpartition(".")[2]
    tables = (table for schema, table in _EXPLAINED_UNDER.items() if issubclass(model, schema))
    keys = [_without_numbers(key), *(f"{table}.{name}" for table in tables)]
    return next(filter(None, map(starter_comments().get, keys)), "")


def table_meaning(model: type[BaseModel]) -> str:
    """Return the first line of a schema's docstring, without the table's name."""
    line = (model.__doc__ or "").partition("\n")[0]
    return "" if "`" in line else re.sub(r"^\[.*?\]: ", "", line)


@cache
def place_in_starter(key: str) -> int:
    """Return the key's place in the starter file. A key that is not in it comes last."""
    keys, key = list(starter_comments()), _without_numbers(key)
    return keys.index(key) if key in keys else len(keys)


@cache
def starter_comments() -> dict[str, str]:
    """Return the comment on each table and key of the loads, by its dotted name."""
    comments: dict[str, str] = {}
    table = key = banner = ""
    text = files("fescf.api").joinpath("starter_loads.toml").read_text(encoding="utf-8")
    for line in text.splitlines():
        if match := _HEADING.fullmatch(line):
            table = key = match[1]
            comments[key], banner = "; ".join(filter(None, (banner, match[2]))), ""
        elif match := _BANNER.fullmatch(line):
            banner = match[1][0].lower() + match[1][1:]
        elif match := _ENTRY.fullmatch(line):
            key = f"{table}.{match[1]}"
            comments[key] = match[2] or ""
        elif match := _CONTINUATION.fullmatch(line):
            comments[key] += f" {match[1]}"
    return comments


def _without_numbers(key: str) -> str:
    return re.sub(r"\.\d+", "", key)
