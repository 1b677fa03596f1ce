"""Peaks on the edge where a fillet is cut off. The values are those of the rule's mesh."""

import math

import pytest

import fescf
from tests.support import factors, small

ONE_DRAFT = {"draft": True, "refinements": 0}


def drafted(web, **sizes):
    return fescf.analyse(small({"web": web, "mesh": ONE_DRAFT}, D=200, **sizes))


def test_one_draft_resolves_the_lip_where_the_side_cuts_through_a_recess():
    sizes = {"DG": 227.5, "E": 199.3, "W": 85.6, "B": 267, "L1": 87.2, "L3": 368.8}
    cuts = {"RH": 7.8, "RG": 19.8, "TH": 2.7, "TG": 23.8, "DBH": 99.4, "DBG": 45.9}
    result = drafted({"outline": "rounded"}, **sizes, **cuts)
    assert result.passed and result.scf.beta_T.peak.arc_angle > 115
    assert result.scf.beta_T.fe == pytest.approx(2.783, rel=0.01)


def test_one_draft_resolves_the_edge_where_a_bore_cuts_into_a_fillet():
    sizes = {"DG": 223.4, "E": 174.2, "W": 80.2, "B": 266.4, "L1": 107.4, "L3": 491.2}
    result = drafted(
        {"above_pin": 273.1, "below_journal": 140.8}, **sizes, RH=13.1, RG=25.1, DBH=93
    )
    assert factors(result)["beta_B"] == pytest.approx(1.531, rel=0.01)


def test_refinement_meets_the_criteria_where_the_side_cuts_off_a_plain_fillet():
    sizes = {"DG": 220.8, "E": 331.8, "W": 50.1, "B": 229.8, "L1": 109.9, "L3": 422.8}
    throw = small({"web": {"outline": "rounded"}}, D=200, **sizes, RH=19, RG=23.2, TG=8.9, DBH=120)
    assert fescf.analyse(throw, draft=True).passed


def test_refinement_resolves_a_peak_on_the_rim_of_a_hole(monkeypatch):
    """If only part of the rim is refined, both criteria pass at 4.19."""
    monkeypatch.setattr("fescf.stresses.hot_spots._REFINE_ABOVE", math.inf)  # saves one mesh
    sizes = {"DG": 245.9, "E": 147.2, "W": 161.3, "B": 515.3, "L1": 120.7, "L3": 637.7}
    cuts = {"RH": 27.6, "RG": 20, "DBH": 18.9, "DBG": 26.2}
    throw = small({"web": {"outline": "rounded"}}, D=200, **sizes, **cuts)
    assert fescf.analyse(throw, draft=True).scf.beta_BQ.fe == pytest.approx(4.273, rel=0.01)
