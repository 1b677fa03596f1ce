"""Invented throws over wider ranges than the rule's. Any prefix of a Sobol sample is uniform."""

from collections.abc import Iterator, Mapping
from itertools import count

import numpy as np
from scipy.stats import qmc

from fescf.fitted import scope
from fescf.inputs.model import parse
from fescf.inputs.throw import Throw
from fescf.study.columns import with_values
from fescf.study.rows import make_row
from fescf.throw.sides import sides

Spans = Mapping[str, tuple[float, float]]
Sizes = dict[str, float | str]

D = 200
FULL_RANGE: Spans = {**scope.RANGES, "journal": scope.STRAIGHT_JOURNAL, "pin": scope.STRAIGHT_PIN}
# Overlap and thin webs: most engines lie here, and the factors change fastest here.
ENGINE_LIKE: Spans = {
    **FULL_RANGE,
    "s": (-0.1, 0.55),
    "w": (0.2, 0.5),
    "b": (1.25, 2.1),
    "rH": (0.035, 0.11),
    "rG": (0.035, 0.11),
}
# Proportions typical of engines. docs/formulas.md lists the published throws behind them.
ENGINES: Spans = {
    "s": (0, 0.5),
    "w": (0.2, 0.55),
    "b": (1.2, 2),
    "rH": (0.03, 0.1),
    "rG": (0.03, 0.1),
}
END_MARGINS = (scope.MIN_WEB_END, 0.8)  # in D, from a fillet to the web's end
OVERSHOOT = 0.04  # this share of each range is clipped onto its bounds, so that they are sampled
ENGINE_LIKE_EVERY = 4


def sample() -> Iterator[Sizes]:
    full_range, engine_like = _throws(FULL_RANGE, seed=10), _throws(ENGINE_LIKE, seed=11)
    return (next(full_range if n % ENGINE_LIKE_EVERY else engine_like) for n in count(1))


def held_out_sample() -> Iterator[Sizes]:
    return _independent_sample(FULL_RANGE, seed=20)


def held_out_engines() -> Iterator[Sizes]:
    return _independent_sample({**FULL_RANGE, **ENGINES}, seed=21)


def _independent_sample(spans: Spans, seed: int) -> Iterator[Sizes]:
    """A sample for testing the fit, without the few throws that rounding takes out of its range."""
    drawn = _throws(spans, seed, overshoot=0)
    return (sizes for sizes in drawn if not scope.why_not_fitted(_throw(sizes)))


def _throw(sizes: Sizes) -> Throw:
    return parse(Throw, with_values({}, sizes))


def _throws(spans: Spans, seed: int, overshoot: float = OVERSHOOT) -> Iterator[Sizes]:
    points = qmc.Sobol(17, seed=seed).random(8192)
    for point in np.clip((1 + 2 * overshoot) * points - overshoot, 0, 1).tolist():
        sizes = _sizes(spans, point)
        throw = make_row("draw", sizes, with_values({}, sizes)).throw
        if throw and not scope.has_small_bore_in_fillet(sides(throw)[0]):
            yield sizes


def _sizes(spans: Spans, point: list[float]) -> Sizes:
    s, w, b, rH, rG, dg, journal, pin = (
        low + t * (high - low) for t, (low, high) in zip(point, spans.values(), strict=False)
    )
    # Each recess and each bore is absent in half of the throws.
    tH, tG, dH, dG = (max(0, 2 * t - 1) for t in point[8:12])
    rounded, given_ends, above, below, past_run_out = point[12:]
    TH, TG = scope.MAX_RECESS * tH * rH, scope.MAX_RECESS * tG * rG
    W = w + (max(0, TH - rH) if s <= 0 else 0)
    # A straight length starts where a recessed fillet runs out, or one radius from the face.
    pin_fillet, journal_fillet = (
        r if past_run_out > 0.5 else max(0, r - t) for r, t in ((rH, TH), (rG, TG))
    )
    face = journal + journal_fillet
    ratios = {"D": 1, "DG": dg, "E": (1 + dg) / 2 - s, "W": W, "B": b, "RH": rH, "RG": rG}
    ratios |= {
        "TH": TH,
        "TG": TG,
        "DBH": scope.MAX_BORE * dH,
        "DBG": scope.MAX_BORE * dG * dg,
    }
    ratios |= {"L1": face + w / 2, "L3": 2 * (face + W + pin_fillet) + pin}
    sizes: Sizes = {key: round(D * ratio, 1) for key, ratio in ratios.items()}
    sizes["outline"] = "rounded" if rounded > 0.5 else "rectangle"
    return sizes | _ends(sizes, above, below) if given_ends > 0.5 else sizes


def _ends(sizes: Sizes, above: float, below: float) -> Sizes:
    """The web's ends.

    Short ones are drawn more often, since long ones hardly affect the factors.
    """
    side, _ = sides(_throw(sizes))
    low, high = END_MARGINS
    return {
        key: round(fillet.outer_radius + D * (low + t**2 * (high - low)), 1)
        for key, fillet, t in (
            ("above_pin", side.pin_fillet, above),
            ("below_journal", side.journal_fillet, below),
        )
    }
