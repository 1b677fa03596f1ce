"""The rule's equivalent stresses and fatigue strengths, in MPa."""

import math
from collections.abc import Callable
from dataclasses import dataclass

LEAST_Q = 1.15
K_E = {2: 0.8, 4: 1.0}  # by strokes
ADDITIONAL_STRESS = {"crosshead": 30.0, "trunk-piston": 10.0}
K = {"continuous-grain-flow": 1.05, "drop-forged": 1.05, "free-form": 1.0, "cast-cold-rolled": 0.93}


@dataclass(frozen=True)
class Equivalent:
    """An equivalent stress of the stresses from bending and torsion, and its formula in words."""

    of: Callable[[float, float], float]
    text: str


FILLET = Equivalent(lambda s, t: math.sqrt(s**2 + 3 * t**2), "√(σ² + 3τ²)")
PRINCIPAL = Equivalent(lambda s, t: s / 2 + math.hypot(s / 2, t), "σ/2 + √(σ²/4 + τ²)")
OIL_BORE = Equivalent(
    lambda s, t: s / 3 + 2 / 3 * math.hypot(s, 1.5 * t), "σ_BO/3 + (2/3)·√(σ_BO² + 2.25 σ_TO²)"
)


def fatigue_strength(K: float, Rm: float, d: float, R: float) -> float:
    size = 0.264 + 1.073 * math.pow(d, -0.2) + (785 - Rm) / 4900 + 196 / Rm / math.sqrt(max(R, 2))
    return K * (0.42 * Rm + 39.3) * size
