"""Solve the exported deck with CalculiX, and compare its factors with fescf's.

It needs `ccx` on the path. On Debian or Ubuntu: sudo apt-get install calculix-ccx

Throw files that are given as arguments are checked instead of the usual three.
"""

import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import fescf
from validation.tables import ROOT, WORK, percent, record, show_progress

THROWS = (
    "geometry/narrow-web.toml",
    "validation/throws/bored-off-centre.toml",
    "validation/throws/asymmetric.toml",
)


def compare(file: Path) -> list[dict[str, object]]:
    if not shutil.which("ccx"):
        sys.exit(__doc__)
    deck = WORK / "calculix" / f"{file.stem}.inp"
    result = fescf.export(fescf.load(file), deck)
    threads = os.environ | {"OMP_NUM_THREADS": "2"}
    subprocess.run(
        ["ccx", deck.stem], cwd=deck.parent, env=threads, check=True, capture_output=True
    )
    return compared(result, deck)


def compared(result: fescf.Result, deck: Path) -> list[dict[str, object]]:
    """Return a row for each factor, with fescf's value and that from CalculiX's results."""
    sets, rows = node_sets(deck), []
    stresses = dict(
        zip(
            (case.name for case in result.cases),
            nodal_results(deck.with_suffix(".frd"), "STRESS", 6),
            strict=True,
        )
    )
    factors = [
        (name, f)
        for web in result.webs
        for name, f in web.scf.present().items()
        if name != "beta_Q"
    ]
    for name, factor in factors + [(n, f) for n, f in result.scf.present().items() if not f.web]:
        peak = factor.peak
        calculix = (
            measure(peak.measure, stresses[peak.case][sets[peak.region.upper()]]).max()
            / peak.nominal
        )
        row = {
            "throw": deck.stem,
            "factor": name,
            "region": peak.region,
            "fescf": round(factor.fe, 5),
        }
        rows.append(
            row
            | {"calculix": round(calculix, 5), "deviation_percent": percent(calculix, factor.fe)}
        )
    return rows


def measure(name: str, stress: np.ndarray) -> np.ndarray:
    """Return a stress measure. It is written independently of fescf's, to check that as well."""
    s3, s2, s1 = np.linalg.eigvalsh(stress[:, [[0, 3, 5], [3, 1, 4], [5, 4, 2]]]).T
    von_mises = np.sqrt(((s1 - s2) ** 2 + (s2 - s3) ** 2 + (s3 - s1) ** 2) / 2)
    return {"shear": (s1 - s3) / 2, "von_mises": von_mises, "principal": np.maximum(s1, -s3)}[name]


def node_sets(deck: Path) -> dict[str, list[int]]:
    sets, current = {}, None
    for line in deck.read_text().splitlines():
        if line.startswith("*"):
            current = sets.setdefault(line.split("=")[1], []) if line.startswith("*NSET") else None
        elif current is not None:
            current += map(int, line.split(","))
    return sets


def nodal_results(frd: Path, name: str, width: int) -> Iterator[np.ndarray]:
    """Yield each step's values from a .frd file, with a row for each node number."""
    with frd.open() as lines:
        for line in lines:
            if line.startswith(f" -4  {name}"):
                rows = {}
                while not (line := next(lines)).startswith(" -3"):
                    if line.startswith(" -1"):
                        starts = range(13, 13 + 12 * width, 12)
                        rows[int(line[3:13])] = [float(line[i : i + 12]) for i in starts]
                values = np.zeros((max(rows) + 1, width))
                values[list(rows)] = list(rows.values())
                yield values


if __name__ == "__main__":
    show_progress()
    for file in map(Path, sys.argv[1:]) if sys.argv[1:] else (ROOT / name for name in THROWS):
        record(f"calculix-{file.stem}", compare(file))
