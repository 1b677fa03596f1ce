"""What an assessment says beside Q."""

from dataclasses import dataclass

from fescf.results.assessment import Assumption, Check, SocietyRule
from fescf.verdict.doubts import Doubt

_ROUNDING = 1e-9  # relative: the rule's bounds are inclusive, whatever a product's last digit


@dataclass(frozen=True)
class Caution:
    """Becomes one of the result's warnings."""

    text: str


Finding = Check | Doubt | SocietyRule | Assumption | Caution


def made(name: str, clause: str, holds: bool, why: str, mend: str = "") -> Check:
    why = f"{why}. {mend}" if mend and not holds else why
    return Check(name=name, clause=clause, status="passed" if holds else "failed", why=why)


def left_open(name: str, clause: str, why: str) -> Check:
    return Check(name=name, clause=clause, status="not_checked", why=why)


def at_least(value: float, bound: float) -> bool:
    return value >= bound - _ROUNDING * abs(bound)
