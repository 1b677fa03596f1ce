"""The quantity that a column holds, and the words that its heading may contain."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from fescf.inputs.units import Dimension, Unit
from fescf.readers.tables.words import NO_TERM, Term, with_neighbours

FACTORS = ("factor", "thousand", "million", "component", "range")
POWER_OF_TEN = re.compile(r"10+|0[.,]0*1|1[.,]000")
HARMLESS = ("neutral", "connector", "of", "in", "values", "colon")
_NUMBERED = ("point", "place", "journal", "case", "order", "number")


@dataclass(frozen=True)
class ColumnRole:
    """What a column is used as. The meanings are those of words.toml."""

    key: str  # the first word of its keys, such as "amplitude" in amplitude_scale
    what: str  # for messages, such as "amplitudes"
    names: tuple[str, ...]  # the meanings that name it
    allowed: tuple[str, ...]  # the meanings that may stand beside it, and change nothing
    dimensions: tuple[Dimension, ...] = ()
    qualifiers: tuple[str, ...] = ()  # besides the factors, the meanings that change its numbers
    is_verified: bool = False  # unknown words may pass, since other checks catch wrong numbers

    def has_unit(self, term: Term) -> bool:
        return term.unit is not None and term.unit.dimension in self.dimensions

    def accepts(self, term: Term) -> bool:
        return self.has_unit(term) or term.means(*HARMLESS, *self.names, *self.allowed)

    def is_changed_by(self, term: Term) -> bool:
        return term.means("number", *FACTORS, *self.qualifiers) or term.text in "%‰"

    def units(self, words: Sequence[Term]) -> list[Unit]:
        """Its distinct units among the words. An angle such as 120° only labels a column."""
        units = (
            term.unit
            for before, term, _ in with_neighbours(words)
            if term.unit and self.has_unit(term)
            if not (before.means("number") and term.unit.dimension == "angle")
        )
        return list(dict.fromkeys(units))

    def doubts(self, words: Sequence[Term]) -> Iterator[Term]:
        """The terms that are not understood, or that would change the numbers."""
        for before, term, after in with_neighbours(words):
            if term.means("number"):
                if not self.accepts(term) and self._is_factor(before, term, after):
                    yield term
            elif not self.accepts(term) and not (before.means("number") and term.unit):
                yield term

    def _is_factor(self, before: Term, number: Term, after: Term) -> bool:
        """Whether a number is a factor, as in "[100 Nm]" and "2 σa" but not in "throw 10"."""
        has_other_unit = after.unit is not None and not self.has_unit(after)
        if before.means(*_NUMBERED) or before.end == number.start or has_other_unit:
            return False
        is_first = before is NO_TERM or (number.bracketed and not before.bracketed)
        same_brackets = after.bracketed == number.bracketed
        precedes_quantity = (self.has_unit(after) and same_brackets) or after.means(*self.names)
        if is_first and precedes_quantity:
            return True
        is_count = after.meanings and same_brackets and not precedes_quantity  # "100 cycles"
        return not is_count and bool(POWER_OF_TEN.fullmatch(number.text))
