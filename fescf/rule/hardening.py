"""The rule's Appendix V: strengths of hardened surfaces, and factors at depth t without FE."""

import math

from fescf.inputs.assessment import NITRIDING_LIMIT, Hardening

DEPTH_MARGIN = 1.2  # times the hardening depth, down to which stresses are needed
NITRIDED_STRENGTH = 450.0  # MPa, a principal stress
PRINCIPAL_PER_VON_MISES = 1.125  # in plane strain, with ν = 0.3
TRANSITION_REDUCTION = {"induction": 20.0, "nitriding": 0.0}  # per cent of σ_DW
# The part of σ_DW that is left within 1, 2 and 3 maximum depths of an induction hardening's end.
REMAINING_BESIDE_END = (0.80, 0.88, 0.94)


def surface_strength(layer: Hardening) -> float:
    """The fatigue strength of the hardened surface, in MPa."""
    if layer.treatment == "nitriding":
        return NITRIDED_STRENGTH
    return 400 + 0.5 * ((layer.hardness or 0) - 400)


def nitrided_hardness(t: float, depth: float, surface: float, core: float) -> float:
    """The hardness in HV at the depth t, by the rule's profile."""
    return core + (surface - core) * math.pow(NITRIDING_LIMIT / (surface - core), (t / depth) ** 2)


def strength_beside_end(distance: float, max_depth: float) -> float:
    """The part of σ_DW that is left at this distance from the end of induction hardening."""
    depths = round(distance / max_depth, 9)
    if depths >= len(REMAINING_BESIDE_END):  # the rule takes nothing off at exactly three depths
        return 1.0
    return REMAINING_BESIDE_END[max(math.ceil(depths) - 1, 0)]


def bending_at_depth(alpha: float, t: float, R: float, W: float, S: float) -> float:
    """The bending factor at the depth t below a fillet whose factor is alpha."""
    gradient = math.pow(2 * t / math.hypot(W, S), 0.6 / math.sqrt(alpha))
    return (alpha - 1) * math.exp(-2 * t / R) + 1 - gradient


def torsion_at_depth(alpha: float, t: float, R: float, D: float) -> float:
    """The torsional factor at the depth t below a fillet whose factor is alpha."""
    return (alpha - 1) * math.exp(-t / R) + 1 - math.pow(2 * t / D, 1 / math.sqrt(alpha))
