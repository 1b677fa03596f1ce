import pytest
import shapely

import fescf
from fescf.report.drawing.throw import drawing
from tests.cad.models import PLAIN, cad_report, crank, measured_tables, throw_of, write_model
from tests.cad.test_assemblies import with_gear
from tests.cad.test_oil_bores import THROUGH
from validation.random_cranks import draw, write


def test_what_init_writes_is_analysed(tmp_path):
    """With sharp journals, a sharp oil bore and a collar, in an assembly."""
    model = crank({"collar": (150, 3)}, {"radius": 0}, bores=[(20, *THROUGH[1:])])
    fescf.init(file := tmp_path / "throw.toml", cad=write_model(tmp_path, model, with_gear))
    assert "Left out: 2, 3, 4" in file.read_text(encoding="utf-8")
    result = fescf.analyse(fescf.load(file))
    assert result.passed and not result.input.dimensions.semi_built
    assert set(result.scf.present()) == {"alpha_B", "alpha_T", "gamma_B", "gamma_T"}
    # Peterson's chart for a shaft with such a hole; the webs beside it raise the bending a little.
    assert result.scf.gamma_T.fe == pytest.approx(3.793, rel=0.1)
    assert result.scf.gamma_B.fe == pytest.approx(3.03, rel=0.15)
    for phrase in ("journal has no factors", "outlet is sharp", "do not cover collars"):
        assert any(phrase in warning for warning in result.warnings)


def test_a_journal_with_a_split_line_at_its_bearing_centre_is_cut_there(tmp_path):
    drawn = draw(62)
    path = write(drawn, tmp_path / "crank.step")
    fescf.init(file := tmp_path / "throw.toml", cad=path, throw=drawn.throw_number)
    throw = fescf.load(file)
    assert shapely.from_wkt(cad_report(throw).section).bounds[::2] == pytest.approx(
        (0, throw.dimensions.L3), abs=0.01
    )


def test_init_writes_nothing_that_would_be_refused(tmp_path):
    path = write_model(tmp_path, crank(pin={"radius": 0.02}))
    with pytest.raises(fescf.InputError, match=r"measures D = 100.*unknowns.*RH = 0.02"):
        fescf.init(file := tmp_path / "throw.toml", cad=path)
    assert not file.exists()


def test_the_drawing_has_the_measured_dimensions(tmp_path):
    path = write_model(tmp_path, crank(shoulder=69))
    throw = throw_of(path, {"throw": PLAIN.dimensions | {"B": 150}})
    assert measured_tables(path)["throw"]["B"] == 170
    side_view, end_view = drawing(throw, cad=cad_report(throw)).axes
    assert "B 170" in [text.get_text() for text in end_view.texts]
    assert side_view.patches[0].get_xy()[:, 1].max() == pytest.approx(85 + 69, abs=0.01)
