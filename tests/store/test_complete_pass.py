"""`Result.is_complete_pass` beside `Result.passed`."""

import pytest

import fescf
from tests.store.invented import FORMAT_1, loaded


def with_statuses(result, *statuses, **mesh):
    """The result with a checklist of these statuses, and with these changes to its mesh."""
    check = next(c for c in result.assessment.checks if c.name.startswith("plausibility"))
    checks = tuple(check.model_copy(update={"status": status}) for status in statuses)
    assessment = result.assessment.model_copy(
        update={"checks": checks, "passed": "failed" not in statuses}
    )
    changed = result.mesh and result.mesh.model_copy(update=mesh)
    return result.model_copy(update={"assessment": assessment, "mesh": changed})


@pytest.mark.parametrize(
    ("status", "mesh", "passed", "complete"),
    [
        ("passed", {}, True, True),
        ("passed", {"converged": True}, True, True),
        ("not_checked", {}, True, False),
        ("failed", {}, False, False),
        ("passed", {"draft": True, "passed": False}, True, False),
        ("passed", {"passed": False}, False, False),
        ("passed", {"converged": False}, False, False),
    ],
)
def test_by_fe_it_needs_every_check_and_the_rules_mesh(solver, status, mesh, passed, complete):
    result = with_statuses(fescf.assess(loaded()), "passed", status, **mesh)
    assert (result.passed, result.is_complete_pass) == (passed, complete)
    assert not result.model_copy(update={"mesh": None}).is_complete_pass


def test_by_formula_it_needs_every_check_and_no_mesh():
    result = fescf.assess(loaded(), scf="formula")
    assert with_statuses(result, "passed").is_complete_pass
    assert not with_statuses(result, "passed", "not_checked").is_complete_pass


def test_without_an_assessment_or_without_a_checklist_it_is_false(solver):
    stored_without_checklist = fescf.load_result(FORMAT_1 / "result")
    for result in (fescf.formula(loaded()), fescf.analyse(loaded()), stored_without_checklist):
        assert result.passed and not result.is_complete_pass


def test_a_pass_that_was_stored_without_the_check_of_plausibility_is_not_complete():
    result = with_statuses(fescf.assess(loaded(), scf="formula"), "passed")
    stored = fescf.Result.model_validate_json(
        result.to_json().replace('"name": "plausibility', '"name": "another check')
    )
    assert (stored.assessment.verdict, stored.passed) == ("passes", True)
    assert not stored.is_complete_pass
