"""Compare the reference throws with the values from an independent FE program.

It also checks the error bars. With --converge it checks those of a convergence run, and with
--draft the accuracy of drafts.
"""

import json
import sys
from collections.abc import Iterator
from pathlib import Path

import fescf
from validation.tables import ROOT, percent, record, resumed, show_progress

REFERENCE = json.loads((ROOT / "validation/reference/values.json").read_text())
TABLES = {(): "reference", ("--converge",): "convergence", ("--draft",): "reference-drafts"}


def rows(file: Path, converge: bool, draft: bool) -> Iterator[dict[str, object]]:
    result = fescf.analyse(fescf.load(file), converge=converge, draft=draft)
    known = REFERENCE[file.stem]
    mesh = {"passed": result.passed, "dofs": result.mesh.dofs}

    def row(name: str, computed: float, exact: float) -> dict[str, object]:
        values = {
            "fe": float(f"{computed:.5g}"),
            "reference": exact,
            "deviation_percent": percent(computed, exact),
        }
        return {"throw": file.relative_to(ROOT).as_posix(), "quantity": name} | values | mesh

    for name, factor in result.scf.present().items():
        deviation = abs(factor.fe - known["fe"][name])
        assessed = {"of_tolerance": round(deviation / known["tolerance"][name], 2)}
        if not draft:
            assessed |= {
                "estimate": round(factor.error_estimate, 4),
                "covered": deviation <= factor.error_estimate,
            }
        yield row(name, factor.fe, known["fe"][name]) | assessed
    for name, value in known.get("body", {}).items():
        yield row(name, getattr(result.body, name), value)


def main(options: tuple[str, ...]) -> None:
    files = [ROOT / "geometry" / f"{name}.toml" for name in REFERENCE]
    files += [] if options else [ROOT / "geometry/cad/recessed-bored.toml"]
    converge, draft = "--converge" in options, "--draft" in options
    table, recorded = TABLES[options], []
    for file in files:
        key = f"{file.parent.name}-{file.stem}"
        recorded += resumed(table, key, list, rows(file, converge, draft))
    record(table, recorded)


if __name__ == "__main__":
    show_progress()
    main(tuple(sys.argv[1:]))
