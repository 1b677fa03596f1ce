"""Where the studies keep their work, and how they store their findings.

The last column of each table holds the identity of the code that computed it. A table is stale if
that is not the identity of the code at hand.
"""

import csv
import io
import json
import logging
import shutil
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import TypeVar

from fescf.store.identity import code_on_disk
from fescf.system.writing import make_folder, write_text
from validation.studies import STUDIES

T = TypeVar("T")

ROOT = Path(__file__).resolve().parent.parent
WORK = ROOT / "results" / "validation"
FINDINGS = ROOT / "validation" / "findings"

_FOLDERS = {table: study.folders for study in STUDIES for table in study.tables}
# Taken at the start, because the files may change while a study runs.
_IDENTITIES = {folders: code_on_disk(folders) for folders in {(), *_FOLDERS.values()}}


def show_progress() -> None:
    logging.basicConfig(format="%(message)s")
    logging.getLogger("fescf").setLevel(logging.INFO)


def code_identity(table: str) -> str:
    """Return the hash of the code and the libraries' versions on which the table depends."""
    return _IDENTITIES[_FOLDERS.get(table, ())]


def is_current(table: str) -> bool:
    """Whether the table exists, and was computed by the code at hand."""
    if not (path := FINDINGS / f"{table}.csv").exists():
        return False
    with path.open(newline="", encoding="utf-8") as file:
        return {row.get("code") for row in csv.DictReader(file)} == {code_identity(table)}


def resumed(table: str, key: str, compute: Callable[..., T], *arguments: object) -> T:
    """Return `compute(*arguments)`, or what it returned for this key in a run that was stopped.

    The value must be JSON data, which may hold NumPy's scalars. It is kept until the table is
    recorded.
    """
    path = WORK / "unfinished" / table / code_identity(table) / f"{key}.json"
    if not path.exists():
        text = json.dumps(compute(*arguments), default=lambda scalar: scalar.item())
        make_folder(path.parent)
        write_text(path, text)
    return json.loads(path.read_text(encoding="utf-8"))


def record(table: str, rows: Sequence[Mapping[str, object]]) -> None:
    """Write findings/<table>.csv, and print it if it is short."""
    columns = [*dict.fromkeys(key for row in rows for key in row), "code"]
    writer = csv.DictWriter(text := io.StringIO(), columns, lineterminator="\n")
    writer.writeheader()
    writer.writerows({**row, "code": code_identity(table)} for row in rows)
    write_text(FINDINGS / f"{table}.csv", text.getvalue())
    shutil.rmtree(WORK / "unfinished" / table, ignore_errors=True)
    if len(rows) < 50:
        print(text.getvalue())


def percent(value: float, reference: float) -> float:
    return round(100 * (value / reference - 1), 3)
