"""The sheets of an xlsx, ods or xls workbook, as a spreadsheet program shows them.

The XML of xlsx and ods is streamed here, because the usual libraries cannot stop at a limit of
size, and return an error or a formula that was never calculated as an empty cell or a zero.
"""

import io
import zipfile
from pathlib import Path

from fescf.errors import InputError
from fescf.readers.tables.lines import TOO_LARGE, Sheet
from fescf.readers.tables.workbooks import ods, xls, xlsx
from fescf.readers.tables.workbooks.grid import Grid, TooLargeError
from fescf.readers.text import MEGABYTE

_UNPACKED_MB = 200


def read_workbook(path: Path, raw: bytes) -> tuple[list[Sheet], list[Sheet]]:
    """The visible sheets, and the hidden ones."""
    try:
        grids = _grids(raw)
        sheets = [
            Sheet(path, grid.lines(), grid.name, None, (*sorted(grid.formats),)) for grid in grids
        ]
    except TooLargeError:
        raise InputError(f"{path} {TOO_LARGE}") from None
    except Exception as error:  # a damaged file raises many kinds
        raise InputError(
            f"{path} cannot be read as a workbook: {error}. Save it again as xlsx or CSV, "
            "without a password"
        ) from None
    visible = [sheet for sheet, grid in zip(sheets, grids, strict=True) if not grid.hidden]
    return visible, [sheet for sheet, grid in zip(sheets, grids, strict=True) if grid.hidden]


def _grids(raw: bytes) -> list[Grid]:
    if not raw.startswith(b"PK"):
        return list(xls.grids(raw))
    archive = zipfile.ZipFile(io.BytesIO(raw))
    if sum(item.file_size for item in archive.infolist()) > _UNPACKED_MB * MEGABYTE:
        raise ValueError(f"it unpacks to more than the limit of {_UNPACKED_MB} MB")
    return list((ods if "content.xml" in archive.namelist() else xlsx).grids(archive))
