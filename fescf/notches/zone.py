"""The element sizes that a notch needs on its faces, in the form that the mesher uses."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from fescf.arrays import Floats, Mask
from fescf.notches.plan import Plan
from fescf.throw.axis import Axis

if TYPE_CHECKING:
    from fescf.solid.kernel import Face

# Maps a row of points (k, 3) to the fractional number of cells (k - 1,) between neighbours.
CellCounts = Callable[[Floats], Floats]


@dataclass(frozen=True, eq=False)
class StructuredFace:
    """A face of revolution that gets a structured mesh, round the axis and along the arc."""

    face: "Face"
    axis: Axis
    circumferential_cells: CellCounts
    arc_cells: CellCounts


@dataclass(frozen=True, eq=False)
class UnstructuredSizes:
    """The size of unstructured elements at sample points of the faces."""

    points: Floats
    sizes: Floats
    spacing: float  # in element sizes: the mesher may thin the points out to this spacing


@dataclass(frozen=True, eq=False)
class Zone(ABC):
    """A notch's faces on the solid, and the element sizes on them."""

    region: str
    radii: dict["Face", float]  # the radius r of each face
    plan: Plan

    @property
    def radius(self) -> float:
        return min(self.radii.values())

    def refinement(self, points: Floats) -> Floats:
        """Return the factor (k,) on the sizes that the plan's local refinements give."""
        return self.plan.factor_at(self.region, points, self.radius)

    def has_layers(self, points: Floats) -> Mask:
        """Return which of these surface points get prism layers."""
        return np.ones(len(points), dtype=bool)

    def structured_faces(self) -> list[StructuredFace]:
        return []

    @abstractmethod
    def unstructured_sizes(self) -> UnstructuredSizes: ...
