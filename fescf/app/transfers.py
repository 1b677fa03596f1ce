"""Files that enter and leave the project: uploads, and the archive of the whole."""

import io
import re
import unicodedata
import zipfile
from collections.abc import AsyncIterator, Collection, Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from fescf.app.outcomes import KINDS, SEAL, ResultFolder
from fescf.app.project import (
    Project,
    file_digest,
    files_in,
    inside,
    new_file,
    tables_of,
    throw_files,
)
from fescf.errors import InputError
from fescf.readers import cad_file, toml
from fescf.readers.tables import lines
from fescf.readers.text import MEGABYTE, read_text
from fescf.system.writing import replace_files, scratch_folder

CAD_SUFFIXES = (".step", ".stp", ".iges", ".igs", ".brep")
TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".dat", ".prn", ".asc", ".xlsx", ".xlsm", ".xls", ".ods")
LIMITS_MB = {
    ".toml": toml.LIMIT_MB,
    **dict.fromkeys(CAD_SUFFIXES, cad_file.LIMIT_MB),
    **dict.fromkeys(TABLE_SUFFIXES, lines.LIMIT_MB),
}
_QUOTED_OR_COMMENT = re.compile(r"""(["'])(.*?)\1|#.*""")
_NUMBER = re.compile(r"-\d+$")


async def received(
    folder: Path, name: str, chunks: AsyncIterator[bytes], stored_as: Mapping[str, str]
) -> Path:
    """Store an upload directly in the folder, and return its path. No file is overwritten.

    `stored_as` has the new name of each file that came with it. A TOML file gets those names.
    """
    given = Path(re.split(r"[/\\]", name)[-1])
    if (limit := LIMITS_MB.get(suffix := given.suffix.lower())) is None:
        raise InputError(f"{given} is of no known kind. Give one of {', '.join(LIMITS_MB)}")
    content = bytearray()
    async for chunk in chunks:
        content += chunk
        if len(content) > limit * MEGABYTE:
            raise InputError(f"{given} is larger than the limit of {limit:g} MB for such a file")
    path = new_file(folder, given.stem, suffix)
    with scratch_folder(folder) as scratch:
        (upload := scratch / path.name).write_bytes(content)
        if suffix == ".toml":
            _rename_files_in(upload, stored_as)
        if twin := _earlier_copy(folder, upload):
            return twin
        if "shaft" in tables_of(upload) and (folder / given).exists():
            raise InputError(
                f"The project has another {given}, which a table of masses may name. Give the "
                "new file another name, also in its table of masses"
            )
        replace_files(folder, scratch, [path.name], {})
    return path


def _rename_files_in(path: Path, stored_as: Mapping[str, str]) -> None:
    """Replace each quoted path that ends in the name of a file that was stored under another."""
    new_names = {_folded(old): new for old, new in stored_as.items()}

    def replaced(match: re.Match[str]) -> str:
        new_name = new_names.get(_folded(re.split(r"[/\\]", match[2] or "")[-1]))
        return f'"{new_name}"' if new_name else match[0]

    text = read_text(path, toml.LIMIT_MB)
    if (renamed := _QUOTED_OR_COMMENT.sub(replaced, text)) != text:
        path.write_text(renamed, encoding="utf-8")


def notices_on(path: Path, came_with: Collection[str]) -> list[str]:
    """Say which files an uploaded TOML file names that were in the project before it."""
    text = read_text(path, toml.LIMIT_MB) if path.suffix == ".toml" else ""
    named = {_folded(match[2] or "") for match in _QUOTED_OR_COMMENT.finditer(text)}
    return [
        f"{path.name} uses {file.name}, which did not come with it but was already in the project. "
        "If that is not the right file, drop the right one on its field."
        for file in files_in(path.parent)
        if _folded(file.name) in named and file.name not in came_with
    ]


def _folded(name: str) -> str:
    """Return the name in a form in which Windows and macOS would take two names for the same."""
    return unicodedata.normalize("NFC", name).casefold()


def _earlier_copy(folder: Path, upload: Path) -> Path | None:
    """Return the project's file with the same content and, apart from a number, the same name."""
    stem = _NUMBER.sub("", upload.stem)
    namesakes = (each for each in files_in(folder) if _NUMBER.sub("", each.stem) == stem)
    same_kind = (each for each in namesakes if each.suffix == upload.suffix)
    return next((each for each in same_kind if file_digest(each) == file_digest(upload)), None)


def archive(project: Project) -> bytes:
    """Return a ZIP file with the input files and the current results, except for the VTU files."""
    paths = {path for path in files_in(project.folder) if path.suffix.lower() in LIMITS_MB}
    for name in throw_files(project.folder):
        variant = replace(project, throw_name=name)
        with suppress(InputError):
            paths.update(filter(Path.is_file, variant.input_files()))
        for folder in (ResultFolder(variant, kind) for kind in KINDS):
            if folder.is_current:
                paths.update(path for path in files_in(folder.path) if path.suffix != ".vtu")
                paths.add(folder.file(SEAL))
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as file:
        for path in sorted(paths):
            file.write(inside(project.folder, path), path.relative_to(project.folder))
    return buffer.getvalue()
