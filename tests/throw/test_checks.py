import pytest

import fescf
from tests.support import small

SQUARE = [[-80, -80], [170, -80], [170, 80], [-80, 80]]


def outline(points):
    return {"web": {"outline": "points", "points": points}}


IMPOSSIBLE = [
    ({}, {"DBH": 100, "E": 200}, "DBH = 100 leaves no wall"),
    ({}, {"TH": 45}, "TH = 45 cuts the recess through"),
    ({}, {"TH": 25, "TG": 25}, "recesses meet"),
    ({}, {"L3": 200}, "L3 = 200 leaves no crankpin"),
    ({}, {"L1": 40}, "L1 = 40.*passes the bearing centre"),
    ({}, {"L2": 70}, "L2 = 70 is not on the crankpin"),
    ({"right": {"L1": 30}}, {}, "right.L1 = 30"),
    (outline([SQUARE[i] for i in (0, 2, 1, 3)]), {}, "crosses itself"),
    (outline(SQUARE), {"B": 150}, "B = 150, but the outline is 160 wide"),
    (outline([[-80, -80, 50], *SQUARE[1:]]), {}, "radius 50 cannot span"),
    ({"web": {"journal_chamfer": {"depth": 45, "height": 10}}}, {}, "depth = 45 cuts through"),
    ({}, {"pin_arcs": [{"radius": 18, "angle": 100}, {"radius": 9}]}, "radii cannot join"),
    ({}, {"pin_arcs": [{"radius": 9, "angle": 30}, {"radius": 12}]}, "RH = 18.0 is the nominal"),
    ({"oil_bore": {"DO": 12, "position": 70}}, {}, "position = 70 is not on the crankpin"),
    ({}, {"pin_undercut": 17}, "pin_undercut = 17 sinks the whole arc.*at most 16.2"),
    ({"right": {"journal_undercut": 30}}, {}, "right.journal_undercut = 30"),
    ({}, {"pin_undercut": 5, "DBH": 92, "E": 200}, "no wall in D = 100 under its undercut"),
    ({}, {"pin_collar": {"diameter": 100, "height": 2}}, "pin_collar.diameter = 100"),
    ({}, {"journal_collar": {"diameter": 160, "height": 40}, "TH": 6}, "height = 40 cuts through"),
    ({"drilling": [{"diameter": 5, "start": [1, 2, 3], "end": [1, 2, 3]}]}, {}, "move one of them"),
    ({}, {"RG": 0, "journal_undercut": 1}, "give its radius RG"),
]
UNBUILDABLE = [
    ({}, {"DBH": 70}, "DBH = 70: the bore breaks into the journal\\."),
    ({}, {"TG": 25, "B": 182}, "lip of no thickness"),
    ({}, {"B": 105}, "B = 105: the outline misses part of the journal"),
    ({"web": {"above_pin": 40}}, {}, "above_pin = 40"),
    (outline([[y - 50, z] for y, z in SQUARE]), {}, "misses part of the crankpin"),
    ({"web": {"pin_chamfer": {"depth": 10, "height": 100}}}, {}, "height = 100 runs into"),
    ({"oil_bore": {"DO": 12, "position": 105}}, {}, "breaks into a fillet"),
    ({"oil_bore": {"DO": 12, "inclination": 30}}, {}, "breaks into a fillet"),
    ({}, {"TH": 25, "B": 200, "pin_collar": {"diameter": 172.1, "height": 2}}, "collar ends 0.05"),
]


@pytest.mark.parametrize(("tables", "dimensions", "message"), UNBUILDABLE)
def test_a_fault_of_the_solid_alone_does_not_stop_the_formulas(tables, dimensions, message):
    throw = small(tables, **dimensions)
    assert fescf.formula(throw).scf.alpha_B.formula > 0
    with pytest.raises(fescf.InputError, match=message):
        fescf.analyse(throw)


@pytest.mark.parametrize(("tables", "dimensions", "message"), IMPOSSIBLE)
def test_an_impossible_throw_names_its_dimension(tables, dimensions, message):
    with pytest.raises(fescf.InputError, match=message):
        fescf.formula(small(tables, **dimensions))


def test_an_oil_bore_near_a_fillet_gets_a_warning():
    near, far = (fescf.formula(small({"oil_bore": {"DO": 10}}, L3=L3)) for L3 in (250, 400))
    assert any("less than 2 r" in warning for warning in near.warnings)
    assert not any("less than 2 r" in warning for warning in far.warnings)


@pytest.mark.parametrize("change", [{"RH": 0.05}, {"tables": {"mesh": {"max_unknowns": 1000}}}])
def test_a_mesh_past_the_limit_is_refused_before_it_is_made(change):
    with pytest.raises(fescf.InputError, match=r"max_unknowns.*RH = "):
        fescf.analyse(small(**change))


def test_a_mesh_past_the_free_memory_is_refused(monkeypatch):
    monkeypatch.setattr("fescf.analysis.budget.free_memory", lambda: 1e8)
    with pytest.raises(fescf.InputError, match=r"0\.1 GB are free"):
        fescf.analyse(small())
