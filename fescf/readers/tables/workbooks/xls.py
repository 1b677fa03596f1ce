"""The binary xls format of Excel 97 to 2003."""

import io
from collections.abc import Iterator

import xlrd

from fescf.readers.tables.workbooks.grid import CellCount, Grid, number_text


def grids(raw: bytes) -> Iterator[Grid]:
    book = xlrd.open_workbook(
        file_contents=raw, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    count = CellCount()
    for sheet in book.sheets():
        grid = Grid(sheet.name, bool(sheet.visibility), count)
        for row, cells in enumerate(sheet.get_rows(), start=1):
            for column, cell in enumerate(cells, start=1):
                if text := _value(cell):
                    grid.fill(row, column, text)
        grid.hidden_rows = {row + 1 for row, info in sheet.rowinfo_map.items() if info.hidden}
        grid.merged = [(r0 + 1, c0 + 1, r1, c1) for r0, r1, c0, c1 in sheet.merged_cells]
        yield grid


def _value(cell: xlrd.sheet.Cell) -> str:
    match cell.ctype:
        case xlrd.XL_CELL_NUMBER:
            return number_text(cell.value)
        case xlrd.XL_CELL_DATE:
            return "(a date)"
        case xlrd.XL_CELL_BOOLEAN:
            return str(bool(cell.value))
        case xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code[cell.value])
    return str(cell.value)
