"""Decorators that compile the inner loops with numba, and keep the machine code in a cache.

A problem with the cache costs the time to compile, and never the result.
"""

import hashlib
import logging
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import cache, partial
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numpy.typing import NDArray

from fescf.errors import InputError
from fescf.system.writing import make_folder

log = logging.getLogger(__name__)

Array = NDArray[Any]
F = TypeVar("F", bound=Callable[..., Any])

_njit = partial(numba.njit, nogil=True, fastmath=True, error_model="numpy")
# The releases of numba that are tested with these loops, and whose private parts
# `_load_without_compiler` is known to fit.
_KNOWN_RELEASES = tuple(f"0.{minor}." for minor in range(61, 69))


def is_known_release() -> bool:
    return str(numba.__version__).startswith(_KNOWN_RELEASES)


def compiled(signatures: str | list[str]) -> Callable[[F], F]:
    """Compile a function for these signatures, or load it from the cache.

    This happens on import, which an analysis does while it waits for the mesher.
    """
    listed = [signatures] if isinstance(signatures, str) else signatures

    def decorate(function: F) -> F:
        if folder := _cache_folder():
            try:
                return cast(F, _compile_with_cache(function, listed, folder))
            except Exception as error:  # an error in the function itself is raised again below
                log.debug("Compiling %s without the cache: %r", function.__name__, error)
        return cast(F, _njit(listed)(function))

    return decorate


def helper(function: F) -> F:
    """Compile a function that only other compiled functions call. It is inlined there."""
    return cast(
        F, _njit(no_cpython_wrapper=True, no_cfunc_wrapper=True, forceinline=True)(function)
    )


@cache
def _cache_folder() -> Path | None:
    """Return the first folder that takes a file.

    numba's own search accepts a full disk, and on Windows it retries a denied folder for hours.
    """
    for place in (numba.config.CACHE_DIR, Path(__file__).parent / "__pycache__", "~/.cache/fescf"):
        if place:
            with suppress(InputError, RuntimeError):  # RuntimeError: the user has no home folder
                make_folder(folder := Path(place).expanduser())
                return folder
    log.warning(
        "The solver is compiled anew for each run, because its cache folders are full or "
        "read-only. Set NUMBA_CACHE_DIR to a folder with free space"
    )
    return None


def _compile_with_cache(function: Callable[..., Any], signatures: Sequence[str], top: Path) -> Any:
    """Return numba's dispatcher for the function, with a cache below the folder `top`.

    numba runs whatever machine code it finds, so a damaged file could crash the process or change
    a number. Therefore the function's files are deleted unless they match their stored checksum.
    """
    users_setting, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(top)
    try:
        dispatcher = _njit(cache=True)(function)
    finally:
        numba.config.CACHE_DIR = users_setting
    folder = Path(dispatcher.stats.cache_path)
    name = f"{function.__module__.rpartition('.')[2]}.{function.__qualname__}"
    pattern, checksum_file = f"{name}-*.nb[ic]", folder / f"{name}.sha256"
    if not checksum_file.exists() or checksum_file.read_bytes() != _checksum(folder.glob(pattern)):
        for path in folder.glob(pattern):
            path.unlink(missing_ok=True)
    if is_known_release():
        _load_without_compiler(dispatcher)
    for signature in signatures:
        dispatcher.compile(signature)
    dispatcher.disable_compile()
    if dispatcher.stats.cache_misses:
        checksum_file.write_bytes(_checksum(folder.glob(pattern)))
    return dispatcher


def _checksum(paths: Iterable[Path]) -> bytes:
    content = b"".join(path.name.encode() + path.read_bytes() for path in sorted(paths))
    return hashlib.sha256(content).hexdigest().encode()


def _load_without_compiler(dispatcher: Any) -> None:
    """Save 0.3 s: before it reads its cache, numba imports its whole compiler, without need."""
    from numba.core.runtime import rtsys

    load = dispatcher._cache.load_overload

    def load_overload(signature: object, context: Any) -> object:
        rtsys.initialize(context)
        context.refresh = lambda: None
        try:
            return load(signature, context)
        finally:
            del context.refresh

    dispatcher._cache.load_overload = load_overload
