"""Text that is not Unicode. A file does not say which code page it is in."""

import locale
import logging
import re
import sys
from contextlib import suppress
from pathlib import Path

from fescf.errors import InputError

log = logging.getLogger(__name__)

REPLACEMENT_CHARACTER = "\ufffd"  # stands for each byte of a code page that cannot be identified
_WESTERN = "cp1252"
_LOWER = "àáâãäåæçèéêëìíîïñòóôõöøœùúûüß"
_UPPER = _LOWER[:-1].upper()
_LETTERS = _LOWER + _UPPER
_SIGNS = "\u00a0°²³±×µ·§€£©®™½¼¾ºª–—‘’„“”«»…•´"
# Text in another script gives one of these patterns when it is decoded as Western European.
_FOREIGN = re.compile(
    "|".join(
        (
            rf"[^\x00-\x7f{_LETTERS}{_SIGNS}]",
            rf"(?!(?i:[äöü]ß|ää|öö|ç[ãõ]|é[éç]|[íé]ç|ñ[íáóé]))[{_LETTERS}]{{2}}",
            rf"[{_LETTERS}]{{4}}",
            rf"[a-z][{_UPPER}]",
            rf"(?<![A-Za-z{_LETTERS}])(?![Øø]|[àèé] )[{_LETTERS}](?![A-Za-z{_LETTERS}])",
            rf"[{_LETTERS}][°²³±×µ·§£©®½¼¾ºª•´€]|[°²³±×µ·§£©®½¼¾ºª•´€][{_LETTERS}]",
            r"[³£½¼¾±][a-z]{2}|(?<![m\d])³",
            r"[°²³±×µ·§£©®™½¼¾ºª•´€‘’„“”«»…–—]{3}|[‘’„“”•–—™][°²³±×µ·§£©®½¼¾ºª´]",
        )
    )
)


def decode_legacy(raw: bytes, path: Path) -> str:
    """Decode with the likely code page. If that fails, keep only ASCII, which has the numbers."""
    code_page = locale.getencoding() if sys.platform == "win32" else _WESTERN
    with suppress(UnicodeDecodeError):
        text = raw.decode(code_page)
        if code_page != _WESTERN or not _FOREIGN.search(text):
            log.warning(
                "%s is not UTF-8 and was read as %s; check any names in it", path, code_page
            )
            return text
    return raw.decode("ascii", errors="replace")


def check_decoded(text: str, where: str) -> None:
    """Refuse a text in which a character could not be decoded."""
    if REPLACEMENT_CHARACTER in text:
        raise InputError(
            f"{where}: {text!r:.40} is in an encoding that cannot be identified, such as a "
            "Japanese or Cyrillic code page. Save the file as UTF-8 or as xlsx"
        )
