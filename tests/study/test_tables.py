"""Study tables as people keep them: no throw may be lost, made up or garbled."""

import csv
import io

import openpyxl
import pytest

from fescf import InputError
from fescf.study.columns import COLUMNS, LEADING_COLUMNS, flattened
from fescf.study.rows import RowResult
from fescf.study.spreadsheet import results_csv
from fescf.study.sweep import read_study
from tests.readers.curves import workbook
from tests.support import ROOT, write_small

CASES = ROOT / "tests/study/tables"
CLEAN = (CASES / "numbered-names.csv").read_text()
HEADER, *LINES = CLEAN.splitlines()
CELLS = [line.split(",") for line in CLEAN.splitlines()]
NAMES = ["#1", "#2", "#3"]


def read(tmp_path, text, encoding="utf-8"):
    (path := tmp_path / "study.csv").write_text(text, encoding=encoding)
    return read_study(path)


def with_column(title, *cells):
    return "".join(f"{a},{b}\n" for a, b in zip([HEADER, *LINES], [title, *cells], strict=True))


def check(rows):
    found = [(row.name, (d := row.throw.dimensions).W, d.RH, d.TH) for row in rows]
    assert found == [(name, 45 + n, 12, 4.5) for n, name in enumerate(NAMES)]


def results(rows):
    return list(csv.DictReader(io.StringIO(results_csv([RowResult(r, None, "no") for r in rows]))))


@pytest.mark.parametrize("path", sorted(CASES.iterdir()), ids=lambda path: path.name)
def test_each_case_gives_its_three_throws(path):
    check(read_study(path))


FORMS = {
    "comments": f"# name, D, DG and E in mm\n{HEADER}\n# first, 2nd, 3rd\n" + "\n".join(LINES),
    "header in a comment": f"# {CLEAN}",
    "header in a comment, blanks": f"# {CLEAN}".replace(",", " "),
    "throw taken out": CLEAN + "# old,100,110,85,44,160,12,12,4.5,60,250\n",
    "comment with numbers": CLEAN + "#tried 44, 43 and 42 before\n",
    "counted": "".join(f"{n or '#'},{line}\n" for n, line in enumerate(CLEAN.splitlines())),
    "sums": CLEAN + "Total,300,330,255,138,480,36,36,13.5,180,750\n",
    "statistics": CLEAN
    + "Average,100,110,85,46.0,160,12,12,4.5,60,250\n"
    + "Max,100,110,85,47,160,12,12,4.5,60,250\nMin,,,,45\n",
    "signature": CLEAN + "\nChecked on 3 May 2024\n",
    "header again": f"{HEADER}\n{LINES[0]}\n{HEADER}\n{LINES[1]}\n{LINES[2]}",
    "other order below": f"{HEADER}\n{LINES[0]}\nSecond series\n"
    + "\n".join(",".join(cells[::-1]) for cells in (CELLS[0], *CELLS[2:])),
    "remarks of two lines": with_column("Notes on TH", '"as built,\nsee drawing"', "", "x"),
    "units in brackets": CLEAN.replace("\n", "\n[-],[mm],(mm)\n", 1),
    "a year as a remark": with_column("Remarks", "2019", "", "").replace(",", ";"),
    "empty column": with_column("Supplier", "", "", ""),
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_three_throws(tmp_path, form):
    check(read(tmp_path, FORMS[form]))


@pytest.mark.parametrize("name", ["max", "#slim", "# 4", "*a", "Totally new"])
def test_a_throw_may_have_a_name_like_a_comment_or_a_summary(tmp_path, name):
    rows = read(tmp_path, CLEAN + f"{name},100,110,85,47.2,160,12,12,4.5,60,250")
    assert [row.name for row in rows if row.throw] == [*NAMES, name]


def test_a_mark_before_a_dimension_takes_the_row_out_and_says_so(tmp_path, caplog):
    text = "".join(",".join(cells[1:]) + "\n" for cells in CELLS).replace("\n100", "\n#100", 1)
    assert [row.inputs["W"] for row in read(tmp_path, text)] == [46, 47]
    assert "left out: line 2" in caplog.text and "a comment" in caplog.text


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        (CLEAN + LINES[0].replace("#1,", "d,").replace(",", ";"), "line 5: it has no dimensions"),
        (CLEAN + "d,100,110", "E is missing"),
        (
            with_column("Remarks", "a", "b", "c") + "d,100,110,85,45,160,12,12,4,5,60,250",
            "250 stands",
        ),
    ],
    ids=["other separator", "short", "decimal comma"],
)
def test_a_broken_line_is_a_bad_row(tmp_path, text, problem):
    *good, bad = read(tmp_path, text)
    check(good)
    assert problem in bad.problem


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (with_column("outlin", "x", "", ""), "did you mean outline"),
        (with_column("DBHH", "", "", ""), "did you mean DBH"),
        (with_column("TG (in)", "a", "b", "c"), "unknown key 'TG"),
        (with_column("Pin bore", "30", "30 mm", "none"), "unknown key 'Pin bore'"),
        (with_column("Recess", "-", "none", "4.5"), "unknown key 'Recess'"),
        (with_column("Shape", "rounded", "", ""), "unknown key 'Shape'"),
        (with_column("d", "1", "1", "1"), "D is given twice"),
        (CLEAN.replace("\n", "\n,in,in,in\n", 1), "line 2.*not in 'in'"),
        (with_column("Remarks", '"as built', "", ""), "never closed"),
        (with_column("Remarks", "as built", '"', '"').replace("#", "n"), "takes in the next line"),
    ],
    ids=lambda value: value if "\n" not in value else "",
)
def test_what_may_be_meant_as_a_value_is_not_passed_over(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, text)


@pytest.mark.parametrize("count", [4, 9])
def test_too_many_rows_are_refused(tmp_path, monkeypatch, count):
    monkeypatch.setattr("fescf.study.table.MAX_ROWS", 3)
    with pytest.raises(InputError, match=r"study.csv has \d+ rows, more than the limit of 3"):
        read(tmp_path, HEADER + f"\n{LINES[0]}" * count)


def test_an_empty_file_has_no_header(tmp_path):
    with pytest.raises(InputError, match="no header"):
        read(tmp_path, "")


def test_rows_without_names_are_counted_from_one(tmp_path):
    assert [row.name for row in read(tmp_path, CLEAN.replace("#1", ""))] == ["row-1", "#2", "#3"]


def test_remarks_of_one_heading_are_both_kept(tmp_path):
    first = read(tmp_path, with_column("Note,Note", "a,b", "", ""))[0]
    assert first.remarks == {"Note": "a", "Note 13": "b"}


def test_remarks_reach_the_results_as_text(tmp_path):
    lines = results(read_study(CASES / "remarks-and-total.csv"))
    assert [line["Remarks"] for line in lines] == ["as built", "", "thicker web"]
    assert read(tmp_path, FORMS["remarks of two lines"])[0].remarks == {
        "Notes on TH": "as built,\nsee drawing"
    }
    first = results(read(tmp_path, with_column("status", "+A1", "ok", "draft")))[0]
    assert (first["status"], first["status (remark)"]) == ("no", "'+A1")


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("クランク", "shift_jis"),
        ("軸A", "shift_jis"),
        ("Вал 1", "cp1251"),
        ("А1", "cp1251"),
        ("Вал", "cp866"),
        ("曲轴A", "gbk"),
        ("축A", "cp949"),
        ("wał", "cp1250"),
        ("dünn", "cp850"),
    ],
)
def test_a_name_in_a_code_page_that_cannot_be_told_is_refused(tmp_path, name, encoding):
    with pytest.raises(InputError, match=r"line 2, name.*encoding.*UTF-8"):
        read(tmp_path, CLEAN.replace("#1", name), encoding)
    check(read(tmp_path, f"# {name}\n{CLEAN}", encoding))
    path = write_small(tmp_path)
    path.write_text(
        f'name = "{name}"\n{path.read_text()}[grid.ratios]\nr = [0.1]', encoding=encoding
    )
    with pytest.raises(InputError, match=r"name.*encoding.*UTF-8"):
        read_study(path)


@pytest.mark.parametrize(
    "name", ["Größe 2", "Ø280 à 45°", "créée", "cigüeñal", "seção", "Vääntö", "Århus – 5 µm", "mm³"]
)
def test_a_western_name_needs_no_unicode(tmp_path, name):
    assert read(tmp_path, CLEAN.replace("#1", name), "cp1252")[0].name == name


def test_every_visible_sheet_gives_its_throws(tmp_path, caplog):
    sheets = {"a": CELLS[:2], "notes": [["D and E"]], "old": CELLS, "b": [CELLS[0], *CELLS[2:]]}
    rows = read_study(workbook(tmp_path / "s.xlsx", sheets, hidden=["old"]))
    check(rows)
    assert [line["sheet"] for line in results(rows)] == ["a", "b", "b"]
    assert "'old' was left out: it is hidden" in caplog.text


def test_a_hidden_row_is_read_and_named(tmp_path, caplog):
    book = openpyxl.load_workbook(workbook(tmp_path / "s.xlsx", {"a": CELLS}))
    book.active.row_dimensions[3].hidden = True
    book.save(tmp_path / "s.xlsx")
    check(read_study(tmp_path / "s.xlsx"))
    assert "hidden rows are read like the others (3)" in caplog.text


def test_merged_cells_count_in_every_row_and_column(tmp_path):
    lines = [["Throws"], CELLS[0], [None, *["mm"] * 10], ["First series"], *CELLS[1:]]
    merged = ["A1:K1", "A2:A3", "A4:K4", "G5:H6", "G7:H7", "B6:B7"]
    check(read_study(workbook(tmp_path / "s.xlsx", {"a": lines}, merged=merged)))


def test_a_row_of_double_height_is_one_throw(tmp_path):
    merged = [f"{column}2:{column}3" for column in "ABCDEFGHIJK"]
    lines = [*CELLS[:2], [None] * 11, *CELLS[2:]]
    check(read_study(workbook(tmp_path / "s.xlsx", {"a": lines}, merged=merged)))


def test_nested_keys_have_flat_columns(tmp_path):
    titles = "right_W,pin_chamfer_depth,Pin chamfer height,"
    titles += "pin_arcs_1_radius,pin_arcs_1_angle,pin_arcs_2_radius,semi_built"
    rows = read(tmp_path, with_column(titles, "44,5,10,14,40,12,No", ",,,,,,", ",,,,,9,"))
    throw = rows[0].throw
    assert (throw.right.W, throw.web.pin_chamfer.height) == (44, 10)
    assert [arc.radius for arc in throw.dimensions.pin_arcs] == [14, 12]
    assert flattened(throw.model_dump(exclude_unset=True)) == rows[0].inputs
    assert rows[1].throw.right is None and "pin_arcs.1.radius is missing" in rows[2].problem
    assert results(rows)[0]["pin_arcs_2_radius"] == "12"


def test_a_grid_varies_a_nested_key_and_keeps_its_neighbours(tmp_path):
    more = "[web]\npin_chamfer = {depth = 5, height = 10}\n"
    more += "[grid.dimensions]\npin_chamfer_depth = [4, 6]"
    chamfers = [row.throw.web.pin_chamfer for row in read_study(write_small(tmp_path, more))]
    assert [(chamfer.depth, chamfer.height) for chamfer in chamfers] == [(4, 10), (6, 10)]


def test_a_drilling_and_a_collar_have_columns(tmp_path):
    ends = ",".join(f"drilling_1_{end}_{axis}" for end in ("start", "end") for axis in "xyz")
    titles = f"pin_collar_diameter,pin_collar_height,drilling_1_diameter,{ends}"
    cells = "130,1,10,-5,0,0,30,0,0"
    whole, plain, gap = read(tmp_path, with_column(titles, cells, "", cells.replace("-5", "")))
    assert (whole.throw.drilling[0].start, whole.throw.dimensions.pin_collar.height) == (
        (-5, 0, 0),
        1,
    )
    assert not plain.throw.drilling and "drilling.1.start" in gap.problem
    assert results([whole])[0]["drilling_1_end_x"] == "30"


def test_the_columns_of_format_1_lead():
    assert tuple(COLUMNS)[: len(LEADING_COLUMNS)] == LEADING_COLUMNS


@pytest.mark.parametrize(
    "text",
    [
        f"All dimensions in inches\n{CLEAN}",
        f"{CLEAN}# lengths in cm\n",
        f"Units: in\n{CLEAN}",
        with_column("Unit", "cm", "cm", "cm"),
        CLEAN.replace("\n", "\n-,zorb,zorb\n", 1),
    ],
    ids=["title", "footnote", "setting", "column", "row of units"],
)
def test_other_units_are_refused_wherever_they_are_stated(tmp_path, text):
    with pytest.raises(InputError, match="give lengths in mm"):
        read(tmp_path, text)


def test_a_total_that_does_not_add_up_is_not_left_out(tmp_path):
    rows = read(tmp_path, CLEAN + "Total,100,110,85,48,160,12,12,4.5,60,250")
    assert [row.name for row in rows] == [*NAMES, "Total"]
