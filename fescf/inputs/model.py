"""The base of every input table, and the messages that a wrong table gets."""

import difflib
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any, TypeVar

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    ValidationError,
    ValidationInfo,
    model_validator,
)
from pydantic_core import ErrorDetails

from fescf.errors import InputError
from fescf.inputs.numbers import parse_number


def _number(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError("give a number")
    return parse_number(value) if isinstance(value, str) else value


def _lower_case(value: Any) -> Any:
    return value.strip().lower() if isinstance(value, str) else value


def _beside_the_file(path: Path, info: ValidationInfo) -> Path:
    """Resolve a relative path from the folder of the input file that names it."""
    folder: Path | None = (info.context or {}).get("folder")
    return path if folder is None else (folder / path.as_posix().replace("\\", "/")).resolve()


Number = Annotated[float, Field(allow_inf_nan=False), BeforeValidator(_number)]
Positive = Annotated[float, Field(gt=0, allow_inf_nan=False), BeforeValidator(_number)]
NonNegative = Annotated[float, Field(ge=0, allow_inf_nan=False), BeforeValidator(_number)]
Count = Annotated[int, Field(ge=1), BeforeValidator(_number)]
FilePath = Annotated[Path, AfterValidator(_beside_the_file)]
AnyCase = BeforeValidator(_lower_case)


class Schema(BaseModel):
    """A frozen table whose keys may come in any letter case. An unknown key is an error."""

    model_config = ConfigDict(frozen=True, serialize_by_alias=True, defer_build=True)

    @classmethod
    def known_keys(cls) -> dict[str, str]:
        """Every accepted key in lower case, with its proper spelling."""
        fields = cls.model_fields.items()
        return {
            key.lower(): f.alias or name for name, f in fields for key in (name, f.alias) if key
        }

    @model_validator(mode="before")
    @classmethod
    def _spell_keys(cls, data: Any) -> Any:
        if not isinstance(data, Mapping):
            return data
        known, spelled = cls.known_keys(), {}
        for key, value in data.items():
            proper = known.get(str(key).strip().lower())
            if proper is None:
                raise ValueError(unknown_key(str(key), known))
            if proper in spelled:
                raise ValueError(f"{proper} is given twice; keep one")
            spelled[proper] = value
        return spelled


def unknown_key(key: str, known: Mapping[str, str]) -> str:
    """What to tell a user who wrote `key`, given the known keys as `Schema.known_keys` has them."""
    close = difflib.get_close_matches(key.lower(), list(known), n=1)
    guess = f"did you mean {known[close[0]]}? " if close else ""
    return f"unknown key {key!r}; {guess}The keys are {', '.join(dict.fromkeys(known.values()))}"


T = TypeVar("T", bound=Schema)


def parse(table: type[T], data: Mapping[str, Any], source: Path | None = None) -> T:
    """Validate `data`. Paths in it are relative to `source`, the file that it came from."""
    try:
        return table.model_validate(data, context={"folder": source.parent if source else None})
    except ValidationError as error:
        problems = "\n".join(dict.fromkeys(map(_describe, error.errors())))
        raise InputError(f"{source}: {problems}" if source else problems) from None


def _describe(error: ErrorDetails) -> str:
    parts = (str(part + 1) if isinstance(part, int) else part for part in error["loc"])
    field = ".".join(parts)
    if error["type"] == "missing":
        return f"{field} is missing; add it"
    if error["type"] == "model_type":
        return f"{field} = {error['input']!r}: give a table of keys and values"
    advice = error["msg"].removeprefix("Value error, ").replace("Input should", "it must")
    if isinstance(error["input"], Mapping):
        return f"[{field}]: {advice}" if field else advice
    return f"{field} = {error['input']!r:.80}: {advice}"
