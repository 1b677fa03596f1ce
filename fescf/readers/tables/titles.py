"""Those words of a title or a comment that describe a quantity's values.

In "Engine 7: torque in kNm at full load" they are "torque in kNm". The rest may say anything.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby

from fescf.readers.tables.lines import Line, uncommented
from fescf.readers.tables.roles import FACTORS, HARMLESS, POWER_OF_TEN, ColumnRole
from fescf.readers.tables.words import Term, terms, with_neighbours

_CLAUSE_END = re.compile(r"[;,] |(?<=\w{5})\. |\s[-–—]\s")
_CELL_END = re.compile(r"[;|\t]+(?! )|(?<!\d),+(?! )")


def describing_words(line: Line, role: ColumnRole, has_unit: bool) -> list[Term]:
    """The terms of a line that describe the role's values.

    `has_unit` is false if the unit must come from a title. An unknown word could then be the unit.
    """
    text = _CELL_END.sub(": ", uncommented(line.text or "\t".join(line.cells))[:2000]).strip(": ")
    words: list[Term] = []
    for clause in map(terms, _CLAUSE_END.split(text)):
        runs = groupby(clause, lambda term: term.means("connector") and not term.bracketed)
        phrases = [list(run) for is_connector, run in runs if not is_connector]
        described = [term for p in phrases for term in _describing(p, role)]
        if phrases and _is_bare_scale(phrases[0], role, has_unit):
            described += phrases[0]
        ends_in_unit = len(clause) > 1 and clause[-2].means("in") and not clause[-1].text.istitle()
        if described and not has_unit and ends_in_unit:
            described.append(clause[-1])
        words += described
    return words


def _describing(phrase: list[Term], role: ColumnRole) -> list[Term]:
    """The terms of one phrase that describe the role's values."""
    is_elsewhere = any(term.means("elsewhere") and not role.accepts(term) for term in phrase)
    if is_elsewhere or _gives_one_value(phrase, role):
        return [term for term in phrase if term.means("measure") and is_elsewhere]
    # In a title, one or two Latin letters are more often initials than a symbol.
    words = [(i, t) for i, t in enumerate(phrase) if len(t.text.encode()) > 2]
    names = [i for i, term in words if term.means("values", *role.names)]
    if not names:
        return _units(phrase, role)
    # What stands before a colon, or after "of", only says where the values come from.
    start = max((i + 1 for i in range(names[0]) if phrase[i].means("colon")), default=0)
    ends = (i for i in range(names[-1] + 1, len(phrase) - 1) if phrase[i].means("of"))
    end = next((i for i in ends if not phrase[i + 1].means("number", *FACTORS)), len(phrase))
    is_prose = any(phrase[i].text.islower() for i in names)
    beside = list(_without_names(phrase[start:end])) if is_prose else phrase[start:end]
    return _units(phrase[:start], role) + beside + _units(phrase[end:], role)


def _is_bare_scale(phrase: Sequence[Term], role: ColumnRole, has_unit: bool) -> bool:
    """Whether a phrase gives only a factor, such as "×1000", or a possible unit: "in mV"."""
    rest = [term for term in phrase if not term.means("number", *HARMLESS)]
    if rest and all(t.means(*FACTORS) or (t.means("zero") and role.accepts(t)) for t in rest):
        return phrase[-1].text != "1"
    foreign = [term for term in phrase if not role.accepts(term)]
    is_one_word = not has_unit and len(foreign) == 1 and not foreign[0].text.istitle()
    return is_one_word and (foreign[0].bracketed or phrase[0].means("in"))


def _units(words: Sequence[Term], role: ColumnRole) -> list[Term]:
    """The units with the factors beside them, and words such as "rms" that are never names."""
    runs = groupby(words, lambda t: role.has_unit(t) or t.means("number", "zero", *FACTORS))
    return [
        term
        for run in (list(run) for is_scale, run in runs if is_scale)
        if any(t.means("measure") or (role.has_unit(t) and len(t.text) > 1) for t in run)
        for term in run
    ]


def _gives_one_value(phrase: Sequence[Term], role: ColumnRole) -> bool:
    """Whether a phrase is like "peak pressure 199 bar", and so says nothing of a column."""
    if any(term.means("factor") for term in phrase):
        return phrase[-1].text == "1"
    for before, term, after in with_neighbours(phrase):
        if term.means("number") and (before.means("colon") or role.has_unit(after)):
            may_be_unit = (
                before.means("in") or term.bracketed or any(t.means("values") for t in phrase)
            )
            return not (may_be_unit and after.text and POWER_OF_TEN.fullmatch(term.text))
    return False


def _without_names(words: Sequence[Term]) -> Iterator[Term]:
    """Leave out proper names: unknown words with a capital, as in "MV Aurora torques"."""

    def could_be_name(term: Term) -> bool:
        return not (term.meanings or term.unit) and term.text[:1].isupper()

    for before, term, after in with_neighbours(words):
        is_name = could_be_name(after) if term is words[0] else not before.means("in")
        if not (is_name and could_be_name(term)):
            yield term
