"""Uniform mesh refinement, and the error estimate from how the factors change.

A `history` lists the factors on each mesh, from the coarsest to the finest.
"""

import math
from collections.abc import Mapping, Sequence
from typing import TypeVar

from fescf.inputs.recipe import MeshRecipe

K = TypeVar("K")

STEP = 1.3  # each element size is divided by this from one mesh to the next
MIN_MESHES, MAX_MESHES = 3, 5
TOLERANCE = 0.003  # the largest relative change between the last two meshes that is converged
_SAFETY_FACTOR = 1.5
# The least relative error: a peak is evaluated at a node, and the true one lies between nodes.
_MIN_ERROR = 0.001


def finer(recipe: MeshRecipe) -> MeshRecipe:
    lengths = {key: getattr(recipe, key) / STEP for key in ("size", "skin", "growth", "far_size")}
    counts = {key: math.ceil(getattr(recipe, key) * STEP) for key in ("arc_cells", "web_elements")}
    return recipe.model_copy(update=lengths | counts)


def has_converged(history: Sequence[Mapping[K, float]]) -> bool:
    if len(history) < MIN_MESHES:
        return False
    return all(abs(history[-2][key] / value - 1) < TOLERANCE for key, value in history[-1].items())


def error_estimates(history: Sequence[Mapping[K, float]]) -> dict[K, float]:
    """Return each factor's absolute error, by Richardson extrapolation of second order.

    The finest mesh is compared with each of the two before it. The larger estimate is used, because
    two meshes can agree by chance.
    """
    earlier = list(enumerate(history[-2:-4:-1], start=1))
    return {
        key: _MIN_ERROR * value
        + _SAFETY_FACTOR
        * max(abs(value - mesh[key]) / (STEP ** (2 * back) - 1) for back, mesh in earlier)
        for key, value in history[-1].items()
        if earlier
    }
