"""Reading a picture's colours back."""

import numpy as np
from matplotlib.colors import to_rgb

from fescf.report.rendering.palette import COLOUR_BANDS

_BANDS = np.array([to_rgb(colour) for colour in COLOUR_BANDS])


def coloured(pixels):
    """Where a picture shows stress: backgrounds and lines are grey."""
    return np.ptp(pixels, axis=-1) > 0.15


def share_of_scale(pixels):
    """The position on the colour scale, 0 to 1. Shading changes brightness, but not hue."""
    band = (pixels @ (_BANDS / np.linalg.norm(_BANDS, axis=1, keepdims=True)).T).argmax(axis=-1)
    return (band + 0.5) / len(COLOUR_BANDS)


def changed(before, after):
    """The share of the pixels that differ."""
    return (abs(before - after).max(axis=-1) > 0.05).mean()
