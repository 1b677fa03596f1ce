"""Compares the fitted factors with FE on the held-out throws, and draws the manual's figure."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict

import fescf
from fescf.report.charts.style import BLUE, GREY, RED, panels, style
from fescf.results.factors import Factor
from fescf.study.statistics import Accuracy, accuracy
from validation.tables import ROOT, percent, record
from validation.wide_sample.tables import (
    FACTORS,
    HELD_OUT,
    HELD_OUT_ENGINES,
    Line,
    fe_factors,
    throw_of,
)

Compared = Mapping[str, Sequence[tuple[Factor, float]]]


def compared(lines: Sequence[Line]) -> Compared:
    """Each factor as `fescf formula` gives it, with its value by FE."""
    throws = [(fescf.formula(throw_of(line)).scf.present(), fe_factors(line)) for line in lines]
    return {name: [(scf[name], fe[name]) for scf, fe in throws] for name in (*FACTORS, "beta_Q")}


def accuracies(pairs: Compared) -> dict[str, Accuracy]:
    return {
        name: accuracy([(f.fitted, fe) for f, fe in factor_pairs])
        for name, factor_pairs in pairs.items()
    }


def chart(pairs: Compared):
    figure, grid = panels(1, len(FACTORS), 2.3, wspace=0.1)
    for axes, name in zip(grid, FACTORS, strict=True):
        fe = [fe for _, fe in pairs[name]]
        formula = [percent(f.formula, fe) for f, fe in pairs[name]]
        fitted = [percent(f.fitted.value, fe) for f, fe in pairs[name]]
        axes.axhline(0, color=GREY, lw=0.7)
        axes.plot(fe, formula, "x", color=RED, ms=2, mew=0.5, alpha=0.6, label="formula")
        axes.plot(fe, fitted, "o", color=BLUE, ms=1.6, label="fitted")
        axes.set(title=name, xlabel="FE", xscale="log", xlim=(0.6, 12), ylim=(-80, 80))
        axes.set_xticks([1, 2, 4, 8], ["1", "2", "4", "8"])
        axes.minorticks_off()
        axes.tick_params(labelleft=axes is grid[0])
    grid[0].set_ylabel("deviation in %")
    grid[1].legend(loc="upper right", handletextpad=0, borderaxespad=0, markerscale=1.5)
    return figure


def main() -> None:
    pairs = {table: compared(table.solved_lines()) for table in (HELD_OUT, HELD_OUT_ENGINES)}
    for table, table_pairs in pairs.items():
        rows = [
            {"factor": name} | {key: round(value, 2) for key, value in asdict(errors).items()}
            for name, errors in accuracies(table_pairs).items()
        ]
        record(f"fitted-{table.name}", rows)
    with style():
        chart(pairs[HELD_OUT]).savefig(ROOT / "docs/figures/fitted.png", dpi=150)


if __name__ == "__main__":
    main()
