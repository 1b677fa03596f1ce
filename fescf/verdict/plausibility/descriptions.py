"""The data sheet's engine type, sense of rotation and material, compared with the calculation."""

import re
from collections.abc import Iterator

from fescf.inputs.assessment import Engine
from fescf.inputs.submission import Submission
from fescf.verdict.case import AssessmentCase
from fescf.verdict.doubts import Doubt

_V_TYPE = re.compile(r"(?<![A-Za-z])(?:(?<=\d)V(?![A-Za-z])|V\d{0,2}\b|V\d\d?[A-Z]|[Vv]ee\b)")
_IN_LINE_TYPE = re.compile(r"\d ?L ?\d\d|\b[Ii]n.?line\b")
_ONE_WAY = re.compile(r"\b(?:non|not|ir).?revers\w*|\bunidirection\w*")
_SENSE = re.compile(r"(?:counter|anti)?.?clockwise|\bc?cw\b|right|left|rechts|links|[yz]-to-[yz]")
_TWO_WAYS = re.compile(r"revers|both|either|astern|umsteuer")
# The words and the designations, such as G42CrMo4 for cast steel and GJS-800 for nodular iron.
_CAST_STEEL = re.compile(r"\bcast|guss|guß|\bg[sx]?[ -]?\d")
_CAST_IRON = re.compile(
    r"\biron\b|eisen\b|nodular|spheroidal|kugelgra|sph(?:ä|ae|a)rogu|graugu|\b(?:adi|sgi)\b"
    r"|\b(?:gj[slvm]|gg[gv]?|fcd?)[ -]?\d|\bqt\d{3}-\d|\bgjs\b"
)


def doubts(case: AssessmentCase, sheet: Submission) -> Iterator[Doubt]:
    if engine := case.input.engine:
        yield from _arrangement(engine, sheet.engine_type or "")
        if sheet.rotation and engine.rotation != "both" and not _is_one_sense(sheet.rotation):
            yield _doubt(
                "rotation",
                sheet.rotation,
                f"does not name a single sense, but only {engine.rotation} was assessed",
                'For a reversing engine, give engine.rotation = "both"',
            )
    yield from _material(sheet.material or "", case.strength.manufacture)


def _material(name: str, manufacture: str) -> Iterator[Doubt]:
    is_cast = _CAST_STEEL.search(name.lower()) and "forg" not in name.lower()
    if _CAST_IRON.search(name.lower()):
        problem = "names cast iron, but the throw was assessed as steel"
        yield _doubt("material", name, problem, "The rule does not cover cast iron")
    elif is_cast and manufacture != "cast-cold-rolled":
        problem = f"names a casting, but the throw was assessed as a forging ({manufacture})"
        advice = 'Cast steel needs strength.manufacture = "cast-cold-rolled"'
        yield _doubt("material", name, problem, advice)


def _arrangement(engine: Engine, name: str) -> Iterator[Doubt]:
    is_v, is_in_line = _V_TYPE.search(name), _IN_LINE_TYPE.search(name)
    if is_v and not engine.v:
        problem = "names a V engine, but only one cylinder acts on the throw"
        yield _doubt("engine_type", name, problem, "Describe the second bank under [engine.v]")
    elif engine.v and is_in_line and not is_v:
        problem = "names an in-line engine, but a V engine was assessed"
        yield _doubt("engine_type", name, problem, "Correct the entry, or drop [engine.v]")


def _is_one_sense(text: str) -> bool:
    rest, denials = _ONE_WAY.subn("", text.lower())
    senses = len(_SENSE.findall(rest))
    # "Clockwise (right-hand)" is one sense, and "clockwise or anticlockwise" is two.
    is_choice = senses > 1 and re.search(r"\b(?:or|and)\b|/", rest)
    return bool(senses or denials) and not (is_choice or _TWO_WAYS.search(rest))


def _doubt(key: str, text: str, problem: str, advice: str) -> Doubt:
    return Doubt(f"submission.{key}", text, f"submission.{key} = {text!r} {problem}", advice)
