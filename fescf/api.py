"""What the commands do, as functions. Heavy libraries load when a function first needs them."""

from os import PathLike
from pathlib import Path

from fescf.errors import InputError
from fescf.inputs.files import read_throw
from fescf.inputs.throw import Throw
from fescf.output import folder
from fescf.output.files import make_folder
from fescf.results import Result, Verification
from fescf.shape.checks import check_buildable

AnyPath = str | PathLike[str]


def load(path: AnyPath, *, mesh: AnyPath | None = None, loads: AnyPath | None = None) -> Throw:
    """Read a throw and check that it can be built. `mesh` and `loads` name further files."""
    throw = read_throw(Path(path), Path(mesh) if mesh else None, Path(loads) if loads else None)
    try:
        check_buildable(throw)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    return throw


def analyse(throw: Throw, *, symmetry: bool = True, converge: bool = False) -> Result:
    """The factors by finite elements, beside the formulas. Writes no file."""
    from fescf.analysis.finite import analyse_throw

    return analyse_throw(throw, symmetry, converge).result


def run(
    throw: Throw,
    out: AnyPath,
    *,
    report: bool = True,
    vtk: bool = True,
    symmetry: bool = True,
    converge: bool = False,
) -> Result:
    """As `analyse`, and writes result.json, throw.vtu and report.html into the folder `out`."""
    from fescf.analysis.finite import analyse_throw

    make_folder(Path(out))
    analysis = analyse_throw(throw, symmetry, converge)
    folder.write_folder(Path(out), analysis.result, analysis.solution, report, vtk)
    return analysis.result


def load_result(path: AnyPath) -> Result:
    """Read a result.json, or the one in a folder."""
    return folder.read_result(Path(path))


def export(throw: Throw, to: AnyPath) -> Result | None:
    """Write the complete throw as .inp, .msh or .step. A mesh comes with the result found on it."""
    from fescf.output.export import export_throw

    return export_throw(throw, Path(to))


def verify() -> Verification:
    """Check the solver against exact solutions."""
    from fescf.analysis import verification

    return verification.verify()
