import csv
import io

import openpyxl
import pytest

import fescf
from fescf.study.rows import RowResult
from fescf.study.spreadsheet import results_csv
from fescf.study.sweep import read_study
from tests.support import GEOMETRY, write_small

CLEAN = (GEOMETRY / "throws.csv").read_text().replace("slim", "dünn")
GERMAN = CLEAN.replace(",", ";").replace(".", ",")
HEADER, BODY = CLEAN.split("\n", 1)
SAVED = {
    "semicolons": GERMAN.encode("cp1252"),
    "separator hint": f"sep=;\r\n{GERMAN}".encode("utf-8-sig"),
    "unicode text": CLEAN.replace(",", "\t").encode("utf-16"),
    "title and empty rows": f"Throws, 2nd series,,\n,,,\n{HEADER}\n\n{BODY},,,,\n".encode(),
    "row of units": f"{HEADER}\n,mm,mm,mm,-\n{BODY}".encode(),
    "units": CLEAN.replace(",W,", ", W [mm] ,").encode(),
    "letter case": f"{HEADER.lower()}\n{BODY.replace('rounded', 'Rounded')}".encode(),
}


def read(tmp_path, content, name="study.csv"):
    (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_study(tmp_path / name)


@pytest.mark.parametrize("form", SAVED)
def test_a_table_as_spreadsheets_save_it_reads_like_a_clean_one(tmp_path, form):
    clean = [row.throw for row in read(tmp_path, CLEAN)]
    assert clean[0].dimensions.W == 35.5
    assert [row.throw for row in read(tmp_path, SAVED[form])] == clean


def test_a_workbook_is_read_from_the_sheet_with_the_throws(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["notes"])
    sheet = book.create_sheet()
    for cells in csv.reader(io.StringIO(CLEAN)):
        sheet.append([float(cell) if cell[0].isdigit() else cell for cell in cells])
    sheet["I4"] = "=G4/2"
    book.save(buffer := io.BytesIO())
    *good, uncalculated = read(tmp_path, buffer.getvalue(), "study.xlsx")
    assert [row.throw for row in good] == [row.throw for row in read(tmp_path, CLEAN)[:2]]
    assert "throw.TH = '=G4/2'" in uncalculated.problem


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        (CLEAN.replace("35.5", "thin"), "throw.W = 'thin'"),
        (CLEAN.replace("35.5", "35,5"), "under no heading"),
        (CLEAN.replace("250,rectangle", '"1,250",rectangle', 1), "ambiguous"),
        (GERMAN.replace("250;rectangle", "1.250;rectangle", 1), "ambiguous"),
    ],
)
def test_a_bad_row_keeps_its_reason_and_spoils_no_other(tmp_path, text, problem):
    bad, *good = read(tmp_path, text)
    assert problem in bad.problem and all(row.throw for row in good)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (CLEAN.replace("TH", "THH"), "did you mean TH"),
        (CLEAN.replace(",L1,", ",L2,"), "add a column for L1"),
        (BODY, "no header"),
        (HEADER, "no throws"),
    ],
)
def test_a_bad_table_is_refused(tmp_path, text, message):
    with pytest.raises(fescf.InputError, match=message):
        read(tmp_path, text)


def test_a_name_stays_text_in_the_results(tmp_path):
    rows = read(tmp_path, CLEAN.replace("dünn", "=1+1").replace("52.5", "@x"))
    lines = list(csv.DictReader(io.StringIO(results_csv([RowResult(r, None, "no") for r in rows]))))
    assert (lines[0]["name"], lines[1]["W"]) == ("'=1+1", "'@x")


def test_a_grid_over_ratios_gives_those_ratios(tmp_path):
    text = (
        write_small(tmp_path, TH=22).read_text() + "[grid.ratios]\ns = [-0.2, 0.2]\nw = [0.4, 0.5]"
    )
    ratios = [fescf.formula(row.throw).webs[0].ratios for row in read(tmp_path, text, "grid.toml")]
    found = [q[key] for q in ratios for key in "sw"]
    assert found == pytest.approx([-0.2, 0.4, -0.2, 0.5, 0.2, 0.4, 0.2, 0.5])


def test_a_sample_is_seeded_and_fills_its_spans():
    first, second = (read_study(GEOMETRY / "sample.toml") for _ in range(2))
    assert [row.key for row in first] == [row.key for row in second]
    assert {int((row.inputs["W"] - 50) / 12.5) for row in first} == {0, 1, 2, 3}
