"""An assessment is never deleted silently, and never stays beside other factors than its own."""

import pytest

import fescf
from tests.store.invented import ALL_FILES, FINE, FORMAT_1, LOADS, files, loaded

HARDENED = {"hardening": {"treatment": "nitriding", "depth": 0.5}}
MORE_TORQUE = {"alternating": LOADS["alternating"] | {"torque": 30_000}}


def without_loads(tables=None, **dimensions):
    return loaded(tables, **dimensions).model_copy(update={"duty": None})


def kept_assessments(folder):
    return [fescf.load_result(path).assessment for path in sorted(folder.glob("kept/*"))]


@pytest.mark.parametrize(
    ("assessed", "throw", "options"),
    [
        (loaded(), without_loads(), {}),
        (loaded(), without_loads(), {"report": False, "vtk": False}),
        (loaded(), loaded(loads=MORE_TORQUE), {}),
        (loaded(loads=MORE_TORQUE), without_loads(), {}),
        (loaded(loads=HARDENED), without_loads(), {}),
        (loaded(FINE, HARDENED), without_loads(FINE), {}),
        (loaded(FINE), without_loads(), {}),
    ],
    ids=["same", "fewer files", "other loads", "failed", "hardened", "own recipe", "finer"],
)
def test_run_after_assess_solves_nothing_and_changes_nothing(
    tmp_path, solver, caplog, assessed, throw, options
):
    first = fescf.assess(assessed, out=tmp_path)
    before = files(tmp_path)
    with caplog.at_level("INFO"):
        result = fescf.run(throw, tmp_path, **options)
    assert len(solver.solved) == 1 and files(tmp_path) == before
    assert result.scf == first.scf and result.assessment is None and result.passed
    assert "The assessment in" in caplog.text


@pytest.mark.parametrize(
    ("missing", "solves"),
    [("report.html", 0), ("view.html", 0), ("throw.vtu", 1), ("surface.vtu", 1)],
)
def test_run_restores_a_missing_file_and_the_assessment_stays(tmp_path, solver, missing, solves):
    first = fescf.assess(loaded(), out=tmp_path)
    (tmp_path / missing).unlink()
    fescf.run(without_loads(), tmp_path)
    assert len(solver.solved) == 1 + solves and files(tmp_path).keys() == ALL_FILES
    assert fescf.load_result(tmp_path).assessment == first.assessment


def test_a_run_without_vtu_files_is_reused_too(tmp_path, solver):
    fescf.run(without_loads(), tmp_path, vtk=False)
    first = fescf.assess(loaded(), out=tmp_path)
    fescf.run(without_loads(), tmp_path, vtk=False)
    assert len(solver.solved) == 1 and fescf.load_result(tmp_path).assessment == first.assessment


def test_a_new_name_reaches_the_files_without_a_solve(tmp_path, solver):
    first = fescf.assess(loaded(), out=tmp_path)
    fescf.run(without_loads({"name": "renamed"}), tmp_path)
    after = fescf.load_result(tmp_path)
    assert (after.name, after.assessment, len(solver.solved)) == ("renamed", first.assessment, 1)
    assert "renamed" in (tmp_path / "report.html").read_text()
    assert files(tmp_path).keys() == ALL_FILES


@pytest.mark.parametrize(
    ("throw", "options"),
    [
        (without_loads(W=46), {}),
        (without_loads(FINE), {}),
        (without_loads({"loads": {"torque": 1234}}), {}),
        (without_loads(), {"converge": True}),
        (without_loads(), {"symmetry": False}),
    ],
    ids=["dimension", "mesh", "unit load", "converge", "no symmetry"],
)
def test_another_analysis_moves_the_assessment_to_kept(tmp_path, solver, caplog, throw, options):
    first = fescf.assess(loaded(), out=tmp_path)
    before = files(tmp_path)
    fescf.run(throw, tmp_path, **options)
    assert len(solver.solved) == 2 and fescf.load_result(tmp_path).assessment is None
    kept = tmp_path / "kept" / str(first.stamp)
    assert files(kept) == {name: text for name, text in before.items() if ".vtu" not in name}
    assert f"is kept in {kept}" in caplog.text


def test_a_draft_leaves_an_assessment_by_fe_in_place(tmp_path, solver):
    fescf.assess(loaded(), out=tmp_path)
    before = files(tmp_path)
    assert fescf.run(without_loads(), tmp_path, draft=True).is_draft
    assert before.items() <= files(tmp_path).items()
    assert fescf.load_result(tmp_path / "draft").assessment is None


@pytest.mark.parametrize("draft", [False, True])
def test_a_run_keeps_an_assessment_by_formula(tmp_path, solver, draft):
    first = fescf.assess(loaded(), scf="formula", out=tmp_path)
    fescf.run(without_loads(), tmp_path, draft=draft)
    assert kept_assessments(tmp_path) == [first.assessment]


def test_each_assessment_under_other_loads_is_kept_and_a_repeated_one_is_not(tmp_path, solver):
    loads = (None, None, MORE_TORQUE, None)
    verdicts = [fescf.assess(loaded(loads=each), out=tmp_path).assessment for each in loads]
    assert kept_assessments(tmp_path) == verdicts[1:3] and len(solver.solved) == 1
    assert files(tmp_path).keys() >= ALL_FILES


def test_an_assessment_that_this_version_cannot_read_is_kept(tmp_path, solver):
    fescf.assess(loaded(), out=tmp_path)
    path = tmp_path / "result.json"
    path.write_bytes(later := path.read_bytes().replace(b'"format": 1', b'"format": 2'))
    fescf.run(without_loads(), tmp_path)
    assert files(tmp_path / "kept/unreadable")["result.json"] == later


def test_a_sweep_sets_the_report_of_an_assessment_aside(tmp_path, solver):
    fescf.assess(loaded(), out=tmp_path)
    report = files(tmp_path)["report.html"]
    fescf.sweep(FORMAT_1 / "study.csv", tmp_path, report=False)
    assert files(tmp_path)["earlier-report.html"] == report


def test_a_second_run_solves_only_if_it_asks_for_more(tmp_path, solver):
    counts = []
    for options in ({}, {}, {"symmetry": False}, {}, {"converge": True}, {"converge": True}):
        fescf.run(without_loads(), tmp_path, **options)
        counts.append(len(solver.solved))
    assert counts == [1, 1, 2, 2, 3, 3]
