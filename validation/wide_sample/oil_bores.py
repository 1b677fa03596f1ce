"""Measures how much an oil bore that is more than 2 r from the fillets changes their factors.

Each throw is solved as a draft, with each bore and without one. The changes set the widening of the
fitted intervals in `fescf/fitted/oil_bore.py`.
"""

from collections.abc import Iterator

import fescf
from validation.tables import percent, record
from validation.wide_sample.tables import FACTORS

# Each crankpin has a straight length of 124 mm, and 2 r = 28 mm.
_COMMON = {"D": 200, "DG": 230, "RH": 14, "RG": 18, "L1": 100}
THROWS = {
    "overlap": _COMMON | {"E": 160, "W": 70, "B": 320, "L3": 422},
    "hollow, thin web": _COMMON | {"E": 170, "W": 50, "B": 300, "L3": 402, "DBH": 100},
    "no overlap": _COMMON | {"E": 290, "W": 110, "B": 340, "L3": 462},
}
# `shift` is the distance from the crankpin's middle. All but the first two bores come within
# 2.4 r of a fillet.
BORES = (
    {"DO": 20, "edge_radius": 10, "psi": 0},
    {"DO": 20, "edge_radius": 10, "psi": 90},
    {"DO": 40, "edge_radius": 13, "psi": 0},
    {"DO": 40, "edge_radius": 13, "psi": 90},
    {"DO": 40, "edge_radius": 13, "psi": 45},
    {"DO": 20, "edge_radius": 10, "psi": 90, "shift": -13},
    {"DO": 20, "edge_radius": 10, "psi": 45, "inclination": 7},
)


def drilled(sizes: dict[str, int], bore: dict[str, int]) -> fescf.Throw:
    keys = {key: value for key, value in bore.items() if key != "shift"}
    position = sizes["L3"] / 2 + bore.get("shift", 0)
    return fescf.Throw(throw=sizes, oil_bore=keys | {"position": position})


def rows() -> Iterator[dict[str, object]]:
    """Yield the change of each factor in per cent, on the web where it changes more."""
    for name, sizes in THROWS.items():
        plain = fescf.analyse(fescf.Throw(throw=sizes), draft=True).scf.present()
        for bore in BORES:
            webs = [w.scf.present() for w in fescf.analyse(drilled(sizes, bore), draft=True).webs]
            changes = {
                factor: max((percent(web[factor].fe, plain[factor].fe) for web in webs), key=abs)
                for factor in FACTORS
            }
            yield {"throw": name, "inclination": 0, "shift": 0} | bore | changes


if __name__ == "__main__":
    record("fitted-oil-bores", list(rows()))
