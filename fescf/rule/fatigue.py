"""The rule's equivalent stresses and fatigue strengths, in MPa."""

import math
from collections.abc import Callable
from dataclasses import dataclass

LEAST_Q = 1.15
K_E = {2: 0.8, 4: 1.0}  # by strokes
MISALIGNMENT = 10.0  # the part of σ_add that no calculation replaces
ADDITIONAL_STRESS = {"crosshead": MISALIGNMENT + 20, "trunk-piston": MISALIGNMENT}
K = {"continuous-grain-flow": 1.05, "drop-forged": 1.05, "free-form": 1.0, "cast-cold-rolled": 0.93}
# MPa: the highest tensile strengths that Lloyd's Register accepts.
LR_TENSILE_FORGED, LR_TENSILE_CAST = 1000, 700
LEAST_RADIUS = 2.0  # mm: a sharper notch earns no more strength


@dataclass(frozen=True)
class Equivalent:
    """An equivalent stress of the stresses from bending and torsion, and its formula in words."""

    of: Callable[[float, float], float]
    text: str


VON_MISES = Equivalent(lambda s, t: math.sqrt(s**2 + 3 * t**2), "√(σ² + 3τ²)")
PRINCIPAL = Equivalent(lambda s, t: s / 2 + math.hypot(s / 2, t), "σ/2 + √(σ²/4 + τ²)")


def of_tests(bending: float, torsion: float) -> Equivalent:
    """The equivalent stress to compare with the tested strength in bending."""
    text = f"√(σ² + (τ·σ_test/τ_test)²), with τ_test = {torsion:g} MPa"
    return Equivalent(lambda s, t: math.hypot(s, t * bending / torsion), text)


def fatigue_strength(K: float, Rm: float, d: float, R: float) -> float:
    """σ_DW for the tensile strength Rm, the diameter d and the notch radius R."""
    notch = 196 / Rm / math.sqrt(max(R, LEAST_RADIUS))
    return K * (0.42 * Rm + 39.3) * (0.264 + 1.073 * math.pow(d, -0.2) + (785 - Rm) / 4900 + notch)


def q_text(Q: float) -> str:
    """Q with three decimals. A Q that fails is never rounded up to the limit."""
    return f"{Q if Q >= LEAST_Q else min(Q, LEAST_Q - 0.001):.3f}"
