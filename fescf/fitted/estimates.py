"""Converts between the three quantities that are fitted and the fillets' factors.

`bending` and `torsion` are the logarithms of the factors. `arm` describes 3-point bending: it is
the position in the web whose bending moment, applied as pure bending, gives the same peak stress.
It is 0 at the journal-side face and 1 at the crankpin-side face. Unlike beta_BQ, it hardly depends
on L1.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from fescf.fitted.features import fillet_features
from fescf.fitted.model import Model, load_model
from fescf.fitted.oil_bore import widened_for_oil_bore
from fescf.fitted.scope import rod_is_central, why_not_fitted
from fescf.inputs.throw import Throw
from fescf.results.factors import Fitted
from fescf.rule.sections import lever_ratio
from fescf.throw.sides import Side, sides

_THREE_POINT_FACTORS = ("beta_BQ", "beta_Q")


@dataclass(frozen=True)
class Estimates:
    """The fitted factors by name, and the reasons if the throw as a whole is outside the fit."""

    factors: Mapping[str, Fitted]
    outside_scope: tuple[str, ...] = ()

    def why_not_fitted(self, name: str) -> tuple[str, ...] | None:
        if name in self.factors:
            return None
        if name in _THREE_POINT_FACTORS:
            reason = "the fit does not cover a rod away from the crankpin's middle"
        else:
            reason = "the fit covers only the fillets"
        return self.outside_scope or (reason,)


def estimates(throw: Throw) -> Estimates:
    if reasons := why_not_fitted(throw):
        return Estimates({}, reasons)
    factors = widened_for_oil_bore(throw, fitted_factors(sides(throw)[0], load_model()))
    left_out = () if rod_is_central(throw) else _THREE_POINT_FACTORS
    return Estimates({name: fitted for name, fitted in factors.items() if name not in left_out})


def fitted_factors(side: Side, model: Model) -> dict[str, Fitted]:
    pin, journal = fillet_features(side)
    beta_B = _from_logarithm(*model["bending"].predict(journal), _thickness_scale(side))
    return {
        "alpha_B": _from_logarithm(*model["bending"].predict(pin), _thickness_scale(side)),
        "alpha_T": _from_logarithm(*model["torsion"].predict(pin)),
        "beta_B": beta_B,
        "beta_T": _from_logarithm(*model["torsion"].predict(journal)),
        **_three_point_factors(side, beta_B, *model["arm"].predict(journal)),
    }


def targets(side: Side, scf: Mapping[str, float]) -> dict[str, tuple[float, ...]]:
    """The fitted quantities for these factors: at the journal fillet, then at the crankpin's."""
    d = side.dimensions
    return {
        "bending": tuple(
            math.log(scf[name] / _thickness_scale(side)) for name in ("beta_B", "alpha_B")
        ),
        "torsion": tuple(math.log(scf[name]) for name in ("beta_T", "alpha_T")),
        "arm": ((d.L1 * scf["beta_BQ"] / scf["beta_B"] - side.journal_face) / d.W,),
    }


def _thickness_scale(side: Side) -> float:
    """Converts a factor based on W, as in the fit, to one based on W_ref.

    The fit uses W because W_ref is discontinuous at S = 0, while the stress is not.
    """
    return (side.W_ref / side.dimensions.W) ** 2


def _from_logarithm(logarithm: float, half_width: float, scale: float = 1.0) -> Fitted:
    low, value, high = (scale * math.exp(logarithm + step * half_width) for step in (-1, 0, 1))
    return Fitted(value=value, low=low, high=high)


def _three_point_factors(
    side: Side, beta_B: Fitted, arm: float, half_width: float
) -> dict[str, Fitted]:
    """beta_Q and beta_BQ. The errors of beta_B and of the arm are taken as independent."""
    d, relative_error = side.dimensions, math.log(beta_B.high / beta_B.value)
    beta_BQ = beta_B.value * (side.journal_face + arm * d.W) / d.L1
    arm_error, lever = beta_B.value * half_width * d.W / d.L1, lever_ratio(side)
    beta_Q = lever * (beta_BQ - beta_B.value)
    error = math.hypot(relative_error * beta_Q, lever * arm_error)
    return {
        "beta_Q": Fitted(value=beta_Q, low=beta_Q - error, high=beta_Q + error),
        "beta_BQ": _from_logarithm(
            math.log(beta_BQ), math.hypot(relative_error, arm_error / beta_BQ)
        ),
    }
