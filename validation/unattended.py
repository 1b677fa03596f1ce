"""Solve random throws without manual intervention: `plain`, `featured` or `machined`.

A number after the set's name limits how many throws are solved at once.
"""

import sys

from fescf import Result
from fescf.study.rows import RowResult
from fescf.study.runner import run_rows
from fescf.study.sweep import backend
from validation import random_throws
from validation.tables import WORK, percent, record, show_progress
from validation.volume import sliced_volume


def main(kind: str, jobs: int | None) -> None:
    rows = {
        "plain": lambda: [
            *random_throws.edges(),
            *random_throws.buildable("random", 1, 150, random_throws.plain),
        ],
        "featured": lambda: random_throws.buildable("featured", 2, 50, random_throws.featured),
        "machined": lambda: random_throws.buildable("machined", 3, 50, random_throws.machined),
    }[kind]()
    table = [_row(outcome) for outcome in run_rows(rows, WORK / kind, backend(jobs, None, 900))]
    record(f"unattended-{kind}", table)
    solved = [row for row in table if row["status"] == "ok"]
    print(
        f"{len(solved)} of {len(table)} passed; "
        f"{sum(row['meshes'] > 1 for row in solved)} were refined"
    )
    for key in ("dofs", "meshes", "spike_percent", "volume_error_percent"):
        print(f"largest {key}: {max(abs(row[key]) for row in solved)}")
    print(
        *(f"{row['name']}: {row['status']}" for row in table if row not in solved),
        sep="\n",
    )


def _row(outcome: RowResult) -> dict[str, object]:
    row: dict[str, object] = {"name": outcome.name, "status": outcome.status}
    if result := outcome.result:
        factors = result.scf.present()
        row |= {"dofs": result.mesh.dofs, "meshes": len(result.mesh.attempts)}
        row["criterion_1"] = round(max(f.criteria.principal.worst for f in factors.values()), 2)
        row["criterion_2"] = round(max(f.criteria.averaging.worst for f in factors.values()), 2)
        row["spike_percent"] = _spike(result) if result.passed else ""
        row["volume_error_percent"] = percent(result.mesh.volume, sliced_volume(result.input))
        row |= {name: round(factor.fe, 4) for name, factor in factors.items()}
    return row


def _spike(result: Result) -> float:
    """Return by how many per cent a peak exceeds the stress just under the surface round it.

    That stress comes from the centres of other facets, so a false peak at one node shows here. A
    lip can be too thin to have such a point.
    """
    factors = (f for f in result.scf.present().values() if f.profiles)
    under = ((f.fe, below) for f in factors for below in f.profiles.in_depth.factor[1:2])
    return max((percent(fe, below) for fe, below in under), default=0)


if __name__ == "__main__":
    show_progress()
    main(sys.argv[1], int(sys.argv[2]) if sys.argv[2:] else None)
