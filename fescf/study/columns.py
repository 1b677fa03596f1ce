"""The flat names under which a study gives a throw's values."""

from collections.abc import Mapping
from typing import Any

# Each column, and the table of a throw's file that it belongs to.
COLUMNS = {
    **dict.fromkeys(("D", "DG", "E", "W", "B", "RH", "RG", "TH", "TG", "DBH", "DBG"), "throw"),
    **dict.fromkeys(("L1", "L2", "L3"), "throw"),
    **dict.fromkeys(("outline", "above_pin", "below_journal"), "web"),
    **dict.fromkeys(("DO", "edge_radius", "psi", "position", "inclination"), "oil_bore"),
}

Values = Mapping[str, Any]


def with_values(tables: Values, values: Values) -> dict[str, Any]:
    """A throw's tables with these columns set."""
    merged = dict(tables)
    for column, value in values.items():
        merged[COLUMNS[column]] = {**merged.get(COLUMNS[column], {}), column: value}
    return merged


def flattened(tables: Values) -> dict[str, Any]:
    found = {column: (tables.get(table) or {}).get(column) for column, table in COLUMNS.items()}
    return {column: value for column, value in found.items() if value is not None}
