"""Invented tables in the forms of real ones, through to Q."""

import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fescf
from tests.readers.curves import ANGLES, BAR, BOOST, CASES, INDEX, KELVIN, MOTORED, SECONDS, rows
from tests.support import GEOMETRY
from tests.verdict.cases import assess

EXPECTED = json.loads((CASES / "expected.json").read_text())
RIGHT_Q = [1.260, 1.116, 1.118]
CAUSES = {
    "closed-cycle-only.csv": "does not cover one cycle",
    "time-base.csv": "has a time base",
    "force-table.csv": "table of forces",
}
LOADS = """
[strength]
tensile = 850
manufacture = "continuous-grain-flow"
[engine]
strokes = 4
kind = "trunk-piston"
bore = 240
rod_length = 640
oscillating_mass = 65
speed = 900
alternating_torque = 60000
"""


def Q(folder, curve, **keys):
    lines = (f"{k} = {json.dumps(v)}\n" for k, v in (keys | {"pressure_curve": str(curve)}).items())
    (loads := folder / "loads.toml").write_text(LOADS + "".join(lines), encoding="utf-8")
    throw = fescf.load(GEOMETRY / "oil-bore.toml", loads=loads)
    found = fescf.assess(throw, scf="formula").assessment
    return [found.crankpin.Q, found.journal.Q, found.oil_bore.Q]


@pytest.mark.parametrize("name", EXPECTED)
def test_each_case_gives_the_right_q_or_names_the_key(tmp_path, name):
    keys = EXPECTED[name].get("read_with", {})
    if EXPECTED[name]["unaided"] == "refuse":
        with pytest.raises(fescf.InputError, match=CAUSES.get(name) or next(iter(keys))):
            Q(tmp_path, CASES / name)
    if name not in CAUSES:
        assert Q(tmp_path, CASES / name, **keys) == pytest.approx(RIGHT_Q, abs=6e-4)


@pytest.mark.parametrize(("name", "unit"), [("kpa.csv", "kpa"), ("absolute.csv", "bar absolute")])
def test_the_unit_stands_in_the_input_of_the_result(name, unit):
    engine = assess(engine={"pressure_curve": CASES / name}).input.engine
    assert engine.pressure_unit == unit
    assert pytest.approx(RIGHT_Q[0], abs=6e-4) == assess(engine=engine.model_dump()).crankpin.Q


UNITS = {"bar": 1, "MPa": 10, "kPa": 0.01, "Pa": 1e-5, "psi": 0.0689476, "kgf/cm²": 0.980665}
BESIDE = {
    "No.": INDEX,
    "time [s]": SECONDS,
    "Boost pressure [bar]": BOOST,
    "T_gas [K]": KELVIN,
    "Motored [bar]": MOTORED,
}


@st.composite
def forms(draw):
    """A table's text, and whether it leaves nothing open."""

    def one(*choices):
        return draw(st.sampled_from(choices))

    unit, header, cycles = one(*UNITS), one("row", "two rows", "comment", None), one(1, 1, 2, 3)
    # Unstated, these would be another curve with every right to be believed.
    zero = one(0, 1.01325) if header else 0
    unit = "bar" if not header and unit == "kgf/cm²" else unit
    turn = draw(st.integers(0, 359))
    angles = np.roll(ANGLES, turn) + one(0, 360)
    angles = one(np.tile(angles, cycles), angles[0] + 2 * np.arange(360 * cycles))
    angle_unit, angles = one(("deg", angles), ("rad", np.radians(angles)))
    pressures = np.concatenate(
        [np.roll(BAR, turn) * f for f in 1 + 0.01 * (np.arange(cycles) - (cycles - 1) / 2)]
    )
    others = draw(st.lists(st.sampled_from(list(BESIDE)), unique=True, max_size=3))
    columns = {
        f"{one('angle', 'CA', 'Kurbelwinkel', 'theta')} [{angle_unit}]": angles,
        f"{one('p', 'PCYL1', 'Zylinderdruck', 'Cyl1')} [{unit}{' abs' if zero else ''}]": (
            pressures + zero
        )
        / UNITS[unit],
    } | {name: np.resize(np.roll(BESIDE[name], turn), len(angles)) for name in others}
    titles, direction = draw(st.permutations(list(columns))), one(1, 1, -1)
    separator = one(",", ";", "\t", " , ", "   ", "|")
    form = one("{:.8g}", "{:.7e}", "{:14.6f}")
    body = rows(*(columns[title][::direction] for title in titles), separator=separator, form=form)
    if "," not in separator and draw(st.booleans()):
        body = body.replace(".", ",")
    split = [[*title.replace(" [", "@[").split("@"), "[-]"] for title in titles]
    above = {
        "row": separator.join(titles),
        "two rows": "\n".join(separator.join(cells[i] for cells in split) for i in (0, 1)),
        "comment": "# " + separator.join(titles),
        None: "",
    }[header]
    title = one("", "Test bed 4, 900 rpm\n\n", "# exported 2024-05-03\n")
    footer = one("", f"Max{separator}199\n", "END\n")
    is_clear = "Motored [bar]" not in others and (bool(header) or unit == "bar")
    return f"{title}{above}\n{body}{footer}", is_clear


@settings(max_examples=100)
@given(form=forms(), encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))
def test_any_form_gives_the_same_q_or_a_refusal(tmp_path_factory, form, encoding):
    (text, is_clear), folder = form, tmp_path_factory.mktemp("form")
    (folder / "p.txt").write_text(text, encoding=encoding)
    try:
        found = Q(folder, folder / "p.txt")
    except fescf.InputError:
        assert not is_clear
    else:
        assert found == pytest.approx(RIGHT_Q, abs=6e-4)
