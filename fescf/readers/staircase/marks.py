"""How laboratories write a test's outcome and its cycles."""

import re
from functools import lru_cache

from fescf.inputs.numbers import is_number
from fescf.inputs.units import normalised
from fescf.readers.tables.headings import Heading
from fescf.readers.tables.rows import is_numeric
from fescf.readers.tables.words import terms, with_neighbours

_CROSSES, _RINGS = "x×✕✖✗✘х", "o○◯〇◦о"
_FAILURE_MARK = re.compile(f"[{_CROSSES}]|f|b|br|nok|nio|n.i.o")
_RUNOUT_MARK = re.compile(f"[{_RINGS}]|r|ro|r/o|p|s|d|dl|nf|nr|dnf|ok|io|i.o")
YES, NO = re.compile("yes|y|true|ja|j|wahr|oui|si"), re.compile("no|n|false|nein|falsch|non")
_EITHER_WAY = re.compile("[-+–*●•✓✔01]")
_POWER = re.compile(r"(?:([\d.,]+) ?[x×·*] ?)?10 ?(?:\^|\*\*) ?(\d)")
_GROUPS = re.compile(r"[1-9]\d{0,2}([.,' ’]\d{3})+")
_CYCLE_FACTOR = re.compile(r"(?:[x×*] ?)?(?:10\^(\d)|1e\+?0?(\d)|(?<=[x×* (\[])1(000+)\b)")


def bare(text: str) -> str:
    """The text in lower case, without accents and without punctuation at its ends."""
    return " ".join(normalised(text).casefold().split()).strip(".()!'")


def outcome_in(text: str) -> bool | None:
    """Whether words such as "broken at the pin" tell of a failure. None if both or neither."""
    outcomes = set()
    for before, term, after in with_neighbours(terms(text)):
        if term.means("negation") and not after.means("failure", "of"):
            return None  # as in "crack-free" and "not a runout"
        if term.means("failure", "runout"):
            outcomes.add(term.means("failure") and not before.means("negation"))
    return outcomes.pop() if len(outcomes) == 1 else None


def failed_by(cell: str) -> bool | None:
    """Whether the cell stands for a failure. None where it alone does not tell."""
    mark = bare(cell)
    if _FAILURE_MARK.fullmatch(mark) or _RUNOUT_MARK.fullmatch(mark):
        return bool(_FAILURE_MARK.fullmatch(mark))
    return outcome_in(cell)


def marks_in(cell: str) -> list[bool]:
    """For each sign of a cell such as "xxo", whether it stands for a failure."""
    signs = [sign for sign in bare(cell) if sign not in " ,;/"]
    return [sign in _CROSSES for sign in signs] if set(signs) <= set(_CROSSES + _RINGS) else []


@lru_cache(maxsize=4096)
def is_mark(cell: str) -> bool:
    doubtful = any(pattern.fullmatch(bare(cell)) for pattern in (YES, NO, _EITHER_WAY))
    return doubtful or failed_by(cell) is not None or bool(marks_in(cell))


def is_value(cell: str) -> bool:
    return is_numeric(cell) or is_mark(cell) or cycles_in(cell) is not None


def cycle_factor(heading: Heading) -> float:
    """The factor that a heading such as "cycles ×10^6" puts on its numbers."""
    if match := _CYCLE_FACTOR.search(bare(heading.text)):
        return float(10 ** int(match[1] or match[2] or len(match[3])))
    if heading.says("million"):
        return 1e6
    return 1e3 if heading.says("thousand") else 1.0


def cycles_in(cell: str, factor: float = 1.0) -> float | None:
    """The cycles in a cell, or None. Without a factor, both 523,000 and 523.000 are 523000."""
    text = normalised(cell).lower().lstrip(">≥= ").rstrip("+* ")
    if power := _POWER.fullmatch(text):
        text, factor = f"{power[1] or 1}e{power[2]}", 1.0
    if factor == 1 and _GROUPS.fullmatch(text):
        text = re.sub(r"\D", "", text)
    try:
        return factor * float(text.replace(",", ".").replace(" ", "")) if is_number(text) else None
    except ValueError:
        return None
