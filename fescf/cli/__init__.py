"""The command line's entry point, which turns each kind of failure into an exit status."""

import _thread
import gc
import io
import logging
import os
import sys
import threading
import traceback
from contextlib import ExitStack

from fescf.errors import ComputeError, InputError
from fescf.solid.client import GMSH
from fescf.system import child
from fescf.system.tuning import tune_process, use_one_heap
from fescf.system.writing import DISK_FULL

CHECK_FAILED, BAD_INPUT, NOT_COMPUTED, INTERRUPTED = 1, 2, 3, 130
_INTERRUPT_DELAY = 0.02  # seconds, for the library's callback to return


def main() -> None:
    _log_to_stderr()
    sys.unraisablehook = _repeat_a_lost_interrupt
    try:
        _command()
    except InputError as error:
        _fail(str(error), BAD_INPUT)
    except ComputeError as error:
        _fail(str(error), NOT_COMPUTED)
    except OSError as error:
        _fail(_explained(error), NOT_COMPUTED)
    except MemoryError:
        _fail("out of memory. Close other programs, or use a coarser mesh recipe", NOT_COMPUTED)
    except KeyboardInterrupt:
        _fail("interrupted", INTERRUPTED)
    except Exception as error:
        # Python would exit with status 1, which for fescf means a result that failed a check.
        if os.environ.get("FESCF_TRACEBACK"):
            traceback.print_exc()
        _fail(f"internal error: {error!r}. Set FESCF_TRACEBACK=1 to see where", NOT_COMPUTED)


def _command() -> None:
    tune_process()
    use_one_heap()
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # fescf makes its own threads
    with ExitStack() as stack:
        # Start the mesher now, so that both processes load their libraries at the same time.
        if sys.argv[1:2] in (["run"], ["shaft"]):
            stack.enter_context(child.prepared(GMSH, "fescf.mesh.mesher:warm_up"))
        stack.callback(gc.freeze)  # this saves a slow garbage collection at exit
        from fescf.cli.app import app

        app(prog_name="fescf")


def _explained(error: OSError) -> str:
    """Return the message for an error of the operating system, without its number."""
    if error.errno in DISK_FULL:
        place = error.filename or "the output, home or temporary folder"
        return f"cannot write to {place}: {error.strerror}. Free some space there, and run again"
    if error.filename and error.strerror:
        return f"cannot use {error.filename}: {error.strerror}"
    return error.strerror or str(error)


def _log_to_stderr() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")
    log = logging.getLogger("fescf")
    log.addHandler(logging.StreamHandler())
    log.setLevel(logging.INFO)


def _repeat_a_lost_interrupt(lost: "sys.UnraisableHookArgs") -> None:
    """Send Ctrl-C again if it arrived in a library's callback, where Python ignores it."""
    if issubclass(lost.exc_type, KeyboardInterrupt):
        threading.Timer(_INTERRUPT_DELAY, _thread.interrupt_main).start()
    else:
        sys.__unraisablehook__(lost)


def _fail(message: str, status: int) -> None:
    print(f"fescf: {message}", file=sys.stderr)
    sys.exit(status)
