"""The permissible vibratory torque of each shaft, generator, coupling and gear, against speed."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from fescf.arrays import Floats
from fescf.errors import InputError
from fescf.results.shaft_line import LineShaftTerms
from fescf.rule import shaft_line as rule
from fescf.rule.notation import evaluated
from fescf.verdict.shaft_line.calculation import Calculation, at_ratio
from fescf.verdict.shaft_line.plant import mean_torque

PLANT_CLAUSE = "CRS 7.4"
_MAKERS = ("the maker's limit", "the maker's limit")


@dataclass(frozen=True, eq=False)
class Limit:
    """Torques in N·m for each speed, not referred to the engine's. Infinity means no limit."""

    name: str
    clause: str
    spring: int
    continuous: Floats
    passing: Floats | None  # in a barred range; None if the input does not give it
    titles: tuple[str, str] = _MAKERS  # of the two
    modulus: float | None = None  # mm³, if the limit is a stress
    up_to: float = rule.HIGHEST_SHAFT_RATIO  # of the rated speed, even if the engine runs slower
    firings: tuple[bool, ...] = (False, True)  # whether a cylinder misfires
    is_line_shaft: bool = False  # the rule then prescribes the width of its barred ranges
    is_makers: bool = False  # the user has stated it

    @property
    def can_be_barred(self) -> bool:
        """Whether a higher torque is allowed in a barred range."""
        return self.passing is not self.continuous


def limits(calculation: Calculation, shafts: Mapping[int, LineShaftTerms]) -> list[Limit]:
    """`shafts` holds the line shafts by their spring."""
    return [
        *(_line_shaft(calculation, spring, terms) for spring, terms in shafts.items()),
        *_generators(calculation),
        *_couplings(calculation),
        *_gears(calculation),
    ]


def _line_shaft(calculation: Calculation, spring: int, terms: LineShaftTerms) -> Limit:
    row, W_p = calculation.plant.row_of(spring), calculation.modulus(spring)
    assert W_p
    given = {"Rm": terms.Rm, "cK": terms.cK, "cD": terms.cD}
    at_speeds = [
        evaluated(given | {"λ": ratio}, rule.CONTINUOUS, rule.PASSING)
        for ratio in calculation.speeds / calculation.rated
    ]
    continuous, passing = (
        W_p / 1000 * np.array([at[tau] for at in at_speeds]) for tau in ("τ_C", "τ_T")
    )
    name, titles = f"stress in the shaft {row.name!r}", ("τ_C", "τ_T")
    return Limit(name, rule.CLAUSE, spring, continuous, passing, titles, W_p, is_line_shaft=True)


def _generators(calculation: Calculation) -> Iterator[Limit]:
    plant, rated = calculation.plant, calculation.rated
    for generator in calculation.line.generator:
        rotor = plant.mass_named(generator.row, "shaft_line.generator.row")
        for spring in plant.springs_at(rotor):
            row, title = (
                plant.row_of(spring),
                f"the limit ({rule.ROTOR_TORQUE} times the rated torque)",
            )
            limit = rule.ROTOR_TORQUE * mean_torque(generator.power, rated * plant.ratio_of(spring))
            curve = _between(calculation, rule.ROTOR_SPEEDS, limit)
            origin = "" if row is plant.rows[rotor] else f" from {row.name!r}"
            name = f"torque{origin} on the rotor {plant.rows[rotor].name!r}"
            yield Limit(
                name, PLANT_CLAUSE, spring, curve, curve, (title, title), up_to=rule.ROTOR_SPEEDS[1]
            )
            if row.diameter and row.tensile:
                yield _generator_shaft(calculation, spring, row.diameter, row.tensile)


def _generator_shaft(calculation: Calculation, spring: int, d: float, Rm: float) -> Limit:
    """Below its service speeds, a generator only passes through."""
    W_p, name = calculation.modulus(spring), calculation.plant.row_of(spring).name
    assert W_p
    limit = W_p / 1000 * rule.generator_shaft_stress(Rm, d)
    passing = np.full(len(calculation.speeds), rule.GENERATOR_PASSING * limit)
    in_service = _between(calculation, (rule.GENERATOR_SHAFT_SPEEDS[0], np.inf), limit)
    name, titles = f"stress in the generator shaft {name!r}", ("the limit", "the limit for passing")
    return Limit(name, PLANT_CLAUSE, spring, np.minimum(in_service, passing), passing, titles, W_p)


def _couplings(calculation: Calculation) -> Iterator[Limit]:
    everywhere = np.ones(len(calculation.speeds))
    for coupling in calculation.line.coupling:
        spring = calculation.plant.spring_named(coupling.row, "shaft_line.coupling.row")
        passing = coupling.passing_torque * everywhere if coupling.passing_torque else None
        name = f"torque in the coupling {calculation.plant.row_of(spring).name!r}"
        yield Limit(
            name,
            PLANT_CLAUSE,
            spring,
            coupling.vibratory_torque * everywhere,
            passing,
            is_makers=True,
        )


def _gears(calculation: Calculation) -> Iterator[Limit]:
    plant, everywhere = calculation.plant, np.ones(len(calculation.speeds))
    for gear in calculation.line.gear:
        if not plant.is_gear(spring := plant.spring_named(gear.row, "shaft_line.gear.row")):
            raise InputError(
                f"shaft_line.gear.row = {gear.row!r} is no gear mesh. Name the row that has `to` "
                "and no stiffness"
            )
        if gear.vibratory_torque:
            name, curve = (
                f"torque in the gear {plant.row_of(spring).name!r}",
                gear.vibratory_torque * everywhere,
            )
            yield Limit(name, PLANT_CLAUSE, spring, curve, curve, is_makers=True)
    for spring in filter(plant.is_gear, range(len(plant.links))):
        if (mean := gear_mean_torque(calculation, spring)) is not None:
            curve = _between(calculation, (rule.SERVICE_RATIO, np.inf), mean)
            name, titles = contact_name(calculation, spring), ("the mean torque",) * 2
            yield Limit(name, PLANT_CLAUSE, spring, curve, curve, titles, firings=(False,))


def contact_name(calculation: Calculation, spring: int) -> str:
    """The check that the vibratory torque stays below the mean, so that the teeth stay loaded."""
    return f"tooth contact in the gear {calculation.plant.row_of(spring).name!r}"


def gear_mean_torque(calculation: Calculation, spring: int) -> Floats | None:
    """At each speed, or None if no input gives the power. A propeller's falls with the speed."""
    plant, line = calculation.plant, calculation.line
    behind = plant.masses_behind(spring)
    propellers, generators = (
        sum(part.power for part in parts if plant.mass_named(part.row, "row") in behind)
        for parts in (line.propeller, line.generator)
    )
    for gear in line.gear:
        if gear.power and plant.spring_named(gear.row, "row") == spring:
            propellers, generators = gear.power, 0
    power = generators + propellers * np.minimum(calculation.speeds / calculation.rated, 1) ** 2
    per_kW = mean_torque(1, calculation.rated * plant.ratio_of(spring))
    return per_kW * power if propellers or generators else None


def _between(
    calculation: Calculation, ratios: tuple[float, float], limit: float | Floats
) -> Floats:
    low, high = (at_ratio(ratio, calculation.rated) for ratio in ratios)
    return np.where((low <= calculation.speeds) & (calculation.speeds <= high), limit, np.inf)
