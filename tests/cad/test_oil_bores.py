import math

import numpy as np
import pytest

import fescf
from fescf.throw.oilway import oilway
from tests.cad.models import PLAIN, cad_report, crank, measured_tables, throw_of, write_model

CENTRE, ACROSS = np.array([160, 85, 0]), np.array([0, 0, 100])
THROUGH = (16, CENTRE - ACROSS, CENTRE + ACROSS)
SHARP = {"DO": 16, "edge_radius": 0, "psi": 0, "position": 160, "inclination": 0}
BORES = {
    "sharp": ([THROUGH], SHARP),
    "countersunk": (
        [(16, CENTRE + s * ACROSS / 2, CENTRE - s * ACROSS, 3) for s in (1, -1)],
        SHARP | {"chamfer": 3},
    ),
    "blind": ([(16, CENTRE - ACROSS, CENTRE)], SHARP | {"psi": 180}),
    "off the axis": (
        [(16, (160, 75, -100), (160, 75, 100))],
        SHARP | {"psi": round(math.degrees(math.asin(0.2)), 3), "offset": 10},
    ),
    "diagonal": (
        [(16, (175, 160, 0), (10, -115, 0))],
        SHARP | {"psi": 270, "position": 130, "inclination": 30.964},
    ),
}


@pytest.mark.parametrize("name", BORES)
def test_a_bore_is_declared_as_it_was_drilled(tmp_path, name):
    bores, table = BORES[name]
    tables = measured_tables(path := write_model(tmp_path, crank(bores=bores)))
    assert tables["oil_bore"] == table
    report = cad_report(throw_of(path, tables))
    kinds = {face.kind for face in report.faces if face.region == "oil_bore"}
    assert kinds == ({"Cylinder", "Cone"} if "chamfer" in table else {"Cylinder"})
    assert not report.warnings


def test_a_diagonal_bore_has_one_outlet_on_the_pin():
    throw = throw_of("model.step", {"throw": PLAIN.dimensions, "oil_bore": BORES["diagonal"][1]})
    ((x, psi),) = ((outlet.x, outlet.psi) for outlet in oilway(throw).outlets)
    assert (x, psi) == pytest.approx((160, 270), abs=0.01)


def test_a_drilling_that_stops_under_the_surface_is_no_oil_bore(tmp_path):
    tables = measured_tables(
        write_model(tmp_path, crank(bores=[(16, (10, -115, 0), (148, 115, 0))]))
    )
    assert "oil_bore" not in tables and tables["cad"] == {"shapes": ["drillings"]}


def test_the_file_and_the_solid_must_agree_on_the_bore(tmp_path):
    path, sizes = write_model(tmp_path, crank(bores=[THROUGH])), {"throw": PLAIN.dimensions}
    (warning,) = cad_report(throw_of(path, sizes)).warnings
    assert "gets no factors: DO = 16, edge_radius = 0, psi = 0, position = 160" in warning
    with pytest.raises(fescf.InputError, match="edge_radius = 4, but the solid's outlets have 0"):
        cad_report(throw_of(path, sizes | {"oil_bore": {"DO": 16, "psi": 0}}))
    with pytest.raises(fescf.InputError, match=r"psi = 90.*but the solid has DO = 16"):
        cad_report(throw_of(path, sizes | {"oil_bore": SHARP | {"psi": 90}}))


@pytest.mark.parametrize("edge", [{"chamfer": 2}, {"edge_radius": 3, "offset": -8, "psi": 40}])
def test_an_exported_bore_is_measured_with_its_dimensions(tmp_path, edge):
    table = SHARP | edge
    fescf.export(fescf.Throw(throw=PLAIN.dimensions, oil_bore=table), path := tmp_path / "a.step")
    assert measured_tables(path)["oil_bore"] == pytest.approx(table, rel=0.03)
