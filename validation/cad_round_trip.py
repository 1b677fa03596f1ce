"""The realistic examples through STEP and back, against their parametric results."""

import fescf
from validation.step_files import displaced, from_cad, in_inches
from validation.tables import ROOT, WORK, percent, record, resumed, show_progress

TABLE = "cad-round-trip"
FORMS = {
    "medium-speed-inline": ("turned and moved",),
    "high-speed-v": ("turned and moved", "in inches", "third of four throws", "all splines"),
    "two-stroke-semi-built": ("turned and moved",),
}


def _factors(result: fescf.Result) -> dict[str, float]:
    return {name: factor.fe for name, factor in result.scf.present().items()}


def _row(throw: fescf.Throw, form: str, parametric: dict[str, float]) -> dict[str, object]:
    step, shaft = WORK / "cad" / "model.step", form == "third of four throws"
    if form == "in inches":
        in_inches(throw, step)
    else:
        displaced(throw, step, throws=4 if shaft else 1, splines=form == "all splines")
    result = fescf.analyse(from_cad(throw, step, throw=3 if shaft else None))
    factors = _factors(result)
    row = {"form": form, "passed": result.passed, "planes": len(result.mesh.symmetry)}
    return row | {f"{name}_percent": percent(factors[name], fe) for name, fe in parametric.items()}


def main() -> None:
    rows = []
    for name, forms in FORMS.items():
        throw = fescf.load(ROOT / "geometry" / f"{name}.toml")
        parametric = resumed(TABLE, name, lambda each: _factors(fescf.analyse(each)), throw)
        for form in forms:
            row = resumed(TABLE, f"{name} {form}", _row, throw, form, parametric)
            rows.append({"throw": name} | row)
    record(TABLE, rows)


if __name__ == "__main__":
    show_progress()
    main()
