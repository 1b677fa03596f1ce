"""Where the studies keep their work, and how they print and store their findings."""

import csv
import logging
from collections.abc import Mapping, Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
WORK = ROOT / "results" / "validation"
FINDINGS = ROOT / "validation" / "findings"


def show_progress() -> None:
    logging.basicConfig(format="%(message)s")
    logging.getLogger("fescf").setLevel(logging.INFO)


def record(name: str, rows: Sequence[Mapping[str, object]]) -> None:
    """Write findings/<name>.csv, and print it if it is short."""
    FINDINGS.mkdir(exist_ok=True)
    columns = list(dict.fromkeys(key for row in rows for key in row))
    with (FINDINGS / f"{name}.csv").open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, columns, lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)
    if len(rows) < 50:
        print((FINDINGS / f"{name}.csv").read_text(encoding="utf-8"))


def percent(value: float, reference: float) -> float:
    return round(100 * (value / reference - 1), 3)
