"""The rule's demands on a mesh, and the stress measures that they and the factors use.

A stress is (..., 6): xx, yy, zz, xy, yz, xz.
"""

from collections.abc import Callable, Mapping

import numpy as np

from fescf.arrays import Floats

SIZE_PER_RADIUS = 0.25
WEB_ELEMENTS = 6
PRINCIPAL_LIMIT = 3.0  # per cent, criterion 1
AVERAGING_LIMIT = 5.0  # per cent, criterion 2
EXAMINED_SHARE = 0.9  # of the peak


def principal_stresses(stress: Floats) -> Floats:
    """In rising order."""
    return np.linalg.eigvalsh(stress[..., [[0, 3, 5], [3, 1, 4], [5, 4, 2]]]).astype(np.float64)


def von_mises(stress: Floats) -> Floats:
    normal, shear = stress[..., :3], stress[..., 3:]
    differences = normal - np.roll(normal, 1, axis=-1)
    equivalent: Floats = np.sqrt((differences**2).sum(axis=-1) / 2 + 3 * (shear**2).sum(axis=-1))
    return equivalent


def largest_shear(stress: Floats) -> Floats:
    half_range: Floats = np.ptp(principal_stresses(stress), axis=-1) / 2
    return half_range


def largest_principal(stress: Floats) -> Floats:
    largest: Floats = abs(principal_stresses(stress)).max(axis=-1)
    return largest


MEASURES: Mapping[str, Callable[[Floats], Floats]] = {
    "shear": largest_shear,
    "von_mises": von_mises,
    "principal": largest_principal,
}


def principal_criterion(stress: Floats) -> Floats:
    """The smallest principal stress in per cent of the largest, both by magnitude."""
    sizes = abs(principal_stresses(stress))
    return percent(sizes.min(axis=-1), sizes.max(axis=-1))


def percent(part: Floats, whole: Floats) -> Floats:
    return 100 * part / np.maximum(whole, 1e-300)
