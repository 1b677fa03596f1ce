"""`fescf export`: write the complete throw for another program."""

from pathlib import Path

from fescf.analysis.finite_element import analyse_throw
from fescf.errors import InputError
from fescf.inputs.throw import Throw
from fescf.results.result import Result
from fescf.solid.client import call_gmsh
from fescf.system.writing import check_writable, staged
from fescf.throw.checks import check_buildable


def export_throw(throw: Throw, path: Path) -> Result | None:
    """Write the format that the suffix names. Return the result if a mesh had to be solved."""
    suffix = path.suffix.lower()
    if suffix not in (".inp", ".msh", ".step", ".stp"):
        raise InputError(f"cannot export to {path.name}: end the name in .inp, .msh or .step")
    if throw.cad_file and path.resolve() == throw.cad_file.resolve():
        raise InputError(f"{path} is the throw's own CAD model. Choose another name")
    check_buildable(throw)
    check_writable(path)
    with staged(path.parent) as scratch:
        if suffix in (".step", ".stp"):
            call_gmsh(
                "fescf.mesh.sector:write_step", throw, scratch / path.name, cad=throw.cad_file
            )
            return None
        # Only a solve shows which mesh meets the criteria.
        analysis = analyse_throw(throw)
        from fescf.files.deck import write_deck
        from fescf.files.msh import write_msh

        if suffix == ".inp":
            write_deck(analysis.solution, scratch / path.name)
        else:
            write_msh(analysis.solution, scratch / path.name)
        return analysis.result
