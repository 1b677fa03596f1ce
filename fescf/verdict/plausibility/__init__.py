"""The input's numbers, compared with each other and with those of real engines.

The usual ranges are wide enough for small high-speed engines and for large two-stroke ones, and
narrow enough to show a wrong unit. docs/assessment.md lists them.
"""

from collections.abc import Iterator

from fescf.verdict.case import AssessmentCase
from fescf.verdict.doubts import Doubt
from fescf.verdict.plausibility import (
    data_sheet,
    engine,
    geometry,
    loads,
    material,
    measurements,
    shrink_fit,
    speeds,
)


def input_doubts(case: AssessmentCase) -> Iterator[Doubt]:
    """The doubts that need no stress concentration factor. Impossible input is refused."""
    measurements.refuse_impossible(case)
    for part in (geometry, engine, loads, speeds, material, shrink_fit, data_sheet):
        yield from part.doubts(case)
