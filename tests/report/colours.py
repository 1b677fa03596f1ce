"""Reading a picture's colours back."""

import numpy as np
from matplotlib.colors import to_rgb

from fescf.report.rendering.palette import BANDS

_BANDS = np.array([to_rgb(colour) for colour in BANDS])


def coloured(pixels):
    """Where a picture shows stress: backgrounds and lines are grey."""
    return np.ptp(pixels, axis=-1) > 0.15


def share_of_scale(pixels):
    """From 0 to 1. Shading darkens a colour, and leaves its direction."""
    band = (pixels @ (_BANDS / np.linalg.norm(_BANDS, axis=1, keepdims=True)).T).argmax(axis=-1)
    return (band + 0.5) / len(BANDS)


def changed(before, after):
    """The share of the pixels."""
    return (abs(before - after).max(axis=-1) > 0.05).mean()
