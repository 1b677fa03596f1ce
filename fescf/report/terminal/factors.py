"""Results as tables in the terminal."""

from collections.abc import Iterable, Sequence

from rich import box
from rich.console import Console
from rich.table import Table

from fescf.report.terminal import verdict as verdict_terminal
from fescf.report.wording import factors as wording
from fescf.results.factors import Criteria, Factor
from fescf.results.result import Result
from fescf.results.verification import Verification

_HEADERS = "factor", "web", "FE", "formula", "deviation", "in range", "fitted", "peak", "criteria"


def console() -> Console:
    # Users' names stay text, and a narrow window folds a row rather than dropping its digits.
    return Console(markup=False, highlight=False, emoji=False, width=max(Console().width, 110))


def print_table(headers: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """Columns that are empty throughout are left out."""
    rows = list(rows)
    used = [i for i in range(len(headers)) if any(row[i] for row in rows)]
    table = Table(
        *(headers[i] for i in used), box=box.SIMPLE_HEAD, pad_edge=False, padding=(0, 1, 0, 0)
    )
    for row in rows:
        table.add_row(*(row[i] for i in used))
    console().print(table)


def print_lines(lines: Iterable[str]) -> None:
    for line in lines:
        console().print(line, soft_wrap=True)


def print_result(result: Result) -> None:
    print_lines([result.name])
    print_table(_HEADERS, (_row(*row) for row in wording.factor_rows(result)))
    if mesh := result.mesh:
        print_lines(
            [
                "Peak: degrees round the shaft, then along the arc. Criteria: worst % of 3 and 5.",
                *wording.notes(result),
            ]
        )
        if result.hot_spots:
            print_table(wording.HOT_SPOT_HEADERS, wording.hot_spot_rows(result))
        verdict = f"{wording.mesh_verdict(result)} ({mesh.dofs:,} unknowns)"
        print_lines([*wording.sharp_corners(result), *wording.body_text(result), verdict])
    else:
        ratios = dict.fromkeys(
            ", ".join(f"{name} = {value:.4g}" for name, value in web.ratios.items())
            for web in result.webs
        )
        print_lines([*ratios, *wording.notes(result)])
    if result.assessment:
        verdict_terminal.print_assessment(result, console())
    print_lines(f"Warning: {warning}" for warning in result.warnings)


def _row(name: str, web: str, factor: Factor) -> tuple[str, ...]:
    peak, criteria = factor.peak, factor.criteria
    broken = ", ".join(factor.ratios_outside)
    return (
        name,
        web,
        wording.fe_text(factor),
        f"{factor.formula:.3f}",
        wording.deviation_text(factor),
        "yes" if factor.in_range else f"no: {broken}" if broken else "no",
        wording.fitted_text(factor),
        f"{peak.round_angle:.0f}°, {peak.arc_angle:.0f}°" if peak else "",
        _criteria_text(criteria) if criteria else "",
    )


def _criteria_text(criteria: Criteria) -> str:
    worst = f"{criteria.principal.worst:.1f}, {criteria.averaging.worst:.1f}"
    return worst if criteria.passed else f"{worst} FAILED"


def print_verification(found: Verification) -> None:
    rows = (
        (
            check.name,
            f"{check.computed:.5f}",
            f"{check.exact:.5f}",
            f"{check.error_percent:+.2f} %",
            f"{check.tolerance_percent:g} %",
            "passed" if check.passed else "FAILED",
        )
        for check in found.checks
    )
    print_table(("case", "computed", "exact", "error", "allowed", "verdict"), rows)
