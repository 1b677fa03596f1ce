"""The schema of a throw's input file. Lengths are in mm and angles in degrees."""

import math
import textwrap
from pathlib import Path
from typing import Annotated, Self

from pydantic import (
    AfterValidator,
    Field,
    PlainSerializer,
    StrictBool,
    model_validator,
)

from fescf.inputs.assessment import AssessmentInput
from fescf.inputs.cad import Cad
from fescf.inputs.envelope import DesignEnvelopes
from fescf.inputs.model import NonNegative, Number, OneOrMore, Positive, Schema
from fescf.inputs.recipe import MeshRecipe
from fescf.inputs.web import Web

SMALLEST, LARGEST = 0.01, 100_000


def _in_length_range(size: float) -> float:
    if size and not SMALLEST <= size <= LARGEST:
        raise ValueError(f"give a length in mm, from {SMALLEST} to {LARGEST}")
    return size


Length = Annotated[Positive, AfterValidator(_in_length_range)]
Depth = Annotated[NonNegative, Field(le=LARGEST)]
LengthOrZero = Annotated[NonNegative, AfterValidator(_in_length_range)]
Rods = Annotated[
    tuple[Length, ...],
    Field(min_length=1, max_length=2),
    OneOrMore,
    PlainSerializer(lambda rods: rods[0] if len(rods) == 1 else list(rods)),
]


class Arc(Schema):
    """One arc of a fillet of several radii.

    The last has no angle, since it ends at the web's face.
    """

    radius: Length = Field(description="this arc's radius; list the arcs from the shaft to the web")
    angle: Annotated[Number, Field(ge=2, lt=180)] | None = Field(
        None, description="degrees through which it turns; leave it out for the last arc"
    )


Arcs = Annotated[tuple[Arc, ...], Field(max_length=8)]


class Collar(Schema):
    """A thrust collar. Outside its diameter, the web's face is set back by its height."""

    diameter: Length = Field(description="the collar's outside diameter")
    height: LengthOrZero = Field(description="by which it stands out from the web; part of W")


Coordinate = Annotated[Number, Field(ge=-LARGEST, le=LARGEST)]
Point = tuple[Coordinate, Coordinate, Coordinate]


class Drilling(Schema):
    """A flat-ended cylinder that is cut from the throw."""

    diameter: Length = Field(description="the drilling's diameter")
    start: Point = Field(description="x, y and z of one end, from the left bearing centre")
    end: Point = Field(description="x, y and z of the other end")

    @model_validator(mode="after")
    def _check_length(self) -> Self:
        if math.dist(self.start, self.end) < SMALLEST:
            raise ValueError(f"start and end are both {list(self.start)}; move one of them")
        return self


class Dimensions(Schema):
    """The `[throw]` table, in the rule's symbols."""

    D: Length = Field(description="crankpin diameter")
    DG: Length = Field(description="journal diameter")
    E: Length = Field(description="distance between the two axes: half the stroke")
    W: Length = Field(description="web thickness, between the faces that the fillets run into")
    B: Length = Field(description="web width at the reference section")
    RH: Length = Field(description="crankpin fillet radius")
    RG: LengthOrZero | None = Field(None, description="journal fillet radius; 0 is a sharp corner")
    L1: Length = Field(description="from the bearing centre to the middle of the web")
    L3: Length = Field(description="from bearing centre to bearing centre")
    TH: Depth = Field(0, description="crankpin fillet's recess into the web")
    TG: Depth = Field(0, description="journal fillet's recess into the web")
    DBH: LengthOrZero = Field(0, description="axial bore in the crankpin")
    DBG: LengthOrZero = Field(0, description="axial bore in the journal")
    L2: Rods | None = Field(None, description="x at which the connecting rod acts; by default L3/2")
    pin_arcs: Arcs = ()
    journal_arcs: Arcs = ()
    pin_undercut: LengthOrZero = Field(
        0, description="depth of the fillet below the crankpin's surface"
    )
    journal_undercut: LengthOrZero = Field(
        0, description="depth of the fillet below the journal's surface"
    )
    pin_collar: Collar | None = None
    journal_collar: Collar | None = None
    semi_built: StrictBool = Field(False, description="the journals are shrunk into the webs")

    @model_validator(mode="after")
    def _check_journal_fillet(self) -> Self:
        if self.RG is None and not self.semi_built:
            raise ValueError("RG is missing; add it, or set semi_built = true")
        if not self.RG and (self.TG or self.journal_arcs or self.journal_undercut):
            raise ValueError(
                "TG, journal_arcs and journal_undercut describe a journal fillet; "
                "give its radius RG, or remove them"
            )
        return self

    @property
    def rods(self) -> tuple[float, ...]:
        """The x positions of the connecting rods. Two rods share the radial force equally."""
        return self.L2 or (self.L3 / 2,)


class RightSide(Schema):
    """What differs at the right web. Its L1 is measured from the right bearing centre."""

    DG: Length | None = None
    W: Length | None = None
    B: Length | None = None
    RH: Length | None = None
    RG: LengthOrZero | None = None
    TH: Depth | None = None
    TG: Depth | None = None
    L1: Length | None = None
    pin_arcs: Arcs | None = None
    journal_arcs: Arcs | None = None
    pin_undercut: LengthOrZero | None = None
    journal_undercut: LengthOrZero | None = None
    pin_collar: Collar | None = None
    journal_collar: Collar | None = None
    web: Web | None = None


STEEPEST_BORE = 70  # degrees from radial


class OilBore(Schema):
    """A straight bore through the crankpin. In a CAD model it may have only one outlet there."""

    DO: Length = Field(description="the bore's diameter", examples=[20])
    edge_radius: LengthOrZero | None = Field(
        None, description="radius of the outlet's edge; 0 is sharp", examples=[5]
    )
    chamfer: LengthOrZero = Field(0, description="width of a 45° chamfer at the outlet")
    psi: Annotated[Number, Field(ge=-360, le=360)] = Field(
        90,
        description="degrees round the crankpin: 90 is in the crank plane, 0 is across it",
        examples=[90],
    )
    position: Length | None = Field(None, description="x at which it passes the crankpin's axis")
    inclination: Annotated[Number, Field(ge=-STEEPEST_BORE, le=STEEPEST_BORE)] = Field(
        0, description="degrees from radial, towards +x"
    )
    offset: Coordinate = Field(0, description="distance of its axis from the crankpin's")


class Material(Schema):
    """The elastic constants and the density. The defaults are those of steel."""

    young: Annotated[Number, Field(ge=1e3, le=2e6)] = Field(
        205_000, description="MPa, Young's modulus", examples=[205_000]
    )
    poisson: Annotated[Number, Field(ge=0, le=0.45)] = Field(
        0.3, description="Poisson's ratio", examples=[0.3]
    )
    density: Annotated[Number, Field(ge=1000, le=25_000)] = Field(
        7850, description="kg/m³, for the throw's mass and inertia"
    )


Load = Annotated[Number, Field(ge=1e-6, le=1e12)]


class UnitLoads(Schema):
    """The loads of the three load cases. They scale the stresses, but not the factors."""

    torque: Load | None = Field(None, description="N·m, in the torsion case")
    bending_moment: Load | None = Field(None, description="N·m, in pure bending")
    radial_force: Load | None = Field(None, description="N, on the crankpin in 3-point bending")


class Throw(Schema):
    """One crank throw: its geometry, material, mesh settings and loads."""

    name: Annotated[str, Field(max_length=200, coerce_numbers_to_str=True)] = Field(
        "throw", description="the label of the result"
    )
    dimensions: Dimensions = Field(alias="throw")
    right: RightSide | None = None
    web: Web | None = None
    cad: Cad | None = None
    oil_bore: OilBore | None = None
    drilling: Annotated[tuple[Drilling, ...], Field(max_length=50), OneOrMore] = ()
    material: Material = Field(default_factory=Material)
    mesh: MeshRecipe = Field(default_factory=MeshRecipe)
    loads: UnitLoads = Field(default_factory=UnitLoads)
    # The assessment's input (`duty`) and the design envelopes do not affect the FE analysis, so a
    # result neither stores nor hashes them.
    duty: AssessmentInput | None = Field(default=None, exclude=True)
    optimise: DesignEnvelopes | None = Field(default=None, exclude=True)

    @model_validator(mode="after")
    def _check_one_solid(self) -> Self:
        if self.cad and (self.web or (self.right and self.right.web)):
            raise ValueError("[cad] and [web] both describe the solid; keep one")
        if self.cad and self.drilling:
            raise ValueError("[cad] gives the whole solid; model each [[drilling]] there instead")
        return self

    @property
    def cad_file(self) -> Path | None:
        return self.cad.file if self.cad else None

    def __repr__(self) -> str:
        """A few lines with the main dimensions, and the names of the other tables."""
        sizes = [f"{key}={size:g}" for key, size in self.dimensions if size and type(size) is float]
        given = [(key, table) for key, table in self if key in self.model_fields_set]
        tables = [
            key
            for key, table in [*given, *(self.duty or ())]
            if table and key not in ("name", "dimensions", "duty")
        ]
        text = f"Throw {self.name!r}: {', '.join(sizes)}"
        return textwrap.fill(f"{text}; with {', '.join(tables)}" if tables else text, 80)

    __str__ = __repr__
