"""Seeded random throws, far past the formulas' ranges, and the edges of the design space."""

import math
import random
from collections.abc import Callable, Iterator
from typing import Any

from fescf.study.rows import Row, make_row

Tables = dict[str, Any]


def log_uniform(rng: random.Random, low: float, high: float) -> float:
    return math.exp(rng.uniform(math.log(low), math.log(high)))


def sometimes(rng: random.Random, high: float) -> float:
    return rng.uniform(0, high) if rng.random() < 0.5 else 0.0


def plain(rng: random.Random) -> Tables:
    D = log_uniform(rng, 40, 1000)
    DG, RH = D * rng.uniform(0.9, 1.4), D * rng.uniform(0.015, 0.2)
    RG = min(max(RH * log_uniform(rng, 0.6, 1.6), 0.015 * D), 0.2 * D)
    W = D * rng.uniform(0.15, 1)
    L1 = W / 2 + RG + D * rng.uniform(0.1, 0.5)
    throw = {
        "D": D,
        "DG": DG,
        "E": (D + DG) / 2 - D * rng.uniform(-1, 0.65),
        "W": W,
        "B": D * rng.uniform(1.05, 2.6),
        "RH": RH,
        "RG": RG,
        "TH": RH * sometimes(rng, 2),
        "TG": RG * sometimes(rng, 2),
        "DBH": D * sometimes(rng, 0.85),
        "DBG": D * sometimes(rng, 0.85),
        "L1": L1,
        "L3": 2 * (L1 + W / 2 + RH) + D * rng.uniform(0.3, 1.0),
    }
    rounded = {key: float(f"{value:.4g}") for key, value in throw.items()}
    return {"throw": rounded, "web": {"outline": rng.choice(["rectangle", "rounded"])}}


def buildable(name: str, seed: int, count: int, draw: Callable[[random.Random], Tables]) -> list[Row]:
    """The first `count` draws that pass the input checks; nothing else is sifted out."""
    rng, rows = random.Random(seed), []
    while len(rows) < count:
        tables = draw(rng)
        row = make_row(f"{name}-{len(rows) + 1:03}", tables["throw"], tables)
        rows += [row] if row.throw else []
    return rows


def edges() -> Iterator[Row]:
    base = {"D": 100, "DG": 110, "E": 95, "W": 50, "B": 170, "RH": 11, "RG": 11, "L1": 65, "L3": 270}
    changes = {
        "T-just-under-R": {"TH": 10.999, "TG": 10.9},
        "T-at-R": {"TH": 11, "TG": 11},
        "T-just-over-R": {"TH": 11.001, "TG": 11.1},
        "T-over-R": {"TH": 11.4, "TG": 12},
        "T-just-over-0": {"TH": 0.001, "TG": 0.05},
        "tangent-to-side": {"B": 122, "DG": 100},
        "nearly-tangent-inside": {"B": 122.02, "DG": 100},
        "nearly-tangent-outside": {"B": 121.98, "DG": 100},
        "recess-tangent-to-side": {"B": 144, "DG": 100, "TH": 11, "TG": 15},
        "S-zero": {"E": 105},
        "S-zero-deep-recess": {"E": 105, "TH": 18},
        "thin-walls": {"E": 160, "DBH": 85, "DBG": 93.5},
    }
    for name, change in changes.items():
        yield make_row(name, base | change, {"throw": base | change})
    ends = {"above_pin": 61, "below_journal": 66}
    yield make_row("tangent-to-ends", base, {"throw": base, "web": ends})
