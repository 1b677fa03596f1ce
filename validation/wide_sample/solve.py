"""Extends a table to a number of throws, as in `solve drafts 3000`.

Lines that the table already has are kept. Without a number, the lines that are not ok are solved
again.
"""

import sys
from collections import Counter
from collections.abc import Sequence
from itertools import islice

import fescf
from fescf.study.rows import RowResult
from fescf.system.writing import write_text
from validation.tables import WORK, show_progress
from validation.wide_sample.draw import Sizes
from validation.wide_sample.tables import (
    COLUMNS,
    DRAFTS,
    FACTORS,
    HELD_OUT,
    HELD_OUT_ENGINES,
    INPUTS,
    TWINS,
    Table,
    as_csv,
    key_of,
)

BATCH = 200  # throws between two savings of the table


def main(name: str, count: str | None = None) -> None:
    table = {table.name: table for table in (DRAFTS, TWINS, HELD_OUT, HELD_OUT_ENGINES)}[name]
    lines = {key_of(line): line for line in table.lines()}
    if count:
        wanted = [s for s in islice(table.throws(), int(count)) if key_of(s) not in lines]
    else:
        wanted = [{k: n[k] for k in INPUTS} for n in lines.values() if n["status"] != "ok"]
    for start in range(0, len(wanted), BATCH):
        lines |= {key_of(line): line for line in _solved(table, wanted[start : start + BATCH])}
        write_text(table.path, as_csv(COLUMNS, lines.values()))
    for status, number in Counter(line["status"] for line in lines.values()).most_common():
        print(f"{number:5} {status}")


def _solved(table: Table, batch: Sequence[Sizes]) -> list[Sizes]:
    work = WORK / "wide-sample" / table.name
    write_text(work / "throws.csv", as_csv(INPUTS, batch))
    outcomes = fescf.sweep(work / "throws.csv", work, draft=table.draft, report=False)
    return [_line(sizes, outcome) for sizes, outcome in zip(batch, outcomes, strict=True)]


def _line(sizes: Sizes, outcome: RowResult) -> Sizes:
    scf = outcome.result.scf.present() if outcome.result else {}
    factors = {name: round(scf[name].fe, 4) for name in FACTORS if name in scf}
    meshes = len(outcome.result.mesh.attempts) if outcome.result else 0
    return sizes | factors | {"meshes": meshes, "status": outcome.status}


if __name__ == "__main__":
    show_progress()
    main(*sys.argv[1:])
