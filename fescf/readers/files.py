"""A throw from its own file, a mesh recipe and a loads file."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from pydantic import Field

from fescf.errors import InputError
from fescf.inputs.duty import Duty
from fescf.inputs.model import Table, parse, unknown_key
from fescf.inputs.recipe import MeshRecipe
from fescf.inputs.throw import Throw, UnitLoads
from fescf.readers.toml import read_toml


class _RecipeFile(Table):
    mesh: MeshRecipe


class _LoadsFile(Table):
    loads: UnitLoads = Field(default_factory=UnitLoads)


def read_throw(path: Path, mesh: Path | None = None, loads: Path | None = None) -> Throw:
    """A table in the recipe or the loads file replaces its namesake in the throw's file."""
    tables, duty = set_duty_aside(read_toml(path), path, Throw.known_keys())
    if not any(key.lower() == "name" for key in tables):
        tables["name"] = path.stem
    throw = parse(Throw, tables, path).model_copy(update={"duty": duty})
    if mesh:
        throw = throw.model_copy(update={"mesh": read_recipe(mesh)})
    if loads:
        unit_loads, duty = read_loads(loads)
        changes = {"loads": unit_loads or throw.loads, "duty": merged(throw.duty, duty)}
        throw = throw.model_copy(update=changes)
    return throw


def read_loads(path: Path) -> tuple[UnitLoads | None, Duty | None]:
    tables, duty = set_duty_aside(read_toml(path), path, _LoadsFile.known_keys())
    if not tables and not duty:
        raise InputError(f"{path} holds no loads; add [loads] or [engine] to it")
    return parse(_LoadsFile, tables, path).loads if tables else None, duty


def read_recipe(path: Path) -> MeshRecipe:
    return parse(_RecipeFile, read_toml(path), path).mesh


def set_duty_aside(
    data: dict[str, Any], path: Path, keys: Mapping[str, str]
) -> tuple[dict[str, Any], Duty | None]:
    """The tables that have these keys, and the duty that the others describe."""
    own = {key: name for key, name in keys.items() if key != "duty"}
    known = own | Duty.known_keys()
    for key in data:
        if key.lower() not in known:
            raise InputError(f"{path}: {unknown_key(key, known)}")
    duty = {key: value for key, value in data.items() if key.lower() not in own}
    rest = {key: value for key, value in data.items() if key not in duty}
    return rest, parse(Duty, duty, path) if duty else None


def merged(first: Duty | None, second: Duty | None) -> Duty | None:
    if first is None or second is None:
        return first or second
    return first.model_copy(update={key: getattr(second, key) for key in second.model_fields_set})
