import os
import subprocess
import sys

import psutil
import pytest

import fescf
from fescf.system import child


@pytest.fixture
def kept():
    child.keep("helper")
    yield lambda function="os:getpid", *arguments, seconds=60: child.call(
        "helper", seconds, function, *arguments
    )
    child.release("helper")


def test_a_kept_child_answers_the_next_call_too_in_the_callers_folder(kept, tmp_path, monkeypatch):
    first = kept()
    monkeypatch.chdir(tmp_path)
    assert (kept(), kept("os:getcwd")) == (first, str(tmp_path.resolve()))
    child.release("helper")
    assert not psutil.pid_exists(first) and first != os.getpid()


@pytest.mark.parametrize(
    ("call", "seconds", "message"),
    [(("os:_exit", 7), 60, "crashed with status 7"), (("time:sleep", 60), 0.2, "timed out")],
)
def test_a_crash_or_a_hang_costs_one_call_and_that_child(kept, call, seconds, message):
    first = kept()
    with pytest.raises(fescf.ComputeError, match=message):
        kept(*call, seconds=seconds)
    assert not psutil.pid_exists(first) and kept() != first


def test_a_dead_child_does_not_end_a_program_that_uses_gmsh_itself():
    script = (
        "import gmsh, psutil; from fescf.system.child import Child; gmsh.initialize()\n"
        "child = Child('helper'); (only,) = psutil.Process().children(); only.kill()\n"
        "while child.alive: pass\n"
        "print(child.submit('os:getpid', ()).exception()); child.stop()"
    )
    ended = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    )
    assert "helper crashed" in ended.stdout


@pytest.mark.parametrize("banner", ["'Welcome'", "'no line end', end=''", "'x' * 300_000"])
def test_a_banner_that_python_prints_as_it_starts_does_no_harm(banner, tmp_path, monkeypatch):
    (tmp_path / "sitecustomize.py").write_text(f"print({banner}, flush=True)")
    monkeypatch.syspath_prepend(tmp_path)
    assert child.call("helper", 60, "builtins:len", bytes(300_000)) == 300_000


def test_a_crash_gives_the_last_error_line_without_a_temporary_folder(tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path / "missing"))
    noisy = "print('chatter\\n' * 100_000, flush=True); 1 / 0"
    with pytest.raises(fescf.ComputeError, match="status 1: ZeroDivisionError"):
        child.call("helper", 60, "builtins:exec", noisy)


def test_a_child_that_died_while_it_waited_costs_nothing(kept):
    (first := psutil.Process(kept())).kill()
    # It shows as a zombie already while its other threads still end.
    while first.status() != psutil.STATUS_ZOMBIE or first.num_threads() > 1:
        pass
    assert kept("operator:add", 1, 2) == 3


def test_a_prepared_child_is_used_once_and_a_failed_warm_up_is_no_fault():
    before = set(psutil.Process().children())
    with child.prepared("helper", "missing:function"):
        (waiting,) = set(psutil.Process().children()) - before
        assert child.call("helper", 60, "os:getpid") == waiting.pid
        assert child.call("helper", 60, "os:getpid") != waiting.pid
    with child.prepared("helper", "os:getpid"):
        pass
    assert set(psutil.Process().children()) == before
