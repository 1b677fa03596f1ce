import math

import numpy as np
import pytest

from fescf import InputError
from fescf.verdict.assess import assessment_setup
from tests.verdict.cases import (
    AMPLITUDES,
    INDUCTION,
    NITRIDING,
    assess,
    by_fe,
    levels,
    reference,
    terms,
)

VEE = {"v": {"rods": "adjacent", "angle": 50, "firing_interval": 410, "pressure_factor": 0.7}}


def moment(psi=90, rotation="both", **changes):
    changes["oil_bore"] = {"psi": psi} | changes.get("oil_bore", {})
    changes["engine"] = {"rotation": rotation} | changes.get("engine", {})
    return next(q.value for q in assessment_setup(reference(**changes)).sites[-1].quantities)


def test_psi_counts_in_the_sense_of_rotation():
    (_, rod), *_ = assessment_setup(reference()).case.load.rods
    by_hand = np.ptp(115 * (rod.tangential * 0.5 + rod.radial * math.sqrt(0.75))) / 2000
    assert moment(60, "y-to-z") == pytest.approx(by_hand)
    assert moment(-60, "z-to-y") == pytest.approx(by_hand)
    assert moment(-60, "y-to-z") < 0.9 * by_hand
    assert moment(60) == moment(-60) == pytest.approx(by_hand)
    assert moment(240, "y-to-z") == pytest.approx(by_hand)  # the other outlet
    ahead = assess(oil_bore={"psi": -45}, engine={"rotation": "y-to-z"}, T=72_000)
    assert ahead.verdict == "passes"


@pytest.mark.parametrize("inclination", [20, -20])
def test_the_outlet_nearer_to_the_rod_counts(inclination):
    tilted = moment(oil_bore={"position": 280, "inclination": inclination})
    x = 280 - 100 * math.tan(math.radians(20))
    assert tilted == pytest.approx(moment() * (460 - x) / 230)


@pytest.mark.parametrize("rods", [[185, 275], [275, 185]])
def test_with_two_rods_and_no_position_the_worse_rods_counts(rods):
    vee = {"throw": {"L2": rods}, "engine": VEE}
    first, second, middle = (moment(oil_bore={"position": x}, **vee) for x in (*rods, 230))
    assert moment(**vee) == first > max(second, middle)
    assert any("under each rod" in each.text for each in assess(**vee).assumptions)


def test_given_amplitudes_must_include_the_oil_bores():
    assert terms(assess(alternating=AMPLITUDES).oil_bore)["M_BON"] == 30_000
    with pytest.raises(InputError, match="oil_bore_moment is missing"):
        assess(alternating=AMPLITUDES | {"oil_bore_moment": None})


@pytest.mark.parametrize(
    ("manufacture", "in_fillets", "at_bore"),
    [
        ("continuous-grain-flow", 1.05, 1),
        ("drop-forged", 1.05, 1),
        ("free-form", 1, 1),
        ("cast-cold-rolled", 0.93, 0.93),
    ],
)
def test_grain_flow_earns_no_credit_at_the_oil_bore(manufacture, in_fillets, at_bore):
    found = assess(strength={"manufacture": manufacture})
    assert [terms(p)["K"] for p in found.worst_places] == [in_fillets, in_fillets, at_bore]


@pytest.mark.parametrize(("depth", "share"), [(4, 1), (6, 1), (6.5, 0.935), (10, 0.9)])
def test_a_layer_that_reaches_below_the_rounding_ends_at_a_lower_stress(depth, share):
    found = assess(hardening=INDUCTION | {"depth": depth, "max_depth": 12})
    assert pytest.approx(0.8 * assess().oil_bore.Q / share) == levels(found.oil_bore)["end"].Q


def test_the_stress_falls_in_depth_by_the_rules_curves():
    surface, transition = assess(hardening=NITRIDING | {"depth": 5}).oil_bore.levels
    plain = assess().oil_bore
    assert (surface.sigma_v, surface.strength) == (plain.sigma_v, 450)
    gamma_B, gamma_T = surface.factors.values()
    assert list(transition.factors.values()) == pytest.approx(
        [(gamma_B - 1) / math.e + 1, (gamma_T - 1) / math.sqrt(math.e) + 1]
    )


@pytest.mark.parametrize(("depth", "at"), [(3, math.pi), (10, -4)])
def test_by_fe_the_soft_steel_lies_down_the_bore(depth, at):
    end = levels(by_fe(hardening=INDUCTION | {"depth": depth}).oil_bore)["end"]
    assert end.position == pytest.approx(at)
    assert pytest.approx(0.8 * assess().oil_bore.Q / (0.6 + at / 20)) == end.Q


def test_a_tested_strength_is_held_against_the_same_stress():
    found = assess(strength={"tested": {"oil_bore": 300}}).oil_bore
    assert pytest.approx(300 / assess().oil_bore.sigma_v) == found.Q


def test_the_end_may_lie_anywhere_between_the_least_and_the_greatest_depth():
    wide = {"oil_bore": {"edge_radius": 30}, "T": 0}
    ends = [
        levels(by_fe(hardening=INDUCTION | depths, **wide).oil_bore)["end"]
        for depths in ({"depth": 1, "max_depth": 8}, {"depth": 8})
    ]
    assert pytest.approx(ends[1].Q) == ends[0].Q


@pytest.mark.parametrize(("outlet", "at"), [({"edge_radius": 0}, -2), ({"chamfer": 3}, 2**0.5)])
def test_an_outlet_without_a_rounding(outlet, at):
    found = assess(oil_bore={"edge_radius": None} | outlet, hardening=INDUCTION | {"depth": 2})
    assert levels(found.oil_bore)["end"].position == pytest.approx(at)
    assert found.society_rules[-1].status == "not_met"


def test_each_outlet_has_its_own_angle_and_section():
    # Half the radius off the axis, the outlets lie 120° apart.
    assert moment(-30, oil_bore={"offset": 50}) == pytest.approx(moment(90))
    diagonal = moment(oil_bore={"position": 220, "inclination": 45})
    assert diagonal == pytest.approx(moment() * (460 - 320) / 230)
