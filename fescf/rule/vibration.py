"""The alternating torque from the orders of a torsional vibration."""

import math

import numpy as np

from fescf.arrays import Floats

# The orders that the rule requires, by strokes. RS also requires order 16 for two strokes.
ORDERS = {2: np.arange(1.0, 16), 4: np.arange(0.5, 12.5, 0.5)}
RS_HIGHEST_ORDER = 16
BARRED_BELOW = 0.8  # of the rated speed, with normal firing
ICE_BARRED_BELOW = 0.7
OVERSPEED = 1.1  # of the rated speed: the highest at which an engine is taken to run
_SAMPLES = 256  # to a period of the highest order, which misses its crest by less than 0.01 %
_AT_ONCE = 256  # speeds in one batch, which limits the memory


def half_range(orders: Floats, amplitudes: Floats, phases: Floats) -> Floats:
    """Half the range of Σ amplitude·cos(order·θ + phase), for each speed.

    The amplitudes and phases have the shape (speeds, orders). Half orders repeat after two
    revolutions. Any other order, as from behind a gear, in time meets the rest in every phase, so
    its amplitude is added.
    """
    locked = orders % 0.5 == 0
    revolutions = 2 if (orders[locked] % 1).any() else 1
    count = math.ceil(_SAMPLES * revolutions * orders[locked].max(initial=1))
    turns = np.outer(orders[locked], np.linspace(0, 2 * np.pi * revolutions, count, endpoint=False))
    waves = np.vstack([np.cos(turns), -np.sin(turns)])
    parts = np.hstack([(amplitudes * f(phases))[:, locked] for f in (np.cos, np.sin)])
    batches = (parts[i : i + _AT_ONCE] @ waves for i in range(0, len(parts), _AT_ONCE))
    halves = np.concatenate([np.ptp(batch, axis=1) / 2 for batch in batches])
    return np.asarray(halves + amplitudes[:, ~locked].sum(axis=1))


def crs_passing_limit(d: float, Rm: float, speed_ratio: float) -> float:
    """The nominal stress in MPa that CRS allows while the engine passes through a barred range."""
    return 2 * (45 - 0.4 * math.sqrt(d) - 13 * speed_ratio) * (2 * Rm - 510) / Rm
