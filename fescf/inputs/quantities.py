"""The types of the values in an assessment's input, each with its widest limits."""

from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from fescf.inputs.model import NonNegative, Number, Positive

PlaceName = Literal["crankpin", "journal", "oil_bore"]
LevelName = Literal["surface", "transition", "end"]
LEAST_STRESS, HIGHEST_STRESS = 10, 3000  # MPa


def _per_cent(value: float) -> float:
    if 0 < value < 1:
        raise ValueError(f"give per cent, such as {100 * value:g}")
    return value


Size = Annotated[Positive, Field(le=1e5)]  # mm
Mass = Annotated[NonNegative, Field(le=1e6)]  # kg
Amplitude = Annotated[NonNegative, Field(le=1e10)]
Stress = Annotated[Number, Field(ge=LEAST_STRESS, le=HIGHEST_STRESS)]
Scf = Annotated[Positive, Field(le=100)]
Hardness = Annotated[Number, Field(ge=200, le=1000)]  # HV
Speed = Annotated[NonNegative, Field(le=30_000)]  # rpm
PerCent = Annotated[NonNegative, Field(lt=100), AfterValidator(_per_cent)]
