"""The bytes and the text of a file, in any common encoding."""

import codecs
from pathlib import Path

from fescf.errors import InputError
from fescf.readers.code_pages import decode_legacy

MEGABYTE = 1_000_000
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: Path, limit_mb: float) -> bytes:
    limit = int(limit_mb * MEGABYTE)
    try:
        with path.open("rb") as file:
            raw = file.read(limit + 1)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}. Check the path") from None
    if len(raw) > limit:
        raise InputError(f"{path} is larger than the limit of {limit_mb:g} MB for such a file")
    return raw


def read_text(path: Path, limit_mb: float) -> str:
    """The file's text in any common encoding, with plain line ends."""
    text = _decode(read_bytes(path, limit_mb), path).lstrip("\ufeff").rstrip("\x1a")
    if "\0" in text:
        raise InputError(f"{path} is not a text file. Save it as UTF-8 text")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _decode(raw: bytes, path: Path) -> str:
    try:
        return raw.decode(_marked_encoding(raw))
    except UnicodeDecodeError:
        return decode_legacy(raw, path)


def _marked_encoding(raw: bytes) -> str:
    for mark, encoding in _MARKS:
        if raw.startswith(mark):
            return encoding
    # Without a byte order mark, UTF-16 is recognised by the zero byte in each Latin letter.
    if raw[1::2].count(0) > len(raw) / 4:
        return "utf-16-le"
    return "utf-16-be" if raw[::2].count(0) > len(raw) / 4 else "utf-8"
