"""No stored result is lost, and no two are mixed."""

import shutil
import threading
from pathlib import Path

import pytest

import fescf
from tests.store.invented import ALL_FILES, FINE, FORMAT_1, files, loaded


def is_one_result(folder):
    result = fescf.load_result(folder)
    fields, report = folder / "throw.vtu", folder / "report.html"
    return (
        not fields.exists() or f"W = {result.input.dimensions.W:g}," in fields.read_text()
    ) and (not report.exists() or result.name in report.read_text())


@pytest.mark.parametrize("recipe", [FINE, {"mesh": {"arc_cells": 7}}], ids=["fine", "coarse"])
def test_the_formulas_leave_an_fe_result_of_another_recipe_in_place(tmp_path, solver, recipe):
    first = fescf.run(loaded(recipe), tmp_path)
    fields = (tmp_path / "throw.vtu").read_bytes()
    assessed = fescf.assess(loaded(), scf="formula", out=tmp_path)
    after = fescf.load_result(tmp_path)
    assert (after.mesh, after.scf, after.input.mesh) == (first.mesh, first.scf, first.input.mesh)
    assert (tmp_path / "throw.vtu").read_bytes() == fields
    alone = fescf.assess(loaded(), scf="formula")
    assert after.assessment.crankpin == assessed.assessment.crankpin == alone.assessment.crankpin


def test_an_fe_result_that_will_not_do_stays_beside_the_formulas_verdict(tmp_path, solver):
    solver.passes = False
    fescf.run(loaded(FINE), tmp_path)
    before = files(tmp_path)
    assessed = fescf.assess(loaded(), scf="formula", out=tmp_path)
    assert assessed.passed and assessed.mesh is None
    assert before.items() <= files(tmp_path).items()
    assert fescf.load_result(tmp_path / "without-fe").assessment == assessed.assessment


@pytest.mark.parametrize(("tables", "converge"), [(FINE, False), (None, True)])
def test_a_plain_run_keeps_the_finer_result_that_it_replaces(tmp_path, solver, tables, converge):
    finer = fescf.run(loaded(tables), tmp_path, converge=converge)
    before = files(tmp_path)
    plain = fescf.run(loaded(), tmp_path)
    assert fescf.load_result(tmp_path) == plain
    assert files(tmp_path / "kept" / str(finer.stamp)) == before


def test_a_result_that_is_no_finer_is_simply_replaced(tmp_path, solver):
    for throw in (loaded(), loaded(), loaded(FINE), loaded(W=46)):
        fescf.run(throw, tmp_path)
    assert files(tmp_path).keys() == ALL_FILES


@pytest.mark.parametrize(
    "damage",
    [
        Path.unlink,
        lambda path: path.write_text("{"),
        lambda path: path.write_bytes(path.read_bytes()[:-9]),
    ],
    ids=["missing", "empty", "cut off"],
)
def test_the_files_of_a_result_that_cannot_be_read_are_kept(tmp_path, solver, damage, caplog):
    fescf.assess(loaded(), out=tmp_path)
    before = {name: data for name, data in files(tmp_path).items() if name != "result.json"}
    damage(tmp_path / "result.json")
    fescf.assess(loaded({"name": "other"}, W=46), out=tmp_path)
    kept = [data for name, data in files(tmp_path).items() if name not in ALL_FILES]
    assert len(before) == 4 and all(data in kept for data in before.values())
    assert is_one_result(tmp_path)
    assert "renamed earlier-report.html" in caplog.text or "is kept in" in caplog.text


def test_a_file_of_unknown_origin_is_set_aside(tmp_path, solver):
    for text in ("mine", "mine too"):
        (tmp_path / "result.json").unlink(missing_ok=True)
        (tmp_path / "report.html").write_text(text)
        fescf.run(loaded(), tmp_path, vtk=False, report=False)
    after = files(tmp_path)
    assert (after["earlier-report.html"], after["earlier-report-2.html"]) == (b"mine", b"mine too")
    assert "report.html" not in after


def test_files_that_still_hold_stay(tmp_path, solver):
    fescf.run(loaded(), tmp_path)
    fescf.run(loaded(), tmp_path, vtk=False, report=False)
    assert files(tmp_path).keys() == ALL_FILES
    fescf.assess(loaded(), out=tmp_path, report=False)
    assert files(tmp_path).keys() == {"result.json", "throw.vtu", "surface.vtu"}


def test_two_runs_at_once_leave_one_whole_result(tmp_path, solver, monkeypatch):
    """The second run gets its chance while the first is moving its files in."""
    second = threading.Thread(target=fescf.run, args=(loaded({"name": "other"}, W=46), tmp_path))
    replace = Path.replace

    def replace_slowly(path, target):
        replace(path, target)
        if target.name == "result.json" and second.ident is None:
            second.start()
            second.join(0.3)
        return target

    monkeypatch.setattr(Path, "replace", replace_slowly)
    fescf.run(loaded(), tmp_path)
    second.join()
    assert is_one_result(tmp_path) and files(tmp_path).keys() == ALL_FILES


@pytest.mark.parametrize("moves", range(9))
def test_a_crash_between_the_moves_mixes_no_two_results(tmp_path, solver, monkeypatch, moves):
    fescf.run(loaded(), tmp_path)
    replace, left = Path.replace, iter(range(moves))

    def replace_or_crash(path, target):
        if next(left, None) is None:
            raise KeyboardInterrupt
        return replace(path, target)

    monkeypatch.setattr(Path, "replace", replace_or_crash)
    with pytest.raises(KeyboardInterrupt):
        fescf.run(loaded({"name": "other"}, W=46), tmp_path)
    assert is_one_result(tmp_path)


def test_every_file_carries_the_stamp_and_the_viewer_compares_them(tmp_path, solver):
    one, other = (fescf.run(loaded(), tmp_path / str(c), converge=c) for c in (False, True))
    assert one.stamp.identity == other.stamp.identity and one.stamp != other.stamp
    for name in ("throw.vtu", "report.html"):
        assert str(one.stamp) in (tmp_path / "False" / name).read_text()
    shutil.copy(tmp_path / "True/throw.vtu", tmp_path / "False")
    with pytest.raises(fescf.InputError, match="belongs to another result"):
        fescf.view(tmp_path / "False")


def test_vtk_and_meshio_read_a_stamped_file(tmp_path, solver):
    import meshio
    import pyvista

    from fescf.store.stamps import belongs_to, stamp_fields

    path, result = tmp_path / "cell.vtu", fescf.analyse(loaded())
    corners = [[0.0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1]]
    meshio.write_points_cells(path, corners, [("tetra", [[0, 1, 2, 3]])])
    stamp_fields(path, result)
    assert belongs_to(path, result)
    assert pyvista.read(path).points.tolist() == meshio.read(path).points.tolist() == corners


def test_a_folder_of_format_1_opens_whole_and_is_not_reused_or_lost(tmp_path, solver):
    shutil.copytree(FORMAT_1 / "result", out := tmp_path / "out")
    (out / "throw.vtu").write_text("fields of format 1")
    old, before = fescf.load_result(out), files(out)
    assert old.stamp is None and old.passed and old.assessment.input.engine.pressure_unit == "bar"
    assert (old.scf.alpha_B.fe, old.assessment.journal.Q) == pytest.approx(
        (1.3606, 2.993), abs=1e-3
    )
    measured = dict.fromkeys(("alpha_B", "alpha_T", "beta_B", "beta_T", "beta_Q"), 2)
    throw = loaded(W=44, RH=19, RG=19)
    duty = throw.duty.model_validate(throw.duty.model_dump() | {"measured": measured})
    fescf.assess(throw.model_copy(update={"duty": duty}), scf="measured", out=out)
    assert before.items() <= files(out).items()
    assert fescf.assess(throw, out=out).stamp and len(solver.solved) == 1
