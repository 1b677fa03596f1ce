"""From a staircase's table to a fatigue strength."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict

from fescf.errors import InputError, listed
from fescf.inputs.staircase_source import Method, StaircaseSource
from fescf.inputs.table_keys import KeyName
from fescf.readers.staircase import Trial, Trials, read_trials
from fescf.results.staircase import SpecimenResult, Staircase
from fescf.rule import staircase as rule
from fescf.verdict.testing import sequence

_SHOWN_DEPARTURES = 3


def staircase(source: StaircaseSource, key: KeyName) -> Staircase:
    return evaluate_staircase(read_trials(source, key), source, key)


def evaluate_staircase(table: Trials, source: StaircaseSource, key: KeyName) -> Staircase:
    """The evaluation of a staircase test. `key` spells an option's name for the messages."""
    if len(kinds := {trial.failed for trial in table.trials}) < 2:
        lacking = "runout" if True in kinds else "failure"
        raise InputError(f"{table.sheet} holds no {lacking}, and a staircase needs both results")
    d = sequence.step_of(table, source.step, key)
    if source.failure is None:
        sequence.refuse_swapped(table, d, key)
    method = source.method or sequence.method_of(table, d, key)
    tests, departures = _modified(table, d, key) if method == "modified" else _original(table, d)
    failures, runouts = (
        [test.level for test in tests if test.counts and test.failed == failed]
        for failed in (True, False)
    )
    n, both = len(failures) + len(runouts), rule.estimates(failures, runouts, d)
    estimate, limits = min(
        ((e, rule.limits(e.mean, source.s or e.s, n, source.weak_end)) for e in both),
        key=lambda pair: round(pair[1].strength, 9),
    )
    if source.s and source.s < estimate.s:
        raise InputError(
            f"{key('s')} = {source.s:g} is less than the test's own {estimate.s:.4g}. "
            "Give a generously large one, or leave it out"
        )
    other_faults = list(_faults_beyond_s(method, tests, limits))
    faults = [*_faults_of_s(estimate, d), *other_faults]
    usable = not faults
    if source.s and faults:
        too_small = list(_faults_of_given_s(source.s, d))
        faults, usable = faults + too_small, not (other_faults or too_small)
    return Staircase(
        **asdict(estimate),
        **asdict(limits) | {"strength": limits.strength if usable else None},
        valid=not faults,
        faults=tuple(faults),
        s_given=source.s,
        weak_end=source.weak_end,
        method=method,
        unit=table.unit,
        levels=table.levels,
        d=d,
        n=n,
        failures=len(failures),
        runouts=len(runouts),
        tests=tuple(tests),
        in_order=sequence.is_sequence(table, d),
        read=table.read,
        warnings=tuple(_warnings(method, n, departures)),
    )


def _warnings(method: Method | None, n: int, departures: Sequence[str]) -> Iterator[str]:
    if departures:
        yield f"The tests break the method's steps: {listed(departures, _SHOWN_DEPARTURES)}"
    if method == "original" and n < rule.FEW_ORIGINAL_SPECIMENS:
        yield f"The original method takes about 25 specimens, and this test has {n}"


def _specimen_result(trial: Trial, counts: bool = True) -> SpecimenResult:
    return SpecimenResult(
        level=trial.level, failed=trial.failed, specimen=trial.specimen, counts=counts
    )


def _original(table: Trials, d: float) -> tuple[list[SpecimenResult], list[str]]:
    """The results and the departures from the method. Only a specimen's first test counts."""
    firsts = {specimen_trials[0] for specimen_trials in sequence.specimens(table.trials).values()}
    fresh = [trial for trial in table.trials if not trial.specimen or trial in firsts]
    if len({trial.failed for trial in fresh}) < 2:
        raise InputError(
            f"{table.sheet}: the original method counts each specimen's first test, and these "
            "all end alike. This is a test by the modified method"
        )
    departures_of = (
        sequence.original_departures if sequence.is_sequence(table, d) else sequence.uneven_counts
    )
    return [_specimen_result(trial, trial in fresh) for trial in table.trials], list(
        departures_of(fresh, d)
    )


def _modified(table: Trials, d: float, key: KeyName) -> tuple[list[SpecimenResult], list[str]]:
    """The results and the departures from the method. Only the highest runouts count."""
    if (trials := sequence.by_specimen(table, d)) is None:
        if 2 * sum(trial.failed for trial in table.trials) < len(table.trials):
            raise InputError(
                f"{table.sheet} has more runouts than failures, and does not show which is each "
                f"specimen's highest. Add a column of specimens, or name it with "
                f"{key('specimen_column')}"
            )
        return list(map(_specimen_result, table.trials)), []
    counted = [
        t
        for specimen_trials in sequence.specimens(trials).values()
        for t in _counted(table, specimen_trials)
    ]
    departures = list(sequence.modified_departures(trials, d))
    return [_specimen_result(trial, trial in counted) for trial in trials], departures


def _counted(table: Trials, specimen_trials: Sequence[Trial]) -> list[Trial]:
    """A specimen's failure and its highest runout."""
    failures = [trial for trial in specimen_trials if trial.failed]
    highest = sorted((t for t in specimen_trials if not t.failed), key=lambda trial: trial.level)[
        -1:
    ]
    if len(failures) > 1 or (failures and highest and highest[0].level >= failures[0].level):
        problem = "fails twice" if len(failures) > 1 else "fails no higher than it ran out"
        raise InputError(
            f"{table.sheet}, line {failures[-1].line}: specimen {specimen_trials[0].specimen} "
            f"{problem}. Give each specimen its own name"
        )
    return [*failures, *highest]


def _faults_of_s(estimate: rule.Estimate, d: float) -> Iterator[str]:
    low, high = rule.STEP_PER_S
    if estimate.v <= rule.LEAST_V:
        yield f"v = {estimate.v:.4g} is not above {rule.LEAST_V}"
    elif not rule.s_holds(estimate, d):
        yield f"d = {d:g} is not between {low} and {high} times s = {estimate.s:.4g}"


def _faults_of_given_s(s: float, d: float) -> Iterator[str]:
    if s < (least := d / rule.STEP_PER_S[1]):
        yield f"the given s = {s:g} is not generously large, which takes d/1.5 = {least:.4g}"


def _faults_beyond_s(
    method: Method | None, tests: Sequence[SpecimenResult], limits: rule.Limits
) -> Iterator[str]:
    """The faults that remain even if the user gives a standard deviation."""
    broken = sum(test.failed for test in tests)
    if method != "original" and broken < rule.MIN_SPECIMENS:
        yield f"{broken} specimens failed, and confidence limits need {rule.MIN_SPECIMENS}"
    if limits.strength <= 0:
        yield "the scatter leaves no strength"
