"""The command that reshapes the fillets."""

from pathlib import Path
from typing import Annotated

import typer

import fescf
from fescf.cli.shared import AsJson, LoadsFile, MeshFile, NoReport, ThrowFile, finish, print_json


def optimise(
    throw: ThrowFile,
    out: Annotated[
        Path, typer.Option(metavar="DIR", help="The output folder, also to resume from.")
    ],
    loads: LoadsFile = None,
    as_json: AsJson = False,
    mesh: MeshFile = None,
    jobs: Annotated[
        int | None, typer.Option(metavar="N", help="Parallel solves. By default one per core.")
    ] = None,
    no_report: NoReport = False,
) -> None:
    """Reshape the fillets in the same space, for lower factors or, with loads, a higher Q."""
    from fescf.report.terminal.optimisation import print_optimisation

    optimisation = fescf.optimise(
        throw, out, mesh=mesh, loads=loads, jobs=jobs, report=not no_report
    )
    if as_json:
        print_json(optimisation.to_json())
    else:
        print_optimisation(optimisation)
    finish(optimisation.passed)
