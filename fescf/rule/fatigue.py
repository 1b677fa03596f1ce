"""The rule's equivalent stresses and fatigue strengths, in MPa."""

import math

LEAST_Q = 1.15
K_E = {2: 0.8, 4: 1.0}  # by strokes
ADDITIONAL_STRESS = {"crosshead": 30.0, "trunk-piston": 10.0}
K = {"continuous-grain-flow": 1.05, "drop-forged": 1.05, "free-form": 1.0, "cast-cold-rolled": 0.93}


def fillet_stress(sigma: float, tau: float) -> float:
    return math.sqrt(sigma**2 + 3 * tau**2)


def principal_stress(sigma: float, tau: float) -> float:
    return abs(sigma) / 2 + math.hypot(sigma / 2, tau)


def oil_bore_stress(sigma_BO: float, sigma_TO: float) -> float:
    return sigma_BO / 3 + 2 / 3 * math.hypot(sigma_BO, 1.5 * sigma_TO)


def fatigue_strength(K: float, Rm: float, d: float, R: float) -> float:
    size = 0.264 + 1.073 * math.pow(d, -0.2) + (785 - Rm) / 4900 + 196 / Rm / math.sqrt(max(R, 2))
    return K * (0.42 * Rm + 39.3) * size
