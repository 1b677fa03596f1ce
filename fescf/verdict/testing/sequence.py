"""What the order of a staircase's tests shows: its step, its method and which results count."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby, pairwise
from statistics import fmean, mode

from fescf.errors import InputError
from fescf.inputs.staircase_source import Method
from fescf.inputs.table_keys import KeyName
from fescf.readers.staircase import Trial, Trials

_ON_GRID = 0.01  # of the step
_SAME = 0.003  # relative: two levels this close are one level, rounded differently
_CLEAR_MAJORITY = 0.75  # of the moves between tests: enough to recognise a method


def step_of(table: Trials, stated: float | None, key: KeyName) -> float:
    """The step d: as stated, or else the most frequent distance between two levels."""
    levels = [trial.level for trial in table.trials]
    pairs = [*pairwise(levels), *pairwise(sorted(set(levels)))]
    gaps = sorted(abs(b - a) for a, b in pairs if abs(b - a) > _SAME * a)
    if not (gaps or stated):
        raise InputError(f"{table.sheet}: every test is at {levels[0]:g}. A staircase has steps")
    alike = ([g for g in gaps if abs(g - gap) <= 2 * _ON_GRID * gap] for gap in dict.fromkeys(gaps))
    commonest: list[float] = max(alike, key=len, default=[])
    d, origin = stated or round(fmean(commonest), 9), mode(levels)
    for trial in table.trials:
        steps = (trial.level - origin) / d
        if abs(steps - round(steps)) > _ON_GRID + 1e-9:
            raise InputError(
                f"{table.sheet}, line {trial.line}: level {trial.level:g} is off the grid of "
                f"{origin:g} in steps of {d:g}. Correct it, or give the step with {key('step')}"
            )
    return d


def _moves(trials: Sequence[Trial], d: float, failed: bool) -> list[int]:
    """By how many steps the level changes after each failure, or after each runout."""
    return [round((b.level - a.level) / d) for a, b in pairwise(trials) if a.failed == failed]


def _share(moves: Sequence[int], lowest: float, highest: float) -> float:
    """The part of the moves that lie between the two limits."""
    return sum(lowest <= move <= highest for move in moves) / max(len(moves), 1)


def is_sequence(table: Trials, d: float) -> bool:
    """Whether the rows are in the order of testing, and not sorted by level or by result."""
    levels = [trial.level for trial in table.trials]
    by_level = levels in (sorted(levels), sorted(levels, reverse=True))
    by_result = len(list(groupby(trial.failed for trial in table.trials))) <= 2
    climbs = _share(_moves(table.trials, d, False), 1, 1) == 1
    return table.in_order and (climbs or not (by_level or by_result))


def refuse_swapped(table: Trials, d: float, key: KeyName) -> None:
    """Refuse a table whose levels move as if failures and runouts were swapped."""
    up, down = (_moves(table.trials, d, failed) for failed in (True, False))
    rises, falls = _share(up, 1, 1), _share(down, float("-inf"), -1)
    if table.in_order and min(rises, falls) == 1 and not _repeats(table.trials):
        raise InputError(
            f"{table.sheet}: the level rises after every failure and falls after every runout, so "
            f"the marks may be swapped. Name that of a failure with {key('failure')}"
        )


def _repeats(trials: Sequence[Trial]) -> bool:
    """Whether any specimen is tested more than once."""
    names = [trial.specimen for trial in trials if trial.specimen]
    return len(set(names)) < len(names)


def method_of(table: Trials, d: float, key: KeyName) -> Method | None:
    """The method that the table shows, or None if both methods give the same result."""
    trials = table.trials
    if _repeats(trials):
        return "modified"
    drops, climbs = _moves(trials, d, True), _share(_moves(trials, d, False), 1, 1)
    if is_sequence(table, d) and climbs >= _CLEAR_MAJORITY:
        if _share(drops, -1, -1) >= _CLEAR_MAJORITY:
            return "original"
        if not any(not a.failed and not b.failed for a, b in pairwise(trials)):
            return "modified"  # only the highest runouts are listed
        if (restarts := _share(drops, float("-inf"), -2)) <= 1 - _CLEAR_MAJORITY:
            return "original"  # its few long drops are mistakes, and not restarts
        if restarts >= _CLEAR_MAJORITY and not table.named:
            return "modified"
    else:
        if not any(uneven_counts(trials, d)) or 2 * sum(t.failed for t in trials) > len(trials):
            return "original" if is_sequence(table, d) and table.named else None
    raise InputError(
        f"{table.sheet} does not show its method: the original counts every runout, and the "
        f"modified only each specimen's highest. Choose one with {key('method')}"
    )


def by_specimen(table: Trials, d: float) -> list[Trial] | None:
    """The tests of the modified method with their specimens, or None if those are unknown."""
    if _repeats(table.trials):
        return list(table.trials)
    if not is_sequence(table, d) or _share(_moves(table.trials, d, False), 1, 1) < _CLEAR_MAJORITY:
        return None
    named, number = [], 1
    for trial in table.trials:
        named.append(replace(trial, specimen=str(number)))
        number += 1 if trial.failed else 0
    return named


def specimens(trials: Sequence[Trial]) -> dict[str | None, list[Trial]]:
    grouped: dict[str | None, list[Trial]] = {}
    for trial in trials:
        grouped.setdefault(trial.specimen, []).append(trial)
    return grouped


def uneven_counts(trials: Sequence[Trial], d: float) -> Iterator[str]:
    """A warning if failures and runouts differ in number more than a staircase allows."""
    levels, failures = [trial.level for trial in trials], sum(trial.failed for trial in trials)
    if abs(len(trials) - 2 * failures) > round((max(levels) - min(levels)) / d) + 1:
        yield f"no staircase on these levels has {failures} failures among {len(trials)} tests"


def original_departures(trials: Sequence[Trial], d: float) -> Iterator[str]:
    """Each test whose level does not follow the original method."""
    for a, b in pairwise(trials):
        expected = a.level - d if a.failed else a.level + d
        if round((b.level - expected) / d):
            yield f"line {b.line} is at {b.level:g}, where {expected:g} was due"


def modified_departures(trials: Sequence[Trial], d: float) -> Iterator[str]:
    """Each specimen whose levels do not follow the modified method."""
    by_level = [
        sorted(specimen_trials, key=lambda trial: trial.level)
        for specimen_trials in specimens(trials).values()
    ]
    for specimen_trials in by_level:
        if any(round((b.level - a.level) / d) != 1 for a, b in pairwise(specimen_trials)):
            yield f"specimen {specimen_trials[0].specimen} does not rise by single steps"
        if not specimen_trials[-1].failed:
            yield f"specimen {specimen_trials[0].specimen} never failed"
    if max(map(len, by_level)) > 2:  # otherwise the table omits each specimen's first levels
        for before, specimen_trials in pairwise(by_level):
            if before[-1].failed and round((before[-1].level - specimen_trials[0].level) / d) < 2:
                name = specimen_trials[0].specimen
                yield f"specimen {name} starts less than two steps below a failure"
