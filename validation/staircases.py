"""Staircase tests simulated from a normal distribution, and how often their strength is safe."""

import random
from collections.abc import Iterator
from pathlib import Path

from fescf.errors import InputError
from fescf.inputs.staircase_source import StaircaseSource
from fescf.readers.staircase import MPA, Trial, Trials
from fescf.readers.tables import Sheet
from fescf.results.staircase import Staircase
from fescf.verdict.testing.staircase import evaluate_staircase
from validation.tables import record

MEAN, S = 400, 20  # MPa
TESTS = 2000  # of each plan, so a share is good to about 1 %


def original(rng: random.Random, specimens: int, d: float) -> Iterator[Trial]:
    level = round(MEAN + rng.uniform(-S, S))  # the laboratory's guess
    for number in range(specimens):
        failed = level >= rng.gauss(MEAN, S)
        yield Trial(level, failed, number)
        level += -d if failed else d


def modified(rng: random.Random, specimens: int, d: float) -> Iterator[Trial]:
    """Earlier levels neither train nor damage the steel."""
    level = round(MEAN - 3 * S + rng.uniform(-S, S))
    for number in range(specimens):
        strength = rng.gauss(MEAN, S)
        while level < strength:
            yield Trial(level, False, number, str(number))
            level += d
        yield Trial(level, True, number, str(number))
        level -= 2 * d


def evaluation(trials: Iterator[Trial], method: str) -> Staircase | None:
    source = StaircaseSource(table=Path(), method=method, failure="x")
    try:
        table = Trials(Sheet(Path(), ()), tuple(trials), True, True, MPA, None, "")
        return evaluate_staircase(table, source, str)
    except InputError:
        return None


def main() -> None:
    rng, rows = random.Random(1), []
    for plan, specimens in (
        (original, 25),
        (original, 15),
        (modified, 3),
        (modified, 5),
        (modified, 10),
    ):
        for d in (0.7 * S, S, 1.4 * S):
            tests = (evaluation(plan(rng, specimens, d), plan.__name__) for _ in range(TESTS))
            strengths = [test.strength for test in tests if test and test.valid]
            safe = sum(strength <= MEAN - S for strength in strengths)
            rows.append(
                {
                    "method": plan.__name__,
                    "specimens": specimens,
                    "step_over_s": round(d / S, 1),
                    "valid_percent": round(100 * len(strengths) / TESTS),
                    "safe_percent_of_valid": round(100 * safe / len(strengths), 1),
                    "mean_strength_in_s_below_mean": round(
                        (MEAN - sum(strengths) / len(strengths)) / S, 2
                    ),
                }
            )
    record("staircases", rows)


if __name__ == "__main__":
    main()
