"""Writing files so that none is left half written, and new and old ones are never mixed."""

import errno
import shutil
import uuid
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from itertools import chain, count
from pathlib import Path

from fescf.errors import InputError

DISK_FULL = (errno.ENOSPC, errno.EDQUOT)
_PROBE_BYTES = 4096  # a full disk still takes an empty file


def make_folder(folder: Path) -> None:
    """Create the folder, and check that it takes a file. Call this before any long work."""
    # Not by tempfile, which on Windows retries a denied folder for hours.
    probe = _hidden_path(folder)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        probe.write_bytes(bytes(_PROBE_BYTES))
    except OSError as error:
        raise InputError(
            f"cannot write to {folder}: {error.strerror}. Choose another folder"
        ) from None
    finally:
        with suppress(OSError):
            probe.unlink()


def check_writable(path: Path) -> None:
    """Check that a file can be written at `path`, and create its folder."""
    make_folder(path.parent)
    if path.is_dir():
        raise InputError(f"{path} is a folder. Give the name of a file")


def unused_path(folder: Path, stem: str, suffix: str = "") -> Path:
    """Return the first path that does not exist, with the stem, stem-2, stem-3 and so on."""
    stems = chain([stem], (f"{stem}-{number}" for number in count(2)))
    return next(path for each in stems if not (path := folder / f"{each}{suffix}").exists())


@contextmanager
def scratch_folder(folder: Path) -> Iterator[Path]:
    """Yield a hidden folder inside `folder`, and delete it afterwards."""
    folder.mkdir(parents=True, exist_ok=True)
    # Not by tempfile: on Windows, only their owner could open the files that were made in it.
    scratch = _hidden_path(folder)
    try:
        scratch.mkdir()
        yield scratch
    except OSError as error:
        if error.errno in DISK_FULL:
            error.filename = str(folder)  # a failed write names no file
        raise
    finally:
        shutil.rmtree(scratch, ignore_errors=True)


@contextmanager
def staged(folder: Path, names: Sequence[str] = ()) -> Iterator[Path]:
    """Yield a scratch folder whose files move into `folder` if the block ends without an error.

    `names` is as for `replace_files`. By default it lists the files that were written.
    """
    with scratch_folder(folder) as scratch:
        yield scratch
        replace_files(folder, scratch, names or sorted(f.name for f in scratch.iterdir()), {})


def write_text(path: Path, text: str) -> None:
    """Write one UTF-8 file atomically."""
    with staged(path.parent) as scratch:
        (scratch / path.name).write_text(text, encoding="utf-8", newline="")


def replace_files(
    folder: Path, scratch: Path, names: Sequence[str], keep_as: Mapping[str, Path]
) -> None:
    """Replace a set of files in `folder` by those in `scratch`.

    The first of `names` is the main file, which is replaced in one step. The other old files are
    removed before that step and the new ones arrive after it, so a crash never mixes the two sets.
    An old file that `keep_as` lists is moved to that path, and not deleted.

    If an old file cannot be replaced, as on Windows while Excel has it open, the old set stays.
    The new set is then saved in a subfolder, which the error names.
    """
    main, *others = names
    moved: dict[str, Path] = {}
    with scratch_folder(folder) as trash:
        try:
            for name in others:
                if (folder / name).is_file():
                    moved[name] = (folder / name).replace(keep_as.get(name, trash / name))
            for name in names:
                if (scratch / name).exists():
                    (scratch / name).replace(folder / name)
        except OSError as error:
            if (scratch / main).exists():
                for old_name, path in moved.items():
                    path.replace(folder / old_name)
            saved = scratch.replace(unused_path(folder, "new"))
            raise OSError(
                f"cannot replace {folder / name}: {error.strerror}. If another program has it "
                f"open, close it there. Nothing is lost: the new files are in {saved}"
            ) from error


def _hidden_path(folder: Path) -> Path:
    return folder / f".fescf-{uuid.uuid4().hex[:12]}"
