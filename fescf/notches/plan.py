"""The mesh plan: the user's recipe, and the local refinements that the analysis adds to it.

r is a notch's radius, and a = `recipe.size` × r is the element size on it.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from fescf.arrays import Floats, length
from fescf.inputs.recipe import MeshRecipe

# Layers are built thinner than the rule's limit by this factor. Under a curved surface, the audit
# measures a layer as slightly thicker than it was built.
_LAYER_MARGIN = 0.97
_FACTOR_GROWTH = 0.6  # the increase of a refinement's factor per distance r outside its sphere

Metric = Callable[[Floats, Floats], Floats]  # the distances (k,) of points (k, 3) from one point


def _straight_distance(points: Floats, centre: Floats) -> Floats:
    return length(points - centre)


@dataclass(frozen=True)
class LocalRefinement:
    """A sphere within which the element sizes of one notch are multiplied by `factor`."""

    region: str
    centre: tuple[float, float, float]
    radius: float
    factor: float


@dataclass(frozen=True)
class SizeSource:
    """A sphere outside the notches, within which the elements have the given size."""

    centre: tuple[float, float, float]
    radius: float
    size: float


@dataclass(frozen=True)
class Plan:
    recipe: MeshRecipe
    refinements: tuple[LocalRefinement, ...] = ()  # where a quality criterion has failed
    size_sources: tuple[SizeSource, ...] = ()  # at hot spots

    def refinements_in(self, region: str) -> tuple[LocalRefinement, ...]:
        return tuple(local for local in self.refinements if local.region == region)

    def factor_at(
        self, region: str, points: Floats, r: float, metric: Metric = _straight_distance
    ) -> Floats:
        """Return the smallest size factor (k,) at the points; infinite without a refinement.

        Outside a refinement's sphere, its factor grows with the distance, and soon exceeds 1.
        """
        factor = np.full(len(points), np.inf)
        for local in self.refinements_in(region):
            beyond = np.maximum(metric(points, np.array(local.centre)) - local.radius, 0)
            factor = np.minimum(factor, local.factor + _FACTOR_GROWTH * beyond / r)
        return factor

    def layer_depths(self, r: float, factor: Floats) -> Floats:
        """Return the depth (k, j) of each layer's bottom, under points with these size factors.

        Thin sublayers are split off the first layer, as `recipe.skin` and the size factors ask.
        """
        recipe = self.recipe
        thicknesses = layer_thicknesses(recipe.size * r, recipe.fine_depth)
        rule_depths = np.cumsum(thicknesses) * _LAYER_MARGIN
        depths = np.tile(rule_depths, (len(factor), 1))
        if not recipe.skin and factor.min() >= 1:
            return depths
        top = np.minimum(factor, 1) * min(recipe.skin * r or np.inf, rule_depths[0] / 2)
        # The sublayers' depths grow geometrically, by a factor of at most 4.
        count = max(1, math.ceil(math.log(rule_depths[0] / top.min()) / math.log(4)))
        sublayers = top[:, None] * (rule_depths[0] / top[:, None]) ** (np.arange(count) / count)
        return np.hstack([sublayers, depths])


def node_layer_count(recipe: MeshRecipe, r: float) -> float:
    """Estimate the number of node layers under a notch of radius r."""
    plain = len(layer_thicknesses(recipe.size * r, 0)) + (1 if recipe.skin else 0)
    return plain + recipe.fine_depth / recipe.size / r


def layer_thicknesses(a: float, fine_depth: float) -> list[float]:
    """Return the rule's layer thicknesses: a, repeated down to `fine_depth`, then 2a and 3a."""
    return [a] * max(1, math.ceil(fine_depth / (a * _LAYER_MARGIN))) + [2 * a, 3 * a]
