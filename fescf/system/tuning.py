"""Speed settings for the command's process and its children, never for a user's program."""

import ctypes
import gc
import os
import sys
from contextlib import suppress

_M_TRIM_THRESHOLD, _M_TOP_PAD, _M_MMAP_THRESHOLD = -1, -2, -3  # from glibc's malloc.h
_MB = 2**20


def tune_process() -> None:
    """Tune garbage collection and memory allocation. Call this before importing any library."""
    gc.set_threshold(1_000_000)  # collecting while libraries load costs a tenth of their time
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")  # the search for them is slow
    if sys.platform == "linux":
        # By default glibc returns each freed array to the system, and getting it back is slow.
        with suppress(AttributeError, OSError):  # the C library is not glibc
            mallopt = ctypes.CDLL(None).mallopt
            mallopt(_M_MMAP_THRESHOLD, 32 * _MB)
            mallopt(_M_TRIM_THRESHOLD, 128 * _MB)
            mallopt(_M_TOP_PAD, 32 * _MB)
