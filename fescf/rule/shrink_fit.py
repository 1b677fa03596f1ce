"""The rule's limits for a shrink fit. Lengths are in mm, stresses in MPa and torques in N·m."""

import math

from fescf.inputs.shrink_fit import ShrinkFit

LEAST_GAP = 0.05  # of DS, between the crankpin and the journal
HARMLESS_GAP = 0.1  # of DS: nearer than this, the fit stresses the crankpin's fillet
SHORTEST_FOR_RS = 0.40  # LS/DS, below which RS gives no friction
_PLASTIC_STRAIN = 0.0008


def _pressure_term(fit: ShrinkFit) -> float:
    """Twice the contact pressure, in MPa, that carries SR times a torque of 1 N·m."""
    return 4000 * fit.SR / (fit.mu * math.pi * fit.DS**2 * fit.LS)


def _compliance(QA: float, QS: float) -> float:
    return (1 - QA**2 * QS**2) / ((1 - QA**2) * (1 - QS**2))


def DBG_max(fit: ShrinkFit) -> float | None:
    """The largest bore that stays elastic, or None if even a solid journal would yield."""
    radicand = 1 - _pressure_term(fit) * fit.M_max / fit.yield_journal
    return fit.DS * math.sqrt(radicand) if radicand >= 0 else None


def Z_yield(fit: ShrinkFit, Em: float) -> float:
    """The least oversize by the web's yield strength."""
    return fit.yield_web * fit.DS / Em


def Z_slip(fit: ShrinkFit, Em: float, QA: float, QS: float) -> float:
    """The least oversize that carries SR times M_max."""
    return _pressure_term(fit) * fit.M_max * fit.DS / Em * _compliance(QA, QS)


def Z_max(fit: ShrinkFit, Em: float) -> float:
    """The greatest oversize that the rule allows."""
    return fit.DS * (fit.yield_web / Em + _PLASTIC_STRAIN)


def least_RG(DG: float, DS: float) -> float:
    return max(0.015 * DG, (DS - DG) / 2)


def greatest_torque(fit: ShrinkFit, Em: float, QA: float, QS: float) -> float:
    """The M_max at which the least oversize slips, or the journal's bore yields."""
    slips = fit.M_max * fit.Z_low / Z_slip(fit, Em, QA, QS)
    return min(slips, (1 - QS**2) * fit.yield_journal / _pressure_term(fit))
