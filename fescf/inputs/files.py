"""A throw from its own file, a mesh recipe and a loads file."""

from pathlib import Path
from typing import Any

from pydantic import Field

from fescf.errors import InputError
from fescf.inputs.duty import Duty
from fescf.inputs.model import Table, parse, unknown_key
from fescf.inputs.recipe import MeshRecipe
from fescf.inputs.throw import Throw, UnitLoads
from fescf.inputs.toml import read_toml


class _RecipeFile(Table):
    mesh: MeshRecipe


class _LoadsFile(Table):
    loads: UnitLoads = Field(default_factory=UnitLoads)


def read_throw(path: Path, mesh: Path | None = None, loads: Path | None = None) -> Throw:
    """A table in the recipe or the loads file replaces its namesake in the throw's file."""
    tables, duty_tables = _set_duty_aside(path, Throw)
    if not any(key.lower() == "name" for key in tables):
        tables["name"] = path.stem
    throw = parse(Throw, tables, path)
    duties = [parse(Duty, duty_tables, path)] if duty_tables else []
    if mesh:
        throw = throw.model_copy(update={"mesh": read_recipe(mesh)})
    if loads:
        tables, duty_tables = _set_duty_aside(loads, _LoadsFile)
        if not tables and not duty_tables:
            raise InputError(f"{loads} holds no loads; add [loads] or [engine] to it")
        if tables:
            throw = throw.model_copy(update={"loads": parse(_LoadsFile, tables, loads).loads})
        duties += [parse(Duty, duty_tables, loads)] if duty_tables else []
    return throw.model_copy(update={"duty": _merged(duties)})


def read_recipe(path: Path) -> MeshRecipe:
    return parse(_RecipeFile, read_toml(path), path).mesh


def _set_duty_aside(path: Path, table: type[Table]) -> tuple[dict[str, Any], dict[str, Any]]:
    own = {key: name for key, name in table.known_keys().items() if key != "duty"}
    known, data = own | Duty.known_keys(), read_toml(path)
    for key in data:
        if key.lower() not in known:
            raise InputError(f"{path}: {unknown_key(key, known)}")
    duty = {key: value for key, value in data.items() if key.lower() not in own}
    return {key: value for key, value in data.items() if key not in duty}, duty


def _merged(duties: list[Duty]) -> Duty | None:
    if not duties:
        return None
    given = {key: getattr(duties[-1], key) for key in duties[-1].model_fields_set}
    return duties[0].model_copy(update=given)
