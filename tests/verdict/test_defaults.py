"""Where a default would change Q, the worse case counts, or the checklist asks for the value."""

import pytest

from tests.verdict.cases import CURVE, INDUCTION, assess, having, terms


@pytest.mark.parametrize("rods", ["forked", "adjacent"])
def test_without_a_firing_interval_each_place_has_its_worst(rods):
    def Q(**interval):
        throw = {"L2": [190, 255]} if rods == "adjacent" else {}
        bank = {"rods": rods, "angle": 45, "pressure_factor": 0.9} | interval
        assessment = assess(throw=throw, engine={"v": bank}, oil_bore={"psi": 30})
        return [place.Q for place in assessment.worst_places]

    stated = [Q(firing_interval=interval) for interval in (45, 405, -45, -405)]
    assert Q() == pytest.approx(list(map(min, *stated))) and Q() != pytest.approx(stated[0])


def test_without_psi_the_oil_bore_is_assessed_at_the_worst_angle():
    def moment(psi):
        return terms(assess(oil_bore={"psi": psi}).oil_bore)["M_BON"]

    highest = max(map(moment, range(60, 91, 5)))
    assert moment(None) == pytest.approx(highest, rel=2e-3) and moment(None) >= highest > moment(90)


def test_the_greatest_hardening_depth_is_asked_for_where_it_decides():
    short = INDUCTION | {"places": ["journal"], "ends_at": -12}
    assert assess(hardening=short, oil_bore={"psi": 0}, T=40_000).verdict == "passes"
    loaded = {"oil_bore": {"psi": 0}, "T": 72_000}
    assert list(having(assess(hardening=short, **loaded), "not_checked")) == [
        "default of hardening.max_depth"
    ]
    assert assess(hardening=short | {"max_depth": 4}, **loaded).verdict == "passes"


def test_an_articulated_banks_values_are_asked_for_where_they_decide():
    bank = {"rods": "articulated", "angle": 60, "link_radius": 150, "firing_interval": 420}
    bank |= {"pressure_curve": str(CURVE)}
    light = assess(engine={"v": bank}, T=30_000)
    assert light.verdict == "passes"
    close = assess(engine={"v": bank}, T=0.999 * light.largest_torque)
    assert "default of engine.v.link_angle" in having(close, "not_checked")
    bank |= {"link_angle": 60, "rod_length": 490, "oscillating_mass": 65}
    assert assess(engine={"v": bank}, T=0.999 * light.largest_torque).verdict == "passes"


def test_the_rods_position_is_asked_for_if_the_crankpin_is_off_centre_and_it_decides():
    off_centre = {"right": {"L1": 110, "RH": 18, "RG": 18}, "oil_bore": {"psi": 0}}
    assert assess(**off_centre).verdict == "passes"
    torque = 0.999 * assess(**off_centre).largest_torque
    assert list(having(assess(**off_centre, T=torque), "not_checked")) == ["default of throw.L2"]


def test_a_weak_steel_needs_its_own_reduction_at_the_transition():
    layer, weak = INDUCTION | {"places": ["crankpin"], "ends_at": 9}, {"tensile": 650}
    name = "reduction at the transition"
    assert name in having(assess(hardening=layer, strength=weak), "not_checked")
    assert assess(hardening=layer | {"transition_reduction": 25}, strength=weak).complete
    assert assess(hardening=layer).complete
