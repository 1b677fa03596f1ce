"""Torsion: a torque on the left end, with the right end clamped."""

from fescf.cases.case import CLAMPED, LoadCase
from fescf.cases.loads import loads
from fescf.inputs.throw import Throw
from fescf.throw.axis import X


def torsion(throw: Throw) -> LoadCase:
    T = loads(throw).torque
    return LoadCase(
        name="torsion",
        title="Torsion",
        load=T,
        unit="N·m",
        applied="about x, on the left end",
        supports=CLAMPED,
        measure="shear",
        end_moment=1000 * T * X,
    )
