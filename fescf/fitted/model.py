"""The fitted Gaussian processes, stored as plain arrays and evaluated with NumPy."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, fields
from functools import cache
from pathlib import Path

import numpy as np

from fescf.arrays import Floats, length

MODEL_FILE = Path(__file__).with_name("model.npz")
TARGETS = ("bending", "torsion", "arm")


@dataclass(frozen=True, eq=False)
class GaussianProcess:
    """Predicts a value and the logarithm of its error, with one Matérn 5/2 kernel for both."""

    points: Floats  # (n, features): the training samples
    lengths: Floats  # (features,): the kernel's length scales
    weights: Floats  # (n, 2)
    means: Floats  # (2,)
    floor: Floats  # the part of the half width that is due to the drafts' coarser mesh

    def predict(self, features: Floats) -> tuple[float, float]:
        """The predicted value, and the half width of its 95 % interval."""
        distances = math.sqrt(5) * length((self.points - features) / self.lengths)
        value, log_half_width = (
            self.means + ((1 + distances + distances**2 / 3) * np.exp(-distances)) @ self.weights
        )
        return float(value), math.hypot(math.exp(log_half_width), float(self.floor))


Model = Mapping[str, GaussianProcess]


@cache
def load_model() -> Model:
    with np.load(MODEL_FILE, allow_pickle=False) as arrays:
        return {
            target: GaussianProcess(
                *(arrays[f"{target}_{field.name}"] for field in fields(GaussianProcess))
            )
            for target in TARGETS
        }
