"""Runs one task at a time in a child process, which stays warm between tasks."""

import re
import threading
import time
from collections.abc import Mapping
from concurrent.futures import Future
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from fescf.app.outcomes import RESULTS
from fescf.app.project import Project, inside
from fescf.errors import InputError
from fescf.system.child import Child
from fescf.system.writing import write_text

_TITLES = {
    "draft": "Draft",
    "factors": "Factors on the rule's mesh",
    "full": "Full analysis",
    "sweep": "Sweep",
    "optimise": "Fillet optimisation",
    "measure": "Measuring the CAD model",
}


@dataclass
class RunningTask:
    task: str
    project: Project
    options: Mapping[str, Any]
    answer: Future[str]
    progress: Path
    started: float
    cancelled: bool = False

    @property
    def title(self) -> str:
        title = "Convergence check" if self.options.get("converge") else _TITLES[self.task]
        return f"{title}: {self.project.throw_file.stem}"

    @property
    def is_running(self) -> bool:
        return not (self.cancelled or self.answer.done())

    @property
    def failure(self) -> str:
        """Why it gave no result. It is empty while the task runs, and after a success."""
        if self.cancelled:
            return "Cancelled."
        return "" if self.is_running else str(self.answer.exception() or self.answer.result())

    @property
    def throws_to_choose(self) -> int:
        """How many throws a CAD model has, if measuring stopped for want of a choice."""
        match = re.search(r"the model has (\d+)", self.failure)
        return int(match[1]) if match else 0

    @property
    def messages(self) -> list[str]:
        """What the task has logged so far."""
        with suppress(OSError):
            text = self.progress.read_text(encoding="utf-8", errors="replace")
            return self.project.shortened(text).splitlines()
        return []

    @property
    def step(self) -> str:
        """The time so far, and the last message."""
        return f"{time.monotonic() - self.started:.0f} s · {['Starting', *self.messages][-1]}"


class TaskRunner:
    def __init__(self) -> None:
        self.latest: RunningTask | None = None
        self._child = _warm_child()
        self._lock = threading.Lock()

    def start(self, task: str, project: Project, options: Mapping[str, Any]) -> None:
        with self._lock:
            if self.latest and self.latest.is_running:
                raise InputError("Another task is running. Wait for it, or cancel it")
            if not self._child.alive:
                self._replace_child()
            progress = inside(project.folder, Path(RESULTS, ".app-progress"))
            write_text(progress, "")
            arguments = (task, project, options, progress)
            answer = self._child.submit("fescf.app.worker:perform", arguments)
            self.latest = RunningTask(task, project, options, answer, progress, time.monotonic())

    def cancel(self) -> None:
        """End the child at once. Its own children then end by themselves."""
        with self._lock:
            if self.latest and self.latest.is_running:
                self.latest.cancelled = True
                self._replace_child()

    def stop(self) -> None:
        self._child.stop()

    def _replace_child(self) -> None:
        self._child.stop()
        self._child = _warm_child()


def _warm_child() -> Child:
    return Child("The analysis", "fescf.app.worker:warm_up")
