"""The input of a staircase test: the path of its table, and how to read and evaluate it."""

from typing import Annotated, Literal

from pydantic import AfterValidator, Field, StrictBool

from fescf.inputs.model import AnyCase, FilePath, Positive, Schema
from fescf.inputs.table_keys import Choice, DecimalMark, Lines
from fescf.inputs.units import check_unit

Method = Literal["original", "modified"]
Levels = Literal["local", "nominal"]


def _level_unit(text: str) -> str:
    return check_unit(text, "pressure", "torque", "force")


class StaircaseSource(Schema):
    table: FilePath
    method: Annotated[Method, AnyCase] | None = None
    step: Positive | None = None
    s: Positive | None = None  # a conservative standard deviation, in place of the measured one
    weak_end: StrictBool = False  # the specimens were made at the weak end of their tolerances
    failure: Annotated[str, Field(coerce_numbers_to_str=True)] | None = None  # mark of a failure
    level_column: Choice | None = None
    result_column: Choice | None = None
    cycles_column: Choice | None = None
    specimen_column: Choice | None = None
    sheet: Choice | None = None
    level_unit: Annotated[str, AfterValidator(_level_unit)] | None = None
    level_scale: Positive | None = None  # multiplies the levels, to give amplitudes
    lines: Lines | None = None
    decimal_mark: DecimalMark | None = None
