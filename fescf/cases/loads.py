"""The magnitudes of the loads. They scale the stresses, and do not change any factor."""

from dataclasses import dataclass

from fescf.inputs.throw import Throw
from fescf.rule.sections import sections, shear_share
from fescf.throw.sides import Side, sides

NOMINAL_STRESS = 100.0  # MPa: the nominal stress under the default loads


@dataclass(frozen=True)
class Loads:
    torque: float  # N·m
    bending_moment: float  # N·m
    radial_force: float  # N


def loads(throw: Throw) -> Loads:
    given, left = throw.loads, sides(throw)[0]
    section, lever = sections(left), radial_share(left) * left.dimensions.L1
    return Loads(
        torque=given.torque or NOMINAL_STRESS * section.W_p_pin / 1000,
        bending_moment=given.bending_moment or NOMINAL_STRESS * section.W_eqw / 1000,
        radial_force=given.radial_force or NOMINAL_STRESS * section.W_eqw / lever,
    )


def radial_share(side: Side) -> float:
    """Return the fraction of the rods' radial force that this side's web carries."""
    rods = side.dimensions.rods
    return shear_share(side, sum(rods) / len(rods))
