"""Whether a column of numbers has the shape of a cylinder's pressure."""

import numpy as np

from fescf.arrays import Floats
from fescf.readers.pressure.cycles import CoverageError, cut_into_cycles

_PEAK_OVER_MEDIAN = 3.5  # a highly charged two-stroke has about 10, a manifold under 2
# In degrees: a peak's least width at a fifth of its height, and its greatest at half. An engine has
# 40 to 80 at half. The closer bounds tell it from an injection and from the gas's temperature.
_ANY_PEAK, _ENGINES_PEAK = (0, 150), (45, 110)
_UNDERSHOOT = 0.15  # of the peak: a drifting sensor goes less far below zero than a torque does


def stands_out(values: Floats) -> bool:
    """Whether it has a high peak. The base is a low quantile, as steps may crowd at the peak."""
    return bool(np.nanmax(values) > _PEAK_OVER_MEDIAN * abs(np.nanquantile(values, 0.3)))


def fires(angles: Floats, values: Floats, length: float, is_stated: bool) -> bool:
    """Whether it has one high peak per cycle. The test is looser for a stated pressure."""
    both = np.isfinite(angles) & np.isfinite(values)
    try:
        cycles = cut_into_cycles(angles[both], length)
    except CoverageError:  # gaps must not cause a less likely column to be chosen
        return is_stated and stands_out(values)
    curves = [cycles.on(np.arange(length), values[both], n) for n in range(cycles.count)]
    return _has_one_peak(max(curves, key=np.max), *(_ANY_PEAK if is_stated else _ENGINES_PEAK))


def _has_one_peak(curve: Floats, narrowest_foot: float, widest: float) -> bool:
    """`curve` has one value a degree. A running median keeps one bad cell from deciding."""
    curve = np.median([np.roll(curve, shift) for shift in range(-4, 5)], axis=0)
    top, floor = curve.max(), np.median(curve)
    if top <= _PEAK_OVER_MEDIAN * abs(floor) or curve.min() < -_UNDERSHOOT * top:
        return False
    height = np.roll(curve - floor, len(curve) // 2 - curve.argmax()) / (top - floor)
    width = np.ptp(np.flatnonzero(height > 1 / 2))
    return bool(width <= widest and (height > 1 / 5).sum() >= narrowest_foot)
