"""Failure or runout for each row, from its mark and its cycles. No mark is guessed."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from fescf.errors import InputError, listed
from fescf.inputs.units import normalised
from fescf.readers.staircase import marks
from fescf.readers.tables import Column, Table
from fescf.readers.tables.meaning import check_heading
from fescf.readers.tables.roles import ColumnRole
from fescf.readers.tables.words import says

RUNOUT_CYCLES = 1e7
_LEGEND = re.compile(r"(?<![^\s(\[,;|])([^\s(\[,;|=:]{1,3}) ?[=:] ?(.+?)(?=[,;|/)\]]| \S+ ?[=:]|$)")
_SIGN = re.compile(r"(?<=(?<![^\s,;|])[xo×○]) (?=[^\W\d])")  # the blank in "x failed, o survived"
_LIFE = re.compile(r"(\d[\d.,]*(?:e\d| ?[x×·*] ?10\^\d)?)( ?(?:mio|million))?", re.IGNORECASE)
_BESIDE = (
    "failure",
    "runout",
    "negation",
    "result",
    "count",
    "counter",
    "specimen",
    "place",
    "fatigue",
)
RESULTS = ColumnRole("result", "results", (), (*_BESIDE, "mark"))
_CYCLES = ColumnRole(
    "cycles", "cycles", ("cycles",), (*_BESIDE, "load", "million", "thousand", "sum")
)
_SCALED_CYCLES = replace(_CYCLES, allowed=(*_CYCLES.allowed, "factor", "number"))


def legend(table: Table) -> dict[str, bool]:
    """What the table says of its own marks, as in "1 = failure"."""
    texts = [*(c.heading.text for c in table.columns), *(line.shown for line in table.notes)]
    texts = [_SIGN.sub("=", text[:500]) for text in texts]
    pairs = (pair for text in texts for pair in _LEGEND.findall(text))
    said = {marks.bare(mark): marks.outcome_in(text) for mark, text in pairs}
    return {mark: failed for mark, failed in said.items() if failed is not None}


def outcomes(table: Table, result: Column | None, cycles: Column | None) -> list[bool]:
    """Whether each row is a failure."""
    lives = list(_lives(table, cycles)) if cycles else [None] * len(table.rows)
    short = [None if life is None else life < RUNOUT_CYCLES for life in lives]
    signs = [marks.bare(cell) for cell in result.cells] if result else [""] * len(lives)
    meaning = _meanings(table, result, signs, short, table.keys["failure"]) if result else {}
    if cycles and not result:
        is_scaled = marks.cycle_factor(cycles.heading) != 1
        check_heading(table, cycles, _SCALED_CYCLES if is_scaled else _CYCLES)
    if result and not cycles and not table.keys["result_column"]:
        _check_stated_life(table, result)
    failures = []
    for row, sign, life, broke in zip(table.rows, signs, lives, short, strict=True):
        failed = meaning.get(sign, broke)
        if failed is None and cycles:
            failed = marks.failed_by(row.cell(cycles.heading.place))
        if failed is None:
            raise table.row_error(row, "it has no result. Add one")
        if broke and not failed:
            raise table.row_error(row, _too_short(f"this one ran {life:.4g}"))
        failures.append(failed)
    if all(failures) and all(short):
        longest = max(life or 0 for life in lives)
        raise InputError(
            f"{table.sheet} holds no runout: {_too_short(f'none ran over {longest:.4g}')}"
        )
    return failures


def _check_stated_life(table: Table, result: Column) -> None:
    """Refuse a table whose title or results say that runouts were stopped too early."""
    texts = [*(line.shown for line in table.notes), *result.filled]
    texts = [text for text in texts if says(text, "runout", "limit") and not says(text, "failure")]
    for text in (result.heading.text, *texts):
        for number, million in _LIFE.findall(normalised(text)):
            life = marks.cycles_in(number, 1e6 if million else 1) or 0
            if RUNOUT_CYCLES / 10 <= life < RUNOUT_CYCLES:
                raise table.error(
                    f"by the rule a runout survives 10^7 cycles, and it says {text[:60]!r}. If the "
                    f"runouts did, confirm that with {table.keys.name('result_column')}"
                )


def _too_short(finding: str) -> str:
    return (
        f"by the rule a runout survives 10^7 cycles, and {finding}. If the cycles are counted in "
        "thousands or millions, say so in their heading"
    )


def _lives(table: Table, cycles: Column) -> Iterator[float | None]:
    factor = marks.cycle_factor(cycles.heading)
    for row, cell in zip(table.rows, cycles.cells, strict=True):
        life = marks.cycles_in(cell, factor)
        if life is None and cell.strip("-–—") and marks.failed_by(cell) is None:
            raise table.row_error(row, f"{cell!r:.30} is no number of cycles. Write it as 2.4e6")
        yield life


def _meanings(
    table: Table,
    result: Column,
    signs: Sequence[str],
    short: Sequence[bool | None],
    failure: str | None,
) -> dict[str, bool]:
    """Whether each sign in the column of results stands for a failure.

    `short` says for each row whether its life is below a runout's. `failure` is the user's mark
    of a failure; if the column has no other mark, its empty cells are the runouts.
    """
    used, key = list(dict.fromkeys(filter(None, signs))), table.keys.name("failure")
    if failure is not None and marks.bare(failure) not in used:
        raise InputError(
            f"{key} = {failure!r}: column {result.heading} of {table.sheet} "
            f"holds only {listed(map(repr, used))}. Give one of these"
        )
    stated = {marks.bare(failure): True} if failure is not None else legend(table)
    stated = {sign: failed for sign, failed in stated.items() if sign in used}
    if failure is not None and len(used) == 1 and short[0] is None:
        return stated | {"": False}
    if len(used) == 2 and len(stated) == 1:
        ((sign, failed),) = stated.items()
        return {each: failed if each == sign else not failed for each in used}
    known = {sign: stated.get(sign, _plain_meaning(sign, result, used)) for sign in used}
    for sign in used:
        if known[sign] is None and marks.is_mark(sign):  # the cycles of its rows may decide
            lives = {broke for each, broke in zip(signs, short, strict=True) if each == sign}
            known[sign] = lives.pop() if len(lives) == 1 else None
    if unknown := [sign for sign in used if known[sign] is None]:
        row = table.rows[signs.index(unknown[0])]
        advice = f"Name the mark of a failure with {key}" if len(used) < 3 else "Write one of these"
        cell = row.cell(result.heading.place)
        raise table.row_error(row, f"{cell!r:.30} could be a failure or a runout. {advice}")
    return {sign: bool(failed) for sign, failed in known.items()}


def _plain_meaning(sign: str, result: Column, used: Sequence[str]) -> bool | None:
    """Whether a sign stands for a failure by common usage. None if that is not certain."""
    if sign == "r" and "nr" in used:  # rupture and non-rupture
        return True
    asked = marks.outcome_in(result.heading.text)  # as by the heading "Broken?"
    if marks.YES.fullmatch(sign) or marks.NO.fullmatch(sign):
        is_clear = asked is not None and not any(RESULTS.doubts(result.heading.terms))
        return asked == bool(marks.YES.fullmatch(sign)) if is_clear else None
    is_tick = asked is False and marks.marks_in(sign)  # x under "Runout" may mean either
    return None if is_tick else marks.failed_by(sign)
