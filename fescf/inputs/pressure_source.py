"""Where a cylinder's pressure curve is to be found, and the record of what was read there."""

from typing import Annotated

from pydantic import AfterValidator, BaseModel, ConfigDict, Field

from fescf.inputs.model import AnyCase, FilePath, Number, Schema
from fescf.inputs.table_keys import Choice, DecimalMark, Lines, Scale
from fescf.inputs.units import check_unit, is_unit_alone


def _pressure_unit(text: str) -> str:
    if not is_unit_alone(text):
        raise ValueError('give a unit alone, such as "bar", or "bar abs" for absolute pressure')
    return check_unit(text, "pressure")


class PressureSource(Schema):
    """A table of crank angle and pressure. A key that is left out is inferred from the table."""

    pressure_curve: FilePath
    pressure_unit: Annotated[str, AnyCase, AfterValidator(_pressure_unit)] | None = None
    pressure_column: Choice | None = None
    angle_column: Choice | None = None
    pressure_sheet: Choice | None = None
    angle_offset: Annotated[Number, Field(ge=-720, le=720)] | None = None  # added to its angles
    pressure_scale: Scale | None = None  # multiplies its pressures
    angle_scale: Scale | None = None  # multiplies its angles, to give degrees
    pressure_lines: Lines | None = None
    pressure_decimal_mark: DecimalMark | None = None


class PressureReading(BaseModel):
    """How a table was understood, for the user and the surveyor to check."""

    model_config = ConfigDict(frozen=True, defer_build=True)

    file: str
    sheet: str | None = None
    angle_column: str  # a heading, or "column 1"
    pressure_column: str
    unit: str  # of the table's pressures
    cycles: int = 1  # how many were averaged
    step: float  # degrees, the widest
    peak: float  # bar, gauge
    peak_angle: float  # degrees, with angle_offset added
    notes: tuple[str, ...] = ()  # what was assumed, converted or left out, and why

    def describe(self) -> str:
        sheet = f", sheet {self.sheet!r}" if self.sheet else ""
        cycles = "one cycle" if self.cycles == 1 else f"the mean of {self.cycles} cycles"
        summary = (
            f"{self.file}{sheet}: {self.pressure_column!r} in {self.unit} against "
            f"{self.angle_column!r}, {cycles} in steps of up to {self.step:.4g}°. "
            f"The peak is {self.peak:.4g} bar at {self.peak_angle:.4g}°."
        )
        return " ".join([summary, *self.notes])
