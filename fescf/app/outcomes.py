"""A throw's folders of results, and whether each belongs to the input as it is at this moment.

After a run, a folder gets a seal: the fingerprint of the input, and the hash of what was written.
Only a folder whose seal matches both counts as current. An analysis that a command wrote gets its
seal once it has been checked against the input.
"""

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

import fescf
from fescf.api.checking import is_up_to_date
from fescf.api.loading import load_throw
from fescf.app.project import Project, file_digest, inside
from fescf.errors import InputError
from fescf.results.result import Result
from fescf.store.contents import PDF, REPORT
from fescf.system.writing import write_text

RESULTS = "results"
ANALYSES = ("full", "factors", "draft")  # the best first
KINDS = (*ANALYSES, "sweep", "optimise")
SEAL = ".app-seal"
_RESULT = "result.json"


@dataclass(frozen=True)
class ResultFolder:
    project: Project
    kind: str

    @property
    def path(self) -> Path:
        """The full analysis has the folder that the commands use by default."""
        suffix = "" if self.kind == "full" else f".{self.kind}"
        return inside(self.project.folder, Path(RESULTS, self.project.throw_file.stem + suffix))

    @property
    def source(self) -> Project:
        """The input on which the results depend. A draft reads no loads file."""
        return replace(self.project, loads_name="") if self.kind == "draft" else self.project

    def file(self, name: str) -> Path:
        return inside(self.project.folder, self.path / name)

    def has(self, name: str) -> bool:
        return self.file(name).is_file()

    @cached_property
    def is_current(self) -> bool:
        with suppress(InputError, OSError):
            return self.file(SEAL).read_bytes() == self._seal(self.source.fingerprint()).encode()
        return False

    @cached_property
    def result(self) -> Result | None:
        with suppress(InputError):
            stored = fescf.load_result(self.file(_RESULT))
            return stored if isinstance(stored, Result) else None
        return None

    def prepare(self) -> Path:
        """Return the path for a run, after checking that no link in the folder leads out."""
        for path in self.path.rglob("*"):
            inside(self.project.folder, path)
        return self.path

    def seal(self, fingerprint: str) -> None:
        write_text(self.file(SEAL), self._seal(fingerprint))

    def seal_if_valid(self) -> None:
        """Seal an analysis that the input, as it is now, would give again."""
        with suppress(InputError, OSError):
            source = self.source
            before = self._seal(source.fingerprint())
            throw = load_throw(source.throw_file, None, source.loads)
            is_valid = self.result and is_up_to_date(self.result, throw)
            if is_valid and before == self._seal(source.fingerprint()):
                write_text(self.file(SEAL), before)

    def _seal(self, fingerprint: str) -> str:
        digests = (file_digest(self.file(name)) for name in (_RESULT, REPORT, PDF))
        return "\n".join([fingerprint, *digests])


def seal_valid_analyses(project: Project) -> None:
    for folder in (ResultFolder(project, kind) for kind in ANALYSES):
        if folder.has(_RESULT) and not folder.is_current:
            folder.seal_if_valid()


def shown_analysis(project: Project) -> ResultFolder | None:
    """Return the best analysis that is current, or else the latest one."""
    folders = [each for kind in ANALYSES if (each := ResultFolder(project, kind)).has(_RESULT)]
    latest = max(folders, key=lambda each: each.file(_RESULT).stat().st_mtime, default=None)
    current = [each for each in folders if each.is_current and each.result]
    # A command may have put a draft into the folder of the full analysis.
    return min(current, key=lambda each: bool(each.result and each.result.is_draft), default=latest)


def state_of(project: Project) -> str:
    """Return a text that changes with the input, with a result, and with its being current."""
    try:
        fingerprint = project.fingerprint()[:16]
    except InputError:
        fingerprint = ""
    current = (kind for kind in KINDS if ResultFolder(project, kind).is_current)
    stored = file_digest(ResultFolder(project, "full").file(_RESULT))[:16]
    return "-".join([project.version, fingerprint, stored, *current])
