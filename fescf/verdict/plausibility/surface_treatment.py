"""The treatments that the data sheet names, compared with those that were assessed.

A text agrees only if it is understood. An unknown word may be the trade name of a treatment.
"""

import re
from collections.abc import Iterator, Mapping

from fescf.inputs.assessment import Hardening
from fescf.inputs.submission import Submission
from fescf.verdict.case import AssessmentCase
from fescf.verdict.doubts import Doubt

_Treated = Mapping[str, set[str]]  # the places, by the treatment that they were assessed with

_HARDENED = r"harden\w*|(?:ge)?härt\w*"
_TREATMENTS = {
    "induction hardening": rf"(?:indu[ck]ti\w*|hf\b)(?:\W(?:{_HARDENED}))?",
    "nitriding": rf"(?:\w*nitri\w*|qpq)(?:\W(?:{_HARDENED}))?",
    "rolling": r"roll\w*|fest(?:ge)?walz\w*",
    "peening": r"\w*peen\w*",
}
_ANY_TREATMENT = "|".join([*_TREATMENTS.values(), _HARDENED, r"treat\w*"])
_PLACES = {
    "crankpin": r"(?:crank)?pins?\b",
    "journal": r"journals?\b",
    "oil_bore": r"(?:bore|hole)s?\b",
    "fillet": r"fillets?\b",
}
_DENIAL = re.compile(
    rf"\b(?:(?:no|not|non|without)\W|un)(?:(?:surface|cold|deep|shot|fillet)\W)*"
    rf"((?:{_ANY_TREATMENT})(?: n?or (?:{_ANY_TREATMENT}))*)"
)
_NONE = r"(?:none|nil|n/?a|keine|not applicable)\b|(?:no|without)\W*$"
_FINISH = r"(?:polish|grind|lapp|machin|(?:super)?finish)\w*|ground"
# These act on the whole shaft. "Hardened and tempered" does so only if no place comes before it.
_THROUGH_TREATMENT = re.compile(
    r"^\W*(?:oil\W)?hardened\W+(?:and\W)?tempered|\b(?:through\Whardened|hot\Wrolled|rolled bar"
    r"|rolling heat|induction heat|quench|temper|normali[sz]|anneal|stress\Wrelie|vergüt|forg"
    r"|controlled|cool|heat(?:\Wtreat)?)\w*"
)
# 45 HRC or 450 HV and more, which only a hard layer has.
_LAYER_HARDNESS = re.compile(r"\b(?:4[5-9]|[5-9]\d)(?: ?hrc|\d ?hv)|\bhrc ?(?:4[5-9]|6\d|5\d)")
# Words of up to three letters are units, standards and the like, and need not be listed.
_OTHER_WORDS = (
    r"(?:surfaces?|only|then|with|from|after|main|crank|shaft|crankshaft|cold|deep|shot|stroke"
    r"|plasma|water|depth|hardness|core|least|minimum|according|spec\w*|drawing|\w{1,3})\b"
)
_KNOWN = re.compile(
    r"\b(?:" + "|".join([_NONE, _ANY_TREATMENT, *_PLACES.values(), _FINISH, _OTHER_WORDS]) + ")"
)
_END_OF_CLAUSE = re.compile(r"[,;]|\. |\bbut\b")
_ADVICE = (
    "A hard layer can weaken the steel where it ends, so describe each treatment and its places "
    "under [hardening] or [cold_work], or correct the entry"
)


def doubts(case: AssessmentCase, sheet: Submission) -> Iterator[Doubt]:
    treated = _treated_places(case)
    entries = [
        ("surface_treatment", _surface_agrees, treated),
        ("heat_treatment", _heat_agrees, treated),
    ]
    if not case.input.hardening:
        entries.append(("hardness_profile", _surface_agrees, {}))
    for key, agrees, expected in entries:
        if (text := getattr(sheet, key)) and not agrees(text.lower(), expected):
            finding = (
                f"submission.{key} says {text!r}, which fescf cannot match with the calculation. "
                f"The throw was assessed with {_in_words(treated)}"
            )
            yield Doubt(f"submission.{key}", text, finding, _ADVICE)


def _treated_places(case: AssessmentCase) -> _Treated:
    treated: dict[str, set[str]] = {}
    if (layer := case.input.hardening) and layer.places:
        name = "induction hardening" if layer.treatment == "induction" else layer.treatment
        treated[name] = _hardened_places(layer)
    if case.cold_worked:
        work = case.input.cold_work
        treated[work.treatment if work else "rolling"] = {"crankpin", "journal", "fillet"}
    return treated


def _hardened_places(layer: Hardening) -> set[str]:
    places: set[str] = set(layer.places)
    at_journal = layer.ends_at if layer.journal_ends_at is None else layer.journal_ends_at
    ends = {"crankpin": layer.ends_at, "journal": at_journal}
    if any(place in places and (end is None or end > 0) for place, end in ends.items()):
        places.add("fillet")
    return places | {"crankpin"} if "oil_bore" in places else places


def _in_words(treated: _Treated) -> str:
    texts = (f"{name} ({', '.join(sorted(places))})" for name, places in treated.items())
    return " and ".join(texts).replace("_", " ") or "no surface treatment"


def _surface_agrees(text: str, treated: _Treated) -> bool:
    """Whether the text names a treatment exactly if one was assessed, and contradicts nothing."""
    clauses = _END_OF_CLAUSE.split(text)
    if treated:
        is_stated = any(_named(_DENIAL.sub("", clause), treated) for clause in clauses)
    else:
        is_stated = _has(rf"{_NONE}|{_FINISH}|{_DENIAL.pattern}", text) or not _has(r"\w", text)
    return is_stated and _all_agree(clauses, treated)


def _heat_agrees(text: str, treated: _Treated) -> bool:
    clauses = [_THROUGH_TREATMENT.sub("", clause) for clause in _END_OF_CLAUSE.split(text)]
    return _all_agree(clauses, treated)


def _all_agree(clauses: list[str], treated: _Treated) -> bool:
    in_whole_text = {name for each in clauses for name in _named(_DENIAL.sub("", each), treated)}
    return all(_clause_agrees(clause, in_whole_text, treated) for clause in clauses)


def _clause_agrees(clause: str, in_whole_text: set[str], treated: _Treated) -> bool:
    """Whether a clause has only known words, and fits the assessed treatments and places."""
    asserted = _DENIAL.sub(" ", clause)
    if _has(r"[^\W\d]{2}|[^\W\da-zµ]", _KNOWN.sub(" ", re.sub(r"\d", " ", asserted))):
        return False
    places = {place for place, pattern in _PLACES.items() if _has(pattern, clause)}
    named = _named(asserted, treated)
    for name in _named(" ".join(_DENIAL.findall(clause)), treated) - named:
        denied = places & {"fillet"} or places
        if name in treated and (not denied or denied & treated[name]):
            return False
    if asserted == clause and not _has(_FINISH, clause):  # it may only continue a list of places
        named = named or in_whole_text
    covered = {place for name in named for place in treated.get(name, ())}
    return not named or (named <= treated.keys() and places <= covered)


def _named(text: str, treated: _Treated) -> set[str]:
    """The treatments in the text. "Hardened" or "treated" alone means one that was assessed."""
    if named := {name for name, pattern in _TREATMENTS.items() if _has(pattern, text)}:
        text = re.sub("|".join(_TREATMENTS.values()), " ", text)
    if _has(_HARDENED, text) or _LAYER_HARDNESS.search(text):
        named |= treated.keys() & {"induction hardening", "nitriding"} or {"unknown"}
    if not named and _has(r"treat", text):
        named = set(treated) or {"unknown"}
    return named


def _has(pattern: str, text: str) -> bool:
    """Whether a word of the text starts with the pattern."""
    return re.search(rf"\b(?:{pattern})", text) is not None
