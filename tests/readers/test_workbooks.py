"""Workbooks in each format, their formulas, and files that would take all the memory."""

import subprocess
import sys
import zipfile

import openpyxl
import pytest
import xlsxwriter
from openpyxl.styles import PatternFill

from fescf import InputError
from fescf.readers.tables import read_sheets
from tests.readers.curves import workbook
from tests.readers.samples import GRID, M_TN, orders, torque
from tests.support import ROOT, write_small

ROWS = [("rpm", "order", "torque [Nm]"), *((*at, 3000) for at in GRID)]
SHEET = "xl/worksheets/sheet1.xml"


def rewritten(path, change):
    """The workbook with `change(name, content)` applied to each of its parts."""
    with zipfile.ZipFile(path) as archive:
        parts = {name: change(name, archive.read(name)) for name in archive.namelist()}
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return path


def with_rows(folder, xml):
    def change(name, content):
        return content.replace(b"</sheetData>", xml + b"</sheetData>") if name == SHEET else content

    return rewritten(workbook(folder / "a.xlsx", {"a": ROWS}), change)


@pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods"])
def test_each_format_shows_the_same_cells(suffix):
    """The files were saved by LibreOffice, from one workbook."""
    (sheet,), (hidden,) = read_sheets(ROOT / f"tests/readers/workbooks/cells.{suffix}", None)
    assert (sheet.name, hidden.name) == ("Prüfung", "old")
    assert [(line.number, line.cells, line.hidden) for line in sheet.lines] == [
        (1, ("A title across the table",), False),
        (3, ("two  words", "1.1250", "6", "", "#DIV/0!", "(a date)"), False),
        (4, ("merged", "7", "7", "7"), True),
        (5, ("merged", "7", "7", "7"), False),
    ]


def test_strict_xlsx(tmp_path):
    def strict(_, content):
        for old, new in (
            ("spreadsheetml/2006", "spreadsheetml"),
            ("officeDocument/2006", "officeDocument"),
        ):
            content = content.replace(
                f"schemas.openxmlformats.org/{old}".encode(), f"purl.oclc.org/ooxml/{new}".encode()
            )
        return content

    assert torque(tmp_path, rewritten(workbook(tmp_path / "a.xlsx", {"a": ROWS}), strict)) == M_TN


def test_a_text_file_with_the_suffix_of_a_workbook_is_read(tmp_path):
    (path := tmp_path / "export.xls").write_text(orders().replace(";", "\t"))
    assert torque(tmp_path, path) == M_TN


@pytest.mark.parametrize("result", [0, 3000])
def test_a_formula_counts_only_with_its_result(tmp_path, result):
    with xlsxwriter.Workbook(path := tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(ROWS):
            sheet.write_row(number, 0, row)
        sheet.write_formula("C19", "=C18", None, result)
    if result:
        assert torque(tmp_path, path) == M_TN
    else:
        with pytest.raises(InputError, match=r"line 19.*'=C18'.*never calculated"):
            torque(tmp_path, path)


def test_a_column_of_formulas_without_results_is_not_taken_for_empty(tmp_path):
    rows = [(*ROWS[0], "throw 2 [Nm]"), *((*row, "=2*C2") for row in ROWS[1:])]
    with pytest.raises(InputError, match="never calculated"):
        torque(tmp_path, workbook(tmp_path / "a.xlsx", {"a": rows}))


def test_a_formula_that_gives_an_empty_text_is_empty(tmp_path):
    cell = b'<c t="str"><f>IF(A1="","",1)</f><v></v></c>'
    assert torque(tmp_path, with_rows(tmp_path, b"<row>%s</row>" % (3 * cell) * 50)) == M_TN


def test_a_formatted_cell_and_a_note_far_away_do_no_harm(tmp_path):
    book = openpyxl.load_workbook(path := workbook(tmp_path / "a.xlsx", {"a": ROWS}))
    book.active["XFD1048576"].fill = PatternFill("solid", "FFFF00")
    book.active["XFC900000"] = "end"
    book.save(path)
    assert torque(tmp_path, path) == M_TN


def test_a_unit_in_a_number_format_counts(tmp_path):
    rows = [("rpm", "order", "torque"), *((*at, 3) for at in GRID)]
    book = openpyxl.load_workbook(path := workbook(tmp_path / "a.xlsx", {"a": rows}))
    for cell in book.active["C"]:
        cell.number_format = '0.0" kNm"'
    book.save(path)
    assert torque(tmp_path, path) == M_TN


def test_a_damaged_workbook_is_named(tmp_path):
    path = workbook(tmp_path / "a.xlsx", {"a": ROWS})
    path.write_bytes(path.read_bytes()[:2000])
    with pytest.raises(InputError, match="cannot be read as a workbook"):
        torque(tmp_path, path)


def repeated_ods(folder):
    row = '<table-row number-rows-repeated="999999"><table-cell number-columns-repeated="999"'
    content = f'<a><table>{row} value-type="float" value="1"/></table-row></table></a>'
    with zipfile.ZipFile(path := folder / "a.ods", "w") as archive:
        archive.writestr("content.xml", content)
    return path


def text_file(folder, text):
    (path := folder / "a.csv").write_text(text)
    return path


HUGE = {
    "a long row": lambda at: with_rows(at, b"<row>" + b"<c><v>1</v></c>" * 2_000_000 + b"</row>"),
    "many cells": lambda at: with_rows(
        at, (b"<row>" + b"<c><v>1</v></c>" * 1000 + b"</row>") * 6000
    ),
    "a far column": lambda at: with_rows(at, b'<row><c r="XFD1"><v>1</v></c></row>' * 10_000),
    "one large cell": lambda at: with_rows(at, b"<row><c>" + b"<v/>" * 3_000_000 + b"</c></row>"),
    "repeated cells": repeated_ods,
    "a long line": lambda at: text_file(at, "1," * 9_000_000),
    "dotted keys": lambda at: write_small(at, "a." * 20_000 + "a = 1"),
    "quoted dotted keys": lambda at: write_small(at, '"a b" . ' * 20_000 + "a = 1"),
}
READ = """
import sys, fescf
try:
    (fescf.load if sys.argv[1].endswith("toml") else fescf.staircase)(sys.argv[1])
except fescf.InputError as error:
    print(error, [line for line in open("/proc/self/status") if "VmHWM" in line][0].split()[1])
"""


@pytest.mark.skipif(sys.platform != "linux", reason="reads the peak memory from /proc")
@pytest.mark.parametrize("kind", HUGE)
def test_a_file_past_a_limit_is_refused_within_little_memory(tmp_path, kind):
    command = [sys.executable, "-c", READ, HUGE[kind](tmp_path)]
    message, kilobytes = subprocess.check_output(command, text=True).rsplit(maxsplit=1)
    assert "the limit of" in message and int(kilobytes) < 500_000
