"""The public functions, one for each command. Each imports its heavy libraries when called."""

from collections.abc import Sequence
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, get_args

from fescf.analysis.drafts import as_draft
from fescf.analysis.empirical import formula as formula
from fescf.errors import InputError
from fescf.inputs.throw import Throw
from fescf.readers.files import read_throw
from fescf.results.assessment import Source
from fescf.results.result import Result
from fescf.results.verification import Verification
from fescf.store.folder import read_result
from fescf.system.solver_names import COMPILED, SolverName
from fescf.throw.checks import check_possible

if TYPE_CHECKING:
    from fescf.study.rows import RowResult

AnyPath = str | PathLike[str]
ROW_TIME_LIMIT = 1800.0  # seconds


def _notebook_table(result: Result) -> str:
    from fescf.report.pages.notebook import notebook_table

    return notebook_table(result)


# Every public name, `Result` too, is reached through this module, so this always takes effect.
Result.html_renderer = _notebook_table


def load(path: AnyPath, *, mesh: AnyPath | None = None, loads: AnyPath | None = None) -> Throw:
    """Read a throw and check its dimensions. `mesh` is a mesh recipe, `loads` a loads file."""
    throw = read_throw(Path(path), _path(mesh), _path(loads))
    try:
        check_possible(throw)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    return throw


def analyse(
    throw: Throw,
    *,
    symmetry: bool = True,
    converge: bool = False,
    draft: bool = False,
    solver: SolverName = COMPILED,
) -> Result:
    """Return the factors by finite elements, together with the formulas'. It writes no file."""
    from fescf.store.analysing import stamped_analysis

    _check_choice("solver", solver, SolverName)
    throw = as_draft(throw) if draft else throw
    return stamped_analysis(throw, symmetry=symmetry, converge=converge, solver=solver)[0]


def run(
    throw: Throw,
    out: AnyPath,
    *,
    report: bool = True,
    vtk: bool = True,
    symmetry: bool = True,
    converge: bool = False,
    draft: bool = False,
    solver: SolverName = COMPILED,
) -> Result:
    """As `analyse`, and write result.json, the VTU files and the pages into `out`.

    If `out` already holds this analysis, it is not solved again, and its assessment stays there.
    """
    from fescf.api.running import run_throw

    _check_choice("solver", solver, SolverName)
    throw = as_draft(throw) if draft else throw
    return run_throw(throw, Path(out), report, vtk, symmetry, converge, solver)


def load_result(path: AnyPath) -> Result:
    """Read a result.json, or the one in a folder."""
    return read_result(Path(path))


def export(throw: Throw, to: AnyPath) -> Result | None:
    """Write the complete throw as .inp, .msh or .step.

    For the first two, solve the mesh and return its result. For .step, return None.
    """
    from fescf.api.exporting import export_throw

    return export_throw(throw, Path(to))


def verify() -> Verification:
    """Check the solver against exact solutions."""
    from fescf.analysis import verification

    return verification.verify()


def sweep(
    study: AnyPath,
    out: AnyPath,
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    mesh: AnyPath | None = None,
    loads: AnyPath | None = None,
    timeout: float = ROW_TIME_LIMIT,
    report: bool = True,
    draft: bool = False,
    solver: SolverName = COMPILED,
) -> "list[RowResult]":
    """Run or resume a study. Each row comes back with its `name`, `status` and `result`."""
    from fescf.study import sweep as sweeping

    _check_choice("solver", solver, SolverName)
    solve = sweeping.backend(jobs, scheduler, timeout)
    rows = sweeping.read_study(Path(study), _path(mesh), _path(loads), draft)
    return sweeping.sweep(Path(study), rows, Path(out), solve, report, solver)


def assess(
    throw: Throw,
    *,
    scf: Source = "fe",
    out: AnyPath | None = None,
    report: bool = True,
    solver: SolverName = COMPILED,
) -> Result:
    """Carry out the rule's fatigue assessment. A matching analysis in `out` is reused."""
    from fescf.api.assessing import assess_throw

    _check_choice("scf", scf, Source)
    _check_choice("solver", solver, SolverName)
    return assess_throw(throw, scf, _path(out), report, solver)


def view(folder: AnyPath) -> None:
    """Open the result in this folder in a window, and return when it is closed."""
    from fescf.api import window

    window.view(Path(folder))


def init(
    path: AnyPath,
    *,
    cad: AnyPath | None = None,
    throw: int | None = None,
    solids: Sequence[int | str] = (),
) -> None:
    """Write a commented throw file: an example, or the dimensions measured on a STEP model."""
    from fescf.api.starter import write_starter

    write_starter(Path(path), _path(cad), throw, solids)


def _check_choice(name: str, value: str, choices: object) -> None:
    """Raise InputError unless the value is one of those of the Literal type `choices`."""
    if value not in get_args(choices):
        raise InputError(f"{name} = {value!r}: give one of {', '.join(get_args(choices))}")


def _path(path: AnyPath | None) -> Path | None:
    return Path(path) if path else None
