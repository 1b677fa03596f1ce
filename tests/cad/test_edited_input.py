"""Input that is edited after `init`, and models on which its guesses could go wrong."""

import pytest

import fescf
from fescf.verdict.assess import assessment_setup, with_assessment
from tests.cad.models import PLAIN, cad_report, crank, measured_tables, throw_of, write_model
from tests.cad.test_oil_bores import SHARP, THROUGH
from tests.store.invented import Solver

DUTY = {
    "alternating": {
        "strokes": 4,
        "kind": "trunk-piston",
        "bending_moment": 2400,
        "shear_force": 30_000,
        "torque": 2500,
    },
    "strength": {"tensile": 900, "manufacture": "free-form"},
}
FILLET = {"radius": 8}


def edited(path, add_fillets=False, **sizes):
    tables = {"throw": crank(FILLET, FILLET).dimensions | sizes, "duty": DUTY}
    return throw_of(path, tables, add_fillets=add_fillets)


def not_checked_by_formula(throw):
    checks = fescf.assess(throw, scf="formula").assessment.checks
    return {check.name: check.why for check in checks if check.status == "not_checked"}


def test_a_verdict_by_formula_needs_the_dimensions_of_the_model(tmp_path):
    path, name = write_model(tmp_path, crank(FILLET, FILLET)), "dimensions of the CAD model"
    assert set(not_checked_by_formula(edited(path))) == {"Q at the oil bore"}
    assert "B = 190 in the file, but 170" in not_checked_by_formula(edited(path, B=190))[name]
    assert "moved.step was not" in not_checked_by_formula(edited(tmp_path / "moved.step"))[name]
    with pytest.raises(fescf.InputError, match=r"RH = 12 in the file, but 8 .* only sharp corners"):
        fescf.assess(edited(path, add_fillets=True, RH=12), scf="formula")


def test_a_verdict_by_fe_is_in_doubt_if_the_input_has_a_bore_that_the_model_lacks(tmp_path):
    throw = edited(write_model(tmp_path, crank(FILLET, FILLET)), DBH=30)
    result = Solver()(throw).result.model_copy(
        update={"cad": fescf.assess(throw, scf="formula").cad}
    )
    checks = with_assessment(result, assessment_setup(throw), "fe").assessment.checks
    (check,) = (each for each in checks if each.name.endswith("dimensions of the CAD model"))
    assert check.status == "not_checked" and "DBH = 30 in the file, but 0" in check.why


def test_a_verdict_by_formula_is_refused_for_a_shape_that_only_the_model_shows(tmp_path):
    path = write_model(tmp_path, crank(FILLET | {"collar": (150, 3)}, FILLET))
    with pytest.raises(fescf.InputError, match="do not cover collars"):
        fescf.assess(edited(path), scf="formula")


def test_moved_bearing_centres_name_the_new_position_of_the_oil_bore(tmp_path):
    tables = {"throw": PLAIN.dimensions | {"L1": 70, "L3": 300}, "oil_bore": SHARP}
    with pytest.raises(fescf.InputError, match=r"position = 160 in the file, but 150 .* with L1"):
        cad_report(throw_of(write_model(tmp_path, crank(bores=[THROUGH])), tables))


def test_added_fillets_that_overlap_are_blamed_on_their_radius():
    with pytest.raises(fescf.InputError, match=r"RH = 60: .* 115 mm long. Give a radius below 57"):
        fescf.formula(edited("crank.step", add_fillets=True, RH=60))


def test_a_long_shaft_end_is_not_taken_for_the_distance_to_a_bearing(tmp_path):
    def with_output_end(occ, solid):
        occ.fuse(solid, [(3, occ.addCylinder(PLAIN.L3, 0, 0, 200, 0, 0, 55))])

    tables = measured_tables(write_model(tmp_path, then=with_output_end))
    assert [tables["throw"][key] for key in ("L1", "L3")] == [80, 320] and "right" not in tables
