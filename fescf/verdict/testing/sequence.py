"""What the order of a staircase's tests shows: its step, its method and which results count."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby, pairwise
from statistics import fmean, mode

from fescf.errors import InputError
from fescf.inputs.staircase_source import Method, Spelling
from fescf.readers.staircase import Trial, Trials

_ON_GRID = 0.01  # of the step
_SAME = 0.003  # of a level: closer ones are one level, written twice
_CLEARLY = 0.75  # of the moves between tests: so many show a method, in spite of a slip


def step_of(found: Trials, stated: float | None, key: Spelling) -> float:
    """The commonest distance between levels, and of equally common ones the least."""
    levels = [trial.level for trial in found.trials]
    pairs = [*pairwise(levels), *pairwise(sorted(set(levels)))]
    gaps = sorted(abs(b - a) for a, b in pairs if abs(b - a) > _SAME * a)
    if not (gaps or stated):
        raise InputError(f"{found.sheet}: every test is at {levels[0]:g}. A staircase has steps")
    alike = ([g for g in gaps if abs(g - gap) <= 2 * _ON_GRID * gap] for gap in dict.fromkeys(gaps))
    commonest: list[float] = max(alike, key=len, default=[])
    d, origin = stated or round(fmean(commonest), 9), mode(levels)
    for trial in found.trials:
        steps = (trial.level - origin) / d
        if abs(steps - round(steps)) > _ON_GRID + 1e-9:
            raise InputError(
                f"{found.sheet}, line {trial.line}: level {trial.level:g} is off the grid of "
                f"{origin:g} in steps of {d:g}. Correct it, or give the step with {key('step')}"
            )
    return d


def _moves(trials: Sequence[Trial], d: float, failed: bool) -> list[int]:
    """By how many steps the level changes after each failure, or after each runout."""
    return [round((b.level - a.level) / d) for a, b in pairwise(trials) if a.failed == failed]


def _share(moves: Sequence[int], lowest: float, highest: float) -> float:
    return sum(lowest <= move <= highest for move in moves) / max(len(moves), 1)


def is_sequence(found: Trials, d: float) -> bool:
    """Not so a list that was sorted by level or by result."""
    levels = [trial.level for trial in found.trials]
    by_level = levels in (sorted(levels), sorted(levels, reverse=True))
    by_result = len(list(groupby(trial.failed for trial in found.trials))) <= 2
    climbs = _share(_moves(found.trials, d, False), 1, 1) == 1
    return found.in_order and (climbs or not (by_level or by_result))


def refuse_swapped(found: Trials, d: float, key: Spelling) -> None:
    up, down = (_moves(found.trials, d, failed) for failed in (True, False))
    rises, falls = _share(up, 1, 1), _share(down, float("-inf"), -1)
    if found.in_order and min(rises, falls) == 1 and not _repeats(found.trials):
        raise InputError(
            f"{found.sheet}: the level rises after every failure and falls after every runout, so "
            f"the marks may be swapped. Name that of a failure with {key('failure')}"
        )


def _repeats(trials: Sequence[Trial]) -> bool:
    names = [trial.specimen for trial in trials if trial.specimen]
    return len(set(names)) < len(names)


def method_of(found: Trials, d: float, key: Spelling) -> Method | None:
    """None where the table cannot show it, and each of its results counts either way."""
    trials = found.trials
    if _repeats(trials):
        return "modified"
    drops, climbs = _moves(trials, d, True), _share(_moves(trials, d, False), 1, 1)
    if is_sequence(found, d) and climbs >= _CLEARLY:
        if _share(drops, -1, -1) >= _CLEARLY:
            return "original"
        if not any(not a.failed and not b.failed for a, b in pairwise(trials)):
            return "modified"  # only the highest runouts are listed
        if (restarts := _share(drops, float("-inf"), -2)) <= 1 - _CLEARLY:
            return "original"  # with slips, which do not look like the other method's restarts
        if restarts >= _CLEARLY and not found.named:
            return "modified"
    else:
        if not any(uneven_counts(trials, d)) or 2 * sum(t.failed for t in trials) > len(trials):
            return "original" if is_sequence(found, d) and found.named else None
    raise InputError(
        f"{found.sheet} does not show its method: the original counts every runout, and the "
        f"modified only each specimen's highest. Choose one with {key('method')}"
    )


def by_specimen(found: Trials, d: float) -> list[Trial] | None:
    """The trials of the modified method with their specimens, if the table shows them."""
    if _repeats(found.trials):
        return list(found.trials)
    if not is_sequence(found, d) or _share(_moves(found.trials, d, False), 1, 1) < _CLEARLY:
        return None
    named, number = [], 1
    for trial in found.trials:
        named.append(replace(trial, specimen=str(number)))
        number += 1 if trial.failed else 0
    return named


def specimens(trials: Sequence[Trial]) -> dict[str | None, list[Trial]]:
    grouped: dict[str | None, list[Trial]] = {}
    for trial in trials:
        grouped.setdefault(trial.specimen, []).append(trial)
    return grouped


def uneven_counts(trials: Sequence[Trial], d: float) -> Iterator[str]:
    """In a staircase, one kind of result leads by no more than the steps between its levels."""
    levels, failures = [trial.level for trial in trials], sum(trial.failed for trial in trials)
    if abs(len(trials) - 2 * failures) > round((max(levels) - min(levels)) / d) + 1:
        yield f"no staircase on these levels has {failures} failures among {len(trials)} tests"


def original_slips(trials: Sequence[Trial], d: float) -> Iterator[str]:
    for a, b in pairwise(trials):
        due = a.level - d if a.failed else a.level + d
        if round((b.level - due) / d):
            yield f"line {b.line} is at {b.level:g}, where {due:g} was due"


def modified_slips(trials: Sequence[Trial], d: float) -> Iterator[str]:
    lives = [sorted(own, key=lambda trial: trial.level) for own in specimens(trials).values()]
    for own in lives:
        if any(round((b.level - a.level) / d) != 1 for a, b in pairwise(own)):
            yield f"specimen {own[0].specimen} does not rise by single steps"
        if not own[-1].failed:
            yield f"specimen {own[0].specimen} never failed"
    if max(map(len, lives)) > 2:  # or the table leaves out where each began
        for before, own in pairwise(lives):
            if before[-1].failed and round((before[-1].level - own[0].level) / d) < 2:
                yield f"specimen {own[0].specimen} starts less than two steps below a failure"
