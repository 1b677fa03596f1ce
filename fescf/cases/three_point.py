"""3-point bending: a radial force on the crankpin, shared equally by the connecting rods."""

from fescf.cases.case import HINGED, LoadCase
from fescf.cases.loads import loads
from fescf.inputs.throw import Throw
from fescf.throw.axis import Y


def three_point(throw: Throw) -> LoadCase:
    P, rods = loads(throw).radial_force, throw.dimensions.rods
    return LoadCase(
        name="three_point",
        title="3-point bending",
        load=P,
        unit="N",
        applied="towards the shaft's axis, spread over the pin's section at L2, which may warp",
        supports=HINGED,
        measure="von_mises",
        section_forces=tuple((rod, -Y * P / len(rods)) for rod in rods),
    )
