"""The element size wanted at each place outside the structured patches."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import gmsh
import numpy as np

from fescf.arrays import Floats


@dataclass(frozen=True, eq=False)
class Balls:
    """Within each ball elements have its size, and outside it they grow with the distance."""

    centres: Floats
    radii: Floats
    sizes: Floats


def balls(centres: Floats, radii: Floats | float, sizes: Floats | float) -> Balls:
    ones = np.ones(len(centres))
    return Balls(centres, radii * ones, sizes * ones)


@dataclass(frozen=True, eq=False)
class Sizes:
    sources: Sequence[Balls]
    growth: float
    largest: float

    @cached_property
    def _arrays(self) -> tuple[Floats, Floats, Floats]:
        centres = np.vstack([source.centres for source in self.sources])
        radii = np.concatenate([source.radii for source in self.sources])
        sizes = np.concatenate([source.sizes for source in self.sources])
        return np.column_stack([-2 * centres, (centres**2).sum(axis=1)]), radii, sizes

    def at(self, x: float, y: float, z: float) -> float:
        terms, radii, sizes = self._arrays
        distances = np.sqrt(terms @ (x, y, z, 1.0) + (x * x + y * y + z * z) * (1 + 1e-12) + 1e-12)
        return min(self.largest, float((sizes + self.growth * np.maximum(distances - radii, 0)).min()))

    def install(self, floor: float) -> None:
        """Size the current model. `floor` keeps small blends from setting the size by curvature."""

        def size(dim: int, tag: int, x: float, y: float, z: float, by_curvature: float) -> float:
            return min(self.at(x, y, z), max(by_curvature, floor))

        gmsh.model.mesh.setSizeCallback(size)


def thinned(points: Floats, spacing: Floats) -> np.ndarray:
    """The indices of a few points, such that every point has one within about its spacing."""
    level = np.floor(np.log2(spacing) * 2)
    cells = np.floor(points / (2 ** (level / 2))[:, None])
    return np.unique(np.column_stack([cells, level]), axis=0, return_index=True)[1]
