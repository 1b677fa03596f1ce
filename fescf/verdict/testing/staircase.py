"""From a staircase's table to a fatigue strength."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict

from fescf.errors import InputError, listed
from fescf.inputs.staircase_source import Method, Spelling, StaircaseSource
from fescf.readers.staircase import Trial, Trials, read_trials
from fescf.results.staircase import Outcome, Staircase
from fescf.rule import staircase as rule
from fescf.verdict.testing import sequence

_SHOWN_SLIPS = 3


def staircase(source: StaircaseSource, key: Spelling) -> Staircase:
    return evaluated(read_trials(source, key), source, key)


def evaluated(found: Trials, source: StaircaseSource, key: Spelling) -> Staircase:
    if len(kinds := {trial.failed for trial in found.trials}) < 2:
        lacking = "runout" if True in kinds else "failure"
        raise InputError(f"{found.sheet} holds no {lacking}, and a staircase needs both results")
    d = sequence.step_of(found, source.step, key)
    if source.failure is None:
        sequence.refuse_swapped(found, d, key)
    method = source.method or sequence.method_of(found, d, key)
    tests, slips = _modified(found, d, key) if method == "modified" else _original(found, d)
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
    lasting = list(_lasting_faults(method, tests, limits))
    faults = [*_faults_of_s(estimate, d), *lasting]
    usable = not faults
    if source.s and faults:
        too_small = list(_faults_of_given_s(source.s, d))
        faults, usable = faults + too_small, not (lasting or too_small)
    return Staircase(
        **asdict(estimate),
        **asdict(limits) | {"strength": limits.strength if usable else None},
        valid=not faults,
        faults=tuple(faults),
        s_given=source.s,
        weak_end=source.weak_end,
        method=method,
        unit=found.unit,
        levels=found.levels,
        d=d,
        n=n,
        failures=len(failures),
        runouts=len(runouts),
        tests=tuple(tests),
        in_order=sequence.is_sequence(found, d),
        read=found.read,
        warnings=tuple(_warnings(method, n, slips)),
    )


def _warnings(method: Method | None, n: int, slips: Sequence[str]) -> Iterator[str]:
    if slips:
        yield f"The tests break the method's steps: {listed(slips, _SHOWN_SLIPS)}"
    if method == "original" and n < rule.FEW_ORIGINAL_SPECIMENS:
        yield f"The original method takes about 25 specimens, and this test has {n}"


def _outcome(trial: Trial, counts: bool = True) -> Outcome:
    return Outcome(level=trial.level, failed=trial.failed, specimen=trial.specimen, counts=counts)


def _original(found: Trials, d: float) -> tuple[list[Outcome], list[str]]:
    """A specimen that is run again is no fresh one, so only its first test counts."""
    firsts = {own[0] for own in sequence.specimens(found.trials).values()}
    fresh = [trial for trial in found.trials if not trial.specimen or trial in firsts]
    if len({trial.failed for trial in fresh}) < 2:
        raise InputError(
            f"{found.sheet}: the original method counts each specimen's first test, and these "
            "all end alike. This is a test by the modified method"
        )
    slips_of = sequence.original_slips if sequence.is_sequence(found, d) else sequence.uneven_counts
    return [_outcome(trial, trial in fresh) for trial in found.trials], list(slips_of(fresh, d))


def _modified(found: Trials, d: float, key: Spelling) -> tuple[list[Outcome], list[str]]:
    if (trials := sequence.by_specimen(found, d)) is None:
        if 2 * sum(trial.failed for trial in found.trials) < len(found.trials):
            raise InputError(
                f"{found.sheet} has more runouts than failures, and does not show which is each "
                f"specimen's highest. Add a column of specimens, or name it with "
                f"{key('specimen_column')}"
            )
        return list(map(_outcome, found.trials)), []
    counted = [t for own in sequence.specimens(trials).values() for t in _counted(found, own)]
    slips = list(sequence.modified_slips(trials, d))
    return [_outcome(trial, trial in counted) for trial in trials], slips


def _counted(found: Trials, own: Sequence[Trial]) -> list[Trial]:
    """A specimen's failure and its highest runout."""
    failures = [trial for trial in own if trial.failed]
    highest = sorted((t for t in own if not t.failed), key=lambda trial: trial.level)[-1:]
    if len(failures) > 1 or (failures and highest and highest[0].level >= failures[0].level):
        problem = "fails twice" if len(failures) > 1 else "fails no higher than it ran out"
        raise InputError(
            f"{found.sheet}, line {failures[-1].line}: specimen {own[0].specimen} {problem}. "
            "Give each specimen its own name"
        )
    return [*failures, *highest]


def _faults_of_s(found: rule.Estimate, d: float) -> Iterator[str]:
    low, high = rule.STEP_PER_S
    if found.v <= rule.LEAST_V:
        yield f"v = {found.v:.4g} is not above {rule.LEAST_V}"
    elif not rule.s_holds(found, d):
        yield f"d = {d:g} is not between {low} and {high} times s = {found.s:.4g}"


def _faults_of_given_s(s: float, d: float) -> Iterator[str]:
    if s < (least := d / rule.STEP_PER_S[1]):
        yield f"the given s = {s:g} is not generously large, which takes d/1.5 = {least:.4g}"


def _lasting_faults(
    method: Method | None, tests: Sequence[Outcome], limits: rule.Limits
) -> Iterator[str]:
    """Those that no given s mends."""
    broken = sum(test.failed for test in tests)
    if method != "original" and broken < rule.FEWEST_SPECIMENS:
        yield f"{broken} specimens failed, and confidence limits need {rule.FEWEST_SPECIMENS}"
    if limits.strength <= 0:
        yield "the scatter leaves no strength"
