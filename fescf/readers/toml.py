"""The one reader of TOML files."""

import re
import tomllib
from pathlib import Path
from typing import Any

from fescf.errors import InputError
from fescf.readers.code_pages import REPLACEMENT_CHARACTER, check_decoded
from fescf.readers.text import read_text

LIMIT_MB = 1
_ODD_SPACES = str.maketrans({"\u00a0": " ", "\u202f": " ", "\u200b": ""})
_DECIMAL_COMMA = re.compile(r"^([ \t]*+\w++[ \t]*+=[ \t]*+)([+-]?\d++,\d++)(?=[ \t]*+(#|$))", re.M)
_FLAG = re.compile(r"^([ \t]*+\w++[ \t]*+=[ \t]*+)(true|false)(?=[ \t]*+(#|$))", re.M | re.I)
# The memory that tomllib needs grows with the square of the number of parts in a dotted key.
_MAX_PARTS = 20
_LONG_KEY = re.compile(
    rf"""(?:\.[ \t]*+(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')[ \t]*+){{{_MAX_PARTS}}}"""
)


def read_toml(path: Path) -> dict[str, Any]:
    text = read_text(path, LIMIT_MB).translate(_ODD_SPACES)
    if _LONG_KEY.search(text):
        raise InputError(f"{path} has a dotted key with more than the limit of {_MAX_PARTS} parts")
    # TOML has no decimal comma. In quotes, such a number is passed on to parse_number.
    text = _DECIMAL_COMMA.sub(r'\1"\2"', text)
    text = _FLAG.sub(lambda match: match[1] + match[2].lower(), text)
    try:
        tables = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{path} is not valid TOML: {error}{_advice(text, error)}") from None
    except ValueError:
        raise InputError(f"{path} holds a number with too many digits. Correct it") from None
    except RecursionError:
        raise InputError(f"{path} nests its brackets too deeply to be an input file") from None
    _check_texts(tables, str(path))
    return tables


def _check_texts(value: object, where: str) -> None:
    """Refuse a value that could not be decoded. Such characters are harmless only in comments."""
    if isinstance(value, str):
        check_decoded(value, where)
    elif isinstance(value, dict):
        for key, item in value.items():
            _check_texts(item, f"{where}, {key}")
    elif isinstance(value, list):
        for item in value:
            _check_texts(item, where)


def _advice(text: str, error: tomllib.TOMLDecodeError) -> str:
    at = re.search(r"line (\d+)", str(error))
    line = text.split("\n")[int(at[1]) - 1 if at else -1].strip()
    if REPLACEMENT_CHARACTER in line:
        advice = "save the file as UTF-8, since its encoding cannot be identified"
    elif "\\" in line:
        advice = "write paths with / in place of \\"
    elif re.search("[\u201c\u201d\u201e\u2018\u2019]", line):
        advice = 'use straight quotes (")'
    elif "overwrite" in str(error) or "twice" in str(error):
        advice = "give each key and table once"
    else:
        advice = 'write key = 12.5 without a unit, key = "text", or start a comment with #'
    return f"\n  {line[:100]}\nTo fix it: {advice}"
