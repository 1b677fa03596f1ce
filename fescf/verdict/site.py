"""A place to be assessed. It carries as data all that sets it apart from the others."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Literal

from fescf.inputs.duty import Hardening, Measured
from fescf.inputs.quantities import PlaceName
from fescf.results.assessment import Check, Quantity, Symbols
from fescf.rule import fatigue
from fescf.rule.fatigue import Equivalent
from fescf.throw.sides import SideName
from fescf.verdict.findings import left_open

Values = Mapping[str, float]  # factors, by name


@dataclass(frozen=True)
class End:
    """Where a hard layer ends, in mm along the notch's contour."""

    at: float
    onwards: Literal[1, -1]  # the way along the contour into the soft steel
    # Without FE: the part of the peak stress that counts there, or None if only FE can tell.
    share: float | None
    short_by: float = 0.0  # of the notch, where the layer stops before it
    scatter: float = 0.0  # how much farther on it may lie, within the layer's tolerance

    def beyond(self, distance: float) -> float:
        """The farthest point on the contour that can lie this near to the end."""
        return self.at + self.onwards * (self.scatter + distance)


@dataclass(frozen=True)
class UnknownEnd:
    mend: str


@dataclass(frozen=True)
class Layer:
    """A hard layer in a notch, or near enough to weaken it."""

    treatment: Hardening
    in_notch: bool
    end: End | UnknownEnd | None  # None where it covers the whole surface


@dataclass(frozen=True)
class Tested:
    strength: float
    equivalent: Equivalent
    quantities: tuple[Quantity, ...]  # the way to them
    # Each test's local strength by its key. One in shear is multiplied by √3, as by von Mises.
    as_normal_stress: Mapping[str, float]


Testing = Callable[[Values], Tested]  # from the factors, which a nominal strength needs


@dataclass(frozen=True, kw_only=True)
class Site:
    place: PlaceName
    title: str
    web: SideName | None = None
    bending: Values  # the nominal stress that each factor multiplies
    torsion: str  # the factor
    W_p: float
    sigma_add: float = 0.0
    sigma_DW: float
    equivalent: Equivalent
    principal: Equivalent | None = None  # None where the factors are principal ones already
    tested: Testing | None
    layer: Layer | None
    by_rules_curves: Callable[[Values, float], Values]  # the factors at a depth, without FE
    curves_reach: float  # mm of depth, beyond which those curves mean nothing
    measured: Values
    quantities: tuple[Quantity, ...]
    symbols: Symbols
    # For a place with two methods:
    method: int | None = None
    for_comparison: bool = False  # counts only with measured factors
    takes_measured: bool = True
    refusal: str | None = None  # of measured factors that serve neither method
    fe_curves: tuple[str, ...] = ()  # the factors that FE knows in depth, if not its own
    derive: Callable[[Values], Values] = dict  # its own factors from those

    @property
    def factor_names(self) -> tuple[str, ...]:
        return (*self.bending, self.torsion)

    def stresses(self, factors: Values, torque: float) -> tuple[float, float]:
        """The bending stress with σ_add, and the stress from torsion."""
        sigma = sum(factors[name] * nominal for name, nominal in self.bending.items())
        return abs(sigma) + self.sigma_add, abs(factors[self.torsion]) * 1000 * torque / self.W_p


def given(measured: Measured | None, *names: str) -> dict[str, float]:
    return {name: value for name, value in measured or () if name in names and value is not None}


def q_check_name(title: str) -> str:
    return f"Q at the {title}"


def unassessed(title: str, why: str) -> Check:
    """For one of the rule's three places that the throw does not describe."""
    return left_open(q_check_name(title), "M53.1.3", why)


def quantity(symbol: str, value: float, unit: str = "", how: str = "") -> Quantity:
    return Quantity(symbol=symbol, value=value, unit=unit, how=how)


def torsion_terms(M_TN: float, W_p: float) -> tuple[Quantity, ...]:
    return (
        quantity("M_TN", M_TN, "N·m"),
        quantity("W_p", W_p, "mm³", "π(d⁴ − d_bore⁴)/(16 d)"),
        quantity("τ_N", 1000 * M_TN / W_p, "MPa", "M_TN/W_p"),
    )


def strength_terms(K: float, Rm: float, d: float, R: float) -> tuple[Quantity, ...]:
    """The last is σ_DW."""
    how = "K·(0.42 Rm + 39.3)·(0.264 + 1.073 d^−0.2 + (785 − Rm)/4900 + (196/Rm)/√R)"
    return (
        quantity("K", K),
        quantity("Rm", Rm, "MPa"),
        quantity("d", d, "mm"),
        quantity("R", max(R, fatigue.LEAST_RADIUS), "mm", f"at least {fatigue.LEAST_RADIUS:g} mm"),
        quantity("σ_DW", fatigue.fatigue_strength(K, Rm, d, R), "MPa", how),
    )
