import json
import shutil

import pytest
from typer.testing import CliRunner

import fescf
from fescf.cli.app import app
from fescf.inputs.assessment import AssessmentInput
from fescf.inputs.model import parse
from fescf.optimiser import search
from fescf.store.identity import identity
from fescf.throw.sides import sides
from tests.optimiser.invented import ContourSolver
from tests.store.invented import LOADS, loaded
from tests.support import ROOT, small, write_small


@pytest.fixture
def solver(monkeypatch):
    """With only the two initial designs, unless a test asks for more rounds."""
    monkeypatch.setattr(search, "MAX_ROUNDS", 1)
    return ContourSolver(monkeypatch.setattr)


def optimise(throw, folder):
    return fescf.optimise(throw, folder, jobs=1, report=False)


def solid(throw):
    return identity(throw.model_copy(update={"mesh": small().mesh, "loads": small().loads}))


def test_the_search_improves_on_its_initial_designs_and_resumes(solver, monkeypatch, tmp_path):
    throw = small({"optimise": {"pin": {"run_out": 30}}}, RG=0)
    initial = optimise(throw, tmp_path)
    monkeypatch.setattr(search, "MAX_ROUNDS", 3)
    optimisation = optimise(throw, tmp_path)
    (pin,) = optimisation.fillets
    assert pin.gain.percent > initial.fillets[0].gain.percent + pin.gain.error
    assert pin.gain.percent == pytest.approx(100 - 50 * sum(pin.ratios.values()))
    assert max(pin.ratios.values()) <= 1 and 18 < pin.after.run_out <= 30 and pin.after.reach <= 18
    assert len(solver.drafts) == optimisation.drafts  # so the initial designs were reused
    solved = len(solver.solved)
    assert optimise(throw, tmp_path).to_json() == optimisation.to_json()
    assert len(solver.solved) == solved


def test_an_interruption_loses_no_solve_and_no_earlier_file(solver, tmp_path):
    (tmp_path / "optimised.toml").write_text("earlier")
    solver.fails_after = 3
    with pytest.raises(KeyboardInterrupt):
        optimise(small(), tmp_path)
    assert (tmp_path / "optimised.toml").read_text() == "earlier"
    solver.fails_after = None
    assert optimise(small(), tmp_path).improved and len(solver.solved) == 4


@pytest.mark.parametrize(
    "throw",
    [
        small({"optimise": {"pin": {"recess": 4, "reach": 30}}, "mesh": {"draft": True}}),
        small({"right": {"RH": 15, "W": 50}, "web": {"outline": "rounded"}}, TG=2),
        small(E=130, RH=10, TH=16, B=180, L2=[110, 140]),
        small(pin_undercut=1, journal_collar={"diameter": 155, "height": 2}),
    ],
)
def test_the_written_throw_is_the_one_that_was_confirmed(solver, tmp_path, throw):
    optimisation = optimise(throw, tmp_path)
    written = fescf.load(tmp_path / "optimised.toml")
    assert optimisation.improved and solid(written) == solid(solver.solved[-1])
    assert not written.mesh.draft and not solver.solved[-1].mesh.draft
    for side in sides(written):
        assert max(arc.radius for arc in side.pin_fillet.arcs) == side.dimensions.RH
        assert max(arc.radius for arc in side.journal_fillet.arcs) == side.dimensions.RG


def test_no_gain_is_claimed_within_its_error(solver, tmp_path):
    solver.error = 0.05
    optimisation = optimise(small(), tmp_path)
    assert (
        optimisation.passed
        and not optimisation.improved
        and "no more than its error" in optimisation.summary
    )
    assert not any(fillet.after or fillet.gain for fillet in optimisation.fillets)
    assert identity(fescf.load(tmp_path / "optimised.toml")) == identity(small())


def test_a_fillet_whose_factor_rises_stays_and_the_other_is_confirmed_anew(solver, tmp_path):
    solver.on_rules_mesh = {"beta_B": 0.8, "beta_T": 1.15}
    optimisation = optimise(small(), tmp_path)
    pin, journal = optimisation.fillets
    assert pin.after and not journal.after and "lets beta_T rise" in optimisation.warnings[0]
    assert solid(fescf.load(tmp_path / "optimised.toml")) == solid(solver.solved[-1])
    assert solver.solved[-1].dimensions.journal_arcs == ()


def test_where_only_the_original_fillet_fits_it_is_kept(solver, tmp_path):
    tight = dict.fromkeys(("pin", "journal"), {"least_radius": 18})  # noqa: RUF024
    optimisation = optimise(small({"optimise": tight}), tmp_path)
    assert optimisation.passed and optimisation.summary.startswith("Nothing better was found")


def test_an_envelope_larger_than_the_solid_gives_only_throws_that_can_be_built(solver, tmp_path):
    wide = {"run_out": 500, "recess": 500, "reach": 500}
    optimisation = optimise(small({"optimise": {"pin": wide, "journal": wide}}), tmp_path)
    assert optimisation.improved
    fescf.load(tmp_path / "optimised.toml")


def test_with_loads_the_least_Q_rises_as_assess_finds_it(solver, monkeypatch, tmp_path):
    monkeypatch.setattr(search, "MAX_ROUNDS", 2)
    optimisation = optimise(loaded(), tmp_path)
    before, after = (
        min(place.Q for place in fescf.assess(throw).assessment.worst_places)
        for throw in (loaded(), fescf.load(tmp_path / "optimised.toml"))
    )
    assert (optimisation.least_Q.before, optimisation.least_Q.after) == pytest.approx(
        (before, after)
    )
    assert optimisation.goal == "Q" and optimisation.gain.percent == pytest.approx(
        100 * (after / before - 1)
    )
    assert optimisation.gain.percent > optimisation.gain.error > 0


def test_where_the_oil_bore_has_the_least_Q_no_fillet_is_searched(solver, tmp_path):
    loads = LOADS | {"alternating": LOADS["alternating"] | {"oil_bore_moment": 40_000}}
    throw = small({"oil_bore": {"DO": 12}}).model_copy(
        update={"duty": parse(AssessmentInput, loads)}
    )
    optimisation = optimise(throw, tmp_path)
    assert "oil bore" in optimisation.summary and not optimisation.improved and not solver.drafts


def test_the_written_throw_keeps_its_curve_and_drops_what_was_measured(solver, tmp_path):
    for name in ("medium-speed.toml", "medium-speed-pressure.csv"):
        shutil.copy(ROOT / "loadcases" / name, tmp_path)
    path = write_small(tmp_path, "[measured]\nalpha_B = 2\n")
    optimisation = optimise(
        fescf.load(path, loads=tmp_path / "medium-speed.toml"), tmp_path / "out"
    )
    duty = fescf.load(tmp_path / "out/optimised.toml").duty
    assert duty.engine.pressure_curve == tmp_path / "medium-speed-pressure.csv"
    assert duty.measured is None and any("[measured]" in text for text in optimisation.warnings)


def test_the_command_prints_and_reports_the_arcs(solver, tmp_path):
    path, out = write_small(tmp_path), tmp_path / "out"
    path.write_text('name = "<b>"\n' + path.read_text())
    line = ["optimise", str(path), "--out", str(out), "--jobs", "1"]
    optimisation = json.loads(CliRunner().invoke(app, [*line, "--json", "--no-report"]).stdout)
    shown, page = CliRunner().invoke(app, line), (out / "report.html").read_text(encoding="utf-8")
    assert shown.exit_code == 0 and optimisation["summary"] in shown.stdout
    assert "<title>&lt;b&gt;" in page and page.count("<img") == 2
    for arc in optimisation["fillets"][0]["after"]["arcs"]:
        assert "{:.3f}, {:.3f}".format(*arc["centre"]) in page
    again = CliRunner().invoke(app, ["optimise", str(out / "optimised.toml"), "--out", str(out)])
    assert "would be overwritten" in str(again.exception)


def test_another_results_report_is_not_replaced(tmp_path):
    (tmp_path / "result.json").write_text("{}")
    with pytest.raises(fescf.InputError, match="Choose another folder"):
        optimise(small(), tmp_path)
