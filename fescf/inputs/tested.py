"""Fatigue strengths from tests, the conditions of those tests, and cold working."""

import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import Field, TypeAdapter, ValidationInfo, WrapValidator, model_validator

from fescf.inputs.model import AnyCase, Number, Positive, Schema
from fescf.inputs.quantities import LevelName, PerCent, Size, Stress
from fescf.inputs.staircase_source import Levels, StaircaseSource

_FILE_NAME = re.compile(r"\.[^\W\d]\w*$")


def _number_or_table(value: Any, _: object, info: ValidationInfo) -> float | StaircaseSource:
    """Choose the type by the value's form, so that an error is reported once."""
    if isinstance(value, Path) or (isinstance(value, str) and _FILE_NAME.search(value)):
        value = {"table": value}
    if isinstance(value, Mapping | StaircaseSource):
        return StaircaseSource.model_validate(value, context=info.context)
    return float(TypeAdapter(Stress).validate_python(value))


TestResult = Annotated[float | StaircaseSource, WrapValidator(_number_or_table)]
Angle = Annotated[Number, Field(ge=-90, le=180)]


class FilletTest(Schema):
    bending: TestResult
    torsion: TestResult | None = None


class Process(Schema):
    """The parameters of a treatment, by which two cranks are compared."""

    round_shaft: Annotated[Positive, Field(le=360)] | None = None  # degrees that are treated
    along_fillet: tuple[Angle, Angle] | None = None  # from and to, in degrees from the shaft
    depth: Annotated[Positive, Field(le=100)] | None = None  # mm, of rolling or hardening
    ball_radius: Size | None = None
    feed: Size | None = None  # mm between two strokes
    force: Positive | None = None  # N
    hardness: Annotated[Number, Field(ge=100, le=1000)] | None = None  # HV

    @model_validator(mode="after")
    def _check_rising(self) -> Self:
        if self.along_fillet and self.along_fillet[0] >= self.along_fillet[1]:
            raise ValueError(
                f"along_fillet = {list(self.along_fillet)} must rise; write [from, to]"
            )
        return self


class ColdWork(Process):
    treatment: Annotated[Literal["rolling", "peening"], AnyCase]


class OtherCrank(Process):
    """The crank that was tested, if it is not the one that is assessed."""

    RH: Size | None = None
    RG: Size | None = None
    DO: Size | None = None


class Tested(Schema):
    crankpin: FilletTest | None = None
    journal: FilletTest | None = None
    oil_bore: TestResult | None = None
    # Where hardened: what the user states that the tests hold for.
    covers: Annotated[tuple[Annotated[LevelName, AnyCase], ...], Field(min_length=1)] = ("surface",)
    levels: Annotated[Levels, AnyCase] | None = None  # by default as a table says, or else local
    specimens: Annotated[Literal["full-size", "small"], AnyCase] = "full-size"
    size_factor: Annotated[Positive, Field(le=1)] | None = None  # from small to full size
    cracks: Annotated[Literal["surface", "below-surface"], AnyCase] = "surface"
    service_cycles: Annotated[Number, Field(ge=1e7, le=1e12)] | None = None
    loss_per_decade: Annotated[PerCent, Field(ge=1, le=15)] | None = None
    other_crank: OtherCrank | None = None

    @model_validator(mode="after")
    def _check_needed_keys(self) -> Self:
        if self.size_factor and self.specimens != "small":
            raise ValueError('size_factor converts small specimens; add specimens = "small"')
        if (self.service_cycles or self.loss_per_decade) and self.cracks == "surface":
            raise ValueError(
                'service_cycles and loss_per_decade need cracks = "below-surface"; add or drop them'
            )
        return self

    def results(self) -> Iterator[tuple[str, float | StaircaseSource]]:
        """Each test's key, such as crankpin.bending, and its strength or table."""
        for place, test in (("crankpin", self.crankpin), ("journal", self.journal)):
            yield from ((f"{place}.{load}", result) for load, result in test or () if result)
        if self.oil_bore:
            yield "oil_bore", self.oil_bore
