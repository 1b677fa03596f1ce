"""The `[mesh]` table. Its bounds allow only a draft to be coarser than the rule requires."""

from typing import Annotated

from pydantic import Field, StrictBool

from fescf.inputs.model import Count, NonNegative, Number, Positive, Schema

_DRAFT_STRETCH = 4  # with longer elements, factors change by over 1 % and the solver is slower

Skin = Annotated[NonNegative, Field(le=0.15)]
Growth = Annotated[Number, Field(ge=0.1, le=1)]
FarSize = Annotated[Number, Field(ge=0.02, le=0.5)]


class MeshRecipe(Schema):
    """The mesh's settings. Lengths are in fillet radii r, unless another unit is given."""

    size: Annotated[Number, Field(ge=0.02, le=0.25)] = Field(
        0.25, description="in r: the element size round the shaft, and the first layer's thickness"
    )
    arc_cells: Annotated[Count, Field(ge=7, le=100)] = Field(
        10, description="elements along 90° of a fillet's arc"
    )
    skin: Skin = Field(
        0.08, description="in r: a surface sublayer, split off the first layer; 0 for none"
    )
    web_elements: Annotated[Count, Field(ge=6, le=60)] = Field(
        6, description="the least number of elements through the web's thickness"
    )
    growth: Growth = Field(
        0.6, description="the increase of element size per unit of distance from a fillet"
    )
    far_size: FarSize = Field(0.2, description="the largest element, in crankpin diameters")
    fine_depth: NonNegative = Field(
        0, description="mm; down to this depth, all layers are as thin as the first"
    )
    refinements: Annotated[int, Field(ge=0, le=8, strict=True)] = Field(
        4, description="the most refinements that are made while a check of the mesh fails"
    )
    max_unknowns: Annotated[Positive, Field(le=5e7)] = Field(
        4e6, description="a mesh with more unknowns is not solved"
    )
    draft: StrictBool = Field(
        False, description="a coarser mesh than the rule allows, for a quick estimate"
    )

    @property
    def stretch(self) -> float:
        """The element length round the shaft, where stress varies slowly, as a multiple of a."""
        return _DRAFT_STRETCH if self.draft else 1

    @property
    def across_web(self) -> int:
        """The least number of elements through the web's thickness."""
        return self.web_elements // 2 if self.draft else self.web_elements
