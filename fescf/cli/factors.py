"""The commands that give a throw's factors."""

from typing import Annotated

import typer

import fescf
from fescf.cli.shared import (
    AsJson,
    Converge,
    Draft,
    LoadsFile,
    MeshFile,
    NoReport,
    NoVtk,
    OutFolder,
    SolverChoice,
    ThrowFile,
    out_folder,
    show,
)
from fescf.results.assessment import Source
from fescf.system.solver_names import COMPILED


def formula(throw: ThrowFile, as_json: AsJson = False) -> None:
    """Print the rule's empirical factors with their ranges, and the fitted factors."""
    show(fescf.formula(throw), as_json)


def run(
    throw: ThrowFile,
    out: OutFolder = None,
    as_json: AsJson = False,
    mesh: MeshFile = None,
    loads: LoadsFile = None,
    no_report: NoReport = False,
    no_vtk: NoVtk = False,
    no_symmetry: Annotated[
        bool,
        typer.Option("--no-symmetry", help="Solve the complete throw, not its symmetric part."),
    ] = False,
    converge: Converge = False,
    draft: Draft = False,
    solver: SolverChoice = COMPILED,
) -> None:
    """Compute the factors by finite elements, and compare them with the formulas."""
    result = fescf.run(
        throw,
        out_folder(out, throw),
        mesh=mesh,
        loads=loads,
        report=not no_report,
        vtk=not no_vtk,
        symmetry=not no_symmetry,
        converge=converge,
        draft=draft,
        solver=solver,
    )
    show(result, as_json)


def assess(
    throw: ThrowFile,
    loads: LoadsFile = None,
    scf: Annotated[
        Source,
        typer.Option(
            case_sensitive=False,
            help="Where the factors come from. Without FE, only --out or --pdf writes files.",
        ),
    ] = "fe",
    out: OutFolder = None,
    as_json: AsJson = False,
    mesh: MeshFile = None,
    no_report: NoReport = False,
    pdf: Annotated[bool, typer.Option("--pdf", help="Also write submission.pdf.")] = False,
    solver: SolverChoice = COMPILED,
) -> None:
    """Carry out the rule's fatigue assessment: is Q at least 1.15 everywhere?"""
    # Without a mesh there is nothing costly to keep, so files are written only on request.
    folder = out_folder(out, throw) if scf == "fe" or pdf else out
    result = fescf.assess(
        throw,
        mesh=mesh,
        loads=loads,
        scf=scf,
        out=folder,
        report=not no_report,
        pdf=pdf,
        solver=solver,
    )
    show(result, as_json)
