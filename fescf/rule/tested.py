"""The rule's use of a tested fatigue strength, from its Appendices IV and V."""

import math

LOSS_PER_DECADE = 5.0  # per cent: the rule's figure for much hydrogen, and the only one it gives
# The relative differences up to which a tested crank counts as similar.
SIMILAR_SIZE = 0.30  # of the notch radius and the hardening depth
SIMILAR_HARDNESS = 0.10  # the rule asks for a similar hardness, and gives no figure
SIMILAR_ANGLE = 0.15  # of the angle of a cold-worked zone
SIMILAR_PEENING = 0.10  # the rule gives this for the ball's size, and none for feed and force
_TESTED_CYCLES = 1e7


def torsion_after_cold_work(sigma_test: float, sigma_DW: float) -> float:
    """τ_test from a bending test: two thirds of the gain in bending, or all of a loss."""
    gain = sigma_test / sigma_DW - 1
    return sigma_DW / math.sqrt(3) * (1 + min(2 / 3 * gain, gain))


def torsion_without_credit(sigma_test: float, sigma_DW: float) -> float:
    """τ_test of an untreated fillet that was tested only in bending."""
    return min(sigma_test, sigma_DW) / math.sqrt(3)


def remaining_in_service(cycles: float, loss_per_decade: float) -> float:
    """The part of a strength that remains after so many cycles, with subsurface cracks."""
    return 1 - loss_per_decade / 100 * math.log10(cycles / _TESTED_CYCLES)
