"""What the app makes of a project's folder, which it shares with the commands."""

import ast
import io
import re
import shutil
import tomllib
from dataclasses import replace
from zipfile import ZipFile

import pytest
import tomli_w

import fescf
from fescf.app import pages
from fescf.app.actions import ACTIONS, UserAction
from fescf.app.editing import set_key
from fescf.app.findings import review_input
from fescf.app.forms import fields_of
from fescf.app.page_words import in_page_words
from fescf.app.project import Project
from fescf.app.tables import table_previews
from fescf.app.transfers import archive
from tests.store.invented import LOADS, Solver
from tests.support import ROOT, write_small

ENGINE = {
    **{"strokes": 4, "kind": "trunk-piston", "bore": 130, "rod_length": 310, "speed": 1500},
    **{"oscillating_mass": 6, "alternating_torque": 6000, "pressure_curve": "curve.csv"},
}
BENDING = "strength.tested.crankpin.bending"


@pytest.fixture
def project(tmp_path):
    write_small(tmp_path, RH=12, RG=12)
    shutil.copy(ROOT / "loadcases/high-speed-v-pressure.csv", tmp_path / "curve.csv")
    loads = {"engine": ENGINE, "strength": LOADS["strength"]}
    (tmp_path / "loads.toml").write_text(tomli_w.dumps(loads))
    return Project(tmp_path.resolve(), "small.toml", "loads.toml")


@pytest.fixture
def out(project, monkeypatch):
    Solver(monkeypatch.setattr)
    return project.folder / "results" / "small"


def stamp(project):
    return re.search('class="stamp">(.*?)<', pages.render("results", project, None))[1]


def act(project, action, **given):
    return ACTIONS[action](UserAction(project, given | {"version": project.version}, None))


def replace_in(path, old, new):
    text = path.read_text()
    assert old in text
    path.write_text(text.replace(old, new))


@pytest.mark.parametrize(
    "file, old, new",
    [
        ("small.toml", "W = 45", "W = 44"),
        ("small.toml", "[throw]", 'name = "other"\n[throw]'),
        ("loads.toml", "tensile = 850", "tensile = 849"),
        ("loads.toml", "[strength]", '[submission]\nrevision = "B"\n[strength]'),
        ("curve.csv", "\n6,2.20", "\n6,2.21"),
        ("results/small/result.json", '"passed": true,\n  "error', '"passed": false,\n  "error'),
    ],
)
def test_a_commands_result_is_shown_only_while_the_input_gives_it(project, out, file, old, new):
    fescf.assess(project.throw_file, loads=project.loads_file, out=out)
    replace_in(project.folder / file, old, new)
    assert stamp(project) == "OUTDATED"
    replace_in(project.folder / file, new, old)
    assert stamp(project) == "INCOMPLETE"


def test_a_new_comment_outdates_nothing_and_removed_loads_do(project, out):
    fescf.assess(project.throw_file, loads=project.loads_file, out=out)
    assert stamp(project) == "INCOMPLETE"
    replace_in(project.loads_file, "[engine]", "[engine]  # from the test bed")
    assert stamp(project) == "INCOMPLETE"
    project.loads_file.unlink()
    assert stamp(project) == "OUTDATED"


def test_a_commands_draft_is_shown_as_a_draft(project, out):
    fescf.run(project.throw_file, out, draft=True)
    assert stamp(project) == "DRAFT"


def test_an_unusual_value_is_questioned_before_any_run_and_can_be_confirmed(project):
    def doubted():
        checks = review_input(project, (), loads=True).open_checks
        return {each.name: each.confirmed for each in checks if each.name.startswith("plausib")}

    assert not doubted()
    set_key(project.loads_file, "engine.oscillating_mass", 60)
    name = "plausibility of engine.oscillating_mass"
    assert doubted() == {name: False}
    act(project, "confirm", check=name, reason="a steel piston")
    assert doubted() == {name: True}


def test_a_staircases_file_opens_its_keys_and_is_plotted(project):
    shutil.copy(ROOT / "loadcases/example-staircase.csv", project.folder / "test.csv")
    assert act(project, "edit", key=BENDING, text="380") is None
    assert act(project, "edit", key=BENDING, text="test.csv") == ("loads", project)
    assert act(project, "edit", key=f"{BENDING}.level_column", text="2") is None
    tested = tomllib.loads(project.loads_file.read_text())["strength"]["tested"]
    assert tested["crankpin"]["bending"] == {"table": "test.csv", "level_column": 2}
    _, staircase = table_previews(project, fields_of(project))
    assert staircase.chart and 1 in staircase.taken and not staircase.doubt


@pytest.mark.parametrize(
    "file, key, value",
    [
        ("engine.pressure_curve", "engine.pressure_column", 2),
        ("engine.pressure_curve", "engine.pressure_scale", 0.5),
        ("vibration.orders", "vibration.amplitude_column", [4]),
        ("vibration.misfiring_orders", "vibration.misfiring_lines", "2-9"),
        ("shaft_line.masses", "shaft_line.ignored_columns", [3]),
        (f"{BENDING}.table", f"{BENDING}.weak_end", True),
    ],
)
def test_another_table_is_not_read_with_the_keys_of_the_one_before(project, file, key, value):
    set_key(project.loads_file, file, "curve.csv")
    set_key(project.loads_file, key, value)
    before = {field.key for field in fields_of(project).values() if field.text}
    assert act(project, "edit", key=file, text="curve.csv") is None
    action = UserAction(project, {"key": file, "text": "new.csv", "version": project.version}, None)
    assert ACTIONS["edit"](action) == ("loads", project)
    assert {field.key for field in fields_of(project).values() if field.text} == before - {key}
    assert key.rpartition(".")[2] in action.notices[0]


def test_an_optimised_variant_has_no_loads_but_those_of_the_original_throws_file(project):
    set_key(project.throw_file, "submission.revision", "B")
    (folder := project.folder / "results" / "small.optimise").mkdir(parents=True)
    loads = project.loads_file.read_text().replace("curve.csv", "../../curve.csv")
    write_small(folder, loads, RH=14).rename(folder / "optimised.toml")
    _, variant = act(project, "create", name="better", origin="optimised")
    tables = tomllib.loads(variant.throw_file.read_text())
    assert (set(tables), tables["throw"]["RH"]) == ({"name", "throw", "submission"}, 14)


def test_an_unpacked_archive_has_its_results(project, out, tmp_path_factory):
    fescf.assess(project.throw_file, loads=project.loads_file, out=out)
    assert stamp(project) == "INCOMPLETE"
    ZipFile(io.BytesIO(archive(project))).extractall(elsewhere := tmp_path_factory.mktemp("copy"))
    assert stamp(replace(project, folder=elsewhere.resolve())) == "INCOMPLETE"


def test_no_advice_on_the_page_names_an_option_of_a_command():
    sources = [*(ROOT / "fescf/cad").glob("*.py"), ROOT / "fescf/analysis/factors.py"]
    sources += [ROOT / "fescf/verdict/loading.py", ROOT / "fescf/report/wording/verdict.py"]
    advice = [text for path in sources for text in _texts(path) if re.search("--[a-z]", text)]
    assert len(advice) > 10
    assert not [text for text in map(in_page_words, advice) if "--" in text]


def _texts(path):
    """Each text in the source, with 1 for each of its variable parts."""

    def texts(node):
        if isinstance(node, ast.JoinedStr):
            yield "".join(p.value if isinstance(p, ast.Constant) else "1" for p in node.values)
        elif isinstance(node, ast.Constant):
            yield str(node.value)
        elif not isinstance(node, ast.Expr) or not isinstance(node.value, ast.Constant):
            for child in ast.iter_child_nodes(node):
                yield from texts(child)

    return texts(ast.parse(path.read_text(encoding="utf-8")))
