"""Each slip is named, and the proportions of real engines raise no doubt."""

import numpy as np
import pytest

import fescf
from fescf import InputError
from fescf.inputs.submission import Submission
from fescf.verdict.assess import assessment_setup, with_assessment
from tests.support import GEOMETRY, ROOT
from tests.verdict.cases import (
    AMPLITUDES,
    CURVE,
    INDUCTION,
    NITRIDING,
    assess,
    by_fe,
    doubts,
    with_invented_fe,
)
from tests.verdict.test_shrink_fit import fit

FORKED = {"rods": "forked", "angle": 50, "firing_interval": 410}
SHEET = {"cylinders": 6, "power": 1300, "mean_effective_pressure": 20}
SHEET |= {"firing_order": "1-5-3-6-2-4", "firing_intervals": 120}


@pytest.mark.parametrize(
    ("changes", "name", "slip"),
    [
        ({"T": 9170}, "alternating_torque", "in kgf·m?"),
        ({"engine": {"bore": 24}}, "stroke_to_bore", "bore = 24 in cm?"),
        ({"engine": {"bore": 150}}, "bore_to_crankpin", "Check engine.bore = 150 mm"),
        ({"engine": {"speed": 94.2}}, "piston_speed", "in rad/s?"),
        ({"engine": {"speed": 15}}, "piston_speed", "Hz?"),
        ({"engine": {"oscillating_mass": 0.065}}, "engine.oscillating_mass", "in tonnes?"),
        ({"engine": {"oscillating_mass": 65_000}}, "engine.oscillating_mass", "in grams?"),
        ({"engine": {"rod_length": 6400}}, "engine.rod_length", "40 times the crank radius"),
        ({"engine": {"v": {"rods": "forked", "angle": 0.87}}}, "engine.v.angle", "in radians?"),
        ({"engine": {"v": FORKED | {"pressure_factor": 0.1}}}, "second_peak_pressure", "0.1 times"),
        ({"alternating": AMPLITUDES | {"shear_force": 150}}, "shear_force", "in kN?"),
        (
            {"alternating": AMPLITUDES | {"bending_moment": 15}},
            "alternating.bending_moment",
            "kN·m?",
        ),
        (
            {"alternating": AMPLITUDES | {"oil_bore_moment": 30}},
            "alternating.oil_bore_moment",
            "kN·m?",
        ),
        ({"alternating": AMPLITUDES | {"torque": 50}}, "alternating_torque", "in kN·m?"),
        ({"strength": {"additional_stress": 4}}, "strength.additional_stress", "the whole σ_add"),
        (
            {"engine": {"kind": "crosshead"}, "strength": {"additional_stress": 0}},
            "strength.additional_stress",
            "The usual range is 10 to 100 MPa.",
        ),
        (
            {"engine": {"v": FORKED | {"rods": "adjacent"}}, "throw": {"L2": [230, 230]}},
            "rod_spacing",
            "0 times D apart",
        ),
        ({"measured": {"beta_BQ": 1.9, "beta_B": 2.4}}, "beta_BQ_to_beta_B", "swapped?"),
        ({"strength": {"tensile": 1900}}, "strength.tensile", "350 to 1300"),
        ({"material": {"young": 21_000}}, "material.young", "in kgf/mm²?"),
        ({"throw": {"TH": 0.31}}, "throw.TH", "inches"),
        ({"right": {"TG": 0.008}}, "right.TG", "in metres?"),
        ({"oil_bore": {"psi": 1.571}}, "oil_bore.psi", "in radians?"),
        ({"measured": {"alpha_B": 1.1}}, "measured.alpha_B", "The formula gives 1.99"),
        ({"hardening": NITRIDING | {"depth": 5}}, "hardening.depth", "0.1 to 1.5"),
        ({"hardening": INDUCTION | {"ends_at": -90}}, "hardening.ends_at", "0.45 times D"),
        (
            {"hardening": NITRIDING, "strength": {"tested": {"oil_bore": 900}}},
            "strength.tested.oil_bore",
            "2 times the rule's for this hardening",
        ),
        (
            {"strength": {"tested": {"crankpin": {"bending": 400}, "levels": "nominal"}}},
            "strength.tested.crankpin.bending",
            "called nominal",
        ),
    ],
)
def test_a_slip_is_named(changes, name, slip):
    assert slip in doubts(assess(**changes))[name]


def test_a_pressure_curve_in_the_wrong_unit_or_without_combustion_is_in_doubt(tmp_path):
    angles, bar = np.loadtxt(CURVE, delimiter=",", skiprows=1).T
    motored = np.interp(-abs(angles - 360) + 360, angles, bar)
    for pressures, name in ((bar / 10, "peak_pressure"), (motored, "indicated_pressure")):
        np.savetxt(path := tmp_path / "p.csv", np.c_[angles, pressures], fmt="%.4f", delimiter=",")
        assert name in doubts(assess(engine={"pressure_curve": str(path), "pressure_unit": "bar"}))


def test_a_measured_factor_is_compared_with_fe_or_else_with_one():
    assert "FE gives 1.99" in doubts(by_fe(measured={"alpha_B": 1.1}))["measured.alpha_B"]
    wide = {"scf": "measured", "throw": {"RH": 30}}
    assert not doubts(assess(**wide, measured={"alpha_B": 1, "alpha_T": 1.2}))
    assert doubts(assess(**wide, measured={"alpha_B": 0.2, "alpha_T": 1.2}))


def test_untreated_steel_does_not_test_above_its_tensile_strength():
    with pytest.raises(InputError, match="oil_bore = 900 MPa is impossible"):
        assess(strength={"tested": {"oil_bore": 900}})


@pytest.mark.parametrize(
    ("changes", "name"),
    [
        ({"yield_web": 35}, "shrink_fit.yield_web"),
        ({"yield_journal": 900}, "shrink_fit.yield_journal"),
        ({"LS": 600}, "shrink_fit.LS"),
        ({"LS": 3800}, "shrink_fit.LS"),
        ({"right": {"DA": 12_400}}, "shrink_fit.right.DA"),
    ],
)
def test_a_slip_in_the_shrink_fit(changes, name):
    assert list(doubts(fit(**changes))) == [name]


@pytest.mark.parametrize(
    ("entries", "names"),
    [
        ({"power": 9000}, []),
        ({"power": 11_000}, []),  # within the tolerance
        ({"power": 12_000}, ["shrink_fit.M_max"]),
        ({"power": 12_000, "critical_speed": 70}, []),
        ({"firing_order": "1-8-3-4-7-2-5-6"}, ["shrink_fit.M_max"]),
    ],
)
def test_M_max_includes_the_mean_torque(entries, names):
    throw = fescf.load(
        GEOMETRY / "two-stroke-semi-built.toml", loads=ROOT / "loadcases/two-stroke-semi-built.toml"
    )
    duty = throw.duty.model_copy(update={"submission": Submission(**entries)})
    throw = throw.model_copy(update={"duty": duty})
    assert (
        list(
            doubts(
                with_assessment(with_invented_fe(throw), assessment_setup(throw), "fe").assessment
            )
        )
        == names
    )


@pytest.mark.parametrize(
    ("entries", "name"),
    [
        ({"power": 1.3, "mean_effective_pressure": None}, "submission.power"),
        ({"power": 5000, "mean_effective_pressure": None}, "submission.power"),
        ({"power": 1500}, "power_to_mean_pressure"),
        ({"mean_effective_pressure": 2, "power": None}, "submission.mean_effective_pressure"),
        ({"charge_air_pressure": 250, "compression_ratio": 15}, "compression_pressure"),
        ({"critical_speed": 12}, "submission.critical_speed"),
        ({"yield_strength": 65}, "submission.yield_strength"),
        ({"firing_order": "1-3-4-2"}, "submission.firing_order"),
        ({"firing_order": "1-5-3-6-2-2"}, "submission.firing_order"),
        ({"firing_order": "1-5-3-7-2-4"}, "submission.firing_order"),
        ({"firing_intervals": 90}, "submission.firing_intervals"),
    ],
)
def test_the_data_sheet_must_agree_with_the_calculation(entries, name):
    assert list(doubts(assess(submission=SHEET | entries))) == [name]


def test_a_load_case_below_the_rated_speed_keeps_the_rated_power():
    slow = {"engine": {"speed": 540}}
    assert (
        "give submission.rated_speed"
        in doubts(assess(**slow, submission=SHEET))["power_to_mean_pressure"]
    )
    assessment = assess(**slow, submission=SHEET | {"rated_speed": 900})
    assert not doubts(assessment)
    assert any("load case is for 540 rpm" in each.text for each in assessment.assumptions)


@pytest.mark.parametrize(
    ("bank", "entries"),
    [
        (None, {"firing_order": 153624, "surface_treatment": "None; fillets polished"}),
        (None, {"firing_order": "1-5-3-6-2-4-1", "surface_treatment": "not hardened"}),
        (None, {"firing_order": "1-5-3-6-2-4 ahead, 1-4-2-6-3-5 astern", "surface_treatment": "-"}),
        (None, {"firing_intervals": "6 x 120", "mean_indicated_pressure": 22}),
        (FORKED, {"firing_order": "A1-B1-A3-B3-A2-B2", "firing_intervals": [50, 190]}),
        (FORKED, {"firing_order": "1-3-2", "firing_intervals": 240}),
    ],
)
def test_the_usual_ways_to_fill_in_the_sheet(bank, entries):
    assert not doubts(assess(engine={"v": bank}, submission=SHEET | entries))


# Invented, in the proportions of each class: strokes, bore, stroke, rod, kg, rpm, peak bar, M_TN,
# and D, DG, W, B, RH, L3.
ENGINES = {
    "small generator": (4, 70, 70, 115, 0.4, 3000, 80, 300, 40, 48, 16, 66, 2.5, 86),
    "pleasure craft": (4, 83, 92, 145, 0.8, 4000, 180, 1200, 50, 60, 18, 80, 2, 92),
    "lorry": (4, 130, 160, 255, 4.5, 1800, 230, 6000, 95, 108, 28, 150, 5, 165),
    "gas engine": (4, 170, 190, 350, 10, 1500, 90, 7000, 120, 135, 40, 190, 7, 250),
    "medium speed": (4, 460, 580, 1400, 520, 514, 240, 550e3, 410, 450, 170, 620, 30, 900),
    "slow four-stroke": (4, 340, 680, 1400, 260, 280, 140, 150e3, 260, 280, 130, 400, 18, 620),
    "trunk two-stroke": (2, 230, 280, 585, 35, 900, 110, 30e3, 165, 190, 65, 260, 12, 430),
    "longest stroke": (2, 500, 2500, 2500, 3600, 85, 185, 1.5e6, 640, 640, 250, 1100, 40, 1000),
    "largest bore": (2, 980, 2660, 3220, 18e3, 94, 145, 8e6, 1060, 1060, 420, 1800, 70, 1750),
}


@pytest.mark.parametrize("name", ENGINES)
def test_engines_of_every_size_need_no_confirmation(name, tmp_path):
    strokes, bore, stroke, rod, mass, speed, peak, torque, D, DG, W, B, R, L3 = ENGINES[name]
    curve = CURVE if strokes == 4 else CURVE.with_name("two-stroke-semi-built-pressure.csv")
    table = np.loadtxt(curve, delimiter=",", skiprows=1)
    np.savetxt(tmp_path / "p.csv", table * (1, peak / table[:, 1].max()), fmt="%.4f", delimiter=",")
    engine = {"strokes": strokes, "kind": "crosshead" if bore >= 500 else "trunk-piston"}
    engine |= {"bore": bore, "rod_length": rod, "oscillating_mass": mass, "speed": speed}
    engine |= {"pressure_curve": str(tmp_path / "p.csv")}
    throw = {"D": D, "DG": DG, "E": stroke / 2, "W": W, "B": B, "RH": R, "RG": R}
    throw |= {"L1": L3 / 4, "L3": L3}
    oil_bore = {"DO": D / 10, "edge_radius": D / 40}
    assert not doubts(by_fe(T=torque, engine=engine, throw=throw, web=None, oil_bore=oil_bore))
