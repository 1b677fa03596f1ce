"""The result of comparing one dimension of the input file with the CAD solid."""

from dataclasses import dataclass

# Relative. A model may be drawn at the middle of a tolerance, and not at the nominal size.
SIZE_TOLERANCE = 0.005


@dataclass(frozen=True)
class DimensionCheck:
    """A failed check stops the run if `is_error` is set, and otherwise gives a warning."""

    passed: bool
    is_error: bool
    text: str  # the message if it fails
    measured: tuple[str, float] | None = None  # the key and its value on the solid


def error_check(text: str) -> DimensionCheck:
    return DimensionCheck(passed=False, is_error=True, text=text)


def warning_check(text: str) -> DimensionCheck:
    return DimensionCheck(passed=False, is_error=False, text=text)


def agree(nominal: float, measured: float, absolute_tolerance: float = 0) -> bool:
    return abs(measured - nominal) <= max(SIZE_TOLERANCE * nominal, absolute_tolerance)


def compare_size(
    key: str, nominal: float, measured: float, is_error: bool = True, passed: bool | None = None
) -> DimensionCheck:
    """Check a size against the usual tolerance, unless `passed` already gives the outcome."""
    text = f"{key} = {nominal:g} in the file, but {measured:.5g} on the solid"
    passed = agree(nominal, measured) if passed is None else passed
    return DimensionCheck(passed, is_error, text, (key, round(measured, 4)))
