"""The `[cad]` table: a throw whose solid comes from a STEP file."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from fescf.inputs.model import AnyCase, Count, FilePath, Number, Schema

Points = Annotated[tuple[tuple[Number, Number, Number], ...], Field(max_length=100)]


class NamedFaces(Schema):
    """A point on each face of a fillet, in the model's own coordinates, in mm."""

    left_pin_fillet: Points = ()
    right_pin_fillet: Points = ()
    left_journal_fillet: Points = ()
    right_journal_fillet: Points = ()


# Shapes of a solid that the rule's formulas do not cover.
UncoveredShape = Literal["undercuts", "collars", "draft", "fillets of several radii", "drillings"]


def _numbers_or_names(value: Any) -> Any:
    entries = value if isinstance(value, list | tuple) else [value]
    return [int(e) if isinstance(e, str) and e.strip().isdecimal() else e for e in entries]


Solids = Annotated[
    tuple[Annotated[int, Field(strict=True)] | str, ...],
    Field(max_length=100),
    BeforeValidator(_numbers_or_names),
]


class Cad(Schema):
    file: FilePath
    solids: Solids = Field(
        (), description="the crank's solids, by number or name; several are joined"
    )
    throw: Count | None = None
    shapes: tuple[Annotated[UncoveredShape, AnyCase], ...] = Field(
        (), description="shapes that the formulas do not cover"
    )
    faces: NamedFaces | None = None
