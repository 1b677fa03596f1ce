"""A throw from its own file, a mesh recipe and a loads file."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from pydantic import Field

from fescf.errors import InputError
from fescf.inputs.assessment import AssessmentInput
from fescf.inputs.model import Schema, parse, unknown_key
from fescf.inputs.recipe import MeshRecipe
from fescf.inputs.throw import Throw, UnitLoads
from fescf.readers.toml import read_toml


class _RecipeFile(Schema):
    mesh: MeshRecipe


class _LoadsFile(Schema):
    loads: UnitLoads = Field(default_factory=UnitLoads)


def read_throw(path: Path, mesh: Path | None = None, loads: Path | None = None) -> Throw:
    """Read a throw. A table in the recipe or the loads file replaces that of the same name."""
    tables, assessment_input = split_assessment_input(read_toml(path), path, Throw.known_keys())
    if not any(key.lower() == "name" for key in tables):
        tables["name"] = path.stem
    throw = parse(Throw, tables, path).model_copy(update={"duty": assessment_input})
    if mesh:
        throw = throw.model_copy(update={"mesh": read_recipe(mesh)})
    if loads:
        unit_loads, assessment_input = read_loads(loads)
        changes = {"loads": unit_loads or throw.loads, "duty": merged(throw.duty, assessment_input)}
        throw = throw.model_copy(update=changes)
    return throw


def read_loads(path: Path) -> tuple[UnitLoads | None, AssessmentInput | None]:
    tables, assessment_input = split_assessment_input(
        read_toml(path), path, _LoadsFile.known_keys()
    )
    if not tables and not assessment_input:
        raise InputError(f"{path} holds no loads; add [loads] or [engine] to it")
    return parse(_LoadsFile, tables, path).loads if tables else None, assessment_input


def read_recipe(path: Path) -> MeshRecipe:
    return parse(_RecipeFile, read_toml(path), path).mesh


def split_assessment_input(
    data: dict[str, Any], path: Path, keys: Mapping[str, str]
) -> tuple[dict[str, Any], AssessmentInput | None]:
    """The tables that `keys` names, and the assessment's input that the other tables give."""
    wanted = {key: name for key, name in keys.items() if key != "duty"}
    known = wanted | AssessmentInput.known_keys()
    for key in data:
        if key.lower() not in known:
            raise InputError(f"{path}: {unknown_key(key, known)}")
    others = {key: value for key, value in data.items() if key.lower() not in wanted}
    tables = {key: value for key, value in data.items() if key not in others}
    return tables, parse(AssessmentInput, others, path) if others else None


def merged(first: AssessmentInput | None, second: AssessmentInput | None) -> AssessmentInput | None:
    """Merge two inputs. The second's tables replace the first's, but all confirmations stay."""
    if first is None or second is None:
        return first or second
    tables = {key: getattr(second, key) for key in second.model_fields_set}
    if "confirmed" in tables:
        tables["confirmed"] = tuple(dict.fromkeys((*second.confirmed, *first.confirmed)))
    return first.model_copy(update=tables)
