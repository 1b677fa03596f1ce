"""The one reader of tables, whether text in any encoding and with any separator, or xlsx."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from fescf.errors import InputError, listed
from fescf.readers.tables.delimited import Fit, read_delimited
from fescf.readers.tables.lines import LIMIT_MB, Line, Sheet, folded
from fescf.readers.text import read_bytes

__all__ = ["Line", "Sheet", "folded", "read_sheets"]


def read_sheets(
    path: Path,
    fit: Fit,
    holds: Callable[[Sheet], bool],
    choice: tuple[str, str | int] | None = None,
    enough: float = 1,
) -> list[Sheet]:
    """Every visible sheet that `holds` the table wanted, or else the one that comes nearest.

    A text file is one sheet. `fit` rates lines, and so picks its separator: the first whose
    rating is `enough`, as a part of the best. `choice` is a key with the name or number of a sheet,
    which may then be a hidden one.
    """
    raw = read_bytes(path, LIMIT_MB)
    if not raw.startswith(b"PK\x03\x04"):
        if path.suffix.lower() in (".xls", ".xlsx", ".ods"):
            raise InputError(f"{path} is no xlsx workbook. Save it as .xlsx or .csv")
        if choice:
            raise InputError(
                f"{choice[0]} = {choice[1]!r}: {path} has no sheets. Leave the key out"
            )
        return [read_delimited(path, fit, enough)]
    from fescf.readers.tables.workbook import Workbook

    book = Workbook(path, raw)
    if choice:
        return [book.sheet(_chosen(path, book.visible, book.hidden, *choice))]
    sheets = [book.sheet(name) for name in book.visible]
    if not sheets:
        raise InputError(f"{path} has no visible sheet. Unhide the one with the table")
    found = list(filter(holds, sheets)) or [max(sheets, key=lambda sheet: fit(sheet.lines))]
    hidden = f"Hidden sheets were passed over: {listed(map(repr, book.hidden))}."
    return [replace(sheet, notes=(hidden,) if book.hidden else ()) for sheet in found]


def _chosen(
    path: Path, visible: Sequence[str], hidden: Sequence[str], key: str, choice: str | int
) -> str:
    if isinstance(choice, int) and choice <= len(visible):
        return visible[choice - 1]
    names = [*visible, *hidden]
    named = [n for n in names if n == choice] or [
        n for n in names if folded(n) == folded(str(choice))
    ]
    if len(named) != 1:
        raise InputError(
            f"{key} = {choice!r}: the sheets of {path} are {listed(map(repr, visible))}"
        )
    return named[0]
