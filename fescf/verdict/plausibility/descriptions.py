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
# The words, and the designations of cast steel and of nodular iron, such as G42CrMo4 and GJS-800.
_CASTING = re.compile(r"\bcast|\biron\b|guss|guß|nodular|\b(?:g[sx]?|gjs|ggg|fcd)[ -]?\d")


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
    material, manufacture = sheet.material or "", case.strength.manufacture
    is_cast = _CASTING.search(material.lower()) and "forg" not in material.lower()
    if is_cast and manufacture != "cast-cold-rolled":
        yield _doubt(
            "material",
            material,
            f"names a casting, but the throw was assessed as a forging ({manufacture})",
            'Cast steel needs strength.manufacture = "cast-cold-rolled", and the rule does not '
            "cover cast iron",
        )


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
