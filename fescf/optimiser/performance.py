"""The stresses and Q of a fillet in one analysis, compared with the original throw."""

from dataclasses import dataclass

from fescf.optimiser.fillets import DesignFillet
from fescf.results.assessment import Place
from fescf.results.factors import Factor
from fescf.results.result import Result
from fescf.throw.sides import SideName


@dataclass(frozen=True)
class Performance:
    # By factor: the peak stress divided by the original's. That is also the ratio of the factors,
    # unless W_ref has changed.
    ratios: dict[str, float]
    Q: float | None = None


def performance(fillet: DesignFillet, result: Result, original: Result) -> Performance:
    """Each value is taken from the web where it is worse."""
    ratios = {
        name: max(_stress(result, web, name) / _stress(original, web, name) for web in fillet.webs)
        for name in fillet.kind.factors
    }
    place = weakest_place(fillet, result)
    return Performance(ratios, place.Q if place else None)


def weakest_place(fillet: DesignFillet, result: Result) -> Place | None:
    """The assessed place of this fillet with the lowest Q; None without an assessment."""
    places = result.assessment.places if result.assessment else ()
    at_fillet = (
        p for p in places if p.counts and p.place == fillet.kind.name and p.web in fillet.webs
    )
    return min(at_fillet, key=lambda place: place.Q, default=None)


def least_Q(result: Result) -> Place:
    """The assessed place with the lowest Q in the whole throw."""
    assert result.assessment
    return min(result.assessment.worst_places, key=lambda place: place.Q)


def factor_at(result: Result, web: SideName, name: str) -> Factor:
    return next(each for each in result.webs if each.side == web).scf.present()[name]


def relative_error(fillet: DesignFillet, result: Result, name: str) -> float:
    """The factor's estimated relative error; 1 if the result has no estimate."""
    factors = (factor_at(result, web, name) for web in fillet.webs)
    return max(f.error_estimate / f.fe if f.error_estimate and f.fe else 1.0 for f in factors)


def _stress(result: Result, web: SideName, name: str) -> float:
    peak = factor_at(result, web, name).peak
    assert peak
    return peak.stress
