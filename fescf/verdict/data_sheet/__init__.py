"""The data sheet for approval, filled from the throw, its loads and [submission]."""

from fescf.inputs.submission import Submission
from fescf.results.data_sheet import DataSheet, Part
from fescf.verdict.case import AssessmentCase
from fescf.verdict.data_sheet import crank, engine

_PARTS = {
    "Engine": engine.engine,
    "Rating": engine.rating,
    "Running gear": engine.running_gear,
    "Torsion": engine.torsion,
    "Material": crank.material,
    "Throw": crank.throw,
    "Oil bore": crank.oil_bore,
    "Shrink fit": crank.shrink_fit,
    "Measured and tested": crank.measured,
}


def data_sheet(case: AssessmentCase) -> DataSheet:
    sheet = case.input.submission or Submission()
    parts = (Part(title=title, entries=tuple(fill(case, sheet))) for title, fill in _PARTS.items())
    return DataSheet(parts=tuple(part for part in parts if part.entries))
