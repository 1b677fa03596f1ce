"""An optimisation in the terminal."""

from fescf.report.terminal.factors import print_lines, print_table
from fescf.report.wording import optimisation as wording
from fescf.results.optimisation import Optimisation


def print_optimisation(found: Optimisation) -> None:
    print_lines([found.name])
    print_table(wording.FACTOR_HEADERS, wording.factor_rows(found))
    for fillet in found.fillets:
        if fillet.after:
            print_lines([f"{fillet.title.capitalize()}: {wording.shape_text(fillet.after)}"])
    print_lines([found.summary, *wording.notes(found)])
    print_lines(f"Warning: {warning}" for warning in wording.warnings(found))
