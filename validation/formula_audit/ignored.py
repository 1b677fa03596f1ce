"""How much the FE factors change with dimensions that the formulas ignore.

variants.csv holds ten invented throws, each also with another outline, longer ends and a longer L1.
"""

import statistics
from pathlib import Path

import fescf
from fescf.study.rows import RowResult
from validation.tables import WORK, percent, record, show_progress

HERE = Path(__file__).parent


def main() -> None:
    outcomes = fescf.sweep(HERE / "variants.csv", WORK / "ignored", mesh=HERE / "mesh.toml")
    record("audit-ignored", [_effect(outcomes, name) for name in outcomes[0].result.scf.present()])


def _effect(outcomes: list[RowResult], name: str) -> dict[str, object]:
    fe = {o.name: o.result.scf.present()[name].fe for o in outcomes if o.status == "ok"}
    row: dict[str, object] = {"factor": name}
    for change in ("outline", "ends", "L1"):
        moves = [
            abs(percent(fe[key], fe[key.split("/")[0]])) for key in fe if key.endswith(f"/{change}")
        ]
        row |= {
            f"{change}_mean": round(statistics.fmean(moves), 1),
            f"{change}_most": round(max(moves), 1),
        }
    return row


if __name__ == "__main__":
    show_progress()
    main()
