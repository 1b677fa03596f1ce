"""The report of a study."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from importlib.metadata import version

from fescf.report.charts.style import embedded, style
from fescf.report.pages.templating import page
from fescf.report.wording.factors import has_negative_beta_Q
from fescf.study.charts import deviation_chart, parity_chart
from fescf.study.rows import OK, RowResult
from fescf.study.statistics import accuracy_by_factor, deviation_statistics, points_by_factor


def study_page(name: str, outcomes: Sequence[RowResult]) -> str:
    """Return the HTML of a study's report.html."""
    points = points_by_factor(outcomes)
    with style():
        parity = embedded(parity_chart(points)) if points else None
        deviations = {
            factor: embedded(deviation_chart(factor, p))
            for factor, p in points.items()
            if p[0].ratios
        }
    return page(
        "study.html",
        title=name,
        total=len(outcomes),
        failed=[outcome for outcome in outcomes if outcome.status != OK],
        solved=sum(bool(outcome.result and outcome.result.mesh_holds) for outcome in outcomes),
        drafts=sum(outcome.is_draft for outcome in outcomes),
        **_verdicts(outcomes),
        spreads={
            inside: {
                factor: s for factor, p in points.items() if (s := deviation_statistics(p, inside))
            }
            for inside in (True, False)
        },
        fitted=accuracy_by_factor(outcomes),
        errors=_relative_errors(outcomes),
        negative_beta_Q=any(has_negative_beta_Q(o.result) for o in outcomes if o.result),
        parity=parity,
        deviations=deviations,
        version=version("fescf"),
    )


def _relative_errors(outcomes: Sequence[RowResult]) -> dict[str, list[tuple[float, str]]]:
    """Return each factor's error estimates in per cent, with the throws' names, lowest first."""
    errors = defaultdict(list)
    for result in (o.result for o in outcomes if o.result and o.result.mesh_holds):
        for name, factor in result.scf.present().items():
            if factor.fe and factor.error_estimate is not None:
                errors[name].append((100 * factor.error_estimate / abs(factor.fe), result.name))
    return {name: sorted(of_factor) for name, of_factor in errors.items()}


def _verdicts(outcomes: Sequence[RowResult]) -> dict[str, object]:
    """Return the template's values for the verdicts and the checklist."""
    assessed = [(outcome.name, outcome.assessment) for outcome in outcomes if outcome.assessment]
    verdicts, checklist = (
        Counter(assessment.verdict for _, assessment in assessed),
        defaultdict(list),
    )
    for _, assessment in assessed:
        for check in assessment.checks:
            checklist[check.name].append(check)
    return {
        "assessed": assessed,
        "verdicts": verdicts,
        "worst": next((word for word in ("fails", "incomplete") if word in verdicts), "passes"),
        "checklist": checklist,
    }
