"""The error bar of Q, from those of the factors."""

import pytest

from fescf.report.wording.verdict import headline
from fescf.results.factors import Factors
from fescf.verdict.assess import assessment_setup, with_assessment
from tests.verdict.cases import INDUCTION, NITRIDING, by_fe, reference, with_invented_fe

ERROR = 0.005


def with_bars(source="fe", scale=1, mesh_passed=True, **changes):
    """Assess invented FE factors times `scale`. Each has a bar of ERROR, but beta_Q one of 20 %."""

    def with_bar(name, factor):
        error = factor.fe * (0.2 if name == "beta_Q" else ERROR)
        return factor.model_copy(update={"fe": scale * factor.fe, "error_estimate": error})

    def filled(holder):
        scf = Factors(**{name: with_bar(name, f) for name, f in holder.scf.present().items()})
        return holder.model_copy(update={"scf": scf})

    throw = reference(**changes)
    result = filled(with_invented_fe(throw, passed=mesh_passed))
    result = result.model_copy(update={"webs": tuple(map(filled, result.webs))})
    return with_assessment(result, assessment_setup(throw), source)


def fe_places(result):
    return [place for place in result.assessment.places if place.source == "fe"]


def test_the_bar_is_the_change_of_Q_if_all_factors_are_too_low_and_beta_Q_does_not_widen_it():
    for place, raised in zip(*(fe_places(with_bars(scale=s)) for s in (1, 1 + ERROR)), strict=True):
        assert place.error_estimate == pytest.approx(place.Q - raised.Q, rel=0.02)
        assert place.error_estimate < 1.02 * ERROR * place.Q


@pytest.mark.parametrize("hardening", [INDUCTION, NITRIDING])
def test_every_level_under_a_hard_layer_has_its_bar(hardening):
    levels = [lv for place in fe_places(with_bars(hardening=hardening)) for lv in place.levels]
    assert len({level.name for level in levels}) > 1
    assert all(0.3 * ERROR < level.error_estimate / level.Q < 1.1 * ERROR for level in levels)


def test_Q_has_no_bar_from_the_formulas_or_from_factors_without_one():
    places = [p for p in with_bars().assessment.places if p.source != "fe"] + [*by_fe().places]
    assert places and all(place.error_estimate is None for place in places)


@pytest.mark.parametrize(
    ("of_limit", "passed", "could_turn"),
    [(0.98, True, False), (0.999, True, True), (1.001, False, True), (1.02, False, False)],
)
def test_a_verdict_that_the_error_could_turn_says_so(of_limit, passed, could_turn):
    assessment = with_bars(T=of_limit * by_fe().largest_torque).assessment
    assert (assessment.passed, assessment.error_could_turn) == (passed, could_turn)
    assert ("could turn this verdict" in headline(assessment)) == could_turn
    assert " ± 0.00" in headline(assessment)


def test_the_error_cannot_turn_a_verdict_by_formula_or_one_that_fails_another_check():
    T = 1.001 * by_fe().largest_torque
    assert not with_bars("formula", T=T).assessment.error_could_turn
    assert not with_bars(T=T, mesh_passed=False).assessment.error_could_turn
