"""Units of pressure, as headings, comments and the key `pressure_unit` spell them."""

import re
import unicodedata
from dataclasses import dataclass

ATMOSPHERE = 1.01325  # bar


@dataclass(frozen=True)
class Unit:
    name: str
    in_bar: float


BAR = Unit("bar", 1)
_SPELLINGS = {
    BAR: "bars?|бар",
    Unit("MPa", 10): r"mpa|n ?/ ?mm\^?2?|mn ?/ ?m\^?2|мпа",
    Unit("kPa", 1e-2): r"kpa|kn ?/ ?m\^?2|кпа",
    Unit("Pa", 1e-5): r"pa|pascals?|n ?/ ?m\^?2?|па",
    Unit("mbar", 1e-3): "mbar|hpa",
    Unit("psi", 0.06894757): r"psi|lbf? ?/ ?in\^?2",
    Unit("kgf/cm²", 0.980665): r"(?:kgf?|kp)(?: ?/ ?|[_ ]|_per_)cm\^?2?|кгс?/см\^?2?",
    Unit("atm", ATMOSPHERE): "atm|атм",
}
UNITS = tuple(_SPELLINGS)
_NO_LETTER_BEFORE, _NO_LETTER_AFTER = r"(?<![^\W\d_])", r"(?![^\W\d_])"
_ANY = "|".join(f"({spelling})" for spelling in _SPELLINGS.values())
# Before a stroke it is a rate, such as bar/deg.
UNIT = re.compile(rf"{_NO_LETTER_BEFORE}(?:{_ANY})(?:a|g|abs)?{_NO_LETTER_AFTER}(?! ?/)")
_ABSOLUTE = re.compile(
    rf"{_NO_LETTER_BEFORE}(?:p?abs(?:olute?|olutdruck)?|абс"
    rf"|(?:{_ANY})(?:abs|[ _-]?a|\s?[(\[]a[)\]])){_NO_LETTER_AFTER}"
)
_GAUGE = re.compile(
    rf"{_NO_LETTER_BEFORE}(?:gau?ge|rel(?:ative?)?|überdruck|(?:{_ANY})(?:[ _-]?g|\s?[(\[]g[)\]]))"
    + _NO_LETTER_AFTER
)
_UNTOLD_LETTER = re.compile("\ufffd[A-Za-z](?![A-Za-z])")  # its second byte looks Latin
_CAMEL_CASE = re.compile(r"(?<=[a-z])(?=Bar|MPa|kPa|Psi|Abs|Deg|Rad|Angle|Press|Cyl)")


def plain(text: str) -> str:
    """Text as the patterns for headings expect it."""
    text = unicodedata.normalize("NFKC", _UNTOLD_LETTER.sub("", text).replace("º", "°"))
    return _CAMEL_CASE.sub(" ", text).lower()


def units_in(text: str) -> list[Unit]:
    return [UNITS[(match.lastindex or 0) - 1] for match in UNIT.finditer(plain(text))]


def says_absolute(text: str) -> bool:
    return bool(_ABSOLUTE.search(plain(text)))


def says_gauge(text: str) -> bool:
    return bool(_GAUGE.search(plain(text)))


def known_unit(text: str) -> str:
    """For the key: one unit, and at most a word on its zero."""
    rest = UNIT.sub("", _GAUGE.sub("", _ABSOLUTE.sub("", plain(text))))
    if len(units_in(text)) != 1 or rest.strip(" ,.()[]"):
        names = ", ".join(unit.name for unit in UNITS)
        raise ValueError(f'give one of {names}; add "abs" for absolute pressure')
    return text
