"""A first check of a STEP file, before the CAD kernel opens it."""

import hashlib
import re
from pathlib import Path

from fescf.errors import InputError
from fescf.readers.text import read_bytes

LIMIT_MB = 50


def step_digest(path: Path) -> str:
    """The SHA-256 of a file that looks like a whole STEP model of a solid."""
    raw = read_bytes(path, LIMIT_MB)
    if not raw.strip():
        raise InputError(f"{path} is empty. Export the model again")
    if b"ISO-10303-21" not in raw[:1000]:
        raise InputError(f"{path} is not a STEP file. Export the model as STEP (AP203, 214 or 242)")
    if b"END-ISO-10303-21" not in raw[-10_000:]:
        raise InputError(
            f"{path} is truncated: its closing line is missing. Copy or export it again"
        )
    if not re.search(rb"MANIFOLD_SOLID_BREP|BREP_WITH_VOIDS", raw):
        raise InputError(f"{path} holds no solid, at most surfaces. Sew them, and export a solid")
    return hashlib.sha256(raw).hexdigest()
