"""The `[cad]` table: a throw whose solid comes from a CAD file."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, StrictBool

from fescf.inputs.model import AnyCase, Count, FilePath, NonNegative, Number, Positive, Schema

Points = Annotated[
    tuple[tuple[Number, Number, Number], ...],
    Field(max_length=100, description="mm, a point on each face, as [[x, y, z], [x, y, z]]"),
]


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


def _no_radius(value: Any) -> Any:
    if not isinstance(value, bool):
        raise ValueError("give true or false. The radii of the added fillets are RH and RG")
    return value


# The dimensions that a study may vary on a CAD model with added fillets.
ADDED_RADII = ("RH", "RG", "right_RH", "right_RG")


class Cad(Schema):
    """The CAD model that gives the solid."""

    file: FilePath = Field(description="a STEP, IGES or BREP file")
    solids: Solids = Field(
        (), description="the crank's solids, by number or name; several are joined"
    )
    throw: Count | None = Field(None, description="its number, if the model has several throws")
    shapes: tuple[Annotated[UncoveredShape, AnyCase], ...] = Field(
        (), description="shapes that the formulas do not cover"
    )
    faces: NamedFaces | None = None
    add_fillets: Annotated[bool, BeforeValidator(_no_radius)] = Field(
        False, description="sharp corners are rounded with the radii RH and RG"
    )
    guessed_bearings: StrictBool = Field(
        False, description="true until you have compared L1 and L3 with the drawing"
    )


def _one_or_two(value: Any) -> Any:
    radii = list(value) if isinstance(value, list | tuple) else [value]
    if len(radii) not in (1, 2):
        raise ValueError("give one radius for all corners, or the two radii RH and RG")
    return radii


class MeasuringChoices(Schema):
    """What `fescf init` cannot see on a CAD model."""

    add_fillets: Annotated[tuple[NonNegative, ...], BeforeValidator(_one_or_two)] = (0,)
    journal: Positive | None = None  # the diameter on which the bearing runs

    @property
    def radii(self) -> tuple[float, float]:
        """RH and RG for the model's sharp corners. A radius of 0 leaves a corner sharp."""
        return self.add_fillets[0], self.add_fillets[-1]
