"""Assessing a study's rows. This is quick, so it is repeated on each run and never stored."""

from collections.abc import Sequence
from dataclasses import replace

from fescf.errors import InputError
from fescf.inputs.assessment import AssessmentInput
from fescf.study.rows import Row, RowResult
from fescf.verdict.assess import assessment_setup, with_assessment


def with_loads(rows: Sequence[Row], assessment_input: AssessmentInput) -> list[Row]:
    """Return the rows with these loads attached.

    A row that the loads do not fit becomes invalid. If they fit no row, raise an InputError.
    """
    loaded = [_row_with_loads(row, assessment_input) for row in rows]
    refused = [new for old, new in zip(rows, loaded, strict=True) if old.throw and not new.throw]
    if refused and not any(row.throw for row in loaded):
        raise InputError(refused[0].problem)
    return loaded


def with_verdict(outcome: RowResult) -> RowResult:
    """Return the row with its assessment, if it has a result and loads."""
    throw = outcome.row.throw
    if not (outcome.result and throw and throw.duty):
        return outcome
    try:
        return replace(
            outcome, result=with_assessment(outcome.result, assessment_setup(throw), "fe")
        )
    except InputError as error:
        return replace(outcome, problem=f"not assessed: {error}")


def _row_with_loads(row: Row, assessment_input: AssessmentInput) -> Row:
    if row.throw is None:
        return row
    try:
        assessment_setup(throw := row.throw.model_copy(update={"duty": assessment_input}))
    except InputError as error:
        return replace(row, throw=None, problem=str(error))
    return replace(row, throw=throw)
