"""The tables of factors in the terminal."""

from fescf.report.terminal.console import console, print_lines, print_table
from fescf.report.terminal.verdict import print_assessment
from fescf.report.wording.factors import (
    HOT_SPOT_HEADERS,
    body_text,
    deviation_text,
    factor_rows,
    fe_text,
    fitted_text,
    hot_spot_rows,
    mesh_verdict,
    notes,
    sharp_corners,
)
from fescf.results.factors import Criteria, Factor
from fescf.results.result import Result
from fescf.results.verification import Verification

_HEADERS = "factor", "web", "FE", "formula", "deviation", "in range", "fitted", "peak", "criteria"


def print_result(result: Result) -> None:
    print_lines([result.name])
    print_table(_HEADERS, (_row(*row) for row in factor_rows(result)))
    if mesh := result.mesh:
        print_lines(
            [
                "Peak: its angle round the shaft, and its angle along the fillet's arc.",
                "Criteria: the worst values of the two quality criteria in %; the limits are 3 "
                "and 5.",
                *notes(result),
            ]
        )
        if result.hot_spots:
            print_table(HOT_SPOT_HEADERS, hot_spot_rows(result))
        solver = f", {result.solver} solver" if result.solver else ""
        verdict = f"{mesh_verdict(result)} ({mesh.dofs:,} unknowns{solver})"
        print_lines([*sharp_corners(result), *body_text(result), verdict])
    else:
        ratios = dict.fromkeys(
            ", ".join(f"{name} = {value:.4g}" for name, value in web.ratios.items())
            for web in result.webs
        )
        print_lines([*ratios, *notes(result)])
    if result.assessment:
        print_assessment(result, console())
    print_lines(f"Warning: {warning}" for warning in result.warnings)


def _row(name: str, web: str, factor: Factor) -> tuple[str, ...]:
    peak, criteria = factor.peak, factor.criteria
    outside = ", ".join(factor.ratios_outside)
    return (
        name,
        web,
        fe_text(factor),
        f"{factor.formula:.3f}",
        deviation_text(factor),
        "yes" if factor.in_range else f"no: {outside}" if outside else "no",
        fitted_text(factor),
        f"{peak.round_angle:.0f}°, {peak.arc_angle:.0f}°" if peak else "",
        _criteria_text(criteria) if criteria else "",
    )


def _criteria_text(criteria: Criteria) -> str:
    worst = f"{criteria.principal.worst:.1f}, {criteria.averaging.worst:.1f}"
    return worst if criteria.passed else f"{worst} FAILED"


def print_verification(verification: Verification) -> None:
    rows = (
        (
            check.name,
            f"{check.computed:.5f}",
            f"{check.exact:.5f}",
            f"{check.error_percent:+.2f} %",
            f"{check.tolerance_percent:g} %",
            "passed" if check.passed else "FAILED",
        )
        for check in verification.checks
    )
    print_table(("case", "computed", "exact", "error", "allowed", "verdict"), rows)
