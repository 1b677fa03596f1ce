"""A surrogate model: predicts the stress along an unsolved contour from the solved ones.

On a free boundary in two dimensions, the logarithm of the stress follows the logarithmic potential
of the curvature. So the stress along each solved contour is fitted by ridge regression on that
potential and a few smooth terms. Each draft gives dozens of points, so a few drafts are enough.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import xlogy

from fescf.arrays import Floats
from fescf.results.factors import Factor
from fescf.throw.profile import QUARTER_TURN, Profile

_STATIONS = np.linspace(0, 1, 16)  # evaluation points along each arc
_MAX_TURN = 0.75 * np.pi  # beyond this angle, only the lip of a recess could have a peak
_PEAK_WEIGHT_POWER = 12  # a point's weight is (stress / peak stress) to this power
# Prior coefficients of the terms that are constant along a contour: the logarithm of its size, its
# recess, its angle beyond 90°, and the opposite recess. A draft gives only one value of each, so
# the regression pulls them towards these values, which are typical of fillets.
_PRIOR = (-0.4, 0.1, 0.0, 0.15)
_PRIOR_RIDGE, _RIDGE = 3e-3, 1e-5
_PLANE_STEP = 20  # degrees round the shaft between the planes in which the peak is searched for
_SOFT_MAX_WIDTH = 0.002  # smooths the maximum along the contour, as SLSQP needs gradients


@dataclass(frozen=True)
class ContourFeatures:
    """The geometry from which the regression's terms are computed."""

    profile: Profile
    scale: float  # the original radius, mm
    opposite_recess: float  # the recess in the web's other face, mm

    def terms(self, at: Floats | None = None) -> Floats:
        """The regression's terms, (points, terms), at distances `at` in mm along the contour.

        By default the points are the stations on each arc. The last term is the position on the
        contour.
        """
        arcs = self.profile.arcs
        radii = np.array([arc.radius for arc in arcs]) / self.scale
        turns = np.array([arcs[0].start, *(arc.end for arc in arcs)])
        joints = np.append(0, np.cumsum(radii * np.diff(turns)))
        last = np.minimum(joints, np.interp(_MAX_TURN, turns, joints))
        stations = (last[:-1, None] + np.diff(last)[:, None] * _STATIONS).ravel()
        s = stations if at is None else at / self.scale
        quarter = np.interp(QUARTER_TURN, turns, joints)
        offsets = (s[:, None] - joints) / quarter
        potential = np.diff(xlogy(offsets, abs(offsets)) - offsets) @ (quarter / radii)
        turn = np.interp(s, joints, turns) - QUARTER_TURN / 2
        t = s / quarter - 0.5  # the position along the contour, 0 at the middle of the first 90°
        recess, one = self.profile.recess / self.scale, np.ones_like(s)
        opposite = self.opposite_recess / self.scale
        overall = (1, np.log(quarter), recess, turns[-1] - QUARTER_TURN, opposite)
        local = (potential, potential * t, turn, turn**2, t * recess, t**3, t**2, t)
        return np.column_stack([*(value * one for value in overall), *local])

    @property
    def length(self) -> float:
        arcs = self.profile.arcs
        return sum(b.radius * max(min(b.end, _MAX_TURN) - b.start, 0) for b in arcs)


@dataclass(frozen=True)
class TrainingSample:
    shape: ContourFeatures
    factor: Factor
    weight: float


@dataclass(frozen=True, eq=False)
class StressSurrogate:
    """One factor's peak stress as a function of the contour."""

    coefficients: Floats
    planes: tuple[float, ...]

    def log_peak(self, terms: Floats) -> float:
        """The logarithm of the predicted peak stress, for the terms of one contour."""
        log_stresses = np.concatenate(
            [_in_plane(terms, at) @ self.coefficients for at in self.planes]
        )
        highest = log_stresses.max()
        smoothing = np.log(np.exp((log_stresses - highest) / _SOFT_MAX_WIDTH).mean())
        return float(highest + _SOFT_MAX_WIDTH * smoothing)


def fit_surrogate(samples: Sequence[TrainingSample]) -> StressSurrogate:
    rows = np.vstack([_weighted_rows(sample) for sample in samples])
    terms, stresses = rows[:, :-1], rows[:, -1]
    local = terms.shape[1] - 1 - len(_PRIOR)
    prior = np.array([0, *_PRIOR, *[0] * local])
    ridge = np.diag([0, *[_PRIOR_RIDGE] * len(_PRIOR), *[_RIDGE] * local])
    coefficients = np.linalg.solve(terms.T @ terms + ridge, terms.T @ stresses + ridge @ prior)
    planes = {_PLANE_STEP * round(_peak_plane(sample) / _PLANE_STEP) for sample in samples}
    return StressSurrogate(coefficients.astype(float), tuple(sorted(planes)))


def _peak_plane(sample: TrainingSample) -> float:
    """The angle of the sample's peak from the crank plane, in degrees."""
    assert sample.factor.peak
    return abs(sample.factor.peak.round_angle)


def _in_plane(terms: Floats, angle: float) -> Floats:
    """Append the terms for the plane at this angle round the shaft.

    A result has the stress along the contour only in the plane of its peak. In torsion, that plane
    differs from one design to the next.
    """
    off_plane, position = 1 - np.cos(np.radians(2 * angle)), terms[:, -1:]
    return np.hstack([terms, off_plane * np.ones_like(position), off_plane * position])


def _weighted_rows(sample: TrainingSample) -> Floats:
    """Weighted least-squares rows: a point's terms, then the logarithm of its stress."""
    peak, profiles = sample.factor.peak, sample.factor.profiles
    assert peak and profiles
    at, factor = np.array(profiles.along_arc.at), np.array(profiles.along_arc.factor)
    on_arc = (at >= 0) & (at <= min(profiles.arc_length, sample.shape.length)) & (factor > 0)
    share = factor[on_arc] / factor[on_arc].max()
    terms = _in_plane(sample.shape.terms(at[on_arc]), _peak_plane(sample))
    rows = np.column_stack([terms, np.log(share * peak.stress)])
    weights = share**_PEAK_WEIGHT_POWER
    return np.asarray(rows * np.sqrt(sample.weight * weights / weights.sum())[:, None])
