"""The evaluation of a staircase test."""

from fescf.inputs.staircase_source import Levels, Method
from fescf.results.record import Record


class SpecimenResult(Record):
    level: float
    failed: bool
    specimen: str | None = None
    counts: bool = True  # false for a runout below its specimen's highest


class Staircase(Record):
    """A staircase test's evaluation, in the symbols of the rule's Appendix IV."""

    mean: float
    s: float  # the standard deviation from the test
    strength: float | None = None  # None where the test is not valid, and no s was given
    valid: bool
    faults: tuple[str, ...] = ()  # why it is not valid
    s_given: float | None = None  # replaces s in the confidence limits
    weak_end: bool
    method: Method | None = None  # None where the table holds counts, which serve either
    unit: str
    levels: Levels | None = None  # where the table says so
    d: float
    n: int
    failures: int
    runouts: int
    C: int
    Sa0: float
    f: tuple[int, ...]  # how many results of kind C at Sa0, and at each step above it
    F: int
    A: int
    B: int
    v: float
    t: float
    chi2: float
    mean_90: float
    s_90: float
    tests: tuple[SpecimenResult, ...]
    in_order: bool  # whether `tests` is in the order of testing
    read: str  # how the table was understood
    warnings: tuple[str, ...] = ()

    def to_json(self) -> str:
        return self.model_dump_json(indent=1)
