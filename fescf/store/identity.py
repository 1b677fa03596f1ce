"""The one rule for whether a stored result still applies: equal identities."""

import hashlib
import json
import os
from collections.abc import Iterator
from functools import cache
from importlib.metadata import version
from pathlib import Path

from pydantic import BaseModel

from fescf.analysis.empirical import with_defaults
from fescf.inputs.throw import Throw
from fescf.readers.step import step_digest
from fescf.results.result import Result
from fescf.results.stamp import Stamp

PACKAGE = Path(__file__).parent.parent
# All else counts, so that a new folder does. The verdict is never reused, and needs no place.
_DECIDE_NO_FACTOR = (
    *("api", "cli", "files", "optimiser", "report", "store", "study", "system", "verdict"),
    "readers",
)
_SOURCES = (".py", ".json", ".csv", ".toml", ".npy", ".npz")
_LIBRARIES = ("gmsh", "numba", "numpy", "scikit-fem", "scipy", "shapely")
_DIGITS = 20


def identity(throw: Throw) -> str:
    """Of the analysis that this code would make of the throw."""
    return _identity(throw, _step(throw))


def stamped(result: Result) -> Result:
    """For a result that this code has just computed."""
    mesh = _digest(_plain(result.mesh))[:8] if result.mesh else "formula"
    stamp = Stamp(identity=_identity(result.input, _step_read_for(result)), mesh=mesh)
    return result.model_copy(update={"stamp": stamp})


def made_by_this_code(result: Result) -> bool:
    return result.stamp is not None and result.stamp.identity == _identity(
        result.input, _step_read_for(result)
    )


def same_throw(first: Result, second: Result) -> bool:
    """Whether only the mesh, the unit loads or the code may differ."""
    one, other = (_given(result.input, "mesh", "loads") for result in (first, second))
    return one == other and _step_read_for(first) == _step_read_for(second)


@cache
def code_digest() -> str:
    """Taken once, before the first solve, since the files may change while the process lives."""
    return code_on_disk()


def code_on_disk() -> str:
    sources = {
        name: hashlib.sha256(path.read_bytes().replace(b"\r\n", b"\n")).hexdigest()
        for name, path in _sources()
    }
    return _digest([sources, {name: version(name) for name in _LIBRARIES}])


def _sources() -> Iterator[tuple[str, Path]]:
    skipped = {PACKAGE / folder for folder in _DECIDE_NO_FACTOR}
    for top, folders, files in os.walk(PACKAGE):
        folders[:] = [f for f in folders if f != "__pycache__" and Path(top, f) not in skipped]
        for name in files:
            if name.endswith(_SOURCES) and not name.startswith("."):
                yield (path := Path(top, name)).relative_to(PACKAGE).as_posix(), path


def _identity(throw: Throw, step: str | None) -> str:
    return _digest([_given(throw), step, code_digest()])


def _given(throw: Throw, *left_out: str) -> object:
    """With its defaults, and without its name and paths."""
    throw = with_defaults(throw)
    cad = throw.cad.model_copy(update={"file": Path()}) if throw.cad else None
    return _plain(throw.model_copy(update={"cad": cad}), "name", *left_out)


def _step(throw: Throw) -> str | None:
    return step_digest(throw.cad_file) if throw.cad_file else None


def _step_read_for(result: Result) -> str | None:
    """The formulas read no STEP file, and hold although it is missing."""
    if result.cad:
        return result.cad.sha256
    path = result.input.cad_file
    return hashlib.sha256(path.read_bytes()).hexdigest() if path and path.is_file() else None


def _plain(model: BaseModel, *left_out: str) -> object:
    """A default of 0 and a stored 0.0 are the same."""
    return json.loads(model.model_dump_json(exclude=set(left_out)), parse_int=float)


def _digest(value: object) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()[:_DIGITS]
