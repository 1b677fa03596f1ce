"""A stored result is reused exactly as long as nothing that decides its numbers has changed."""

import os
import shutil
import subprocess
import sys

import pytest

import fescf
from fescf.store import identity as module
from fescf.store.identity import code_on_disk, identity
from fescf.system.libraries import installed_versions
from tests.store.invented import FINE, loaded
from tests.support import GEOMETRY, ROOT, small

ASSESS = """
import fescf, fescf.analysis.finite_element as finite
from tests.store.invented import Solver, loaded
finite.analyse_throw = Solver()
fescf.assess(loaded(), out="out", report=False)
print(len(finite.analyse_throw.solved))
"""


@pytest.fixture
def package(tmp_path):
    return shutil.copytree(
        ROOT / "fescf", tmp_path / "fescf", ignore=shutil.ignore_patterns("__pycache__")
    )


def append(path, text):
    path.write_bytes(path.read_bytes() + text)


def test_after_a_fix_to_the_solver_the_old_numbers_do_not_come_back(tmp_path, package):
    def solves():
        options = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(ROOT)}}
        return int(subprocess.check_output([sys.executable, "-c", ASSESS], **options))

    assert (solves(), solves()) == (1, 0)
    append(package / "fem/elasticity.py", b"FIXED = True\n")
    assert solves() == 1


def test_the_code_counts_but_not_its_line_ends_or_the_reports_wording(package, monkeypatch):
    here = code_on_disk()
    monkeypatch.setattr(module, "PACKAGE", package)
    for path in package.glob("mesh/*.py"):
        path.write_bytes(path.read_bytes().replace(b"\r\n", b"\n").replace(b"\n", b"\r\n"))
    append(package / "report/wording/factors.py", b"MORE = ''\n")
    assert code_on_disk() == here
    monkeypatch.setattr("fescf.system.libraries.version", lambda name: "0")
    assert code_on_disk() != here


def test_names_and_stated_defaults_do_not_count_and_all_else_does():
    same = [small(), small({"name": "a"}, TH=0, L2=125), fescf.formula(small()).input]
    others = [small(W=45.001), small(FINE), small({"material": {"poisson": 0.29}})]
    assert len(set(map(identity, same))) == 1
    assert len(set(map(identity, [small(), *others]))) == 4


def test_a_step_file_counts_by_its_content_and_not_by_its_place(tmp_path):
    shutil.copytree(GEOMETRY / "cad", tmp_path / "cad")
    here, moved = (fescf.load(top / "cad/recessed-bored.toml") for top in (GEOMETRY, tmp_path))
    assert identity(here) == identity(moved)
    append(moved.cad_file, b"\n")
    assert identity(here) != identity(moved)


@pytest.mark.parametrize(
    ("stored", "wanted", "solves"),
    [
        ({}, {"name": "renamed"}, 0),
        (FINE, {}, 0),
        ({}, FINE, 1),
        (FINE, {"mesh": {"arc_cells": 12}}, 1),
        ({"mesh": {"arc_cells": 7}}, {}, 1),
        (FINE, {"mesh": {"fine_depth": 5}}, 1),
        (FINE, {"material": {"poisson": 0.25}}, 1),
    ],
    ids=str,
)
def test_an_assessment_reuses_only_an_analysis_that_will_do(
    tmp_path, solver, stored, wanted, solves
):
    fescf.run(loaded(stored), tmp_path)
    result = fescf.assess(throw := loaded(wanted), out=tmp_path)
    assert len(solver.solved) == 1 + solves
    assert result.name == result.input.name == throw.name
    assert str(result.stamp) in (tmp_path / "throw.vtu").read_text()


def test_an_analysis_that_ran_short_of_memory_is_not_reused(tmp_path, solver):
    solver.short_of_memory = True
    fescf.run(loaded(), tmp_path)
    solver.short_of_memory = False
    assert fescf.assess(loaded(), out=tmp_path).passed


def test_a_library_that_is_not_installed_is_left_out():
    assert list(installed_versions(["numpy", "an-invented-library"])) == ["numpy"]
