import csv
import functools
import json

import pytest

import fescf
from fescf.analysis.drafts import as_draft
from fescf.inputs.assessment import AssessmentInput
from fescf.store.folder import write_folder
from fescf.store.identity import stamped
from fescf.system import child
from tests.support import GEOMETRY, REFERENCE, SMALL, command, small, small_analysis, write_small
from validation.wide_sample.tables import FACTORS, TWINS, throw_of

DUTY = AssessmentInput(
    alternating={
        "strokes": 4,
        "kind": "trunk-piston",
        "bending_moment": 3600,
        "shear_force": 6e4,
        "torque": 9000,
    },
    strength={"tensile": 850, "manufacture": "free-form"},
)


@functools.cache
def full():
    return stamped(small_analysis().result)


@pytest.mark.parametrize("name", REFERENCE)
def test_a_draft_is_within_one_and_a_half_times_the_tolerance(name):
    result = fescf.analyse(fescf.load(GEOMETRY / f"{name}.toml"), draft=True)
    known = REFERENCE[name]
    assert result.passed and not result.mesh.passed
    assert not all(demand.passed for demand in result.mesh.audit)
    for key, factor in result.scf.present().items():
        assert factor.fe == pytest.approx(known["fe"][key], abs=1.5 * known["tolerance"][key]), key
    for key, value in known.get("body", {}).items():
        assert getattr(result.body, key) == pytest.approx(value, rel=0.01), key


def test_a_draft_says_so_exits_0_and_leaves_a_full_result_in_place(tmp_path):
    write_folder(tmp_path, full(), None, report=False, vtk=False)
    before = (tmp_path / "result.json").read_bytes()
    done = command("run", write_small(tmp_path, W=46), "--draft", "--out", tmp_path, "--no-vtk")
    assert done.returncode == 0 and "draft" in done.stdout and "meets the rule" not in done.stdout
    assert (tmp_path / "result.json").read_bytes() == before
    mesh = json.loads((tmp_path / "draft/result.json").read_text("utf-8"))["mesh"]
    assert (mesh["passed"], mesh["draft"]) == (False, True) and mesh[
        "dofs"
    ] < 0.7 * full().mesh.dofs
    for page in ("report.html", "view.html"):
        assert "draft" in (tmp_path / "draft" / page).read_text("utf-8")


def test_an_assessment_neither_reuses_nor_makes_a_draft(tmp_path):
    throw = as_draft(small()).model_copy(update={"duty": DUTY})
    fescf.run(throw, tmp_path, report=False, vtk=False)
    result = fescf.assess(throw, out=tmp_path, report=False)
    assert result.mesh.passed and result.mesh.dofs == full().mesh.dofs
    assert not fescf.load_result(tmp_path).is_draft


def test_a_sweep_of_drafts_keeps_its_worker_and_prefers_a_stored_full_row(tmp_path, monkeypatch):
    rows = [",".join(map(str, (SMALL | {"W": W}).values())) for W in (45, 46, 47)]
    (tmp_path / "study.csv").write_text("\n".join([",".join(SMALL), *rows]))
    (tmp_path / "rows").mkdir()
    (tmp_path / f"rows/{full().stamp.identity}.json").write_text(full().to_json(), "utf-8")
    started, start = [], child.Child.__init__
    monkeypatch.setattr(child.Child, "__init__", lambda *a: started.append(a) or start(*a))
    outcomes = fescf.sweep(tmp_path / "study.csv", tmp_path, jobs=1, draft=True)
    assert len(started) == 1 and [outcome.status for outcome in outcomes] == ["ok"] * 3
    with (tmp_path / "results.csv").open() as table:
        assert [row["mesh"] for row in csv.DictReader(table)] == ["full", "draft", "draft"]
    assert "<b>draft</b>" in (tmp_path / "report.html").read_text("utf-8")
    alone = fescf.analyse(small(W=47), draft=True)
    assert outcomes[2].result.scf.alpha_B.fe == pytest.approx(alone.scf.alpha_B.fe, rel=1e-9)


def test_a_draft_of_a_thin_web_between_wide_bores_is_within_one_and_a_half_per_cent():
    """Its journal fillet peaks away from the crank plane. No stored draft is further off."""
    (line,) = (line for line in TWINS.lines() if (line["W"], line["DBH"]) == ("48.1", "108.9"))
    scf = fescf.analyse(throw_of(line), draft=True).scf.present()
    for name in FACTORS:
        assert scf[name].fe == pytest.approx(float(line[name]), rel=0.015), name
