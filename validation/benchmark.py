"""fescf beside CalculiX on the same mesh, and its own scaling. Run it on an idle machine.

Name parts to run only those: calculix, scaling, sweep. CCX_LIMIT stops CalculiX after that many
seconds, which makes the ratios lower bounds.
"""

import json
import os
import shutil
import sys

import fescf
from validation import calculix
from validation.measuring import Cost, measured
from validation.tables import ROOT, WORK, record

THROW, OUT = ROOT / "geometry/overlap-plain.toml", WORK / "benchmark"
FESCF = [sys.executable, "-m", "fescf"]
NUMBERS_ONLY = ("--no-report", "--no-vtk")


def run(label: str, *options: object, repeats: int = 3) -> dict[str, object]:
    """The median of the repeats."""
    costs = [measured([*FESCF, "run", THROW, "--out", OUT, *options]) for _ in range(repeats)]
    cost, result = (
        sorted(costs, key=lambda cost: cost.seconds)[repeats // 2],
        fescf.load_result(OUT),
    )
    return row(label, cost) | {"dofs": result.mesh.dofs, "timings": json.dumps(result.timings)}


def row(label: str, cost: Cost) -> dict[str, object]:
    return {"run": label, "seconds": round(cost.seconds, 2), "gigabytes": round(cost.gigabytes, 2)}


def with_ratios(rows: list[dict], base: dict, inverse: bool = False) -> list[dict]:
    power = -1 if inverse else 1
    return [
        r
        | {
            f"{key}_ratio": round((r[key] / base[key]) ** power, 2)
            for key in ("seconds", "gigabytes")
        }
        for r in rows
    ]


def against_calculix() -> list[dict]:
    ours = [
        run("fescf", *NUMBERS_ONLY),
        run("fescf --no-symmetry", *NUMBERS_ONLY, "--no-symmetry", repeats=1),
    ]
    factors, cost = calculix.compare(THROW, float(os.environ.get("CCX_LIMIT", "inf")))
    if factors:
        record(f"calculix-{THROW.stem}", factors)
    theirs = row("CalculiX, 2 threads" + ", stopped unfinished" * cost.stopped, cost)
    return with_ratios([*ours, theirs], theirs, inverse=True)


def scaling() -> list[dict]:
    base = run("numbers only", *NUMBERS_ONLY)
    rows = [
        base,
        run("with throw.vtu", "--no-report", repeats=1),
        run("with the report too", repeats=1),
    ]
    rows.append(
        run(
            "ten times the unknowns",
            *NUMBERS_ONLY,
            "--mesh",
            ROOT / "validation/throws/tenfold-mesh.toml",
            repeats=1,
        )
    )
    return with_ratios(rows, base)


def sweep() -> list[dict]:
    rows, one_core = [], {min(os.sched_getaffinity(0))}
    for jobs, pin in ((1, lambda: os.sched_setaffinity(0, one_core)), (2, None)):
        shutil.rmtree(OUT, ignore_errors=True)
        command = [
            *FESCF,
            "sweep",
            ROOT / "geometry/radius-and-width.toml",
            "--out",
            OUT,
            "--jobs",
            jobs,
            "--no-report",
        ]
        rows.append(row(f"{jobs} on {jobs} of the cores", measured(command, preexec_fn=pin)))
    return with_ratios(rows, rows[0], inverse=True)


if __name__ == "__main__":
    parts = {"calculix": against_calculix, "scaling": scaling, "sweep": sweep}
    for name in sys.argv[1:] or parts:
        record(f"benchmark-{name}", parts[name]())
