"""Each command with an output folder, where that folder cannot be locked, written or replaced."""

import errno
import os
import sys
from pathlib import Path

import filelock
import pytest

import fescf
from fescf.system.locking import LOCK_FILE
from tests.store.invented import FORMAT_1, files, loaded
from tests.support import ROOT

STAIRCASE = "level,result\n" + "300,runout\n320,failure\n300,failure\n280,runout\n" * 2


def staircase(out):
    (table := out.parent / "test.csv").write_text(STAIRCASE)
    return fescf.staircase(table, out=out)


COMMANDS = {
    "run": lambda out: fescf.run(loaded(), out),
    "assess": lambda out: fescf.assess(loaded(), out=out),
    "sweep": lambda out: fescf.sweep(FORMAT_1 / "study.csv", out, report=False),
    "optimise": lambda out: fescf.optimise(
        fescf.load(ROOT / "geometry/overlap-plain.toml"), out, report=False
    ),
    "staircase": staircase,
}
each_command = pytest.mark.parametrize("name", COMMANDS)


@pytest.fixture
def quick_search(monkeypatch):
    """A search for fillets that solves one draft."""
    record = type("Record", (), {"to_json": lambda _: "{}"})()
    module = "fescf.optimiser.folder"
    monkeypatch.setattr(f"{module}.best_contours", lambda throw, _, solver: solver.drafts([throw]))
    monkeypatch.setattr(f"{module}.optimisation", lambda *_: record)
    monkeypatch.setattr(f"{module}.throw_text", lambda *_: "")


def deny_replacing(monkeypatch, held):
    """As Windows does while another program has the file open."""
    replace = Path.replace

    def replace_unless_held(path, target):
        if held in (path, target):
            raise PermissionError(errno.EACCES, "Access is denied")
        return replace(path, target)

    monkeypatch.setattr(Path, "replace", replace_unless_held)


@pytest.mark.parametrize("name", ["run", "assess", "sweep", "optimise"])
def test_the_lock_is_held_during_the_solve(name, tmp_path, solver, quick_search, monkeypatch):
    held = []

    def solve(*arguments, **options):
        try:
            filelock.FileLock(tmp_path / LOCK_FILE).acquire(timeout=0)
        except filelock.Timeout:
            held.append(True)
        return solver(*arguments, **options)

    monkeypatch.setattr("fescf.analysis.finite_element.analyse_throw", solve)
    COMMANDS[name](tmp_path)
    assert held == [True] and not (tmp_path / LOCK_FILE).exists()


@pytest.mark.skipif(sys.platform == "win32", reason="patches flock")
@pytest.mark.parametrize("number", [errno.ENOLCK, errno.EOPNOTSUPP, errno.ENOSYS])
@each_command
def test_a_drive_without_locks_gets_its_files(
    name, number, tmp_path, solver, quick_search, monkeypatch, caplog
):
    def flock(*_):
        raise OSError(number, os.strerror(number))

    monkeypatch.setattr("fcntl.flock", flock)
    COMMANDS[name](out := tmp_path / "out")
    assert files(out) and LOCK_FILE not in files(out)
    assert caplog.text.count("Continuing without the lock") == 1


@pytest.mark.skipif(sys.platform == "win32", reason="patches os.open")
def test_another_users_lock_file_is_left_alone(tmp_path, solver, monkeypatch, caplog):
    (tmp_path / LOCK_FILE).touch()
    open_file = os.open

    def open_unless_lock(path, *arguments, **options):
        if str(path).endswith(LOCK_FILE):
            raise PermissionError(errno.EACCES, "Permission denied")
        return open_file(path, *arguments, **options)

    monkeypatch.setattr(os, "open", open_unless_lock)
    assert fescf.run(loaded(), tmp_path) == fescf.load_result(tmp_path)
    assert (tmp_path / LOCK_FILE).exists() and "Cannot lock" in caplog.text


@each_command
def test_a_full_output_folder_is_found_before_the_solve(name, tmp_path, solver, monkeypatch):
    def write_bytes(path, _):
        path.touch()
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", write_bytes)
    with pytest.raises(fescf.InputError, match=r"cannot write to .*out: No space"):
        COMMANDS[name](out := tmp_path / "out")
    assert not solver.solved and not files(out)


def test_a_disk_that_fills_up_later_is_named(tmp_path, solver, monkeypatch):
    def write_vtu(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr("fescf.files.vtu.write_vtu", write_vtu)
    with pytest.raises(OSError) as raised:
        fescf.run(loaded(), tmp_path)
    assert raised.value.filename == str(tmp_path)


@pytest.mark.parametrize("held", ["result.json", "throw.vtu", "report.html"])
def test_an_open_file_costs_neither_the_old_result_nor_the_new(held, tmp_path, solver, monkeypatch):
    fescf.assess(loaded(), out=tmp_path)
    before = files(tmp_path)
    deny_replacing(monkeypatch, tmp_path / held)
    with pytest.raises(OSError, match=f"cannot replace .*{held}.*the new files are in .*new"):
        fescf.run(loaded(W=46), tmp_path)
    after = {name: text for name, text in files(tmp_path).items() if not name.startswith("new/")}
    assert after == before and files(tmp_path / "new").keys() == before.keys()
    assert fescf.load_result(tmp_path / "new").input.dimensions.W == 46


@pytest.mark.parametrize(
    ("name", "held", "other"),
    [
        ("sweep", "results.csv", "report.html"),
        ("optimise", "optimised.toml", "optimisation.json"),
        ("staircase", "staircase.json", "staircase.html"),
    ],
)
def test_an_open_table_does_not_cost_the_report(
    name, held, other, tmp_path, solver, quick_search, monkeypatch
):
    COMMANDS[name](out := tmp_path / "out")
    (out / other).write_text("earlier")
    before = files(out)
    deny_replacing(monkeypatch, out / held)
    with pytest.raises(OSError, match="If another program has it open"):
        COMMANDS[name](out)
    assert before.items() <= files(out).items() and files(out)[f"new/{held}"] == before[held]
