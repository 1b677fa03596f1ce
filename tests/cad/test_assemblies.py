import re

import pytest

import fescf
from tests.cad.models import PLAIN, cad_report, crank, measured_tables, throw_of, write_model
from validation.cad_models import build, running_gear


def with_gear(occ, solid):
    running_gear(100, 85, (102.5, 217.5), 320)


def test_the_crank_is_taken_by_its_shape_and_nothing_is_fused(tmp_path):
    alone = cad_report(throw_of(write_model(tmp_path), {"throw": PLAIN.dimensions}))
    path = write_model(tmp_path, then=with_gear)
    report = cad_report(throw_of(path, {"throw": PLAIN.dimensions}))
    assert [solid.taken for solid in report.solids] == [True, False, False, False]
    assert report.warnings == ("Of the model's 4 solids, taken as the crank: 1. Left out: 2, 3, 4",)
    assert (report.measured, report.section) == (alone.measured, alone.section)


def test_parts_can_be_chosen_by_name(tmp_path):
    path = write_model(tmp_path, then=with_gear)
    text = path.read_text()
    prefix = re.search(r"PRODUCT\('(.*?)'", text)[1]
    for number, name in enumerate(("Kurbelwelle", "rod", "rod", "flywheel"), start=1):
        text = text.replace(f"'{prefix}.{number}'", f"'{name}'")
    path.write_text(text)
    tables = measured_tables(path, solids="kurbelwelle")
    assert "1 (Kurbelwelle). Left out: 2, 3 (rod)" in cad_report(throw_of(path, tables)).warnings[0]
    with pytest.raises(fescf.InputError, match=r"solids = 4 \(flywheel\): this is not a crank"):
        measured_tables(path, solids=[4])
    with pytest.raises(fescf.InputError, match="no solid 'shaft', only 1"):
        measured_tables(path, solids=["shaft"])


def test_hundreds_of_small_parts_are_no_obstacle(tmp_path):
    def bolts(occ, solid):
        for number in range(300):
            occ.addCylinder(number, 400, 0, 0, 0, 30, 0.4)

    assert measured_tables(write_model(tmp_path, then=bolts))["cad"] == {"solids": [1]}


def test_of_two_cranks_the_user_or_the_dimensions_choose(tmp_path):
    other = crank(E=95)
    path = write_model(tmp_path, then=lambda occ, _: occ.translate(build(other), 0, 600, 0))
    with pytest.raises(
        fescf.InputError, match=r"2 cranks, the solids 1, 2. Choose one with --solids"
    ):
        measured_tables(path)
    assert measured_tables(path, solids=["2"])["throw"]["E"] == 95
    report = cad_report(throw_of(path, {"throw": other.dimensions}))
    assert [solid.taken for solid in report.solids] == [False, True]


SEMI_BUILT = crank(journal={"radius": 0}, E=130)


def shrunk_in(occ, solid):
    journals = [(3, occ.addCylinder(x, 0, 0, 102.5, 0, 0, 55)) for x in (0, 217.5)]
    occ.cut(solid, occ.copy(journals))


def test_a_semi_built_crank_is_named_by_its_solids(tmp_path):
    path = write_model(tmp_path, SEMI_BUILT, lambda *a: (shrunk_in(*a), with_gear(*a)))
    with pytest.raises(fescf.InputError, match=r"none of its 6 solids is a crank.*solids = "):
        measured_tables(path)
    with pytest.raises(fescf.InputError, match="none of its 6 solids"):
        cad_report(throw_of(path, {"throw": SEMI_BUILT.dimensions}))
    with pytest.raises(fescf.InputError, match="do not join"):
        measured_tables(path, solids=[2, 3])
    measured = measured_tables(path, solids=[1, 2, 3])
    assert measured["throw"].items() >= (SEMI_BUILT.dimensions | {"semi_built": True}).items()
    assert len(cad_report(throw_of(path, measured)).faces) == 2


def test_solids_need_not_be_named_if_all_are_sections_of_the_crank(tmp_path):
    path = write_model(tmp_path, SEMI_BUILT, shrunk_in)
    report = cad_report(throw_of(path, {"throw": SEMI_BUILT.dimensions | {"semi_built": True}}))
    assert report.warnings == ("Of the model's 3 solids, joined to make the crank: 1, 2, 3",)
