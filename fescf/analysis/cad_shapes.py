"""Shapes that are detected in a CAD solid, and that make the rule's formulas invalid."""

from fescf.analysis.empirical import formula
from fescf.results.cad import CadReport
from fescf.results.result import Result


def with_cad_shapes(result: Result, report: CadReport | None) -> Result:
    """Return the formulas' result with the detected shapes included in its range checks."""
    throw = result.input
    if not report or not throw.cad or set(report.shapes) <= set(throw.cad.shapes):
        return result
    cad = throw.cad.model_copy(update={"shapes": (*throw.cad.shapes, *report.shapes)})
    return formula(throw.model_copy(update={"cad": cad})).model_copy(update={"input": throw})
