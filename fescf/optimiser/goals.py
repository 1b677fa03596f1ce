"""The two objectives of the optimisation: lower factors, or a higher Q."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from statistics import fmean
from typing import ClassVar

import numpy as np

from fescf.inputs.throw import Throw
from fescf.optimiser.fillets import DesignFillet
from fescf.optimiser.performance import Performance, least_Q, performance, relative_error
from fescf.results.optimisation import Gain, GoalName
from fescf.results.result import Result

# A draft's stress ratio is penalised above this value. It lies below 1 by the scatter of drafts, so
# that no factor rises on the rule's mesh either.
_PENALTY_THRESHOLD = 0.997
_PENALTY_WEIGHT, _PENALTY_SMOOTHING = 10, 0.001  # the penalty's slope, and the width of its bend
_MIN_GAIN = 0.003  # a convergence run could not confirm a smaller gain
_OTHERS_WEIGHT = 0.1  # the weight of the mean over all fillets, beside the one with the lowest Q


@dataclass(frozen=True)
class Goal(ABC):
    fillets: Sequence[DesignFillet]
    original: Result

    name: ClassVar[GoalName]

    @abstractmethod
    def cost(self, performances: Mapping[DesignFillet, Performance]) -> float:
        """The objective function: about 1 for the original throw, and lower for a better one."""

    @abstractmethod
    def is_promising(self, fillet: DesignFillet, achieved: Performance) -> bool:
        """Whether a fillet's draft result is good enough to justify a convergence run."""

    @abstractmethod
    def gain(self, fillet: DesignFillet, result: Result) -> Gain: ...

    @abstractmethod
    def confirmed(self, reshaped: Sequence[DesignFillet], result: Result) -> list[DesignFillet]:
        """The reshaped fillets whose gain the convergence run `result` confirms."""

    def performances(self, result: Result) -> dict[DesignFillet, Performance]:
        return {fillet: performance(fillet, result, self.original) for fillet in self.fillets}

    def _error(self, fillet: DesignFillet, result: Result, name: str) -> float:
        return sum(relative_error(fillet, each, name) for each in (self.original, result))


class LowerFactors(Goal):
    """Minimise the mean of the bending and torsion stress ratios, with no factor rising."""

    name = "factors"

    def cost(self, performances: Mapping[DesignFillet, Performance]) -> float:
        return fmean(
            _mean_ratio(f, achieved) + _penalty(achieved) for f, achieved in performances.items()
        )

    def is_promising(self, fillet: DesignFillet, achieved: Performance) -> bool:
        return _mean_ratio(fillet, achieved) < 1 - _MIN_GAIN and max(achieved.ratios.values()) <= 1

    def gain(self, fillet: DesignFillet, result: Result) -> Gain:
        achieved = self.performances(result)[fillet]
        names = (fillet.kind.bending, fillet.kind.torsion)
        error = fmean(achieved.ratios[name] * self._error(fillet, result, name) for name in names)
        return Gain(percent=100 * (1 - _mean_ratio(fillet, achieved)), error=100 * error)

    def confirmed(self, reshaped: Sequence[DesignFillet], result: Result) -> list[DesignFillet]:
        performances = self.performances(result)
        # A deeper recess weakens the web, so the stress in an unchanged fillet can rise.
        for fillet in set(self.fillets) - set(reshaped):
            for name, ratio in performances[fillet].ratios.items():
                if ratio > 1 + self._error(fillet, result, name):
                    return []
        return [
            fillet
            for fillet in reshaped
            if self.gain(fillet, result).is_real and max(performances[fillet].ratios.values()) <= 1
        ]


class RaiseQ(Goal):
    """Maximise the lowest Q of the throw."""

    name = "Q"

    def cost(self, performances: Mapping[DesignFillet, Performance]) -> float:
        ratios = [least_Q(self.original).Q / _Q(achieved) for achieved in performances.values()]
        return (max(ratios) + _OTHERS_WEIGHT * fmean(ratios)) / (1 + _OTHERS_WEIGHT)

    def is_promising(self, fillet: DesignFillet, achieved: Performance) -> bool:
        # A fillet may lose Q to a deeper recess at the other, if it stays above the lowest Q.
        may_lose = any(
            f.envelope.recess > f.baseline.recess for f in self.fillets if f.kind != fillet.kind
        )
        original_Q = _Q(self.performances(self.original)[fillet])
        threshold = least_Q(self.original).Q if may_lose else original_Q
        return _Q(achieved) > (1 + _MIN_GAIN) * threshold

    def gain(self, fillet: DesignFillet, result: Result) -> Gain:
        ratio = _Q(self.performances(result)[fillet]) / _Q(self.performances(self.original)[fillet])
        return Gain(
            percent=100 * (ratio - 1), error=100 * ratio * self._worst_error(fillet, result)
        )

    def overall(self, result: Result) -> Gain:
        ratio = least_Q(result).Q / least_Q(self.original).Q
        error = sum(_error_at_least_Q(self.fillets, each) for each in (self.original, result))
        return Gain(percent=100 * (ratio - 1), error=100 * ratio * error)

    def confirmed(self, reshaped: Sequence[DesignFillet], result: Result) -> list[DesignFillet]:
        return list(reshaped) if self.overall(result).is_real else []

    def _worst_error(self, fillet: DesignFillet, result: Result) -> float:
        return sum(_error_of_Q(fillet, each) for each in (self.original, result))


def has_loads(throw: Throw) -> bool:
    return bool(throw.duty and (throw.duty.engine or throw.duty.alternating))


def _error_of_Q(fillet: DesignFillet, result: Result) -> float:
    """The relative error of Q, which is at most the largest one among its factors."""
    return max(relative_error(fillet, result, name) for name in fillet.kind.factors)


def _error_at_least_Q(fillets: Sequence[DesignFillet], result: Result) -> float:
    place = least_Q(result)
    if at := [f for f in fillets if f.kind.name == place.place and place.web in f.webs]:
        return _error_of_Q(at[0], result)
    factors = (result.scf.present()[name] for name in place.origins)
    return max(f.error_estimate / f.fe if f.error_estimate and f.fe else 1.0 for f in factors)


def _mean_ratio(fillet: DesignFillet, achieved: Performance) -> float:
    return (achieved.ratios[fillet.kind.bending] + achieved.ratios[fillet.kind.torsion]) / 2


def _penalty(achieved: Performance) -> float:
    excess = (max(achieved.ratios.values()) - _PENALTY_THRESHOLD) / _PENALTY_SMOOTHING
    return _PENALTY_WEIGHT * _PENALTY_SMOOTHING * float(np.logaddexp(0, excess))


def _Q(achieved: Performance) -> float:
    assert achieved.Q is not None
    return achieved.Q
