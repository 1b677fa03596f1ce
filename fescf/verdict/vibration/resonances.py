"""The torque that a resonance can reach between two speeds of a table, or beyond its end."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from fescf.arrays import Floats
from fescf.verdict.vibration.synthesis import Response

# The lowest damping ratio of any crank train. It limits how high a hidden peak can be.
_LEAST_DAMPING = 0.005


@dataclass(frozen=True)
class HiddenPeak:
    """An estimate of the summed torque, in N·m, at a speed for which the table has no row."""

    order: float
    speed: float
    torque: float
    is_resonance: bool = True  # false on the flank of a resonance that lies at a higher speed


def hidden_peaks(response: Response) -> Iterator[HiddenPeak]:
    """For each resonance of each order: its top, and the ends of barred ranges beside it.

    Only speeds at which the engine may run are returned.
    """
    for order, speeds, amplitudes in _orders(response):
        for row in _local_maxima(amplitudes):
            at, estimates = _near_maximum(speeds, amplitudes, row, response.speeds)
            excess = estimates - np.interp(at, speeds, amplitudes)
            torques = np.interp(at, response.speeds, response.torques) + excess
            free = response.is_free(at)
            for speed, torque in zip(at[free], torques[free], strict=True):
                yield HiddenPeak(order, speed, torque)


def peaks_beyond_table(response: Response) -> Iterator[HiddenPeak]:
    """For each order that still rises in the last row: its highest torque up to the highest speed.

    Only speeds at which the engine may run are returned.
    """
    last, highest = response.speeds[-1], response.running[1]
    for order, speeds, amplitudes in _orders(response):
        if len(speeds) < 3 or speeds[-1] < last or last >= highest:
            continue
        x = (speeds[-3:] / last) ** 2 - 1
        curvature, slope, _ = np.polyfit(x, (amplitudes[-1] / amplitudes[-3:]) ** 2, 2)
        if amplitudes[-1] <= amplitudes[-2] or slope >= 0:
            continue
        # No mode gives a parabola that falls below zero. An undamped one just touches it.
        curvature = max(curvature, slope**2 / 4)
        x_top = -slope / (2 * curvature)
        top = last * np.sqrt(1 + x_top)
        at = np.array([top, highest, *np.ravel(response.barred)])
        at = at[(at > last) & response.is_free(at)]
        inverse_square = np.polyval((curvature, slope, 1), (at / last) ** 2 - 1)
        estimates = amplitudes[-1] / np.sqrt(np.maximum(inverse_square, _least_parabola(x_top)))
        for speed, excess in zip(at, estimates - amplitudes[-1], strict=True):
            yield HiddenPeak(order, speed, response.torques[-1] + excess, speed == top)


def _orders(response: Response) -> Iterator[tuple[float, Floats, Floats]]:
    """Each order, with the speeds at which it has an amplitude, and those amplitudes in N·m."""
    spectrum = response.spectrum
    for order, column in zip(spectrum.orders, spectrum.amplitudes.T, strict=True):
        known = column > 0
        yield order, spectrum.speeds[known], response.Nm_per_unit * column[known]


def _least_parabola(distance: float) -> float:
    """The parabola's minimum at the least damping, for a top at this distance from the row."""
    return 1 / (1 + (distance / (2 * _LEAST_DAMPING)) ** 2)


def _local_maxima(amplitudes: Floats) -> list[int]:
    """The first and the last row count too, since a resonance can lie in the step next to them."""
    if len(amplitudes) < 3:
        return []
    padded = np.pad(amplitudes, 1)
    return list(np.flatnonzero((amplitudes > padded[:-2]) & (amplitudes >= padded[2:])))


def _near_maximum(
    speeds: Floats, amplitudes: Floats, row: int, wanted: Floats
) -> tuple[Floats, Floats]:
    """The top and the wanted speeds within a step of this row, and the amplitudes there.

    For a single damped mode, 1/amplitude² is a parabola in speed², so three rows define it.
    """
    first = min(max(row - 1, 0), len(speeds) - 3)
    scale = speeds[first + 1]
    x = (speeds / scale) ** 2 - 1
    three = slice(first, first + 3)
    parabola = np.polyfit(x[three], (amplitudes[row] / amplitudes[three]) ** 2, 2)
    x_top = -parabola[1] / (2 * parabola[0]) if parabola[0] > 0 else x[row]
    at = np.append(wanted, scale * np.sqrt(max(1 + x_top, 0)))
    at = at[(speeds[max(row - 1, 0)] < at) & (at < speeds[min(row + 1, len(speeds) - 1)])]
    least = _least_parabola(x_top - x[row])
    inverse_square = np.maximum(np.polyval(parabola, (at / scale) ** 2 - 1), least)
    return at, amplitudes[row] / np.sqrt(inverse_square)
