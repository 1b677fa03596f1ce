"""A site: one notch of one web, with all that its assessment needs except the factors."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Literal

from fescf.inputs.assessment import Hardening, Measured
from fescf.inputs.quantities import PlaceName
from fescf.results.assessment import Check, Quantity, Symbols
from fescf.rule import fatigue
from fescf.rule.fatigue import Equivalent
from fescf.throw.sides import SideName
from fescf.verdict.findings import not_checked

FactorValues = Mapping[str, float]  # factors, by name


@dataclass(frozen=True)
class LayerEnd:
    """Where a hard layer ends, in mm along the notch's contour."""

    at: float
    direction: Literal[1, -1]  # along the contour, towards the unhardened steel
    # Without FE: the part of the peak stress that counts there, or None if only FE can tell.
    share: float | None
    short_by: float = 0.0  # the distance to the notch, if the layer stops before it
    scatter: float = 0.0  # how much farther on it may lie, within the layer's tolerance

    def beyond(self, distance: float) -> float:
        """The farthest point on the contour that can lie this near to the end."""
        return self.at + self.direction * (self.scatter + distance)


@dataclass(frozen=True)
class UnknownLayerEnd:
    """An end that the input does not give. `advice` names the key for it."""

    advice: str


@dataclass(frozen=True)
class Layer:
    """A hard layer that covers a notch, or ends near enough to weaken it."""

    treatment: Hardening
    in_notch: bool
    end: LayerEnd | UnknownLayerEnd | None  # None where it covers the whole surface


@dataclass(frozen=True)
class LocalStrength:
    """A tested strength as a local stress in MPa, and the equivalent stress to compare with."""

    strength: float
    equivalent: Equivalent
    quantities: tuple[Quantity, ...]  # the steps that lead to it, for the report
    # Each test's local strength by its key. One in shear is multiplied by √3, as by von Mises.
    as_normal_stress: Mapping[str, float]


LocalStrengthOf = Callable[[FactorValues], LocalStrength]  # a nominal strength needs the factors


@dataclass(frozen=True, kw_only=True)
class Site:
    place: PlaceName
    title: str
    web: SideName | None = None
    bending: FactorValues  # the nominal stress that each factor multiplies
    torsion: str  # the name of the torsional factor
    W_p: float
    sigma_add: float = 0.0
    sigma_DW: float
    equivalent: Equivalent
    principal: Equivalent | None = None  # None where the factors are principal ones already
    tested: LocalStrengthOf | None
    layer: Layer | None
    simplified_factors: Callable[
        [FactorValues, float], FactorValues
    ]  # the factors at a depth, without FE
    simplified_depth_limit: float  # mm: the rule's curves do not hold deeper
    measured: FactorValues
    quantities: tuple[Quantity, ...]
    symbols: Symbols
    # For a place with two methods:
    method: int | None = None
    for_comparison: bool = False  # counts only with measured factors
    accepts_measured: bool = True
    refusal: str | None = None  # the error, if the measured factors fit neither method
    fe_curves: tuple[str, ...] = ()  # the factors with FE profiles, if they are not this site's
    derive: Callable[[FactorValues], FactorValues] = dict  # gives this site's factors from those

    @property
    def factor_names(self) -> tuple[str, ...]:
        return (*self.bending, self.torsion)

    def stresses(self, factors: FactorValues, torque: float) -> tuple[float, float]:
        """The local bending stress with σ_add, and the local stress from torsion, in MPa."""
        sigma = sum(factors[name] * nominal for name, nominal in self.bending.items())
        return abs(sigma) + self.sigma_add, abs(factors[self.torsion]) * 1000 * torque / self.W_p


def measured_factors(measured: Measured | None, *names: str) -> dict[str, float]:
    """Those of the named factors that were measured."""
    return {name: value for name, value in measured or () if name in names and value is not None}


def q_check_name(title: str) -> str:
    return f"Q at the {title}"


def unassessed(title: str, why: str) -> Check:
    """The check for one of the rule's three places that the throw does not describe."""
    return not_checked(q_check_name(title), "M53.1.3", why)


def quantity(symbol: str, value: float, unit: str = "", how: str = "") -> Quantity:
    return Quantity(symbol=symbol, value=value, unit=unit, how=how)


def torsion_terms(M_TN: float, W_p: float) -> tuple[Quantity, ...]:
    return (
        quantity("M_TN", M_TN, "N·m"),
        quantity("W_p", W_p, "mm³", "π(d⁴ − d_bore⁴)/(16 d)"),
        quantity("τ_N", 1000 * M_TN / W_p, "MPa", "M_TN/W_p"),
    )


def strength_terms(K: float, Rm: float, d: float, R: float) -> tuple[Quantity, ...]:
    """The quantities that lead to the fatigue strength σ_DW, which is the last of them."""
    how = "K·(0.42 Rm + 39.3)·(0.264 + 1.073 d^−0.2 + (785 − Rm)/4900 + (196/Rm)/√R)"
    return (
        quantity("K", K),
        quantity("Rm", Rm, "MPa"),
        quantity("d", d, "mm"),
        quantity("R", max(R, fatigue.LEAST_RADIUS), "mm", f"at least {fatigue.LEAST_RADIUS:g} mm"),
        quantity("σ_DW", fatigue.fatigue_strength(K, Rm, d, R), "MPa", how),
    )
