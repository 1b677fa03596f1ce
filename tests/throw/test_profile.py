import itertools
import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fescf.inputs.throw import Arc
from fescf.throw.profile import fillet_profile, undercut_profile
from fescf.throw.symmetry import described_planes
from tests.support import small

radii = st.floats(1, 30)


def drilling(start, end):
    return {"diameter": 10, "start": start, "end": end}


@given(radii, st.floats(0.01, 0.89), st.floats(0, 40))
def test_an_undercut_sinks_the_arc_and_meets_the_shaft_in_an_edge(r, share, recess):
    plain = fillet_profile(100, [Arc(radius=r)], recess, "")
    sunk = undercut_profile(plain, share * r, "")
    u, rho = sunk.sampled(4000).T
    assert (u[0], rho[0]) == pytest.approx((sunk.run_out, 50))
    assert (rho.min(), u.min()) == pytest.approx((50 - share * r, -recess), abs=1e-4)
    assert sunk.run_out - plain.run_out == pytest.approx(r * math.sqrt(1 - (1 - share) ** 2))


@given(radii, radii, st.floats(5, 85), st.floats(0, 60))
def test_a_profile_joins_shaft_and_face_and_reaches_its_recess(first, last, angle, recess):
    profile = fillet_profile(100, [Arc(radius=first, angle=angle), Arc(radius=last)], recess, "")
    points = profile.sampled(2000)
    assert points[0, 1] == pytest.approx(50)
    assert points[:, 0].min() == pytest.approx(-recess, abs=1e-4)
    assert points[-2, 0] == pytest.approx(min(0, last - recess), abs=1e-6)
    for one, other in itertools.pairwise(profile.arcs):
        assert one.at(one.end) == pytest.approx(other.at(other.start))


@pytest.mark.parametrize(
    ("recess", "turn", "wall"), [(0, 90, 0), (5, 150, 0), (10, 180, 0), (14, 180, 4)]
)
def test_the_recess_decides_how_far_the_arc_runs(recess, turn, wall):
    profile = fillet_profile(100, [Arc(radius=10)], recess, "")
    assert (math.degrees(profile.arcs[0].end), profile.wall) == pytest.approx((turn, wall))


@pytest.mark.parametrize(
    ("tables", "axes"),
    [
        ({}, [0, 2]),
        ({"right": {"W": 45}}, [0, 2]),
        ({"right": {"W": 46}}, [2]),
        ({"right": {"pin_undercut": 1}}, [2]),
        ({"drilling": [drilling([220, 99, 0], [30, 99, 0])]}, [0, 2]),
        ({"drilling": [drilling([30, 99, 5], [220, 99, 5])]}, [0]),
        ({"drilling": [drilling([9, -70, 0], [99, 140, 0])]}, [2]),
        ({"drilling": [drilling([x, 0, 90], [x, 0, 40]) for x in (60, 190)]}, [0]),
        ({"drilling": [drilling([60, 0, z], [60, 0, z / 2]) for z in (90, -90)]}, [2]),
        ({"oil_bore": {"DO": 8, "psi": 0}}, [0, 2]),
        ({"oil_bore": {"DO": 8, "psi": 30}}, [0]),
        ({"oil_bore": {"DO": 8, "inclination": 9}}, [2]),
        ({"oil_bore": {"DO": 8, "psi": 0, "inclination": 9}}, []),
        (
            {
                "web": {
                    "outline": "points",
                    "points": [[-80, -80], [170, -80], [170, 80], [-81, 80]],
                }
            },
            [0],
        ),
    ],
)
def test_only_the_planes_that_hold_are_used(tables, axes):
    assert [plane.axis for plane in described_planes(small(tables))] == axes
