"""Refinement everywhere, and the error that the factors' changes suggest."""

import math
from collections.abc import Mapping, Sequence
from typing import TypeVar

from fescf.inputs.recipe import MeshRecipe

K = TypeVar("K")

STEP = 1.3  # by which each length shrinks from one mesh to the next
FEWEST_MESHES, MOST_MESHES = 3, 5
SETTLED = 0.003  # relative change between the last two meshes
_SAFETY = 1.5
# A peak is read at a node, and the true one lies between nodes.
_LEAST_ERROR = 0.001


def finer(recipe: MeshRecipe) -> MeshRecipe:
    lengths = {key: getattr(recipe, key) / STEP for key in ("size", "skin", "growth", "far_size")}
    counts = {key: math.ceil(getattr(recipe, key) * STEP) for key in ("arc_cells", "web_elements")}
    return recipe.model_copy(update=lengths | counts)


def settled(history: Sequence[Mapping[K, float]]) -> bool:
    if len(history) < FEWEST_MESHES:
        return False
    return all(abs(history[-2][key] / value - 1) < SETTLED for key, value in history[-1].items())


def error_estimates(history: Sequence[Mapping[K, float]]) -> dict[K, float]:
    """Richardson's estimate for stresses of second order, from each earlier mesh.

    The larger of the last two counts, since two meshes can agree by chance.
    """
    earlier = list(enumerate(history[-2:-4:-1], start=1))
    return {
        key: _LEAST_ERROR * value
        + _SAFETY * max(abs(value - mesh[key]) / (STEP ** (2 * back) - 1) for back, mesh in earlier)
        for key, value in history[-1].items()
        if earlier
    }
