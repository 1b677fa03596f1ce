"""A small oil hole in a long crankpin, with several edge radii, compared with the formulas."""

import fescf
from validation.tables import percent, record, resumed, show_progress

LONG_PIN = {
    "D": 100,
    "DG": 110,
    "E": 85,
    "W": 60,
    "B": 170,
    "RH": 20,
    "RG": 20,
    "L1": 70,
    "L3": 550,
}


def _row(radius: float) -> dict[str, object]:
    result = fescf.analyse(fescf.Throw(throw=LONG_PIN, oil_bore={"DO": 10, "edge_radius": radius}))
    row = {"edge_radius_over_DO": radius / 10, "passed": result.passed}
    for name in ("gamma_B", "gamma_T"):
        factor = getattr(result.scf, name)
        row |= {
            name: round(factor.fe, 3),
            f"{name}_over_formula_percent": percent(factor.fe, factor.formula),
        }
    return row


def main() -> None:
    radii = 0.5, 1, 2.5, 5
    record("small-hole", [resumed("small-hole", str(radius), _row, radius) for radius in radii])


if __name__ == "__main__":
    show_progress()
    main()
