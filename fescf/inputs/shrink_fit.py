"""The fit of a semi-built throw's journals in their webs."""

from typing import Annotated, Self

from pydantic import Field, StrictBool, model_validator

from fescf.inputs.model import NonNegative, Number, Positive, Schema
from fescf.inputs.quantities import Size, Stress

LEAST_SR, HIGHEST_MU = 2.0, 0.2  # bolder values need experiments
_IMPOSSIBLE_OVERSIZE = 0.02  # of DS: ten times the usual, so the value is in µm or per mille

Radius = Annotated[NonNegative, Field(le=1e5)]


class RightFit(Schema):
    """The values that differ at the right-hand web."""

    DS: Size | None = None
    LS: Size | None = None
    DA: Size | None = None
    RG: Radius | None = None
    Z_low: Positive | None = None
    Z_high: Positive | None = None


class ShrinkFit(Schema):
    DS: Size
    LS: Size
    DA: Size | None = None  # by default from the web's outline
    RG: Radius | None = None  # of the step from DG up to DS, where the solid is to have none
    Z_low: Positive  # mm on the diameter, at the two ends of the tolerance
    Z_high: Positive
    M_max: Annotated[Positive, Field(le=1e10)]  # N·m, with the mean torque
    yield_web: Stress
    yield_journal: Stress
    SR: Annotated[Number, Field(ge=1, le=100)] = LEAST_SR
    mu: Annotated[Number, Field(ge=0.01, le=1)] = HIGHEST_MU
    by_experiment: StrictBool = False  # SR and mu are backed by experiments
    right: RightFit | None = None

    @model_validator(mode="after")
    def _check_oversizes(self) -> Self:
        for prefix, fit in (("", self), ("right.", self.at_right())):
            if fit.Z_high < fit.Z_low:
                raise ValueError(
                    f"{prefix}Z_high = {fit.Z_high:g} is less than Z_low = {fit.Z_low:g}; swap them"
                )
            if fit.Z_high > _IMPOSSIBLE_OVERSIZE * fit.DS:
                raise ValueError(
                    f"{prefix}Z_high = {fit.Z_high:g} is too large for DS = {fit.DS:g}; give mm"
                )
        return self

    def at_right(self) -> Self:
        """The fit with the right-hand web's values."""
        changes = {key: value for key, value in self.right or () if value is not None}
        return self.model_copy(update=changes)
