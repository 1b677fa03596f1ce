"""Leads from a mistake in the input, or from a check that did not pass, to the fields concerned."""

import re
import tomllib
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from fescf.api.checking import open_input_checks
from fescf.api.loading import later_mistakes, load_throw
from fescf.app.forms import fields_of
from fescf.app.page_words import in_page_words
from fescf.app.project import Project, inside
from fescf.errors import InputError
from fescf.inputs.assessment import AssessmentInput
from fescf.results.assessment import Check

_WORD = re.compile(r"\[+[\w.]+\]|[A-Za-z_]\w*(?:\.\w+)*")
_IN_TABLE = re.compile(r"\[([\w.]+)\]: ")
_ADVISED_DECIMAL = re.compile(r"(?<=\d or )\d+\.\d{3}\b")
_DOUBT = re.compile(r'(doubt = "[^"]*").*?(value = (?:"[^"]*"|[-+\d.e]*\d))')
# For a check whose text names no key: a word of its name, and the keys that bear on it most.
_REMEDIES = {
    "crankpin": ("throw.RH", "throw.W", "throw.D", "strength.tensile"),
    "journal": ("throw.RG", "throw.W", "throw.DG", "strength.tensile"),
    "oil": ("oil_bore.DO", "oil_bore.psi", "throw.D", "strength.tensile"),
    "mesh": ("mesh.size", "mesh.refinements"),
    "pressure": ("engine.pressure_curve",),
    "shrink": ("shrink_fit",),
    "coupling": ("shaft_line.coupling.1", "vibration.barred"),
    "barred": ("vibration.barred",),
    "shaft": ("shaft_line.masses", "vibration.barred"),
    "hard": ("hardening",),
    "test": ("strength.tested",),
}


@dataclass(frozen=True)
class InputMistake:
    text: str
    key: str | None  # of the field or the table beside which it stands


@dataclass(frozen=True)
class InputReview:
    mistakes: Sequence[InputMistake]
    open_checks: Sequence[Check] = ()  # of an assessment, if there is no mistake


def review_input(project: Project, keys: Collection[str], loads: bool) -> InputReview:
    """Check the throw's file, and with `loads` the input of an assessment too."""
    try:
        project.input_files()
        throw = load_throw(project.throw_file, None, project.loads if loads else None, loads)
        if loads and not later_mistakes(throw, for_assessment=False):
            return InputReview((), open_input_checks(throw))
        lines = later_mistakes(throw, loads)
    except InputError as error:
        if outside := list(_files_outside(project)):
            return InputReview(outside)
        lines = str(error).splitlines()
    files = rf"^\W*({re.escape(project.throw_name)}|{re.escape(project.loads_name)}): "
    texts = (re.sub(files, "", project.shortened(line)).strip() for line in lines)
    return InputReview([_placed(in_page_words(text), keys) for text in texts])


def _files_outside(project: Project) -> Iterator[InputMistake]:
    """Yield a mistake for each field that names a file outside the project's folder."""
    for field in (each for each in fields_of(project).values() if each.is_file):
        try:
            inside(project.folder, field.text.replace("\\", "/"))
        except InputError as error:
            yield InputMistake(str(error), field.key)


def _placed(text: str, keys: Collection[str]) -> InputMistake:
    if "unknown key" in text:  # it has no field, and the message names other keys
        return InputMistake(f"{text.rstrip('.?')}. Correct it under Files", None)
    if "separator is ambiguous" in text:
        text = _ADVISED_DECIMAL.sub(lambda match: _without_three_decimals(match[0]), text)
    return InputMistake(_IN_TABLE.sub("", text), next(iter(keys_in(text, keys)), None))


def _without_three_decimals(number: str) -> str:
    """Return the same number in a form that cannot be taken for thousands."""
    return number.rstrip("0").rstrip(".") if number.endswith("0") else f"{number}0"


def keys_in(text: str, keys: Collection[str]) -> list[str]:
    """Return the keys of fields and tables that a message names, in its order."""
    table = match[1] if (match := _IN_TABLE.match(text)) else ""
    named = []
    for word in _WORD.findall(text.removeprefix(f"[{table}]")):
        candidates = [f"{table}.{word}", word.strip("[]") if re.search(r"[.[]", word) else ""]
        if "." in word:  # it may be an item of a list, or a key in a list of tables
            candidates.append(re.sub(r"\.\d+$", "", word))
            candidates += (key for key in keys if key.replace(".1.", ".") == word)
        if "_" in word or word.isupper():  # no ordinary word
            candidates += [word, *(key for key in keys if key.endswith(f".{word}"))]
        named += [key for key in candidates if key in keys][:1]
    return list(dict.fromkeys(key for key in [*named, table] if key in keys))


def remedies(check: Check, keys: Collection[str]) -> list[str]:
    """Return the keys with which to answer a check that did not pass."""
    if check.status == "passed":
        return []
    usual = next((each for word, each in _REMEDIES.items() if word in check.name), ("engine",))
    return keys_in(f"{check.name}. {check.why}", keys) or list(usual)


def torque_key(loads: AssessmentInput) -> str:
    """Return the key from which the alternating torque comes. Every Q depends on it."""
    if loads.shaft_line:
        return "shaft_line.masses"
    if loads.vibration and loads.vibration.orders:
        return "vibration.orders"
    return "engine.alternating_torque" if loads.engine else "alternating.torque"


def doubt_of(check: Check) -> dict[str, Any] | None:
    """Return the name and the value of the doubt, if the user may confirm this check's input."""
    match = _DOUBT.search(check.why) if check.status == "not_checked" else None
    return tomllib.loads("\n".join(match.groups())) if match else None
