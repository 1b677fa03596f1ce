"""The surface treatment that the data sheet names, compared with the one that was assessed."""

import re
from collections.abc import Iterator

from fescf.inputs.submission import Submission
from fescf.verdict.case import AssessmentCase
from fescf.verdict.doubts import Doubt

_TREATMENTS = {
    "induction": r"indu[ck]ti",
    "nitriding": r"nitr",
    "rolling": r"\broll|festwalz",
    "peening": r"peen",
    "another hardening": r"carburi|case.harden|flame|laser",
}
_NO_TREATMENT = re.compile(
    r"\b(none|no|nil|n/?a|untreated|keine|not applicable"
    r"|(no|not|without) (surface.)?(treatment|treated|hardening|hardened))\b(?! \w)"
)
# A text of only these words describes a finish. Any other word may name a treatment.
_FINISH = re.compile(
    r"\b(polished|ground|lapped|machined|(super)?finished|as|and|only|all|the"
    r"|fillets?|(crank)?pins?|journals?|oil|bores?|holes?|surfaces?)\b"
)


def doubts(case: AssessmentCase, sheet: Submission) -> Iterator[Doubt]:
    assessed: set[str] = {
        each.treatment for each in (case.duty.hardening, case.duty.cold_work) if each
    }
    if case.strength.manufacture == "cast-cold-rolled":
        assessed.add("rolling")
    if (text := sheet.surface_treatment) and not _agrees(text.lower(), assessed):
        yield _doubt("surface_treatment", text, assessed)
    # "Rolled" under the heat treatment describes the bar, and not the fillets.
    if (text := sheet.heat_treatment) and _named(text.lower()) - assessed - {"rolling"}:
        yield _doubt("heat_treatment", text, assessed)


def _named(text: str) -> set[str]:
    return {name for name, pattern in _TREATMENTS.items() if re.search(pattern, text)}


def _agrees(text: str, assessed: set[str]) -> bool:
    other_words = re.search(r"\w", _FINISH.sub("", _NO_TREATMENT.sub("", text)))
    if not other_words:
        return not assessed
    return bool(assessed) and _named(text) <= assessed


def _doubt(key: str, text: str, assessed: set[str]) -> Doubt:
    treatments = " and ".join(sorted(assessed)) or "no surface treatment"
    return Doubt(
        f"submission.{key}",
        text,
        f"submission.{key} says {text!r}, but the throw was assessed with {treatments}",
        "A hard layer can weaken the steel where it ends, so describe the treatment under "
        "[hardening] or [cold_work], or correct the entry",
    )
