"""A torsional vibration calculation's orders, for each speed, mass point and firing case."""

import hashlib
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path

from fescf.errors import InputError, listed
from fescf.inputs.vibration import Vibration
from fescf.readers.orders import finding
from fescf.readers.orders.groups import is_named
from fescf.readers.orders.spectra import Orders, Spectrum, orders_in
from fescf.readers.tables import read_sheets
from fescf.readers.tables.lines import LIMIT_MB
from fescf.readers.tables.records import ENOUGH_ROWS
from fescf.readers.text import read_bytes

__all__ = [
    "Field",
    "Floats",
    "Line",
    "Orders",
    "Records",
    "Section",
    "Sheet",
    "Spectrum",
    "Wave",
    "find_records",
    "folded",
    "is_comment",
    "is_number",
    "read_orders",
    "unmarked",
    "words",
]


def read_orders(given: Vibration) -> Orders:
    """A study asks once for each throw, so unchanged files are not read again."""
    files = filter(None, (given.orders, given.misfiring_orders))
    return _read(given, tuple(hashlib.sha256(read_bytes(f, LIMIT_MB)).digest() for f in files))


@lru_cache(maxsize=2)
def _read(given: Vibration, _contents: tuple[bytes, ...]) -> Orders:
    found = list(_tables(given, given.orders, False))
    if given.misfiring_orders:
        found += _tables(given, given.misfiring_orders, True)
    spectra = tuple(spectrum for table in found for spectrum in table.spectra)
    cases = dict.fromkeys(spectrum.case for spectrum in spectra)
    for name in given.misfiring_cases:
        if not any(is_named(case, [name]) for case in cases):
            raise InputError(
                f"vibration.misfiring_cases names {name!r}, and the cases are "
                f"{listed(map(repr, cases))}. Give one of these"
            )
    return Orders(spectra, tuple(text for table in found for text in table.read))


def _tables(given: Vibration, path: Path, misfiring: bool) -> Iterator[Orders]:
    """Every sheet that holds orders counts, since the worst of all is wanted."""
    choice = ("vibration.sheet", given.sheet) if given.sheet and not misfiring else None
    sheets = read_sheets(path, finding.fit, finding.holds_orders, choice, ENOUGH_ROWS)
    for sheet in sheets:
        if (table := finding.table_in(sheet)) is None:
            raise InputError(f"{sheet} holds no rows of speed, order and amplitude. Give such rows")
        name = sheet.name if len(sheets) > 1 else None
        yield orders_in(table, given, "misfiring" if misfiring and not name else name, misfiring)
