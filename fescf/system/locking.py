"""A lock that lets one command at a time work in an output folder."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from fescf.system.writing import make_folder

log = logging.getLogger(__name__)

LOCK_FILE = ".fescf.lock"
_SILENT_WAIT = 1  # seconds of waiting before the user is told


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Create the folder, check that it is writable, and hold its lock during the block.

    The operating system releases the lock if the process dies. Where no lock can be had, as on some
    network drives, the block runs without one, after a warning.
    """
    import filelock

    make_folder(folder)
    path = folder / LOCK_FILE
    # Every user may open the file, so that users who share a folder also share its lock.
    # A "soft" lock would outlive a killed job, and block the folder for other machines.
    lock = filelock.FileLock(path, mode=0o666, fallback_to_soft=False)
    may_delete = True
    try:
        try:
            lock.acquire(timeout=_SILENT_WAIT)
        except filelock.Timeout:
            log.info("Waiting for another run to finish in %s", folder)
            lock.acquire()
    except OSError as error:
        may_delete = not isinstance(error, PermissionError)  # its owner may still be at work
        log.warning(
            "Cannot lock %s: %s. Continuing without the lock, so start no other run in this folder",
            path,
            error.strerror,
        )
    try:
        yield
    finally:
        if may_delete:
            # A process that waits for the deleted file notices this, and creates a new one.
            with suppress(OSError):
                path.unlink()
        lock.release()
