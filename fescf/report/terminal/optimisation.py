"""An optimisation in the terminal."""

from fescf.report.terminal.console import print_lines, print_table
from fescf.report.wording.optimisation import (
    FACTOR_HEADERS,
    factor_rows,
    notes,
    shape_text,
    warnings,
)
from fescf.results.optimisation import Optimisation


def print_optimisation(optimisation: Optimisation) -> None:
    print_lines([optimisation.name])
    print_table(FACTOR_HEADERS, factor_rows(optimisation))
    for fillet in optimisation.fillets:
        if fillet.after:
            print_lines([f"{fillet.title.capitalize()}: {shape_text(fillet.after)}"])
    print_lines([optimisation.summary, *notes(optimisation)])
    print_lines(f"Warning: {warning}" for warning in warnings(optimisation))
