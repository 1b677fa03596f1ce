"""Work in a background thread, and waiting for it in a way that Ctrl-C can interrupt."""

import math
import threading
import time
from collections.abc import Callable, Collection
from concurrent.futures import FIRST_COMPLETED, Future, wait
from typing import TypeVar

T = TypeVar("T")

_LONGEST_WAIT = 0.2  # seconds. On Windows, Ctrl-C takes effect only when a wait ends.


def in_background(function: Callable[[], T]) -> Future[T]:
    """Call the function in a thread which, unlike an executor's, never delays Python's exit."""
    future: Future[T] = Future()

    def work() -> None:
        try:
            future.set_result(function())
        except BaseException as error:  # whatever it is, or the caller would wait for ever
            future.set_exception(error)

    threading.Thread(target=work, daemon=True).start()
    return future


def first_finished(futures: Collection[Future[T]], timeout: float = math.inf) -> Future[T]:
    """Return one of the futures as soon as it is done. Raise TimeoutError after `timeout` s."""
    deadline = time.monotonic() + timeout
    while True:
        seconds = min(_LONGEST_WAIT, deadline - time.monotonic())
        if finished := wait(futures, max(seconds, 0), FIRST_COMPLETED).done:
            return finished.pop()
        if seconds <= 0:
            raise TimeoutError
