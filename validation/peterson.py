"""A cross hole and a step in a round bar, compared with published fits to Peterson's charts.

Both are described as throws, so they pass through fescf's mesher, audit, criteria and solver. The
step is a throw whose axes almost coincide and whose webs are long discs.
"""

import math

import fescf
from validation.tables import percent, record, resumed, show_progress

d = 100  # the bar at the hole, and the smaller diameter at the step
HOLES = {0.1: (2.740, 3.684), 0.2: (3.030, 3.793)}  # by the hole's diameter over d
STEPS = {(1.5, 0.10): (1.664, 1.392), (1.5, 0.05): (2.068, 1.620), (2.0, 0.10): (1.683, 1.410)}

Row = dict[str, object]


def cross_hole(ratio: float, fits: tuple[float, float]) -> Row:
    """Compare a sharp-edged hole: the principal stress over the gross section's nominal stress."""
    sizes = {"D": d, "DG": 110, "E": 85, "W": 60, "B": 170, "RH": 20, "RG": 20, "L1": 70, "L3": 650}
    result = fescf.analyse(fescf.Throw(throw=sizes, oil_bore={"DO": ratio * d, "edge_radius": 0}))
    computed = result.scf.gamma_B.fe, result.scf.gamma_T.fe
    return compared(f"cross hole, d/D = {ratio}", result, computed, fits)


def step(ratio: float, radius: float, fits: tuple[float, float]) -> Row:
    """Compare a step: bending by the principal stress, and torsion by the shear stress."""
    D, r = ratio * d, radius * d
    W = 2 * D  # long enough that the two steps of a disc do not affect each other
    sizes = {"D": d, "DG": d, "E": 0.01, "W": W, "B": D, "RH": r, "RG": 0.2 * d}
    sizes |= {"L1": d + W / 2, "L3": 2 * W + 5 * d}
    disc = {"outline": "points", "points": [[-D / 2, 0, D / 2], [D / 2, 0, D / 2]]}
    result = fescf.analyse(fescf.Throw(throw=sizes, web=disc))
    alpha_B, to_bar = result.scf.alpha_B, (math.pi * d**3 / 32) / result.webs[0].sections.W_eqw
    bending, tipton_fit = alpha_B.principal * to_bar, tipton(ratio, radius)
    name = f"step, D/d = {ratio}, r/d = {radius}"
    return compared(name, result, (bending, result.scf.alpha_T.fe), fits) | {
        "von_mises_percent": percent(alpha_B.fe * to_bar, fits[0]),
        "tipton": round(tipton_fit, 3),
        "tipton_percent": percent(bending, tipton_fit),
    }


def tipton(ratio: float, radius: float) -> float:
    """The step's principal stress in bending, by Tipton, Sorem and Rolovic (1996)."""
    above = -0.14 - 0.363 * ratio**2 + 0.503 * ratio**4
    below = 1 - 2.39 * ratio**2 + 3.368 * ratio**4
    return 0.632 + 0.377 * ratio**-4.4 + math.sqrt(above / below / radius)


def compared(
    name: str, result: fescf.Result, computed: tuple[float, float], fits: tuple[float, float]
) -> Row:
    row: Row = {"specimen": name, "passed": result.passed}
    for case, fe, fit in zip(("bending", "torsion"), computed, fits, strict=True):
        row |= {case: round(fe, 3), f"{case}_fit": fit, f"{case}_percent": percent(fe, fit)}
    return row


if __name__ == "__main__":
    show_progress()
    steps = [resumed("peterson", str(key), step, *key, fits) for key, fits in STEPS.items()]
    holes = [resumed("peterson", str(key), cross_hole, key, fits) for key, fits in HOLES.items()]
    record("peterson", steps + holes)
