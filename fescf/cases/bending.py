"""4-point bending: a pure moment in the crank plane, which puts the crankpin fillets in tension."""

from fescf.cases.case import CLAMPED, LoadCase
from fescf.cases.loads import loads
from fescf.inputs.throw import Throw
from fescf.throw.axis import Z


def bending(throw: Throw) -> LoadCase:
    M = loads(throw).bending_moment
    return LoadCase(
        name="bending",
        title="4-point bending",
        load=M,
        unit="N·m",
        applied="about z, on the left end",
        supports=CLAMPED,
        measure="von_mises",
        end_moment=-1000 * M * Z,
    )
