"""The time and memory of whole commands, with start-up and meshing."""

import json
import shutil
import sys

import fescf
from validation.benchmark.measuring import Cost, columns, measured, median
from validation.tables import ROOT, WORK

PLAIN, INLINE, ANGLED = (
    ROOT / f"geometry/{name}.toml"
    for name in ("overlap-plain", "medium-speed-inline", "angled-oil-bore")
)
NUMBERS_ONLY = ("--no-report", "--no-vtk")
OUT = WORK / "benchmark" / "out"
Row = dict[str, object]


def cost_of(*arguments: object) -> Cost:
    """Return the time and memory of one fescf command, run from this checkout."""
    shutil.rmtree(OUT, ignore_errors=True)
    return measured([sys.executable, "-m", "fescf", *arguments, "--out", OUT], cwd=ROOT)


def typical_runs() -> list[Row]:
    """Return the median cost of typical commands."""
    cost_of("run", PLAIN, *NUMBERS_ONLY)  # compiles the solver's loops, which is not timed
    return [
        _row(label, median([cost_of("run", *arguments) for _ in range(repeats)]))
        for label, arguments, repeats in (
            ("numbers only", (PLAIN, *NUMBERS_ONLY), 5),
            ("draft", (PLAIN, *NUMBERS_ONLY, "--draft"), 7),
            ("all files", (PLAIN,), 3),
            ("in-line example, all files", (INLINE,), 3),
            ("in-line example, draft", (INLINE, *NUMBERS_ONLY, "--draft"), 3),
            ("angled oil bore, numbers only", (ANGLED, *NUMBERS_ONLY), 3),
            ("angled oil bore, draft", (ANGLED, *NUMBERS_ONLY, "--draft"), 3),
            ("scikit-fem, numbers only", (PLAIN, *NUMBERS_ONLY, "--solver", "scikit-fem"), 1),
        )
    ]


def _row(label: str, cost: Cost) -> Row:
    result = fescf.load_result(OUT)
    size = {"dofs": result.mesh.dofs, "iterations": result.cases[0].iterations}
    return {"run": label, **columns(cost), **size, "timings": json.dumps(result.timings)}


def scaling() -> list[Row]:
    """Return the cost of larger meshes, with the time that meshing takes for each unknown."""
    tenfold = "--mesh", ROOT / "validation/throws/tenfold-mesh.toml"
    meshes = (
        ("default", (PLAIN,)),
        ("ten times the unknowns", (PLAIN, *tenfold)),
        ("in-line example", (INLINE,)),
        ("angled oil bore", (ANGLED,)),
    )
    rows = [
        _row(label, cost_of("run", *arguments, *NUMBERS_ONLY)) | _meshing_rate()
        for label, arguments in meshes
    ]
    # This mesh is the default one, mirrored, so it has no rate of its own.
    return [*rows, _row("no symmetry", cost_of("run", PLAIN, *NUMBERS_ONLY, "--no-symmetry"))]


def _meshing_rate() -> Row:
    """Return the last run's meshing time for each million unknowns, over all of its meshes."""
    result = fescf.load_result(OUT)
    millions = sum(attempt.dofs for attempt in result.mesh.attempts) / 1e6
    return {"meshing_seconds_per_million": round(result.timings["mesh"] / millions, 2)}


def sweep() -> list[Row]:
    cost = cost_of("sweep", ROOT / "validation/throws/drafts.toml", "--draft", "--no-report")
    count = len(list(OUT.glob("rows/*.json")))
    return [{"drafts": count, **columns(cost), "an_hour": round(3600 * count / cost.seconds)}]
