"""The comparison of the solver's stresses with exact solutions."""

from fescf.results.record import Record


class VerificationCheck(Record):
    name: str
    computed: float
    exact: float
    error_percent: float
    tolerance_percent: float
    passed: bool


class Verification(Record):
    passed: bool
    checks: tuple[VerificationCheck, ...]
