"""The compiled solver agrees with scikit-fem, which takes its place where it cannot be used."""

import json
import os

import pytest
import tomli_w

import fescf
from fescf.fem import solvers
from fescf.fem.compiled import jit
from fescf.fem.compiled.solver import CompiledSolver
from tests.support import ROOT, command, factors, small, write_small

AGREEMENT = 2e-4
COARSE = {"arc_cells": 7, "skin": 0, "growth": 1, "far_size": 0.5, "refinements": 0}
OIL_BORE = {"oil_bore": {"DO": 20, "psi": 90, "edge_radius": 8}}


@pytest.mark.parametrize(
    ("tables", "symmetry"),
    [({}, True), ({}, False), (OIL_BORE, True)],
    ids=["symmetry", "no symmetry", "oil bore"],
)
def test_both_solvers_give_the_same_factors(tables, symmetry):
    compiled, plain = (
        fescf.analyse(small(tables | {"mesh": COARSE}), draft=True, symmetry=symmetry, solver=name)
        for name in ("compiled", "scikit-fem")
    )
    assert (compiled.solver, plain.solver) == ("compiled", "scikit-fem")
    assert bool(plain.mesh.symmetry) == symmetry and bool(plain.scf.gamma_B) == bool(tables)
    assert factors(compiled) != factors(plain) == pytest.approx(factors(compiled), rel=AGREEMENT)
    stiffness = compiled.body.torsional_stiffness
    assert plain.body.torsional_stiffness == pytest.approx(stiffness, rel=AGREEMENT)
    assert plain.warnings == compiled.warnings


def test_with_a_broken_numba_scikit_fem_solves_and_all_files_are_written(tmp_path):
    (tmp_path / "numba.py").write_text("raise OSError('a library is damaged')")
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(map(str, (tmp_path, ROOT)))}
    throw, out = write_small(tmp_path, tomli_w.dumps({"mesh": COARSE})), tmp_path / "out"
    run = command("run", throw, "--draft", "--out", out, env=environment)
    assert run.returncode in (0, 1), run.stderr  # a criterion may fail on so coarse a mesh
    printed = " ".join(run.stdout.split())
    assert "unknowns, scikit-fem solver)" in printed
    assert "could not be loaded (OSError: a library is damaged)" in printed
    assert json.loads((out / "result.json").read_text(encoding="utf-8"))["solver"] == "scikit-fem"
    assert "by the scikit-fem solver" in (out / "report.html").read_text(encoding="utf-8")
    assert all((out / name).is_file() for name in ("throw.vtu", "surface.vtu", "view.html"))


def test_an_unknown_release_of_numba_is_used_only_if_it_agrees_with_scikit_fem(monkeypatch):
    fault = solvers.compiled_solver_fault.__wrapped__
    monkeypatch.setattr(jit, "_KNOWN_RELEASES", ())
    assert fault() is None
    right = CompiledSolver.corner_stresses
    monkeypatch.setattr(CompiledSolver, "corner_stresses", lambda *given: 1.01 * right(*given))
    assert "differs from scikit-fem" in fault()
