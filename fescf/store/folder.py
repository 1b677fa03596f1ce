"""The files of one result, in their folder."""

import logging
import shutil
from collections.abc import Collection
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING

from pydantic import ValidationError

from fescf.errors import InputError
from fescf.readers.text import read_text
from fescf.results.result import Result
from fescf.store.contents import FIELDS, PAGES, rewrite_pages, write_contents
from fescf.store.reuse import is_dearer
from fescf.store.stamps import belongs_to, stamp_in
from fescf.system.writing import locked, scratch_folder

if TYPE_CHECKING:
    from fescf.stresses.solution import Solution

log = logging.getLogger(__name__)

RESULT = "result.json"
KEPT, WITHOUT_FE, DRAFT = "kept", "without-fe", "draft"  # folders within a result's


def write_folder(
    folder: Path, result: Result, solution: "Solution | None", report: bool, vtk: bool
) -> None:
    """The files replace an earlier result, and none that does not go with them stays behind."""
    with locked(folder), scratch_folder(folder) as scratch:
        earlier = stored_result(folder)
        dearer = earlier is not None and is_dearer(earlier, result)
        if dearer and result.mesh is None:
            log.warning("%s holds this throw's FE result, which stays as it is", folder)
            return write_folder(folder / WITHOUT_FE, result, None, report, vtk)
        if result.is_draft and earlier and earlier.mesh and not earlier.is_draft:
            log.warning("%s holds a full result, which no draft replaces", folder)
            return write_folder(folder / DRAFT, result, solution, report, vtk)
        staying = _staying(folder, earlier, result)
        (scratch / RESULT).write_text(result.to_json(), encoding="utf-8")
        if solution:
            write_contents(scratch, result, solution, report, vtk)
        elif report:
            rewrite_pages(scratch, result, {name: folder / name for name in staying})
        if earlier and dearer:
            _keep(folder, earlier)
        written = _move_in(scratch, folder, staying, known=earlier is not None)
    log.info("Wrote %s in %s", ", ".join(written), folder)
    return None


def read_result(path: Path) -> Result:
    path = path / RESULT if path.is_dir() else path
    try:
        return Result.model_validate_json(read_text(path, limit_mb=50))
    except ValidationError as error:
        first = error.errors()[0]
        where = ".".join(map(str, first["loc"]))
        raise InputError(
            f"{path} is no result that this version of fescf reads ({where}: {first['msg']}). "
            "Run the throw again, or update fescf"
        ) from None


def stored_result(folder: Path) -> Result | None:
    try:
        return read_result(folder / RESULT)
    except InputError:
        return None


def _staying(folder: Path, earlier: Result | None, result: Result) -> list[str]:
    """Those of the folder's other files that go with the new result too."""
    unchanged = earlier is not None and (
        earlier.model_dump(exclude={"timings"}) == result.model_dump(exclude={"timings"})
    )
    names = (*FIELDS, *PAGES) if unchanged else FIELDS
    return [name for name in names if result.stamp and belongs_to(folder / name, result)]


def _keep(folder: Path, earlier: Result) -> None:
    """Its result.json is copied first, so that the other files are never without one."""
    home = (
        folder / KEPT / str(earlier.stamp) if earlier.stamp else _unused(folder / KEPT, "format-1")
    )
    home.mkdir(parents=True, exist_ok=True)
    shutil.copy2(folder / RESULT, home / RESULT)
    for name in (*FIELDS, *PAGES):
        if belongs_to(folder / name, earlier):
            (folder / name).replace(home / name)
    log.warning("The earlier result of this throw had a finer mesh, and is kept in %s", home)


def _move_in(scratch: Path, folder: Path, staying: Collection[str], known: bool) -> list[str]:
    """What is outdated goes first and result.json comes next, so a crash mixes no two results."""
    for path in (folder / name for name in (*FIELDS, *PAGES) if name not in staying):
        if path.is_file() and not known and stamp_in(path) is None:
            aside = path.replace(_unused(folder, f"earlier-{path.stem}", path.suffix))
            log.warning("%s belongs to no result here, and is now %s", path, aside.name)
        path.unlink(missing_ok=True)
    written = [name for name in (RESULT, *FIELDS, *PAGES) if (scratch / name).exists()]
    for name in written:
        (scratch / name).replace(folder / name)
    return written


def _unused(folder: Path, stem: str, suffix: str = "") -> Path:
    paths = (folder / f"{stem}{f'-{n}' if n > 1 else ''}{suffix}" for n in count(1))
    return next(path for path in paths if not path.exists())
