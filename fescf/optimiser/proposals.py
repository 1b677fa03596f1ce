"""Proposes the next designs: SciPy's SLSQP minimises the predicted cost in a trust region."""

import math
from collections.abc import Sequence

import numpy as np
from scipy.optimize import Bounds, minimize

from fescf.arrays import Floats
from fescf.errors import InputError
from fescf.optimiser.contour import MIN_ARC_ANGLE, ArcContour
from fescf.optimiser.fillets import DesignFillet, bisect_largest
from fescf.optimiser.goals import Goal
from fescf.optimiser.prediction import DesignPoints, Predictor, SolvedDesign

# The radii relative to the middle one, the first angle in degrees, and the second angle's share.
# The first design is a large arc between two small ones, and the second is near an ellipse. They
# differ enough for the surrogate to learn the effect of curvature.
_INITIAL_PROPORTIONS = (((0.5, 1, 0.5), 10, 0.8), ((1.3, 1, 0.6), 25, 0.6))
_BASELINE_ANGLES = math.radians(15), 0.75  # divide the original single arc into three
_MAX_FIRST_ANGLE = 60  # degrees
# The trust region's half width in each design variable, per unit of its radius.
_TRUST_SCALES = np.array([1, 1, 1, 0.5, 0.5, 1])
# Per unit of -log(least radius); a small arc is harder to grind and to mesh.
_SMALL_RADIUS_COST = 0.002
_SOFT_MIN_SHARPNESS = 10  # of the smooth approximation to the least radius
_COST_SCALE = 10  # SLSQP's first step assumes a Hessian of 1
_SLSQP = {"maxiter": 50, "ftol": 1e-8}
_CONSTRAINT_TOLERANCE = 0.01  # in original radii; rounding removes this excess over the envelope
_INVALID_PENALTY = 100.0  # the cost and the constraint violation of arcs that cannot be joined


def baseline_vector(fillet: DesignFillet) -> Floats:
    """The design variables of a single arc with the original radius and recess."""
    return np.array([0, 0, 0, *_BASELINE_ANGLES, fillet.baseline.recess / fillet.radius])


def initial_designs(fillets: Sequence[DesignFillet]) -> list[DesignPoints]:
    """Two designs: the first has the original recess, and the second the deepest allowed."""
    first, second = _INITIAL_PROPORTIONS
    return [
        {
            f: _largest_fitting(f, *first, min(f.baseline.recess, f.envelope.recess))
            for f in fillets
        },
        {f: _largest_fitting(f, *second, f.envelope.recess) for f in fillets},
    ]


def check_envelope(fillet: DesignFillet) -> None:
    """Raise InputError if not even the smallest allowed arc fits the envelope."""
    envelope = fillet.envelope
    recesses = np.linspace(0, envelope.recess).tolist()
    if not any(
        fillet.fits_envelope(ArcContour((envelope.least_radius,), (), recess))
        for recess in recesses
    ):
        raise InputError(
            f"optimise.{fillet.kind.envelope_key}: no fillet of least_radius = "
            f"{envelope.least_radius:g} fits run_out = {envelope.run_out:g}, recess = "
            f"{envelope.recess:g} and reach = {envelope.reach:g}. Raise these limits, or lower "
            "least_radius"
        )


def proposed_design(
    goal: Goal, predictors: Sequence[Predictor], best: SolvedDesign, trust: float
) -> DesignPoints:
    """Optimise one fillet after the other, including the effect of its recess on the others."""
    points = dict(best.points)
    for fillet in points:
        points[fillet] = _improved(goal, predictors, points, fillet, trust)
    return points


def _improved(
    goal: Goal,
    predictors: Sequence[Predictor],
    points: DesignPoints,
    fillet: DesignFillet,
    trust: float,
) -> Floats:
    contours = {each: ArcContour.from_vector(point, each.radius) for each, point in points.items()}

    def cost(point: Floats) -> float:
        tried = contours | {fillet: ArcContour.from_vector(point, fillet.radius)}
        try:
            performances = {each.fillet: each.performance(tried) for each in predictors}
        except InputError:
            return _INVALID_PENALTY
        smallness = np.logaddexp.reduce(-_SOFT_MIN_SHARPNESS * point[:3]) / _SOFT_MIN_SHARPNESS
        return _COST_SCALE * float(
            goal.cost(performances) + _SMALL_RADIUS_COST * smallness / len(points)
        )

    def clearances(point: Floats) -> Floats:
        try:
            return np.divide(
                fillet.clearances(ArcContour.from_vector(point, fillet.radius)), fillet.radius
            )
        except InputError:
            return np.full(2, -_INVALID_PENALTY)

    low, high = _bounds(fillet)
    centre = np.clip(points[fillet], low, high)
    region = Bounds(
        *np.clip([centre - trust * _TRUST_SCALES, centre + trust * _TRUST_SCALES], low, high)
    )
    constraint = {"type": "ineq", "fun": clearances}
    # SLSQP can stall where two peaks are equal, as they are at an optimum. So use three starts.
    starts = (centre, (centre + region.lb) / 2, (centre + region.ub) / 2)
    solutions: list[Floats] = [
        minimize(
            cost, start, method="SLSQP", bounds=region, constraints=constraint, options=_SLSQP
        ).x
        for start in starts
    ]
    fitting = [
        solution for solution in solutions if clearances(solution).min() > -_CONSTRAINT_TOLERANCE
    ]
    return np.asarray(min(fitting, key=cost, default=centre))


def _bounds(fillet: DesignFillet) -> tuple[Floats, Floats]:
    """The lower and upper bounds of the six design variables."""
    least = math.log(fillet.envelope.least_radius / fillet.radius)
    most = max(least, math.log(2 * fillet.baseline_profile.shaft_radius / fillet.radius))
    deepest = fillet.envelope.recess / fillet.radius
    return (
        np.array([least, least, least, math.radians(MIN_ARC_ANGLE), 0, 0]),
        np.array([most, most, most, math.radians(_MAX_FIRST_ANGLE), 1, deepest]),
    )


def _largest_fitting(
    fillet: DesignFillet, radii: Sequence[float], first_angle: float, share: float, recess: float
) -> Floats:
    """The design variables of the largest contour of these proportions in the envelope."""
    bounds = _bounds(fillet)

    def sized(size: float) -> Floats:
        point = [*(np.log(radii) + size), math.radians(first_angle), share, recess / fillet.radius]
        return np.asarray(np.clip(point, *bounds))

    def fits(size: float) -> bool:
        return fillet.fits_envelope(ArcContour.from_vector(sized(size), fillet.radius))

    return sized(bisect_largest(fits, bounds[0][0] - math.log(max(radii)), bounds[1][0]))
