"""Which stored rows a sweep believes, and its verdicts. An invented solver keeps these quick."""

import csv
import shutil

import pytest

import fescf
from tests.store.invented import FORMAT_1, stored
from tests.support import ROOT, write_small

STUDY = FORMAT_1 / "study.csv"
STRENGTH = '[strength]\ntensile = 850\nmanufacture = "free-form"\n'
GRID = "[grid.dimensions]\nE = [80, 85]\n"


def engine(torque=4000, rod=340, curve=ROOT / "loadcases/medium-speed-pressure.csv"):
    return (
        f'{STRENGTH}[engine]\nstrokes = 4\nkind = "trunk-piston"\nbore = 120\nrod_length = {rod}\n'
        f"oscillating_mass = 8\nspeed = 900\npressure_curve = '{curve}'\n"
        f"alternating_torque = {torque}\n"
    )


def write(path, text):
    path.write_text(text, encoding="utf-8")
    return path


def table(folder):
    with (folder / "results.csv").open(encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def test_a_row_from_a_worker_with_other_code_is_not_believed(tmp_path, monkeypatch):
    monkeypatch.setattr("fescf.study.local.solve_row", lambda *_: (stored().to_json(), ""))
    [row] = fescf.sweep(STUDY, tmp_path, report=False)
    assert row.result is None and "other code" in row.status
    assert not list(tmp_path.glob("rows/*"))


def test_a_cluster_with_other_code_is_refused_before_any_row(tmp_path, monkeypatch):
    from distributed import LocalCluster

    monkeypatch.setattr("fescf.study.cluster.code_digest", lambda: "another")
    local = {"host": "127.0.0.1", "protocol": "tcp://", "dashboard_address": "127.0.0.1:0"}
    with (
        LocalCluster(n_workers=1, processes=False, **local) as cluster,
        pytest.raises(fescf.ComputeError, match="other code than here runs on tcp"),
    ):
        fescf.sweep(STUDY, tmp_path, scheduler=cluster.scheduler_address)


def test_a_row_that_ran_short_of_memory_is_tried_again(tmp_path, solver):
    solver.short_of_memory = True
    [first] = fescf.sweep(STUDY, tmp_path, report=False)
    solver.short_of_memory = False
    statuses = [fescf.sweep(STUDY, tmp_path, report=False)[0].status for _ in range(2)]
    assert (statuses, len(solver.solved)) == (["ok", "ok"], 2)
    assert first.status.startswith("mesh check failed: a quality criterion fails for alpha_B; ref")


def test_a_row_that_failed_for_good_is_not(tmp_path, solver):
    solver.passes = False
    assert "ok" not in [fescf.sweep(STUDY, tmp_path, report=False)[0].status for _ in range(2)]
    assert len(solver.solved) == 1


def test_a_study_of_format_1_keeps_its_rows_and_its_columns(tmp_path, solver):
    shutil.copytree(FORMAT_1 / "study", out := tmp_path / "out")
    [old], [file] = table(out), out.glob("rows/*")
    [row] = fescf.sweep(STUDY, out, report=False)
    assert row.status == "ok" and fescf.load_result(file) == stored()
    assert list(table(out)[0].items())[: len(old)] == list(old.items())
    assert (out / "rows" / f"{table(out)[0]['identity']}.json").exists()


def test_other_loads_give_other_verdicts_without_a_new_solve(tmp_path, solver, caplog):
    [plain] = fescf.sweep(STUDY, tmp_path, report=False)
    assert plain.result.assessment is None and "verdict" not in table(tmp_path)[0]

    [row] = fescf.sweep(STUDY, tmp_path, loads=write(tmp_path / "loads.toml", engine()))
    [line] = table(tmp_path)
    assert (row.status, line["verdict"], line["governing"]) == ("ok", "incomplete", "journal")
    assert float(line["Q"]) == float(line["Q_journal"]) == pytest.approx(2.993 / 1.05, abs=2e-3)
    checks = {f"check: {check.name}": check.status for check in row.result.assessment.checks}
    assert checks.items() <= line.items() and "not_checked" in checks.values()

    [row] = fescf.sweep(STUDY, tmp_path, loads=write(tmp_path / "loads.toml", engine(30_000)))
    assert row.status.startswith("assessment failed: Q at the")
    assert table(tmp_path)[0]["check: Q at the crankpin fillet"] == "failed"
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "1 of 1 throws were solved" in page and "Q at the crankpin fillet" in page
    fescf.sweep(STUDY, tmp_path, report=False)
    assert len(solver.solved) == 1 and "The earlier results.csv had verdicts" in caplog.text


def test_loads_come_from_the_base_then_the_study_then_the_option(tmp_path, solver):
    def torques(study, **options):
        rows = fescf.sweep(write(tmp_path / "s.toml", study), tmp_path, report=False, **options)
        return {row.result.assessment.input.engine.alternating_torque for row in rows}

    write_small(tmp_path, engine(1))
    study = f'base = "small.toml"\n{GRID}'
    assert torques(study) == {1}
    assert torques(study + engine(2)) == {2}
    assert torques(study + engine(2), loads=write(tmp_path / "loads.toml", engine(3))) == {3}


def test_a_base_with_only_its_steel_is_swept_without_a_verdict(tmp_path, solver):
    rows = fescf.sweep(write_small(tmp_path, STRENGTH + GRID), tmp_path, report=False)
    assert [(row.status, row.result.assessment) for row in rows] == [("ok", None)] * 2


def test_a_hardened_layer_reaches_the_workers_mesh(tmp_path, solver):
    hardening = '[hardening]\ntreatment = "nitriding"\ndepth = 0.5\n'
    loads = write(tmp_path / "loads.toml", engine() + hardening)
    [row] = fescf.sweep(STUDY, tmp_path, loads=loads, report=False)
    assert row.result and solver.solved[0].mesh.fine_depth >= 0.5


def test_bad_loads_are_found_before_any_solve(tmp_path, solver):
    with pytest.raises(fescf.InputError, match="cannot read"):
        fescf.sweep(write_small(tmp_path, GRID + engine(curve="none.csv")), tmp_path)
    assert not solver.solved
    rows = fescf.sweep(write_small(tmp_path, GRID + engine(rod=87)), tmp_path, report=False)
    assert rows[0].result and "rod_length" in rows[1].status and len(solver.solved) == 1
