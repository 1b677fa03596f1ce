"""Predicts the stresses and Q of untried contours from the designs solved so far."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from fescf.arrays import Floats
from fescf.optimiser.fillets import Contours, DesignFillet
from fescf.optimiser.performance import Performance, factor_at, weakest_place
from fescf.optimiser.surrogate import (
    ContourFeatures,
    StressSurrogate,
    TrainingSample,
    fit_surrogate,
)
from fescf.results.result import Result
from fescf.rule import fatigue
from fescf.throw.sides import SideName

DesignPoints = Mapping[DesignFillet, Floats]  # each fillet's vector of design variables
_HALF_WEIGHT_DISTANCE = 0.3  # from the best design, in design variables


@dataclass(frozen=True, eq=False)
class SolvedDesign:
    """One contour for each fillet, with its analysis."""

    points: DesignPoints
    contours: Contours
    result: Result
    performances: Mapping[DesignFillet, Performance]
    cost: float


@dataclass(frozen=True, eq=False)
class Predictor:
    """Predicts one fillet's performance as a change from the best design, where it is exact."""

    fillet: DesignFillet
    best: SolvedDesign
    surrogates: Mapping[str, StressSurrogate]
    at_best: Mapping[str, float]  # by factor, the surrogate's value at the best design

    def performance(self, contours: Contours) -> Performance:
        terms = _features(self.fillet, contours).terms()
        best = self.best.performances[self.fillet]
        changes = {
            name: math.exp(surrogate.log_peak(terms) - self.at_best[name])
            for name, surrogate in self.surrogates.items()
        }
        ratios = {name: best.ratios[name] * change for name, change in changes.items()}
        return Performance(ratios, self._Q(changes, max(contours[self.fillet].radii)))

    def _Q(self, changes: Mapping[str, float], radius: float) -> float | None:
        """Q, assuming that the stresses at the governing depth change as the surface peaks do."""
        kind, assessment = self.fillet.kind, self.best.result.assessment
        if not assessment or not (place := weakest_place(self.fillet, self.best.result)):
            return None
        level, stress = min(place.levels, key=lambda level: level.Q), fatigue.VON_MISES.of
        new_stress = stress(
            level.sigma * changes[kind.assessed_bending], level.tau * changes[kind.torsion]
        )
        Q = place.Q * stress(level.sigma, level.tau) / new_stress
        if level.strength != place.sigma_DW or not (steel := assessment.input.strength):
            return Q
        new, old = (
            fatigue.fatigue_strength(
                1, steel.tensile, 2 * self.fillet.baseline_profile.shaft_radius, R
            )
            for R in (radius, max(self.best.contours[self.fillet].radii))
        )
        return Q * new / old


def fit_predictor(
    fillet: DesignFillet, best: SolvedDesign, trials: Sequence[SolvedDesign]
) -> Predictor:
    """Fit a surrogate for each factor. Designs near the best one have more weight."""
    web = _governing_web(fillet, best)
    offsets = [t.points[fillet] - best.points[fillet] for t in trials]
    weights = 1 / (1 + np.square(offsets).sum(axis=1) / _HALF_WEIGHT_DISTANCE**2)
    surrogates = {
        name: fit_surrogate(
            [
                TrainingSample(
                    _features(fillet, trial.contours), factor_at(trial.result, web, name), weight
                )
                for trial, weight in zip(trials, weights, strict=True)
            ]
        )
        for name in fillet.kind.factors
    }
    terms = _features(fillet, best.contours).terms()
    at_best = {name: surrogate.log_peak(terms) for name, surrogate in surrogates.items()}
    return Predictor(fillet, best, surrogates, at_best)


def _governing_web(fillet: DesignFillet, best: SolvedDesign) -> SideName:
    place = weakest_place(fillet, best.result)
    return place.web if place and place.web else fillet.webs[0]


def _features(fillet: DesignFillet, contours: Contours) -> ContourFeatures:
    opposite = (
        contour.recess
        for other, contour in contours.items()
        if other.kind != fillet.kind and set(other.webs) & set(fillet.webs)
    )
    return ContourFeatures(
        fillet.profile(contours[fillet]), fillet.radius, max(opposite, default=0)
    )
