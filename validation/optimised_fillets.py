"""Optimises overlap-plain, and stores the gains and the manual's picture."""

import fescf
from fescf.report.charts.optimisation import fillet_chart
from fescf.report.charts.style import style
from fescf.results.optimisation import Optimisation
from validation.tables import ROOT, WORK, record, show_progress


def store(optimisation: Optimisation) -> None:
    rows = [
        {
            "fillet": fillet.fillet,
            "radii": " ".join(f"{arc.radius:g}" for arc in fillet.after.arcs),
            "angles": " ".join(f"{arc.angle:g}" for arc in fillet.after.arcs),
            "gain_percent": round(fillet.gain.percent, 2),
            "error_percent": round(fillet.gain.error, 2),
            "drafts": optimisation.drafts,
        }
        for fillet in optimisation.fillets
    ]
    record("optimised-fillets", rows)
    with style():
        fillet_chart(optimisation, optimisation.fillets[1]).savefig(
            ROOT / "docs/figures/optimise.png", dpi=150
        )


if __name__ == "__main__":
    show_progress()
    store(fescf.optimise(fescf.load(ROOT / "geometry/overlap-plain.toml"), WORK / "optimised"))
