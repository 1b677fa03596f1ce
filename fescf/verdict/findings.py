"""The findings of an assessment: checks, doubts, societies' rules, assumptions and warnings."""

from dataclasses import dataclass

from fescf.results.assessment import Assumption, Check, SocietyRule
from fescf.verdict.doubts import Doubt

_ROUNDING = 1e-9  # relative; the rule's bounds are inclusive


@dataclass(frozen=True)
class WarningText:
    """A finding that becomes one of the result's warnings."""

    text: str


Finding = Check | Doubt | SocietyRule | Assumption | WarningText


def checked(name: str, clause: str, holds: bool, why: str, advice: str = "") -> Check:
    """A check that passed or failed. The advice is shown only if it failed."""
    why = f"{why}. {advice}" if advice and not holds else why
    return Check(name=name, clause=clause, status="passed" if holds else "failed", why=why)


def not_checked(name: str, clause: str, why: str) -> Check:
    """A check that could not be made, which makes the verdict incomplete."""
    return Check(name=name, clause=clause, status="not_checked", why=why)


def at_least(value: float, bound: float) -> bool:
    """Whether value ≥ bound, allowing for floating-point rounding."""
    return value >= bound - _ROUNDING * abs(bound)
