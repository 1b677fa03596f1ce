"""The second bank of a V engine, against plane geometry."""

import numpy as np
import pytest

from fescf import InputError
from fescf.verdict.assess import assessment_setup
from tests.verdict.cases import CURVE, assess, reference

E, MASTER, AREA = 160, 640, np.pi / 4 * 240**2
TABLE = np.loadtxt(CURVE, delimiter=",", skiprows=1)
LINKED = {"rods": "articulated", "angle": 60, "link_radius": 150}


def load(**bank):
    return assessment_setup(reference(engine={"v": LINKED | bank, "speed": 0})).case.load


def piston(crank, bank, link_angle, rod):
    """By vectors: the link's pin is fixed in the master rod, which points at the first piston."""
    pin = E * np.array([np.cos(crank), np.sin(crank)])
    along = np.array([np.sqrt(MASTER**2 - pin[1] ** 2), -pin[1]]) / MASTER
    across = np.array([-along[1], along[0]])
    link = pin + 150 * (np.cos(link_angle) * along + np.sin(link_angle) * across)
    up = np.cos(bank) * link[0] + np.sin(bank) * link[1]
    return up + np.sqrt(rod**2 - (link**2).sum(axis=0) + up**2)


@pytest.mark.parametrize(
    ("keys", "interval", "bank", "link_angle", "rod"),
    [
        ({"firing_interval": 60}, 60, 60, 60, 490),
        ({"firing_interval": 425, "link_angle": 66, "rod_length": 500}, 425, 60, 66, 500),
        ({"firing_interval": -420, "link_angle": 66}, -420, -60, -66, 490),
    ],
)
def test_a_links_torque_is_the_work_of_its_piston(keys, interval, bank, link_angle, rod):
    angles = np.arange(0, 720, 0.25)
    behind, ahead = (
        piston(np.radians(angles) + step, *np.radians([bank, link_angle]), rod)
        for step in (-1e-5, 1e-5)
    )
    # The curve counts from where the piston is highest, which is not at the bank's angle.
    near = interval + np.arange(-2000, 2000) / 100
    top = near[piston(np.radians(near), *np.radians([bank, link_angle]), rod).argmax()]
    assert abs(top - interval) > 0.5
    gas = np.interp(angles - top, *TABLE.T, period=720) / 10 * AREA
    expected = gas * (behind - ahead) / 2e-5 / E
    assert load(**keys).rods[1][1].tangential == pytest.approx(expected, abs=1)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"firing_interval": 71}, "give 60 or 420"),
        ({"rods": "forked", "link_radius": None, "firing_interval": 60.5}, "give 60 or 420"),
        ({"rod_length": 170, "link_angle": 120}, "engine.v.rod_length = 170 .* more than 325.5"),
    ],
)
def test_a_bank_that_cannot_run_is_refused(keys, message):
    with pytest.raises(InputError, match=message):
        load(**keys)


def test_a_short_rod_that_still_reaches_is_taken_and_a_second_position_needs_a_second_rod():
    assert load(rod_length=300).M_BRFN["left"] > 0
    with pytest.raises(InputError, match="gives two rods"):
        assess(throw={"L2": [185, 275]})


def test_a_banks_headless_table_is_in_the_first_banks_unit(tmp_path):
    np.savetxt(tmp_path / "p.csv", TABLE * (1, 0.1), fmt="%.4f", delimiter=",")
    curve = {"pressure_curve": str(tmp_path / "p.csv")}
    found = assess(engine=curve | {"pressure_unit": "MPa", "v": LINKED | curve})
    assert [read.peak for read in found.pressure_curves] == pytest.approx([170, 170], abs=0.1)


def test_the_cycle_that_is_shown_is_the_one_that_was_assessed():
    found = assess()
    assert np.column_stack([found.cycle.angle, found.cycle.pressure]) == pytest.approx(TABLE[:360])
    low, high = found.cycle.F_R_range
    Q_RFN, M_BRFN = (quantity.value for quantity in found.crankpin.quantities[:2])
    assert pytest.approx(((high - low) / 4, (high - low) / 40)) == (Q_RFN, M_BRFN)
