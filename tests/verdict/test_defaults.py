"""Where a default would change Q, the worse case counts, or the checklist asks for the value."""

import pytest

from tests.verdict.cases import INDUCTION, assess, having, terms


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
        "greatest hardening depth"
    ]
    assert assess(hardening=short | {"max_depth": 4}, **loaded).verdict == "passes"


def test_a_weak_steel_needs_its_own_reduction_at_the_transition():
    layer, weak = INDUCTION | {"places": ["crankpin"], "ends_at": 9}, {"tensile": 650}
    name = "reduction at the transition"
    assert name in having(assess(hardening=layer, strength=weak), "not_checked")
    assert assess(hardening=layer | {"transition_reduction": 25}, strength=weak).complete
    assert assess(hardening=layer).complete
