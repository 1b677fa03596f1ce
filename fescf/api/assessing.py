"""`fescf assess`: assess a throw, with the analysis in its folder if that one serves."""

import logging
from contextlib import ExitStack
from pathlib import Path

from fescf.analysis.cad_shapes import compared_with_cad
from fescf.analysis.drafts import as_draft
from fescf.analysis.empirical import formula
from fescf.api.loading import later_mistakes
from fescf.api.vibrating import body_for_blanks, retire_other_vibration
from fescf.errors import ComputeError, InputError
from fescf.inputs.throw import Throw
from fescf.inputs.unknown import refuse
from fescf.results.assessment import Source
from fescf.results.result import Result
from fescf.store.analysing import analysis_for_files
from fescf.store.contents import PDF, field_files
from fescf.store.folder import stored_result, valid_files, write_folder
from fescf.store.identity import stamped
from fescf.store.reuse import reused
from fescf.system.locking import locked
from fescf.system.solver_names import SolverName
from fescf.verdict.assess import AssessmentSetup, assessment_setup, with_assessment

log = logging.getLogger(__name__)


def assess_throw(
    throw: Throw, source: Source, folder: Path | None, report: bool, pdf: bool, solver: SolverName
) -> Result:
    """Return the assessed result. Files are written only if there is a `folder`."""
    if pdf and folder is None:
        raise InputError(f"pdf = True needs out, the folder for {PDF}; give it")
    throw = as_draft(throw, False)  # a verdict needs the rule's mesh
    setup, result, solution = checked_setup(throw), formula(throw), None
    with ExitStack() as stack:
        stored = None
        if folder:
            stack.enter_context(locked(folder))
            stored, result = stored_result(folder), stamped(result)
        reusable = stored and reused(stored, result, solver, needs_fe=source == "fe")
        needs_pictures = pdf and source == "fe"
        if folder and reusable and needs_pictures and not _has_stresses(folder, reusable):
            log.info("Solving again, because %s lacks the stresses for the PDF's pictures", folder)
            reusable = None
        if reusable:
            log.info("Reusing the analysis in %s", folder)
            result = reusable
        elif source == "fe":
            writes_files, draws = folder is not None, report or pdf
            result, solution = stack.enter_context(
                analysis_for_files(throw, draws and writes_files, writes_files, solver=solver)
            )
        else:
            result = compared_with_cad(result).model_copy(update={"stamp": result.stamp})
        if result.body is None:
            result = result.model_copy(update={"body": body_for_blanks(throw, folder)})
        result = with_assessment(result, setup, source)
        if folder:
            written = write_folder(folder, result, solution, report, vtk=True, pdf=pdf)
            retire_other_vibration(folder, result)
            if pdf and PDF not in written:
                raise ComputeError(f"{PDF} could not be made. The result itself is in {folder}")
    return result


def _has_stresses(folder: Path, result: Result) -> bool:
    return set(field_files(result)) <= set(valid_files(folder, None, result))


def checked_setup(throw: Throw) -> AssessmentSetup:
    """Return the setup. If it meets a mistake, look for the others too."""
    try:
        return assessment_setup(throw)
    except InputError:
        refuse(later_mistakes(throw, for_assessment=True))
        raise
