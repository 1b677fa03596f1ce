"""The realistic examples through STEP and back, against their parametric results."""

import fescf
from validation.step_files import displaced, from_cad, in_inches
from validation.tables import ROOT, WORK, percent, record, show_progress

EXAMPLES = ("medium-speed-inline", "high-speed-v", "two-stroke-semi-built")


def main() -> None:
    rows, step = [], WORK / "cad" / "model.step"
    for name in EXAMPLES:
        throw = fescf.load(ROOT / "geometry" / f"{name}.toml")
        parametric = fescf.analyse(throw)
        for form in (
            "turned and moved",
            *(
                ("in inches", "third of four throws", "all splines")
                if name == "high-speed-v"
                else ()
            ),
        ):
            shaft = form == "third of four throws"
            if form == "in inches":
                in_inches(throw, step)
            else:
                displaced(throw, step, throws=4 if shaft else 1, splines=form == "all splines")
            result = fescf.analyse(from_cad(throw, step, throw=3 if shaft else None))
            row = {
                "throw": name,
                "form": form,
                "passed": result.passed,
                "planes": len(result.mesh.symmetry),
            }
            pairs = zip(
                result.scf.present().items(), parametric.scf.present().values(), strict=True
            )
            rows.append(
                row | {f"{key}_percent": percent(f.fe, known.fe) for (key, f), known in pairs}
            )
    record("cad-round-trip", rows)


if __name__ == "__main__":
    show_progress()
    main()
