"""The reference throws against their independent values. --converge checks the estimates."""

import json
import sys

import fescf
from validation.tables import ROOT, percent, record, show_progress


def main(converge: bool) -> None:
    reference, rows = json.loads((ROOT / "validation/reference/values.json").read_text()), []
    files = [ROOT / "geometry" / f"{name}.toml" for name in reference]
    for file in files if converge else [*files, ROOT / "geometry/cad/recessed-bored.toml"]:
        result, known = fescf.analyse(fescf.load(file), converge=converge), reference[file.stem]
        for name, factor in result.scf.present().items():
            miss = abs(factor.fe - known["fe"][name])
            row = {
                "throw": file.relative_to(ROOT).as_posix(),
                "factor": name,
                "fe": round(factor.fe, 4),
            }
            row |= {
                "reference": known["fe"][name],
                "deviation_percent": percent(factor.fe, known["fe"][name]),
            }
            row |= {
                "within_tolerance": miss <= known["tolerance"][name],
                "passed": result.passed,
                "dofs": result.mesh.dofs,
            }
            if converge:
                row |= {
                    "estimate": round(factor.error_estimate, 4),
                    "covered": miss <= factor.error_estimate,
                }
            rows.append(row)
    record("convergence" if converge else "reference", rows)


if __name__ == "__main__":
    show_progress()
    main("--converge" in sys.argv)
