"""The rule's empirical stress concentration factors of the fillets."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from fescf.rule.ranges import ROUNDING, out_of_range, ratios
from fescf.rule.sections import lever_ratio
from fescf.throw.sides import Side

Ratios = Mapping[str, float]

_A = (
    (-4.1883, 29.2004, -77.5925, 91.9454, -40.0416),
    (9.5440, -58.3480, 159.3415, -192.5846, 85.2916),
    (-3.8399, 25.0444, -70.5571, 87.0328, -39.1832),
)
_B = ((-1.7625, 2.9821, -1.5276), (5.1169, -5.8089, 3.1391), (-2.1567, 2.3297, -1.2952))
_LOWEST_S = -0.5


@dataclass(frozen=True)
class Empirical:
    """The value of an empirical formula, with what decides whether it is valid."""

    value: float
    ratios: Ratios  # the ratios whose ranges limit this formula
    uncovered: tuple[str, ...] = ()  # this throw's features that the formula does not cover
    note: str | None = None

    @property
    def ratios_out_of_range(self) -> dict[str, str]:
        """Each ratio that is out of its range, with a text that says so."""
        return {name: text for name, q in self.ratios.items() if (text := out_of_range(name, q))}

    @property
    def reasons_invalid(self) -> tuple[str, ...]:
        """Why the formula does not hold for this throw; empty if it does."""
        return (*self.ratios_out_of_range.values(), *self.uncovered)


def crankpin_formulas(side: Side, uncovered: tuple[str, ...]) -> dict[str, Empirical]:
    q = ratios(side)
    bounding = _bounding(q, "rH")
    return {
        "alpha_B": Empirical(_alpha_B(q) * _recess(side, q), bounding, uncovered),
        "alpha_T": Empirical(_torsion(q, q["rH"]), bounding, uncovered),
    }


def journal_formulas(side: Side, uncovered: tuple[str, ...]) -> dict[str, Empirical]:
    d, q = side.dimensions, ratios(side)
    bounding, r_torsion = _bounding(q, "rG"), q["rG"] * d.D / d.DG
    beta_B = Empirical(_beta_B(q) * _recess(side, q), bounding, uncovered)
    beta_Q, with_shear = _beta_Q(q) * _recess(side, q), (*uncovered, *_meaningless_shear(q["s"]))
    stretched = not beta_B.reasons_invalid and out_of_range("rG", r_torsion)
    note = f"its formula takes RG/DG = {r_torsion:.4g}, outside r's range" if stretched else None
    derived = "derived as beta_B + beta_Q·W_ref/(6·L1): the rule has no formula for it"
    beta_BQ = beta_B.value + beta_Q / lever_ratio(side)
    return {
        "beta_B": beta_B,
        "beta_T": Empirical(_torsion(q, r_torsion), bounding, uncovered, note),
        "beta_Q": Empirical(beta_Q, bounding, with_shear),
        "beta_BQ": Empirical(beta_BQ, bounding, with_shear, derived),
    }


def _bounding(q: Ratios, radius: str) -> Ratios:
    return {name: q[name] for name in ("s", "w", "b", radius, "dH", "dG")}


def _meaningless_shear(s: float) -> Iterator[str]:
    if s < _LOWEST_S - ROUNDING:
        yield f"s = {s:.4g} < {_LOWEST_S}, where beta_Q's formula is meaningless"


def _poly(x: float, *coefficients: float) -> float:
    return sum(c * x**power for power, c in enumerate(coefficients))


def _u(q: Ratios) -> float:
    return 1 - max(q["s"], _LOWEST_S)


def _recess(side: Side, q: Ratios) -> float:
    d = side.dimensions
    return max(1.0, 1 + (d.TH + d.TG) / d.D * (1.8 + 3.2 * q["s"]))


def _alpha_B(q: Ratios) -> float:
    return float(
        2.6914
        * _poly(_u(q), *(_poly(q["w"], *row) for row in _A))
        * (2.1790 * q["w"] ** 0.7171)
        * _poly(q["b"], 0.6840, -0.0077, 0.1473)
        * (0.2081 * q["rH"] ** -0.5231)
        * _poly(q["dG"], 0.9993, 0.27, -1.0211, 0.5306)
        * _poly(q["dH"], 0.9978, 0.3145, -1.5241, 2.4147)
    )


def _beta_B(q: Ratios) -> float:
    return float(
        2.7146
        * _poly(_u(q), *(_poly(q["w"], *row) for row in _B))
        * (2.2422 * q["w"] ** 0.7548)
        * _poly(q["b"], 0.5616, 0.1197, 0.1176)
        * (0.1908 * q["rG"] ** -0.5568)
        * _poly(q["dG"], 1.0012, -0.6441, 1.2265)
        * _poly(q["dH"], 1.0022, -0.1903, 0.0073)
    )


def _beta_Q(q: Ratios) -> float:
    return float(
        3.0128
        * _poly(1 - q["s"], 0.4368, 2.1630, -1.5212)
        * (q["w"] / (0.0637 + 0.9369 * q["w"]))
        * (q["b"] - 0.5)
        * (0.5331 * q["rG"] ** -0.2038)
        * _poly(q["dH"], 0.9937, -1.1949, 1.7373)
    )


def _torsion(q: Ratios, r: float) -> float:
    width = _poly(q["b"], 7.8955, -10.654, 5.3482, -0.857)
    return float(0.8 * r ** (-0.322 + 0.1015 * _u(q)) * width * q["w"] ** -0.145)
