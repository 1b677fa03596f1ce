"""The `[optimise]` table: the design envelope within which a fillet may be reshaped, in mm."""

from typing import Annotated

from pydantic import Field

from fescf.inputs.model import Number, Schema

_Size = Annotated[Number, Field(ge=0.01, le=1e5)]


class FilletEnvelope(Schema):
    """The limits for one fillet. A limit that is left out is taken from the original fillet."""

    run_out: Annotated[Number, Field(ge=-1e5, le=1e5)] | None = Field(
        None, description="along the shaft, from the web's face; negative inside a deep recess"
    )
    recess: Annotated[Number, Field(ge=0, le=1e5)] | None = Field(
        None, description="the fillet's depth in the web"
    )
    reach: _Size | None = Field(None, description="along the web's face, from the shaft's surface")
    least_radius: _Size | None = Field(None, description="the smallest radius that can be made")


class DesignEnvelopes(Schema):
    """The space that an optimised fillet may take."""

    pin: FilletEnvelope = Field(default_factory=FilletEnvelope)
    journal: FilletEnvelope = Field(default_factory=FilletEnvelope)
