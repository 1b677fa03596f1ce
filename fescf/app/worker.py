"""The long tasks, which run in a child process. Each is one call of the public interface."""

import importlib
import logging
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import tomli_w

import fescf
from fescf.app.outcomes import ResultFolder
from fescf.app.project import Project, inside
from fescf.solid.client import GMSH
from fescf.system import child
from fescf.system.writing import write_text

_START_TIMEOUT = 120  # seconds


def warm_up() -> None:
    """Load the mesher and the solver, so that the first run need not wait for them."""
    from fescf.fem.solvers import solver_class

    child.keep(GMSH)
    child.call(GMSH, _START_TIMEOUT, "fescf.mesh.mesher:warm_up")
    for module in ("api.running", "analysis.factors", "fem.statics", "report.terminal.factors"):
        importlib.import_module(f"fescf.{module}")
    solver_class("compiled")


def perform(task: str, project: Project, options: Mapping[str, Any], progress: Path) -> str:
    """Carry out the task, and log to `progress`. Return why it failed, or an empty text."""
    log, handler = logging.getLogger("fescf"), logging.FileHandler(progress, encoding="utf-8")
    log.addHandler(handler)
    log.setLevel(logging.INFO)
    try:
        if task == "measure":
            model = inside(project.folder, options["cad"])
            fescf.init(project.throw_file, **{**options, "cad": model})
        else:
            _run_and_seal(task, project, options)
    except (fescf.InputError, fescf.ComputeError, OSError) as error:
        return project.shortened(str(error))
    finally:
        log.removeHandler(handler)
        handler.close()
    return ""


def _run_and_seal(task: str, project: Project, options: Mapping[str, Any]) -> None:
    folder = ResultFolder(project, task)
    times, fingerprint = _times_of_change(folder.source), folder.source.fingerprint()
    if task == "factors":
        # The full analysis can reuse this one. But `run` would keep an earlier assessment there.
        full = ResultFolder(project, "full")
        folder = folder if full.result and full.result.assessment else full
    throw, out = project.throw_file, folder.prepare()
    if task == "draft":
        fescf.run(throw, out, draft=True, report=False, vtk=False)
    elif task == "factors":
        fescf.run(throw, out, converge=options["converge"])
    elif task == "full":
        if options["converge"]:
            fescf.run(throw, out, loads=project.loads, converge=True)
        fescf.assess(throw, loads=project.loads, out=out, pdf=True)
    elif task == "sweep":
        study = {"base": f"../../{throw.name}", "grid": {"dimensions": options["grid"]}}
        write_text(path := folder.file(f"{throw.stem}-sweep.toml"), tomli_w.dumps(study))
        fescf.sweep(path, out, loads=project.loads, draft=options["draft"])
    else:
        fescf.optimise(throw, out, loads=project.loads)
    # If a file was changed meanwhile, it is not known which of its contents was read.
    folder.seal(fingerprint if _times_of_change(folder.source) == times else "")


def _times_of_change(project: Project) -> list[int]:
    return [path.stat().st_mtime_ns for path in project.input_files() if path.exists()]
