"""Function calls in a child process.

gmsh and VTK can abort or hang, and both ignore Ctrl-C. In a child process, only that call fails.
A child needs half a second to load its libraries, so it can be started in advance, or kept for the
next call. For the same reason, this module imports no heavy library.

`purpose`, such as "gmsh", names a kind of child. Error messages begin with it.
"""

import gc
import importlib
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from typing import IO, Any

from fescf.errors import ComputeError, InputError
from fescf.system.tuning import tune_process
from fescf.system.waiting import first_finished, in_background

_ONE_THREAD = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}
_MAX_CALLS = 100  # for one child, which limits the memory that its libraries leak
_CALLER_CHECK_INTERVAL = 0.2  # seconds
_EXIT_TIMEOUT = 5  # seconds for a child to end after it has closed its pipe
_READY = b"fescf child ready\n"  # a child's answers follow this on its standard output


class CrashError(ComputeError):
    """The child ended without an answer."""


class Child:
    """A Python process that answers one call at a time.

    Functions are given as "module:name", so that only the child imports them.
    """

    def __init__(self, purpose: str, warm_up: str = "") -> None:
        self.purpose, self.calls = purpose, 0
        script = "from fescf.system.child import serve; serve()"
        path = {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))}
        self._process = process = subprocess.Popen(
            [sys.executable, "-P", "-c", script, str(os.getpid()), warm_up],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            env=os.environ | _ONE_THREAD | path,
        )
        assert process.stdin and process.stdout and process.stderr
        self._requests, self._answers, errors = process.stdin, process.stdout, process.stderr
        self._ready = in_background(self._skip_start_up_output)
        self._last_error_line = in_background(lambda: _last_line(errors))

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def submit(self, function: str, arguments: tuple[object, ...]) -> Future[Any]:
        """Start a call. Its future holds the answer, or a CrashError."""
        request = pickle.dumps((os.getcwd(), function, arguments), protocol=5)  # noqa: PTH109
        self.calls += 1
        return in_background(lambda: self._exchange(request))

    def stop(self) -> None:
        self._process.kill()
        self._process.wait()
        in_background(self._close_pipes).result()

    def _close_pipes(self) -> None:
        _survive_broken_pipes()
        for pipe in (self._requests, self._answers):
            with suppress(OSError):
                pipe.close()

    def _skip_start_up_output(self) -> None:
        """Python may print before fescf's code runs, for example a banner from sitecustomize."""
        for line in self._answers:
            if line.endswith(_READY):
                return

    def _exchange(self, request: bytes) -> Any:
        _survive_broken_pipes()
        try:
            self._ready.result()
            self._requests.write(request)
            self._requests.flush()
            return pickle.load(self._answers)
        except Exception:  # a pipe that breaks in mid-message can raise almost anything
            raise CrashError(f"{self.purpose} crashed{self._crash_details()}") from None

    def _crash_details(self) -> str:
        """Return the exit status and the last line of standard error, as far as they are known."""
        details = ""
        with suppress(subprocess.TimeoutExpired, TimeoutError):
            details = f" with status {self._process.wait(_EXIT_TIMEOUT)}"
            if line := self._last_error_line.result(_EXIT_TIMEOUT):
                details += f": {line[:300]}"
        return details


def _survive_broken_pipes() -> None:
    """Let this thread's writing to a dead child raise an error, and not end the whole program.

    That is Python's usual behaviour, but `gmsh.initialize` undoes it in the process that calls it.
    """
    if sys.platform != "win32":
        signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGPIPE])


def _last_line(pipe: IO[bytes]) -> str:
    """Read the pipe to its end, and return its last line that is not blank."""
    last = b""
    with pipe:
        for line in pipe:
            last = line.strip() or last
    return last.decode(errors="replace")


_idle_children: defaultdict[str, list[Child]] = defaultdict(list)  # by purpose
_kept_purposes: set[str] = set()


@contextmanager
def prepared(purpose: str, warm_up: str) -> Iterator[None]:
    """Start a child in advance for the next call. While it waits, it runs `warm_up`."""
    _idle_children[purpose].append(Child(purpose, warm_up))
    try:
        yield
    finally:
        release(purpose)


def keep(purpose: str) -> None:
    """Let each child of this purpose wait for another call, until `release` is called."""
    _kept_purposes.add(purpose)


def release(purpose: str) -> None:
    """Stop the idle children of this purpose, and keep no further ones."""
    _kept_purposes.discard(purpose)
    for idle in _idle_children.pop(purpose, ()):
        idle.stop()


def _idle_or_new_child(purpose: str) -> Child:
    with suppress(IndexError):
        while not (idle := _idle_children[purpose].pop()).alive:
            idle.stop()
        return idle
    return Child(purpose)


@contextmanager
def start(purpose: str, function: str, *arguments: object) -> Iterator[Callable[[float], Any]]:
    """Start a call. Yield a function that takes a timeout in seconds, and returns the answer."""
    process = _idle_or_new_child(purpose)

    def result(timeout: float) -> Any:
        try:
            value = first_finished([answer], timeout).result()
        except TimeoutError:
            raise ComputeError(f"{purpose} timed out after {timeout:g} s") from None
        if isinstance(value, InputError | ComputeError):
            raise value
        return value

    answer: Future[Any] = Future()
    try:
        answer = process.submit(function, arguments)
        yield result
    finally:
        is_idle = answer.done() and not answer.exception()
        if is_idle and purpose in _kept_purposes and process.calls < _MAX_CALLS:
            _idle_children[purpose].append(process)
        else:
            process.stop()


def call(purpose: str, timeout: float, function: str, *arguments: object) -> Any:
    """Call "module:name" in a child, and return its answer."""
    with start(purpose, function, *arguments) as result:
        return result(timeout)


def serve() -> None:
    """Run as the child: answer calls until standard input ends."""
    caller, warm_up = sys.argv[1:]
    # Libraries print to standard output. Send that to standard error, and answer on a copy.
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    answers.write(_READY)
    answers.flush()
    threading.Thread(target=_exit_with_caller, args=(int(caller),), daemon=True).start()
    tune_process()
    with suppress(Exception):  # the call itself will meet the same error, and report it
        import_function(warm_up)()
    while sys.stdin.buffer.peek():  # type: ignore[attr-defined, union-attr, unused-ignore]
        _answer(pickle.load(sys.stdin.buffer), answers)
        gc.collect()  # tune_process makes collections rare, and a call leaves large arrays behind
    os._exit(0)


def import_function(name: str) -> Any:
    """Return the function that "module:name" stands for."""
    module, function = name.split(":")
    return getattr(importlib.import_module(module), function)


def _answer(request: tuple[str, str, tuple[object, ...]], answers: IO[bytes]) -> None:
    folder, function, arguments = request
    os.chdir(folder)
    try:
        value = import_function(function)(*arguments)
    except (InputError, ComputeError) as error:
        value = error
    pickle.dump(value, answers, protocol=5)
    answers.flush()


def _exit_with_caller(caller: int) -> None:
    """End this process when the process with the id `caller` has ended."""
    if sys.platform == "win32":
        # In a venv on Windows the parent is Python's launcher, which outlives the caller.
        import psutil

        with suppress(psutil.NoSuchProcess):
            psutil.Process(caller).wait()
    else:
        while os.getppid() == caller:
            time.sleep(_CALLER_CHECK_INTERVAL)
    os._exit(1)
