"""Pitfalls of Windows, tested as far as any system can show them."""

import subprocess
import sys
import threading
from pathlib import Path

import pytest

import fescf
from fescf.system import child
from fescf.system.writing import make_folder, scratch_folder


def test_a_scratch_folder_is_as_open_as_any_other(tmp_path):
    (tmp_path / "plain").mkdir()
    with scratch_folder(tmp_path) as scratch:
        assert scratch.stat().st_mode == (tmp_path / "plain").stat().st_mode
    assert not scratch.exists()


def test_a_denied_folder_is_tried_once(tmp_path, monkeypatch):
    tries = []

    def denied(path, *_):
        tries.append(path)
        raise PermissionError(13, "Access is denied")

    monkeypatch.setattr(Path, "open", lambda path, **_: denied(path))
    with pytest.raises(fescf.InputError, match="Access is denied"):
        make_folder(tmp_path)
    assert len(tries) == 1


def test_the_main_thread_waits_for_a_child_in_short_steps(monkeypatch):
    """Ctrl-C takes effect only between two waits."""
    timeouts, wait = [], threading.Event.wait

    def recorded(event, timeout=None):
        timeouts.append(timeout)
        return wait(event, timeout)

    with child.start("helper", "time:sleep", 0.5) as result:
        monkeypatch.setattr(threading.Event, "wait", recorded)
        result(float("inf"))
        monkeypatch.undo()  # stopping the child starts a thread, which waits only for its own start
    assert len(timeouts) > 1 and max(timeouts) <= 0.2


def test_a_child_ends_with_its_caller_although_its_parent_lives(monkeypatch):
    with subprocess.Popen([sys.executable, "-c", ""]) as caller, monkeypatch.context() as patch:
        patch.setattr(child, "sys", type("System", (), {"platform": "win32"}))
        patch.setattr("os._exit", sys.exit)
        with pytest.raises(SystemExit):
            child._exit_with_caller(caller.pid)
