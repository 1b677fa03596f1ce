"""Other usual values for the keys that were left to a default and have no worst case.

If one of them makes Q too low, the checklist asks for the key.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TypeVar

from fescf.inputs.assessment import Engine
from fescf.inputs.model import Schema
from fescf.inputs.throw import Throw
from fescf.throw.oilway import between_webs
from fescf.verdict.case import AssessmentCase

_GREATEST_DEPTH = 1.5  # times the least depth of a hard layer
_LINK_ANGLE_SHIFTS = (-10, 10)  # degrees from the angle between the banks
_LINK_ROD_LENGTHS = (0.9, 1.1)  # times the master rod's length less the link radius
_LINK_ROD_MASSES = (0.7, 1.1)  # times the first bank's oscillating mass

T = TypeVar("T", bound=Schema)


@dataclass(frozen=True)
class Alternative:
    """The throw with another value for one key that the input does not give."""

    key: str
    value: float
    throw: Throw


def alternatives(case: AssessmentCase) -> Iterator[Alternative]:
    throw, assessment_input = case.throw, case.input
    if (layer := assessment_input.hardening) and layer.max_depth is None:
        depth = _GREATEST_DEPTH * layer.depth
        deeper = _with(assessment_input, hardening=_with(layer, max_depth=depth))
        yield Alternative("hardening.max_depth", depth, _with(throw, duty=deeper))
    if (engine := assessment_input.engine) is None:
        return
    d, middle = throw.dimensions, sum(between_webs(throw)) / 2
    if d.L2 is None and not math.isclose(middle, d.L3 / 2):
        yield Alternative("throw.L2", middle, _with(throw, dimensions=_with(d, L2=(middle,))))
    for key, value in _articulated_bank_values(engine):
        assert engine.v is not None
        changed = _with(assessment_input, engine=_with(engine, v=_with(engine.v, **{key: value})))
        yield Alternative(f"engine.v.{key}", value, _with(throw, duty=changed))


def _articulated_bank_values(engine: Engine) -> Iterator[tuple[str, float]]:
    """An articulated rod differs from the master rod, so the first bank's values are a guess."""
    if (bank := engine.v) is None or bank.rods != "articulated":
        return
    length = engine.rod_length - (bank.link_radius or 0)
    usual = {
        "link_angle": [bank.angle + shift for shift in _LINK_ANGLE_SHIFTS],
        "rod_length": [share * length for share in _LINK_ROD_LENGTHS],
        "oscillating_mass": [share * engine.oscillating_mass for share in _LINK_ROD_MASSES],
    }
    for key, values in usual.items():
        if getattr(bank, key) is None:
            yield from ((key, value) for value in values)


def _with(table: T, **changes: object) -> T:
    return table.model_copy(update=changes)
