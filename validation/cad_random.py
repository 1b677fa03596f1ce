"""Takes 100 random cranks through STEP, `init` and `run`; with the argument `init`, not `run`.

Each row is stored at once, so an interrupted study resumes. Every throw is compared with the
dimensions that it was built from. If an input file can describe it, its factors are also compared
with those of that parametric throw.
"""

import logging
import sys
from collections import Counter
from pathlib import Path

import fescf
from fescf.rule.sections import lever_ratio
from fescf.throw.sides import sides
from validation.random_cranks import Drawn, draw, write
from validation.step_files import UNITS
from validation.tables import WORK, percent, record, resumed

COUNT = 100
TOLERANCE = 1  # per cent; for beta_Q, of the 3-point stress
_ANGLES = ("psi", "inclination")


def main(solve: bool) -> None:
    table, rows = "cad-random" if solve else "cad-random-init", []
    (folder := WORK / table).mkdir(parents=True, exist_ok=True)
    for number in range(1, COUNT + 1):
        arguments = number, folder / f"{number:03}", solve
        rows.append(resumed(table, str(number), _row, *arguments))
        print(*rows[-1].values(), sep=", ", flush=True)
    if solve:
        record(table, rows)
    print(dict(Counter(row["outcome"] for row in rows)))


def _row(number: int, stem: Path, solve: bool) -> dict[str, object]:
    drawn, file = draw(number), stem.with_suffix(".toml")
    around = {"split pin": drawn.split_pin, "assembly": drawn.assembly}
    row = {
        "number": number,
        "shapes": " + ".join([*drawn.shapes, *filter(around.get, around)]),
        "throws": 1 + len(drawn.neighbours),
        "unit": drawn.unit,
    }
    file.unlink(missing_ok=True)
    try:
        fescf.init(file, cad=write(drawn, stem.with_suffix(".step")), throw=drawn.throw_number)
        throw = fescf.load(file)
        result = fescf.run(throw, stem, report=False, vtk=False) if solve else None
    except (fescf.InputError, fescf.ComputeError) as error:
        return row | {"outcome": "refused", "why": str(error).replace(str(stem.parent), "")}
    errors = {"dimension_percent": dimension_error(drawn, throw)}
    if result and (twin := drawn.twin):
        errors |= _factor_errors(result, fescf.analyse(twin))
    right = max(errors.values()) <= TOLERANCE
    outcome = "criteria fail" if result and not result.passed else "right" if right else "wrong"
    return row | {"outcome": outcome} | errors | ({"dofs": result.mesh.dofs} if result else {})


def dimension_error(drawn: Drawn, throw: fescf.Throw) -> float:
    """The largest error in per cent, over both webs and the oil bore.

    The error of a dimension that should be zero is taken relative to D.
    """
    scale, built = UNITS[drawn.unit], drawn.crank.dimensions
    built |= {"pin_undercut": drawn.crank.pin.undercut, "TH": 0, "TG": 0, "DBH": 0, "DBG": 0}
    built |= {"journal_undercut": drawn.crank.journal.undercut}
    if bool(drawn.oil_bore) != bool(throw.oil_bore):
        return 100
    pairs = [
        (abs(getattr(measured, key)), size * (1 if key in _ANGLES else scale))
        for measured, sizes in (
            *((side.dimensions, built) for side in sides(throw)),
            (throw.oil_bore, drawn.oil_bore or {}),
        )
        for key, size in sizes.items()
    ]
    worst = max(abs(measured - size) / (size or built["D"] * scale) for measured, size in pairs)
    return round(100 * worst, 3)


def _factor_errors(result: fescf.Result, twin: fescf.Result) -> dict[str, float]:
    from_cad, known = (
        {name: factor.fe for name, factor in one.scf.present().items()} for one in (result, twin)
    )
    if from_cad.keys() != known.keys():
        return {"factor_percent": 100}
    errors = {name: abs(percent(from_cad[name], known[name])) for name in known if name != "beta_Q"}
    worst = {"factor_percent": max(errors.values())}
    if "beta_Q" in known:
        three_point = known["beta_BQ"] * lever_ratio(sides(twin.input)[0])
        worst["beta_Q_percent"] = round(
            100 * abs(from_cad["beta_Q"] - known["beta_Q"]) / three_point, 3
        )
    return worst


if __name__ == "__main__":
    logging.getLogger("fescf").setLevel(logging.ERROR)
    main(solve=sys.argv[1:] != ["init"])
