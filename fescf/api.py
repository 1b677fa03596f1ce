"""What the commands do, as functions. Heavy libraries load when a function first needs them."""

from os import PathLike
from pathlib import Path

from fescf.errors import InputError
from fescf.inputs.files import read_throw
from fescf.inputs.throw import Throw
from fescf.shape.checks import check_buildable

AnyPath = str | PathLike[str]


def load(path: AnyPath, *, mesh: AnyPath | None = None, loads: AnyPath | None = None) -> Throw:
    """Read a throw and check that it can be built. `mesh` and `loads` name further files."""
    throw = read_throw(Path(path), Path(mesh) if mesh else None, Path(loads) if loads else None)
    try:
        check_buildable(throw)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    return throw
