"""The rule's Appendix IV: a staircase test by Dixon and Mood, and its confidence limits."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

CONFIDENCE = 0.90
LEAST_V = 0.3
STEP_PER_S = (0.5, 1.5)  # between which d/s must lie
MIN_SPECIMENS = 3  # of the modified method, for confidence limits
FEW_ORIGINAL_SPECIMENS = 20  # the original method takes about 25


@dataclass(frozen=True)
class Estimate:
    C: int  # 1 from the failures, 2 from the runouts
    Sa0: float
    f: tuple[int, ...]  # how many results at Sa0, and at each step above it
    F: int
    A: int
    B: int
    v: float
    mean: float
    s: float


@dataclass(frozen=True)
class Limits:
    t: float
    chi2: float
    mean_90: float
    s_90: float
    strength: float


def estimates(failures: Sequence[float], runouts: Sequence[float], d: float) -> list[Estimate]:
    """The mean and s from the rarer kind of result, or from each if both are as frequent."""
    kinds = {1: (failures, -0.5), 2: (runouts, 0.5)}
    fewest = min(len(failures), len(runouts))
    return [_estimate(C, *kind, d) for C, kind in kinds.items() if len(kind[0]) == fewest]


def _estimate(C: int, levels: Sequence[float], shift: float, d: float) -> Estimate:
    Sa0, F = min(levels), len(levels)
    steps = [round((level - Sa0) / d) for level in levels]
    A, B, counts = sum(steps), sum(i * i for i in steps), Counter(steps)
    v, f = (F * B - A**2) / F**2, tuple(counts[i] for i in range(max(steps) + 1))
    return Estimate(C, Sa0, f, F, A, B, v, Sa0 + d * (A / F + shift), 1.62 * d * (v + 0.029))


def s_holds(estimate: Estimate, d: float) -> bool:
    """Whether the test meets the rule's conditions for its standard deviation."""
    return estimate.v > LEAST_V and STEP_PER_S[0] * estimate.s < d < STEP_PER_S[1] * estimate.s


def limits(mean: float, s: float, n: int, weak_end: bool) -> Limits:
    """The one-sided confidence limits of the mean and of s, and the strength from them.

    The rule's inequality for χ² is misprinted: s_90 must exceed s.
    """
    from scipy.special import chdtri, stdtrit

    t, chi2 = float(stdtrit(n - 1, CONFIDENCE)), float(chdtri(n - 1, CONFIDENCE))
    mean_90, s_90 = mean - t * s / math.sqrt(n), s * math.sqrt((n - 1) / chi2)
    return Limits(t, chi2, mean_90, s_90, (mean if weak_end else mean_90) - s_90)
