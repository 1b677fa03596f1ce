import csv

import pytest

import fescf
from tests.support import GEOMETRY, REFERENCE, small
from validation.tables import FINDINGS
from validation.wide_sample.oil_bores import BORES, THROWS, drilled
from validation.wide_sample.tables import FACTORS

_MESH_SCATTER = 0.003  # between two drafts of one throw; the plain interval includes it


def test_the_intervals_hold_another_programs_values_for_a_throw_with_an_oil_bore():
    scf = fescf.formula(fescf.load(GEOMETRY / "oil-bore.toml")).scf.present()
    for name in (*FACTORS, "beta_Q"):
        assert scf[name].fitted.low < REFERENCE["oil-bore"]["fe"][name] < scf[name].fitted.high
    assert scf["gamma_T"].not_fitted == ("the fit covers only the fillets",)


def test_a_rod_off_centre_is_blamed_only_for_the_three_point_factors():
    scf = fescf.formula(small({"oil_bore": {"DO": 10}}, RH=6, RG=6, L2=120)).scf
    assert "rod" in scf.beta_Q.not_fitted[0] and "rod" not in scf.gamma_T.not_fitted[0]


def test_the_intervals_are_widened_by_at_least_each_measured_change():
    with (FINDINGS / "fitted-oil-bores.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    assert len(rows) == len(THROWS) * len(BORES)
    for row in rows:
        sizes, keys = THROWS[row["throw"]], ("DO", "edge_radius", "psi", "inclination", "shift")
        plain = fescf.formula(fescf.Throw(throw=sizes)).scf.present()
        scf = fescf.formula(drilled(sizes, {key: int(row[key]) for key in keys})).scf.present()
        for name in FACTORS:
            before, after = plain[name].fitted, scf[name].fitted
            assert after.value == pytest.approx(before.value)
            low, high = after.low / before.low, after.high / before.high
            assert low - _MESH_SCATTER < 1 + float(row[name]) / 100 < high + _MESH_SCATTER, row
