"""A stored result is reused only for the solver that made it."""

import pytest

import fescf
from tests.store.invented import loaded
from tests.support import SMALL

CHOICES = ["compiled", "compiled", "scikit-fem", "scikit-fem", "compiled"]


def by_run(folder, name):
    return fescf.run(loaded(), folder, solver=name)


def by_assess(folder, name):
    return fescf.assess(loaded(), out=folder, solver=name)


def by_sweep(folder, name):
    lines = (",".join(map(str, cells)) for cells in (SMALL, SMALL.values()))
    (study := folder / "study.csv").write_text("\n".join(lines))
    return fescf.sweep(study, folder / "out", report=False, solver=name)[0].result


each_command = pytest.mark.parametrize("command", [by_run, by_assess, by_sweep])


@each_command
def test_a_change_of_the_solver_solves_again(tmp_path, solver, command):
    results = [command(tmp_path, name) for name in CHOICES]
    assert [result.solver for result in results] == CHOICES
    assert len(solver.solved) == 3
    assert results[0].stamp == results[-1].stamp != results[2].stamp


@each_command
def test_without_the_compiled_solver_scikit_fems_result_serves(
    tmp_path, solver, command, monkeypatch
):
    command(tmp_path, "scikit-fem")
    monkeypatch.setattr("fescf.fem.solvers.compiled_solver_fault", lambda: "ImportError")
    assert command(tmp_path, "compiled").solver == "scikit-fem"
    assert len(solver.solved) == 1


@each_command
def test_an_unknown_solver_is_refused(tmp_path, command):
    with pytest.raises(
        fescf.InputError, match="solver = 'skfem': give one of compiled, scikit-fem"
    ):
        command(tmp_path, "skfem")
