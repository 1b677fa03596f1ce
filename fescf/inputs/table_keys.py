"""The types of the keys that say how a table is to be read."""

import re
from collections.abc import Callable
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator

from fescf.inputs.model import Number

# Turns a key into its name for a message: the command has options where a loads file has keys.
KeyName = Callable[[str], str]

_LINE_RANGE = re.compile(r"\s*(\d{1,9})\s*(?:([-–])\s*(\d{1,9})?)?\s*")


def _heading_or_number(value: Any) -> Any:
    if isinstance(value, str) and value.strip():
        return value.strip()
    if isinstance(value, bool) or not isinstance(value, int) or value < 1:
        raise ValueError("give a name in quotes, or a number from 1")
    return value


def _one_or_several(value: Any) -> Any:
    is_list = isinstance(value, list | tuple) and value
    return tuple(map(_heading_or_number, value)) if is_list else _heading_or_number(value)


def line_ranges(text: str) -> list[range]:
    """The lines that a text such as "2-17, 20, 22-" names."""
    ranges = [_line_range(part) for part in text.split(",")]
    if not all(ranges):
        raise ValueError('give line numbers and rising ranges in quotes, such as "2-17, 20, 22-"')
    return ranges


def _line_range(text: str) -> range:
    """The lines of "20", "2-17" or "22-". The range is empty if the text is not valid."""
    if not (match := _LINE_RANGE.fullmatch(text)):
        return range(0)
    first, dash, last = match.groups()
    default_last = 10**9 if dash else first
    return range(int(first), int(last or default_last) + 1)


def _valid_lines(text: str) -> str:
    line_ranges(text)
    return text


def _not_zero(scale: float) -> float:
    if not scale:
        raise ValueError("give the factor by which the table's values are to be multiplied")
    return scale


Choice = Annotated[str | int, BeforeValidator(_heading_or_number)]  # a column or a sheet
Choices = Annotated[str | int | tuple[str | int, ...], BeforeValidator(_one_or_several)]
Lines = Annotated[str, AfterValidator(_valid_lines)]
Scale = Annotated[Number, AfterValidator(_not_zero)]
DecimalMark = Literal[".", ","]
