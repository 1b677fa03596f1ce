"""A value outside its usual range: how it is found, explained and confirmed."""

import json
import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from fescf.errors import InputError
from fescf.inputs.confirmation import Confirmation
from fescf.results.assessment import PLAUSIBILITY, Check

Bounds = tuple[float, float]
ANY_VALUE: Bounds = (-math.inf, math.inf)
FESCF_CLAUSE = "fescf"  # marks a check that the program adds to those of the rule

_ROUNDING = 1e-9  # relative; the bounds are inclusive
_PRINTED_DIGITS = 0.01  # relative; a confirmed value is copied from three printed digits
_CONFIRMED_SPAN = 2  # a factor; far less than that of any mistaken unit
_UNIT_OF_FIGURE = re.compile(r"\{\}(°| (?!times)\S+|)")
# For each unit that fescf expects: the units that are mistaken for it, and their size in it.
_MISTAKEN_UNITS = {
    "mm": {"metres": 1000, "inches": 25.4, "cm": 10, "µm": 1e-3},
    "N": {"kN": 1000, "kgf": 9.81, "MN": 1e6},
    "N·m": {"kN·m": 1000, "kgf·m": 9.81, "MN·m": 1e6, "N·mm": 1e-3},
    "kg": {"tonnes": 1000, "grams": 1e-3, "newtons": 1 / 9.81},
    "rpm": {"rad/s": 30 / math.pi, "Hz": 60},
    "bar": {"MPa": 10, "psi": 0.0689, "kPa": 0.01},
    "MPa": {"GPa": 1000, "kgf/mm²": 9.81, "bar": 0.1},
    "kW": {"MW": 1000, "W": 1e-3},
    "degrees": {"radians": 180 / math.pi},
}


@dataclass(frozen=True)
class Doubt:
    """Very unlikely input. It makes the verdict incomplete until the user confirms it."""

    name: str
    value: float | str  # the figure or the text that a confirmation must quote
    finding: str
    advice: str
    usual: Bounds = ANY_VALUE

    def is_confirmed_by(self, confirmation: Confirmation) -> bool:
        """A confirmed figure also covers those nearer to the usual range, within a factor of 2."""
        confirmed = confirmation.value
        if confirmation.doubt != self.name:
            return False
        if isinstance(confirmed, str) or isinstance(self.value, str):
            return confirmed == self.value
        slack = _PRINTED_DIGITS * abs(confirmed)
        low, high = self.usual
        least, greatest = sorted((confirmed / _CONFIRMED_SPAN, confirmed * _CONFIRMED_SPAN))
        if not least <= self.value <= greatest:
            return False
        return min(low, confirmed - slack) <= self.value <= max(high, confirmed + slack)


@dataclass(frozen=True)
class Suspect:
    """The input that is most likely to be wrong if a figure is unusual."""

    key: str
    value: float
    unit: str = ""
    exponent: int = 1  # the figure is proportional to this power of the input

    def advice(self, figure: float, usual: Bounds) -> str:
        """A question that names the likely slip, or else a request to check the input."""
        corrected = {
            unit: figure * size**self.exponent
            for unit, size in _MISTAKEN_UNITS.get(self.unit, {}).items()
        }
        given = f"{self.key} = {self.value:g}"
        if slips := [unit for unit, value in corrected.items() if _within(value, usual)]:
            return f"Is {given} in {' or '.join(slips)}? Give it in {self.unit}"
        return f"Check {given} {self.unit}".rstrip()


def compare(
    name: str,
    description: str,
    figure: float,
    usual: Bounds,
    suspect: Suspect | str,
    possible: Bounds = ANY_VALUE,
) -> Iterator[Doubt]:
    """Yield a doubt if the figure is unusual, and refuse the input if it is impossible.

    `description` has a `{}` in the figure's place, and after it the unit, if there is one.
    `suspect` may be the advice itself.
    """
    if _within(figure, usual) and _within(figure, possible):
        return
    (unit,) = _UNIT_OF_FIGURE.findall(description)
    finding = f"{description.replace('{}', _rounded(figure))}. The usual {_in_words(usual)}{unit}"
    advice = suspect if isinstance(suspect, str) else suspect.advice(figure, usual)
    if not _within(figure, possible):
        raise InputError(f"{finding}, and this value is impossible. {advice}")
    yield Doubt(name, figure, finding, advice, usual)


def plausibility_checks(
    doubts: Sequence[Doubt], confirmations: Sequence[Confirmation]
) -> Iterator[Check]:
    """One check for each doubt, or a single passed check if there is none."""
    if not doubts:
        why = "The input's values agree with each other, and lie in their usual ranges"
        yield Check(name=PLAUSIBILITY, clause=FESCF_CLAUSE, status="passed", why=why)
    for doubt in doubts:
        reason = next((each.reason for each in confirmations if doubt.is_confirmed_by(each)), None)
        yield Check(
            name=f"{PLAUSIBILITY} of {doubt.name}",
            clause=FESCF_CLAUSE,
            status="passed" if reason else "not_checked",
            why=f"{doubt.finding}. Confirmed by the user: {reason}" if reason else _request(doubt),
            confirmed=bool(reason),
        )


def unused_confirmations(
    doubts: Sequence[Doubt], confirmations: Sequence[Confirmation]
) -> Iterator[str]:
    """A warning for each confirmation that answers no doubt."""
    for each in confirmations:
        if not any(doubt.is_confirmed_by(each) for doubt in doubts):
            yield (
                f"[[confirmed]] with doubt = {_as_toml(each.doubt)} and value = "
                f"{_as_toml(each.value)} was not used: no doubt has this name and value"
            )


def _request(doubt: Doubt) -> str:
    return (
        f"{doubt.finding}. {doubt.advice}. If the input is right, add [[confirmed]] with "
        f'doubt = "{doubt.name}", value = {_as_toml(doubt.value)} and your reason'
    )


def _as_toml(value: float | str) -> str:
    return json.dumps(value, ensure_ascii=False) if isinstance(value, str) else _rounded(value)


def _rounded(figure: float) -> str:
    """Three significant digits, with an exponent only for very large or small figures."""
    return f"{float(f'{figure:.3g}'):g}"


def _within(figure: float, bounds: Bounds) -> bool:
    slack = _ROUNDING * abs(figure)
    return bounds[0] - slack <= figure <= bounds[1] + slack


def _in_words(bounds: Bounds) -> str:
    low, high = bounds
    if high == math.inf:
        return f"minimum is {_rounded(low)}"
    if low <= 0:
        return f"maximum is {_rounded(high)}"
    return f"range is {_rounded(low)} to {_rounded(high)}"
