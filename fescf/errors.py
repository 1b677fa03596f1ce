"""The two errors that fescf reports to its user, and a helper for their messages."""

from collections.abc import Iterable


class InputError(ValueError):
    """The input is wrong. The message names the field, its value and how to correct it."""


class ComputeError(RuntimeError):
    """The input is sound, but no trustworthy result could be computed."""


def listed(names: Iterable[str], most: int = 12) -> str:
    """The names as one line for a message, cut off after the first `most`."""
    names = list(names)
    more = f" and {len(names) - most} more" if len(names) > most else ""
    return ", ".join(names[:most]) + more
