"""The effect of a distant oil bore on the fillets' factors. The fit itself knows no oil bore.

The disturbance round a hole falls with the square of the distance. So the change of a factor is
bounded by a multiple of (DO/distance)², and its interval is widened by that much.
"""

import math
from collections.abc import Iterator, Mapping

from fescf.inputs.throw import Throw
from fescf.results.factors import Fitted
from fescf.rule.sections import lever_ratio
from fescf.throw.oilway import Oilway, oilway
from fescf.throw.sides import pin_span, sides

# For each factor, how far its logarithm can fall and rise, per (DO/distance)². These bounds enclose
# all changes in validation/findings/fitted-oil-bores.csv.
_BOUNDS = {
    "alpha_B": (0.17, 0.05),
    "alpha_T": (0.08, 0.35),
    "beta_B": (0.04, 0.04),
    "beta_T": (0.15, 0.35),
    "beta_BQ": (0.04, 0.04),
}
# The largest DO/D and DO/distance in that table.
_MAX_DIAMETER, _MAX_NEARNESS = 0.2, 0.65


def uncovered_oil_bore(throw: Throw) -> Iterator[str]:
    """Yield a description of the throw's oil bore for each reason why the fit does not cover it."""
    if not (bore := oilway(throw)):
        return
    (start, end), (low, high) = pin_span(throw), bore.span(bore.ends)
    if min(low - start, end - high) <= 2 * throw.dimensions.RH:
        yield "an oil bore within 2 r of a fillet"
    elif _nearness(throw, bore) > _MAX_NEARNESS:
        yield f"an oil bore whose DO is over {_MAX_NEARNESS} of its distance from a fillet"
    if bore.DO > _MAX_DIAMETER * bore.D:
        yield f"an oil bore wider than {_MAX_DIAMETER} D"
    if bore.offset:
        yield "an oil bore with an offset"


def widened_for_oil_bore(throw: Throw, factors: Mapping[str, Fitted]) -> Mapping[str, Fitted]:
    """Return the factors with intervals that allow for the throw's oil bore, if it has one."""
    if not (bore := oilway(throw)):
        return factors
    disturbance = _nearness(throw, bore) ** 2
    widened = {
        name: Fitted(
            value=factors[name].value,
            low=factors[name].low * math.exp(-fall * disturbance),
            high=factors[name].high * math.exp(rise * disturbance),
        )
        for name, (fall, rise) in _BOUNDS.items()
    }
    # beta_Q is a multiple of the difference between beta_BQ and beta_B.
    changes = (max(_BOUNDS[name]) * factors[name].value for name in ("beta_B", "beta_BQ"))
    step = lever_ratio(sides(throw)[0]) * disturbance * math.hypot(*changes)
    beta_Q = factors["beta_Q"]
    widened["beta_Q"] = Fitted(value=beta_Q.value, low=beta_Q.low - step, high=beta_Q.high + step)
    return widened


def _nearness(throw: Throw, bore: Oilway) -> float:
    """Return DO over the least distance along the shaft from an outlet's centre to a fillet."""
    start, end = pin_span(throw)
    return bore.DO / min(min(outlet.x - start, end - outlet.x) for outlet in bore.ends)
