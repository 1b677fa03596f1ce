"""The `[web]` table: the web's outline and chamfers."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from fescf.inputs.model import AnyCase, Number, Positive, Schema


class OutlinePoint(Schema):
    """A point of the web's outline. With a radius, an arc joins it to the next point."""

    y: Number = Field(description="from the journal's axis, towards the crankpin")
    z: Number = Field(description="from the crank plane")
    radius: Number | None = Field(
        None, description="of the arc to the next point: positive if convex, negative if concave"
    )

    @model_validator(mode="before")
    @classmethod
    def _from_list(cls, data: Any) -> Any:
        if not isinstance(data, list | tuple):
            return data
        if len(data) not in (2, 3):
            raise ValueError("write a point as [y, z] or [y, z, radius]")
        return dict(zip(("y", "z", "radius"), data, strict=False))


class Chamfer(Schema):
    """A plane cut across the web's end."""

    depth: Positive = Field(description="along the shaft, at the web's end")
    height: Positive = Field(description="from the web's end to where the cut runs out on the face")


class Web(Schema):
    """The web's outline and chamfers."""

    outline: Annotated[Literal["rectangle", "rounded", "points"], AnyCase] = Field(
        "rectangle", description="the web's shape, seen along the shaft"
    )
    above_pin: Positive | None = Field(
        None, description="from the crankpin's axis to the web's end"
    )
    below_journal: Positive | None = Field(
        None, description="from the journal's axis to the web's other end"
    )
    points: Annotated[tuple[OutlinePoint, ...], Field(max_length=200)] = ()
    pin_chamfer: Chamfer | None = Field(
        None, description="at the crankpin's end, on the journal-side face"
    )
    journal_chamfer: Chamfer | None = Field(
        None, description="at the journal's end, on the crankpin-side face"
    )

    @model_validator(mode="after")
    def _check_one_description(self) -> Self:
        if self.outline != "points":
            if self.points:
                raise ValueError(f'points need outline = "points", not "{self.outline}"')
        elif len(self.points) < 2:
            raise ValueError('outline = "points" needs points = [[y, z], [y, z, radius], ...]')
        elif self.above_pin or self.below_journal:
            raise ValueError("the points fix the web's ends; leave out above_pin and below_journal")
        return self
