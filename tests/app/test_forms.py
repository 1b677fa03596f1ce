"""Typed text becomes the right value in the right file, and comments stay."""

import tomllib

import pytest

import fescf
from fescf.app.editing import set_key
from fescf.app.findings import doubt_of, keys_in, remedies, review_input
from fescf.app.forms import fields_of
from fescf.app.outcomes import ResultFolder
from fescf.app.project import Project, throw_files
from fescf.inputs.assessment import AssessmentInput
from fescf.inputs.keys import all_keys, dotted
from fescf.inputs.throw import Throw
from fescf.results.assessment import Check


@pytest.fixture
def project(tmp_path):
    fescf.init(tmp_path / "crank.toml")
    return Project(tmp_path.resolve(), "crank.toml", "loads.toml")


@pytest.mark.parametrize(
    "key, text, value",
    [
        ("throw.W", "36,5", 36.5),
        ("throw.W", "1,250", "1,250"),
        ("throw.W", "1.250", 1.25),
        ("measured.alpha_B", "2.345", 2.345),
        ("engine.oscillating_mass", "0.125", 0.125),
        ("throw.L2", "120,5", [120.5]),
        ("throw.L2", "120,5; 150", [120.5, 150]),
        ("throw.L2", "120, 150", [120, 150]),
        ("throw.semi_built", "true", True),
        ("shaft_line.firing_order", "1-5-3-6-2-4", [1, 5, 3, 6, 2, 4]),
        ("vibration.barred", "[[400, 450], [600, 650]]", [[400, 450], [600, 650]]),
        ("engine.pressure_column", "3", 3),
        ("engine.pressure_lines", "2-361", "2-361"),
        ("submission.document", "0047", "0047"),
    ],
)
def test_typed_text_is_read_rightly_or_left_for_the_schema_to_refuse(project, key, text, value):
    assert fields_of(project)[key].value_of(text) == value


@pytest.mark.parametrize(
    "key, text, whole, decimal",
    [
        ("engine.alternating_torque", "16.000", "16000", "16"),
        ("engine.speed", "1.500", "1500", "1.5"),
        ("engine.oscillating_mass", "6,125", "6125", "6.1250"),
    ],
)
def test_a_possible_mark_of_thousands_is_refused_with_advice_that_works(
    project, key, text, whole, decimal
):
    fields = fields_of(project)
    set_key(project.loads_file, key, fields[key].value_of(text))
    (mistake,) = (each for each in review_input(project, fields, True).mistakes if each.key == key)
    assert mistake.text.endswith(f"write {whole} or {decimal}")
    assert fields[key].value_of(decimal) == float(decimal)


def test_every_field_has_a_meaning(project):
    set_key(project.loads_file, "strength.tested.journal.torsion", "test.csv")
    fields = fields_of(project)
    assert not [key for key, field in fields.items() if not field.meaning]
    keys = "shrink_fit.right.Z_low", "strength.tested.other_crank.force", "engine.v.angle_offset"
    assert [fields[key].unit for key in keys] == ["mm", "N", "°"]
    assert fields["strength.tested.journal.torsion.step"].unit == "MPa"


def test_a_table_outside_the_folder_is_refused_beside_its_field(project):
    set_key(project.loads_file, "engine.pressure_curve", "../curve.csv")
    (mistake,) = review_input(project, fields_of(project), True).mistakes
    assert mistake.key == "engine.pressure_curve" and "lies outside" in mistake.text


def test_every_key_of_the_schemas_has_a_field(project):
    fields = {key.replace(".1.", ".") for key in fields_of(project)}
    keys = (key for model in (Throw, AssessmentInput) for key in all_keys(model))
    names = (dotted(key.table, key.name) for key in keys if not key.table.startswith("duty"))
    for name in set(names) - {"duty"}:
        assert any(f"{a}.".startswith(f"{name}.") or name.startswith(f"{a}.") for a in fields), name


def test_units_and_meanings_come_from_the_schemas_and_the_starter_file(project):
    fields = fields_of(project)
    assert (fields["right.DG"].unit, fields["right.DG"].meaning) == ("mm", "journal diameter")
    keys = "engine.alternating_torque", "oil_bore.psi", "material.density", "material.poisson"
    assert [fields[key].unit for key in keys] == ["N·m", "°", "kg/m³", ""]


def test_an_edit_keeps_every_comment_and_the_other_keys(tmp_path):
    path = tmp_path / "a.toml"
    path.write_text(
        "# top\n[Throw]\nw = 36,5 # thick\nTH = 2 # old\npin_arcs = [{radius = 3}]\n"
        "[confirmed]\ndoubt = 'a'\n[hardening] # why\ndepth = 2\n"
    )
    changes = {
        "throw.W": 40,
        "throw.TH": None,
        "throw.pin_arcs.2.radius": 5,
        "confirmed.2": {"doubt": "b"},
        "hardening.depth": None,
        "shaft_line.coupling.1.row": "flywheel",
        "shaft_line.masses": "m.csv",
    }
    for key, value in changes.items():
        set_key(path, key, value)
    assert tomllib.loads(text := path.read_text()) == {
        "Throw": {"w": 40, "pin_arcs": [{"radius": 3}, {"radius": 5}]},
        "confirmed": [{"doubt": "a"}, {"doubt": "b"}],
        "shaft_line": {"masses": "m.csv", "coupling": [{"row": "flywheel"}]},
    }
    assert all(comment in text for comment in ("# top", "40 # thick", "# old", "# why"))


def test_a_message_leads_to_its_fields(project):
    keys = fields_of(project)
    assert keys_in("[throw]: RG is missing; add it", keys) == ["throw.RG"]
    passing = keys_in("Give the right shaft_line.coupling.passing_torque", [*keys, "right"])
    assert passing == ["shaft_line.coupling.1.passing_torque"]
    why = 'Give engine.speed, or add [[confirmed]] with doubt = "speed", value = 1.5e+04 and more'
    check = Check(name="plausibility", clause="", status="not_checked", why=why)
    assert remedies(check, keys) == ["engine.speed"]
    assert doubt_of(check) == {"doubt": "speed", "value": 15000}


def test_a_changed_cad_file_outdates_a_draft_but_changed_loads_do_not(project):
    (model := project.folder / "crank.step").write_text("one")
    set_key(project.throw_file, "web", None)
    set_key(project.throw_file, "cad.file", model.name)
    for kind in ("draft", "full"):
        folder = ResultFolder(project, kind)
        folder.seal(folder.source.fingerprint())
    set_key(project.loads_file, "strength.tensile", 800)
    assert [ResultFolder(project, kind).is_current for kind in ("draft", "full")] == [True, False]
    model.write_text("two")
    assert not ResultFolder(project, "draft").is_current


def test_a_failed_q_leads_to_the_dimensions_and_the_steel(project):
    why = "Q = 1.020, against at least 1.15"
    check = Check(name="Q at the journal fillet", clause="M53.7", status="failed", why=why)
    assert remedies(check, fields_of(project)) == [
        "throw.RG",
        "throw.W",
        "throw.DG",
        "strength.tensile",
    ]


def test_a_study_is_not_listed_as_a_throw(project):
    (project.folder / "study.toml").write_text("[throw]\nD = 1\n[grid.dimensions]\nW = [1, 2]\n")
    assert throw_files(project.folder) == ["crank.toml"]
