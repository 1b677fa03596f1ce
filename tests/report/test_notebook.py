import html
import re
import subprocess
import sys

import pytest

import fescf
from fescf.report.pages.notebook import notebook_table
from fescf.report.wording.factors import error_text
from fescf.report.wording.verdict import headline
from tests.support import GEOMETRY, ROOT, SMALL, small, small_analysis
from tests.verdict.cases import result_of


def rows(table):
    lines = re.findall(r"<tr>(.*?)</tr>", table, re.DOTALL)
    cells = (re.findall(r"<t[dh].*?>(.*?)</t[dh]>", row) for row in lines)
    return [[re.sub("<.*?>", "", cell) for cell in row] for row in cells]


def test_each_factor_stands_beside_its_formula():
    result = small_analysis().result
    header, *body = rows(table := notebook_table(result))
    assert header[:3] == ["Factor", "FE", "Formula"] and "meets the rule" in table
    assert [row[:3] for row in body] == [
        [name, f"{factor.fe:.3f}{error_text(factor.error_estimate)}", f"{factor.formula:.3f}"]
        for name, factor in result.scf.present().items()
    ]


def test_formulas_alone_and_unequal_webs():
    header, *body = rows(table := notebook_table(fescf.formula(small({"right": {"W": 40}}))))
    assert header == ["Factor", "Web", "Formula", "Formula valid?"] and "Formulas only" in table
    assert {row[1].rstrip("*") for row in body} == {"left", "right"}
    assert all(len(row) == len(header) for row in body)


@pytest.mark.parametrize(
    ("mesh", "said"),
    [
        ({"passed": False}, "Do not rely"),
        ({"converged": False}, "did not converge"),
        ({"passed": False, "draft": True}, "(draft)"),
    ],
)
def test_a_mesh_that_falls_short_is_named(mesh, said):
    result = small_analysis().result
    short = result.model_copy(update={"mesh": result.mesh.model_copy(update=mesh)})
    assert said in notebook_table(short) and said not in notebook_table(result)


def test_the_assessments_verdict_is_shown_also_of_format_1():
    for result in (result_of(T=90_000), fescf.load_result(ROOT / "tests/files/format-1.json")):
        assert headline(result.assessment) in html.unescape(notebook_table(result))


def test_names_and_warnings_stay_text():
    text = "<img src=x onerror=alert(1)>"
    result = fescf.formula(small()).model_copy(update={"name": text, "warnings": (text,)})
    assert "<img" not in (table := notebook_table(result)) and table.count(html.escape(text)) == 2


@pytest.mark.parametrize(
    "source",
    [
        "fescf.Result.model_validate_json(path.read_bytes())",
        "fescf.load_result(path)",
        f"fescf.formula(fescf.Throw(throw={SMALL}))",
    ],
    ids=["validated", "loaded", "computed"],
)
def test_a_result_shows_as_a_table_whichever_name_is_used_first(source):
    path = f"pathlib.Path({str(ROOT / 'tests/files/format-1.json')!r})"
    script = f"import fescf, pathlib; path = {path}; assert '<table' in {source}._repr_html_()"
    subprocess.run([sys.executable, "-c", script], check=True)


def test_it_loads_no_heavy_library():
    result = f"fescf.formula(fescf.load({str(GEOMETRY / 'oil-bore.toml')!r}))"
    shown = f"from fescf.report.pages.notebook import notebook_table; notebook_table({result})"
    script = f"import fescf, sys; {shown}; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert not {"matplotlib", "scipy", "numba", "gmsh", "pyvista"} & set(loaded)
