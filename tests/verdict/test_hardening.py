import math
from functools import partial

import pytest

from fescf import InputError
from fescf.verdict.assess import assessment_setup, with_assessment
from tests.verdict.cases import (
    INDUCTION,
    NITRIDING,
    TESTS,
    assess,
    by_fe,
    having,
    levels,
    reference,
    with_invented_fe,
)

PLAIN = assess()
PIN = INDUCTION | {"places": ["crankpin"]}
PIN_END = "Q at the crankpin fillet's end of hardening"
PIN_TRANSITION = "Q at the crankpin fillet's transition"
JOURNAL = "journal fillet", "left", "fe"
NEEDS_FE = "FE beside the crankpin fillet"


def scaled(part, place=PLAIN.crankpin):
    """σ_v under this part of the peak stresses."""
    peak = place.levels[0]
    return math.hypot(part * (peak.sigma - 10) + 10, math.sqrt(3) * part * peak.tau)


def test_the_three_levels_of_an_induction_hardened_fillet():
    found = assess(hardening=PIN | {"ends_at": 18.8, "max_depth": 5})
    surface, transition, end = found.crankpin.levels
    sigma_DW, (alpha_B, alpha_T) = PLAIN.crankpin.sigma_DW, surface.factors.values()
    assert (surface.strength, surface.sigma_v) == (475, PLAIN.crankpin.sigma_v)
    assert (transition.position, transition.strength) == (4, pytest.approx(0.8 * sigma_DW))
    assert list(transition.factors.values()) == pytest.approx(
        [
            (alpha_B - 1) * math.exp(-8 / 12) + 1 - (8 / 86.0233) ** (0.6 / alpha_B**0.5),
            (alpha_T - 1) * math.exp(-4 / 12) + 1 - (8 / 200) ** (1 / alpha_T**0.5),
        ]
    )
    assert pytest.approx(0.8 * PLAIN.crankpin.Q) == end.Q
    assert list(having(found, "failed")) == [PIN_END]
    assert found.journal == PLAIN.journal
    curves = found.crankpin.in_depth
    assert (curves.depth[0], curves.depth[-1]) == (0, 6) and curves.hardness is None
    assert curves.sigma_v == curves.simplified and curves.sigma_v[0] == surface.sigma_v


def test_the_journals_curves_take_its_own_radius_and_diameter():
    hardened = INDUCTION | {"places": ["journal"], "ends_at": 5}
    surface, transition, _ = assess(throw={"RG": 14}, hardening=hardened).journal.levels
    beta_B, beta_Q, beta_T = surface.factors.values()
    below = (beta_B - 1) * math.exp(-8 / 14) + 1 - (8 / 86.0233) ** (0.6 / beta_B**0.5)
    twisted = (beta_T - 1) * math.exp(-4 / 14) + 1 - (8 / 220) ** (1 / beta_T**0.5)
    expected = [below, beta_Q * below / beta_B, twisted]
    assert list(transition.factors.values()) == pytest.approx(expected)


def test_an_end_on_the_web_needs_fe_unless_even_the_peak_would_hold():
    beyond = PIN | {"ends_at": 18.9}
    found = assess(hardening=beyond)
    assert found.verdict == "incomplete"
    assert "Q = 1.117. Use --scf fe" in having(found, "not_checked")[PIN_END]
    light = assess(hardening=beyond, T=30_000)
    assert light.verdict == "passes" and levels(light.crankpin)["end"].position == 18.9
    limit = light.largest_torque
    verdicts = [assess(hardening=beyond, T=limit * f).verdict for f in (0.9999, 1.0001)]
    assert verdicts == ["passes", "incomplete"]


@pytest.mark.parametrize("way", [assess, by_fe])
def test_an_unknown_end_is_never_complete(way):
    found = way(hardening=PIN, T=20_000)
    assert list(having(found, "not_checked")) == [PIN_END] and found.passed


@pytest.mark.parametrize(("at", "left"), [(0, 0.8), (-5, 0.8), (-5.1, 0.88), (-14.9, 0.94)])
def test_a_layer_that_stops_just_short_of_the_fillet_requires_fe(at, left):
    short = PIN | {"ends_at": at, "max_depth": 5}
    found, plain = assess(hardening=short, T=30_000), assess(T=30_000)
    assert list(having(found, "not_checked")) == [NEEDS_FE] and found.passed
    assert pytest.approx(left * plain.crankpin.Q) == found.crankpin.Q
    assert list(levels(found.crankpin)) == ["surface", "end"] and not found.crankpin.in_depth
    with_fe = by_fe(hardening=short, T=30_000)
    assert with_fe.verdict == "passes" and NEEDS_FE in having(with_fe, "passed")
    assert with_fe.crankpin.Q <= plain.crankpin.Q


@pytest.mark.parametrize("treatment", [PIN | {"ends_at": -12}, NITRIDING | {"ends_at": 0}])
def test_a_layer_that_stays_clear_leaves_the_fillet_as_it_was(treatment):
    found = assess(hardening=treatment)
    assert found.verdict == "passes" and found.crankpin == PLAIN.crankpin


@pytest.mark.parametrize(("at", "left_open"), [(None, [PIN_END]), (1, [PIN_END]), (0, [NEEDS_FE])])
def test_hardening_the_oil_bore_hardens_the_pin_whose_layer_must_end(at, left_open):
    found = assess(hardening=INDUCTION | {"places": ["oil_bore"], "ends_at": at}, T=20_000)
    assert list(having(found, "not_checked")) == left_open
    assert levels(found.crankpin)["surface"].strength == found.crankpin.sigma_DW


def test_the_journal_can_end_elsewhere_and_alone():
    found = assess(hardening=INDUCTION | {"ends_at": -20, "journal_ends_at": 0})
    assert found.crankpin == PLAIN.crankpin
    assert pytest.approx(0.8 * PLAIN.journal.Q) == found.journal.Q
    assert assess(hardening=INDUCTION | {"places": ["journal"]}).crankpin == PLAIN.crankpin


@pytest.mark.parametrize("at", [16, 4, -0.5, -3.9, -11.9])
def test_by_fe_the_strength_recovers_with_the_distance_from_the_end(at):
    end = levels(by_fe(hardening=PIN | {"ends_at": at}).crankpin)["end"]
    bands = [(at + n * 4, share) for n, share in ((1, 0.8), (2, 0.88), (3, 0.94), (99, 1))]
    expected = min(
        share * PLAIN.crankpin.sigma_DW / scaled(max(0.2, 1 - abs(min(max(8, at), to) - 8) / 20))
        for to, share in bands
    )
    assert pytest.approx(expected) == end.Q


def test_by_fe_the_journals_two_methods_agree_at_every_level():
    found = by_fe(hardening=INDUCTION | {"ends_at": 16})
    one, two = (p for p in found.places if (p.title, p.web, p.source) == JOURNAL)
    assert [level.Q for level in one.levels] == pytest.approx([level.Q for level in two.levels])
    assert [level.sigma_v for level in one.levels] == pytest.approx(
        [scaled(part, PLAIN.journal) for part in (1, 0.8, 0.6)]
    )


@pytest.mark.parametrize(("stop", "complete"), [(42, True), (41.9, False), (29, False)])
def test_a_contour_that_ends_too_soon_is_not_carried_on(stop, complete):
    found = by_fe({"contour": (-40, stop)}, hardening=PIN | {"ends_at": 30})
    assert found.complete == complete and found.passed
    assert complete or f"only to {stop} mm" in having(found, "not_checked")[PIN_END]


@pytest.mark.parametrize(("deepest", "known"), [(6, None), (5.9, True), (4, True), (3.9, False)])
def test_stresses_must_reach_below_the_deepest_layer(deepest, known):
    found = by_fe({"deepest": deepest}, hardening=PIN | {"ends_at": 30, "max_depth": 5})
    assert ("transition" in levels(found.crankpin)) == (known is not False)
    assert list(having(found, "not_checked")) == ([] if known is None else [PIN_TRANSITION])


def test_so_must_the_fine_mesh_and_the_rules_curves():
    job = assessment_setup(reference(hardening=PIN | {"ends_at": 30}))
    found = with_assessment(with_invented_fe(reference()), job, "fe").assessment
    assert "fine_depth = 4.8" in having(found, "not_checked")[PIN_TRANSITION]
    for depth, complete in ((35, True), (36, False)):  # half of √(W² + S²) is 43.01
        deep = assess(hardening=PIN | {"ends_at": 5, "depth": depth})
        assert (PIN_TRANSITION in having(deep, "not_checked")) != complete


def test_a_level_that_fails_is_failed_though_more_is_unknown():
    found = by_fe({"deepest": 4}, hardening=PIN | {"ends_at": 30}, T=120_000)
    assert PIN_TRANSITION in having(found, "failed")


@pytest.mark.parametrize(
    ("way", "in_bending", "in_torsion"),
    [
        (assess, 1.125, 1),
        (by_fe, 1.2, 1.2),
        (partial(by_fe, {"principal": None}), 1.125, 1),
    ],
)
def test_the_nitrided_strength_is_held_against_a_principal_stress(way, in_bending, in_torsion):
    found = way(hardening=NITRIDING)
    for place, plain in ((found.crankpin, PLAIN.crankpin), (found.journal, PLAIN.journal)):
        surface, transition = place.levels
        sigma = in_bending * (plain.levels[0].sigma - 10) + 10
        principal = sigma / 2 + math.hypot(sigma / 2, in_torsion * plain.levels[0].tau)
        assert pytest.approx(450 / principal) == surface.Q
        assert (transition.position, transition.strength) == (0.6, plain.sigma_DW)
    assert found.verdict == "passes"


def test_where_nitriding_ends_the_steel_has_its_own_strength():
    for at in (5, 30):
        assert assess(hardening=NITRIDING | {"ends_at": at}).crankpin.Q == PLAIN.crankpin.Q
    end = levels(by_fe(hardening=NITRIDING | {"ends_at": 16}).crankpin)["end"]
    assert pytest.approx(PLAIN.crankpin.sigma_DW / scaled(0.6)) == end.Q


def test_the_nitrided_hardness_profile():
    profile = NITRIDING | {"hardness": 700, "core_hardness": 300}
    hardness = assess(hardening=profile).crankpin.in_depth.hardness
    assert (hardness[0], hardness[-1]) == pytest.approx((700, 300 + 400 / 8**1.44))


@pytest.mark.parametrize(("treatment", "stated"), [(PIN, 0), (PIN, 30), (NITRIDING, 1)])
def test_the_reduction_at_the_transition_can_be_set(treatment, stated):
    found = assess(hardening=treatment | {"transition_reduction": stated, "ends_at": 5}).crankpin
    assert levels(found)["transition"].strength == pytest.approx(
        found.sigma_DW * (100 - stated) / 100
    )


@pytest.mark.parametrize(
    ("treatment", "message"),
    [
        (PIN | {"transition_reduction": 0.2}, "give per cent, such as 20"),
        (PIN | {"core_hardness": 300}, "only the profile of nitriding"),
        (NITRIDING | {"hardness": 350, "core_hardness": 300}, "more than 50 HV above"),
        (NITRIDING | {"core_hardness": 300}, "needs a hardness at the surface"),
    ],
)
def test_hardening_that_makes_no_sense_is_refused(treatment, message):
    with pytest.raises(InputError, match=message):
        reference(hardening=treatment)


@pytest.mark.parametrize(
    ("covers", "strengths", "verdict"),
    [
        (["surface"], [500, 229.4, 229.4], "fails"),
        (["transition"], [475, 500, 229.4], "fails"),
        (["surface", "end"], [500, 229.4, 500], "fails"),
        (["surface", "transition", "end"], [500, 500, 500], "incomplete"),
    ],
)
def test_tests_replace_only_the_levels_that_they_cover(covers, strengths, verdict):
    tested = {"crankpin": {"bending": 500, "torsion": 274}, "covers": covers}
    hardened = PIN | {"depth": 1, "ends_at": 5}
    found = assess(strength={"tested": tested}, hardening=hardened, oil_bore=None, T=80_000)
    assert [round(level.strength, 1) for level in found.crankpin.levels] == strengths
    assert found.verdict == verdict


@pytest.mark.parametrize("at", [None, -2])
def test_tests_that_cover_the_end_need_neither_its_place_nor_fe(at):
    tested = TESTS | {"covers": ["surface", "end"]}
    assert assess(strength={"tested": tested}, hardening=PIN | {"ends_at": at}).verdict == "passes"
    untested = {"covers": ["surface", "end"]}
    assert not assess(strength={"tested": untested}, hardening=PIN | {"ends_at": at}).complete
