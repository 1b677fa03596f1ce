"""The torque that a resonance can reach between two speeds of a table."""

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


def hidden_peaks(response: Response) -> Iterator[HiddenPeak]:
    """For each resonance of each order: its top, and the ends of barred ranges beside it.

    Only speeds at which the engine may run are returned.
    """
    spectrum = response.spectrum
    for order, column in zip(spectrum.orders, spectrum.amplitudes.T, strict=True):
        known = column > 0
        speeds, amplitudes = spectrum.speeds[known], response.Nm_per_unit * column[known]
        for row in _local_maxima(amplitudes):
            at, estimates = _near_maximum(speeds, amplitudes, row, response.speeds)
            excess = estimates - np.interp(at, speeds, amplitudes)
            torques = np.interp(at, response.speeds, response.torques) + excess
            free = response.is_free(at)
            for speed, torque in zip(at[free], torques[free], strict=True):
                yield HiddenPeak(order, speed, torque)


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
    least = 1 / (1 + ((x_top - x[row]) / (2 * _LEAST_DAMPING)) ** 2)
    inverse_square = np.maximum(np.polyval(parabola, (at / scale) ** 2 - 1), least)
    return at, amplitudes[row] / np.sqrt(inverse_square)
