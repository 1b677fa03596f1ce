"""The rule's Appendix V: strengths of hardened surfaces, and factors at depth t without FE."""

import math

DEPTH_MARGIN = 1.2  # times the hardening depth, down to which stresses are needed
NITRIDED_STRENGTH = 450.0  # MPa
INDUCTION_TRANSITION = 0.8  # of σ_DW
_LOSSES = (0.20, 0.12, 0.06)  # of σ_DW, within 1, 2 and 3 depths of where the hardening ends


def induction_strength(HV: float) -> float:
    return 400 + 0.5 * (HV - 400)


def strength_beside_end(distance: float, max_depth: float) -> float:
    """The part of σ_DW that is left at this distance from the end of induction hardening."""
    losses = (loss for n, loss in enumerate(_LOSSES, start=1) if distance <= n * max_depth)
    return 1 - next(losses, 0)


def bending_at_depth(alpha: float, t: float, R: float, W: float, S: float) -> float:
    gradient = math.pow(2 * t / math.hypot(W, S), 0.6 / math.sqrt(alpha))
    return (alpha - 1) * math.exp(-2 * t / R) + 1 - gradient


def torsion_at_depth(alpha: float, t: float, R: float, D: float) -> float:
    return (alpha - 1) * math.exp(-t / R) + 1 - math.pow(2 * t / D, 1 / math.sqrt(alpha))


def bore_bending_at_depth(gamma: float, t: float, DO: float) -> float:
    return (gamma - 1) * math.exp(-4 * t / DO) + 1


def bore_torsion_at_depth(gamma: float, t: float, DO: float) -> float:
    return (gamma - 1) * math.exp(-2 * t / DO) + 1
