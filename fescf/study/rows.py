"""One row of a study: its input, and its result."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from fescf.errors import InputError
from fescf.inputs.model import parse
from fescf.inputs.throw import Throw
from fescf.results.assessment import Assessment
from fescf.results.result import Result
from fescf.store.identity import identity
from fescf.throw.checks import check_buildable

MAX_ROWS = 20_000
OK = "ok"


@dataclass(frozen=True, eq=False)
class Row:
    """The input of one row."""

    name: str
    inputs: Mapping[str, float | str]  # the columns of results.csv
    throw: Throw | None  # None if the input is invalid
    problem: str = ""  # why it is invalid
    remarks: Mapping[str, str] = field(default_factory=dict)  # by heading

    @property
    def key(self) -> str:
        """The identity of its analysis, which names its stored result."""
        assert self.throw is not None
        return identity(self.throw)


@dataclass(frozen=True, eq=False)
class RowResult:
    """A row with its result, or with the reason why it was not solved or not assessed."""

    row: Row
    result: Result | None
    problem: str = ""

    @property
    def name(self) -> str:
        return self.row.name

    @property
    def assessment(self) -> Assessment | None:
        return self.result.assessment if self.result else None

    @property
    def is_draft(self) -> bool:
        return self.result is not None and self.result.is_draft

    @property
    def status(self) -> str:
        """Either "ok", or one line that says what failed."""
        if self.result is None or self.problem:
            return " ".join(self.problem.split())
        if not self.result.mesh_holds:
            return "mesh check failed: " + "; ".join(self.result.faults())
        return OK if self.result.passed else "assessment failed: " + "; ".join(self.result.faults())


def make_row(name: str, inputs: Mapping[str, float | str], tables: Mapping[str, Any]) -> Row:
    """Return the row for a throw's tables. An invalid throw gives a row with its `problem`."""
    try:
        throw = parse(Throw, {**tables, "name": name})
        check_buildable(throw)
    except InputError as error:
        return Row(name, inputs, None, str(error))
    return Row(name, inputs, throw)
