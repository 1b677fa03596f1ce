import math

import numpy as np
import pytest

from fescf import InputError
from fescf.inputs.assessment import AssessmentInput, Engine
from fescf.readers.pressure import read_pressure
from fescf.verdict.kinematics import firing_intervals, rod_forces
from fescf.verdict.loading import loading
from tests.support import ROOT, small

E, ANGLES = 85, np.arange(0, 720, 0.25)
BANKS = [
    None,
    {"rods": "forked", "angle": 50, "firing_interval": 410},
    {"rods": "articulated", "angle": 60, "link_radius": 70, "link_angle": 66},
]


def engine(**changes):
    curve = ROOT / "loadcases/medium-speed-pressure.csv"
    keys = {"strokes": 4, "kind": "trunk-piston", "bore": 130, "rod_length": 340, "speed": 1500}
    return Engine(
        **keys | {"oscillating_mass": 8, "pressure_curve": curve, "alternating_torque": 0} | changes
    )


def forces(engine):
    interval = firing_intervals(engine)[0]
    return rod_forces(engine, E, [read_pressure(engine, engine.strokes)], ANGLES, interval)


def test_the_mean_torque_is_the_curves_indicated_work():
    phi, curve = np.radians(ANGLES), read_pressure(engine(), 4)
    volume = -math.pi / 4 * 130**2 * (E * np.cos(phi) + np.sqrt(340**2 - (E * np.sin(phi)) ** 2))
    work = np.trapezoid(curve.at(ANGLES), volume)
    assert work > 0
    assert forces(engine())[0].tangential.mean() * E * 4 * math.pi == pytest.approx(work, rel=1e-4)


def test_the_forces_at_top_dead_centre_are_the_textbooks():
    inertia = 8 * E / 1000 * (50 * math.pi) ** 2 * (1 + E / 340)
    gas = read_pressure(engine(), 4).at(360) * math.pi / 4 * 130**2
    (found,) = forces(engine())
    assert (found.radial[1440], found.tangential[1440]) == pytest.approx(
        (gas - inertia, 0), rel=1e-6, abs=0.01
    )


@pytest.mark.parametrize("bank", BANKS)
def test_inertia_alone_does_no_net_work(bank):
    for rod in forces(engine(bore=1e-6, v=bank)):
        assert abs(rod.tangential.mean()) < 1e-6 * abs(rod.tangential).max()


def test_the_second_bank_repeats_the_first_after_the_firing_interval():
    first, second = forces(engine(v=BANKS[1]))
    assert second.radial == pytest.approx(np.roll(first.radial, 4 * 410), abs=0.1)


def test_a_link_of_no_radius_is_a_forked_rod():
    linked = forces(engine(v=BANKS[1] | {"rods": "articulated", "link_radius": 0}))[1]
    forked = forces(engine(v=BANKS[1]))[1]
    assert (linked.radial, linked.tangential) == (
        pytest.approx(forked.radial),
        pytest.approx(forked.tangential),
    )


@pytest.mark.parametrize("rods", ["forked", "adjacent"])
def test_a_bank_without_load_gives_the_in_line_result(rods):
    idle = {"rods": rods, "angle": 60, "pressure_factor": 0, "oscillating_mass": 0}
    vee = loading(
        small(L2=[110, 140] if rods == "adjacent" else 110), AssessmentInput(engine=engine(v=idle))
    )
    line = loading(small(L2=110), AssessmentInput(engine=engine()))
    assert pytest.approx(line.M_BRFN) == vee.M_BRFN
    assert line.Q_RFN["left"] / line.Q_RFN["right"] == pytest.approx(140 / 110)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"rod_length": 80}, "rod_length = 80 is too short"),
        ({"v": {"rods": "adjacent", "angle": 60}}, "positions of both rods"),
        ({"v": {"rods": "forked", "angle": 60, "firing_interval": 100}}, "give 60 or 420"),
    ],
)
def test_an_impossible_engine_is_refused(changes, message):
    with pytest.raises(InputError, match=message):
        loading(small(), AssessmentInput(engine=engine(**changes)))


@pytest.mark.parametrize("shift", [0, -360])
def test_a_banks_own_curve_fires_after_the_interval_whichever_top_it_counts_from(tmp_path, shift):
    table = np.loadtxt(engine().pressure_curve, delimiter=",", skiprows=1)
    np.savetxt(tmp_path / "own.csv", table * (1, 0.8) + (shift, 0), fmt="%.4f", delimiter=",")
    own, scaled = (
        loading(small(), AssessmentInput(engine=engine(v=BANKS[2] | keys))).rods[1][1]
        for keys in ({"pressure_curve": tmp_path / "own.csv"}, {"pressure_factor": 0.8})
    )
    assert own.radial == pytest.approx(scaled.radial, abs=1)
