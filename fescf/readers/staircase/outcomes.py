"""Failure or runout for each row, from its mark and its cycles. No mark is guessed."""

import re
from collections.abc import Iterator, Sequence

from fescf.errors import InputError, listed
from fescf.inputs.staircase_source import Spelling
from fescf.readers.staircase import words
from fescf.readers.tables.records import Field, Records

RUNOUT_CYCLES = 1e7
_LEGEND = re.compile(r"(?<![^\s(\[,;|])([^\s(\[,;|=:]{1,3}) ?[=:] ?(.+?)(?=[,;|/)\]]| \S+ ?[=:]|$)")


def legend(table: Records) -> dict[str, bool]:
    """What the table says of its own marks, as in "1 = failure"."""
    texts = [*(f.heading.text for f in table.fields), *(line.shown for line in table.prose)]
    pairs = (pair for text in texts for pair in _LEGEND.findall(text))
    said = {words.bare(mark): words.outcome_in(text) for mark, text in pairs}
    return {mark: failed for mark, failed in said.items() if failed is not None}


def outcomes(
    table: Records, result: Field | None, cycles: Field | None, failure: str | None, key: Spelling
) -> list[bool]:
    """Whether each row is a failure."""
    lives = list(_lives(table, cycles)) if cycles else [None] * len(table.rows)
    short = [None if life is None else life < RUNOUT_CYCLES for life in lives]
    marks = [words.bare(cell) for cell in result.cells] if result else [""] * len(lives)
    meaning = _meanings(table, result, marks, short, failure, key) if result else {}
    found = []
    for row, mark, life, broke in zip(table.rows, marks, lives, short, strict=True):
        failed = meaning[mark] if mark else broke
        if failed is None and cycles:
            failed = words.failed_by(row.cell(cycles.heading.place))
        if failed is None:
            raise table.sheet.fault(row, "it has no result. Add one, or put # before the line")
        if broke and not failed:
            raise table.sheet.fault(
                row,
                f"a runout survives 10^7 cycles, and this one ran {life:.4g}. If the column "
                "counts in millions, say so in its heading",
            )
        found.append(failed)
    return found


def _lives(table: Records, cycles: Field) -> Iterator[float | None]:
    factor = words.cycle_factor(cycles.heading.text)
    for row, cell in zip(table.rows, cycles.cells, strict=True):
        life = words.cycles_in(cell, factor)
        if life is None and cell.strip("-–—") and words.failed_by(cell) is None:
            raise table.sheet.fault(row, f"{cell!r:.30} is no number of cycles. Write it as 2.4e6")
        yield life


def _meanings(
    table: Records,
    result: Field,
    marks: Sequence[str],
    short: Sequence[bool | None],
    failure: str | None,
    key: Spelling,
) -> dict[str, bool]:
    used = list(dict.fromkeys(filter(None, marks)))
    if failure is not None and words.bare(failure) not in used:
        raise InputError(
            f"{key('failure')} = {failure!r}: column {result.heading} of {table.sheet} "
            f"holds only {listed(map(repr, used))}. Give one of these"
        )
    stated = {words.bare(failure): True} if failure is not None else legend(table)
    stated = {mark: failed for mark, failed in stated.items() if mark in used}
    if len(used) == 2 and len(stated) == 1:
        ((mark, failed),) = stated.items()
        return {other: failed == (other == mark) for other in used}
    known = {mark: stated.get(mark, _plain_meaning(mark, result, used)) for mark in used}
    for mark in (mark for mark in used if known[mark] is None and words.is_mark(mark)):
        lives = {broke for own, broke in zip(marks, short, strict=True) if own == mark}
        known[mark] = lives.pop() if len(lives) == 1 else None
    if unknown := [mark for mark in used if known[mark] is None]:
        row = table.rows[marks.index(unknown[0])]
        mend = f"Name the mark of a failure with {key('failure')}"
        if len(used) > 2:
            mend = "Write failure or runout, or put # before a test that is not to count"
        cell = row.cell(result.heading.place)
        raise table.sheet.fault(row, f"{cell!r:.30} could be a failure or a runout. {mend}")
    return {mark: bool(failed) for mark, failed in known.items()}


def _plain_meaning(mark: str, result: Field, used: Sequence[str]) -> bool | None:
    if mark == "r" and "nr" in used:  # rupture and non-rupture
        return True
    asked = words.outcome_in(result.heading.text)  # as by the heading "Broken?"
    if asked is not None and words.YES.fullmatch(mark):
        return asked
    if asked is not None and words.NO.fullmatch(mark):
        return not asked
    return words.failed_by(mark)
