"""How laboratories write a test's outcome, its cycles and its headings."""

import re
import unicodedata

from fescf.inputs.numbers import is_number
from fescf.readers.tables.headings import Chief, words

_FAILED = (
    "fail(ed|ures?|s)?|bro(ke|ken)|breaks?|fractur(ed?|es|a)|crack(ed|s)?|ruptur(ed?|es|a)|rompue?"
    "|casse|br[uü]che?|gebrochen|(an)?riss|ausfall|ausgefallen|rottura|rotto|rotura|rota|roto|fallo"
    "|falla|brott|brudd?|breuk|murtuma|разрушен(ие)?|излом|破断|破壊|断裂|失效|破坏|파단|파손"
)
_SURVIVED = (
    r"run[-_ ]?outs?|ran out|surviv(ed|ors?|als?|es|ie)|intact|pass(ed)?|suspended|suspension"
    "|durchl(a|ae)ufer|durchlauf|uberlebt|genomlopare|doorloper|sopravvissuto|superviviente"
    "|越出|通过"
)
_NOT = (
    r"(?:(?:no|not|non|un|did not|kein|ohne|nicht|sans|pas de|senza|sin|ej|не|без)[-_ ]?|未|非|미)"
)
FAILURE_WORD = re.compile(_FAILED)
RUNOUT_WORD = re.compile(rf"{_SURVIVED}|{_NOT}(?:{_FAILED})")
FAILURE_MARK = re.compile("[x×✕✖✗✘х]|f|b|br|nok")
RUNOUT_MARK = re.compile("[o○◯〇◦о]|r|ro|r/o|p|s|d|dl|nf|nr|dnf|ok")
YES, NO = re.compile("yes|y|true|ja|j|wahr|oui|si"), re.compile("no|n|false|nein|falsch|non")
EITHER_WAY = re.compile("[-+−–*●•✓✔01]")

LEVEL = words(
    r"s|sa|σa?|τa?|sig(ma)?|tau|load|last|mpa|ksi|k?nm?|n/mm2",
    "level|stress|ampl|spannung|horizont|niveau|contrainte|tensi[oó]n|nominal|local|moment|torque"
    "|напряж|応力|应力",
)
NO_LEVEL = words(
    "mean|rm|uts|hv|hrc|hz|(?<!/)mm|no|nr|id|index|max|min|^[rdi]",
    "mittel|tensile|yield|hardness|ratio|freq|temp|date|datum|diam|increment|start",
)
RANGE = words("range|δσ|δτ|δs|p-p", "schwingbreite|peak.to.peak")
NOMINAL, LOCAL = words("nom", "nominal|nenn"), words("loc", "local|lokal|ortlich|örtlich|kerb")
STRESS_UNIT, KSI = words(r"mpa|ksi|n/mm\^?2"), words("ksi")
LOAD_UNIT = re.compile(r"(?<![^\W\d_])(k?n ?[-·*.]? ?m|kn|lbf)(?![^\W\d_])|[(\[]n[)\]]")
CYCLES = words("n|nf|life|lw", "cycl|zykl|lastspiel|schwingspiel|lastwechsel|cicl|цикл|繰返|循环")
SPECIMEN = words(
    "throw|crank|part|piece|spec", "specimen|sample|prob|pr[uü]fling|[eé]prouvette|provin|образ"
)
COUNT = words(
    "counts?|qty|quantity|^anzahl$", "(number|no\\.?) of (specimens|tests|samples)|probenzahl"
)
SERIES = words(
    "series|serie|group|variant|material|treatment|loading", "load.?(case|type)|reihe|lastfall"
)
LOADINGS = words("bending|biegung|flexion"), words("torsion")
VOID = words("void|discarded|excluded", "invalid|not valid|ung[uü]ltig|verworfen")
_DENIAL = words(r"no(?!\.? of)|not|never|without|free|keine?|nicht|ohne|sans|pas", "frei")
COUNTER = words("no|nr|id|test|run|versuch", "^#$")
RESULT = words("result|outcome|status", "ergebnis|r[eé]sult|esito")
CHIEF = Chief(LEVEL, re.compile(f"{LEVEL.pattern}|{RESULT.pattern}"))
LONG_LIFE = 1e6  # cycles: no level is this high

_POWER = re.compile(r"(?:([\d.,]+) ?[x×·*] ?)?10 ?(?:\^|\*\*) ?(\d)")
_SUPERSCRIPT = re.compile("(?<=10)(?=[³⁴⁵⁶⁷⁸⁹])")
_GROUPS = re.compile(r"[1-9]\d{0,2}([.,' ’]\d{3})+")
_FACTORS = {
    1e6: words("mio|mill?|millions?|millionen|mcycles", r"10\^6|1e6"),
    1e5: words("(?!)", r"10\^5|1e5"),
    1e4: words("(?!)", r"10\^4|1e4"),
    1e3: words("thousands?|kcycles|tsd", r"10\^3|1e3|[x×*] ?1000\b"),
}


def bare(text: str) -> str:
    """In lower case, without accents and without the stops round it."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    plain = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return " ".join(unicodedata.normalize("NFC", plain).split()).strip(".()!'")


def outcome_in(text: str) -> bool | None:
    """Whether words such as "broken at the pin" tell of a failure. None if both or neither."""
    survived = words(RUNOUT_WORD.pattern)
    rest, said = survived.subn("", bare(text))
    failed = bool(words(FAILURE_WORD.pattern).search(rest))
    return failed if failed != bool(said) and not _DENIAL.search(rest) else None


def failed_by(cell: str) -> bool | None:
    """None where the cell alone does not tell."""
    mark = bare(cell)
    if FAILURE_MARK.fullmatch(mark) or RUNOUT_MARK.fullmatch(mark):
        return bool(FAILURE_MARK.fullmatch(mark))
    return outcome_in(cell)


def marks_in(cell: str) -> list[bool]:
    """Of a cell such as "xxo": whether each stands for a failure."""
    signs = [sign for sign in bare(cell) if sign not in " ,;/"]
    return [sign in "x×✕✖✗✘х" for sign in signs] if set(signs) <= set("x×✕✖✗✘хo○◯〇◦о") else []


def is_mark(cell: str) -> bool:
    doubtful = any(pattern.fullmatch(bare(cell)) for pattern in (YES, NO, EITHER_WAY))
    return doubtful or failed_by(cell) is not None or bool(marks_in(cell))


def with_carets(text: str) -> str:
    return unicodedata.normalize("NFKC", _SUPERSCRIPT.sub("^", text)).lower()


def cycle_factor(heading: str) -> float:
    return next((f for f, said in _FACTORS.items() if said.search(with_carets(heading))), 1.0)


def cycles_in(cell: str, factor: float = 1.0) -> float | None:
    """Cycles are whole, so 523,000 and 523.000 are thousands, unless the heading has a factor."""
    text = with_carets(cell).lstrip(">≥= ").rstrip("+* ")
    if power := _POWER.fullmatch(text):
        text, factor = f"{power[1] or 1}e{power[2]}", 1.0
    if factor == 1 and _GROUPS.fullmatch(text):
        text = re.sub(r"\D", "", text)
    try:
        return factor * float(text.replace(",", ".").replace(" ", "")) if is_number(text) else None
    except ValueError:
        return None
