"""The report of a study."""

from collections.abc import Sequence
from importlib.metadata import version

from fescf.report.figures import embedded, style
from fescf.report.pages import page
from fescf.study.charts import deviation_chart, parity_chart
from fescf.study.rows import Outcome
from fescf.study.statistics import points_by_factor, spread


def study_page(name: str, outcomes: Sequence[Outcome]) -> str:
    points = points_by_factor(outcomes)
    with style():
        parity = embedded(parity_chart(points)) if points else None
        deviations = {factor: embedded(deviation_chart(factor, p)) for factor, p in points.items()}
    return page(
        "study.html",
        title=name,
        total=len(outcomes),
        failed=[outcome for outcome in outcomes if outcome.status != "ok"],
        spreads={
            inside: {factor: s for factor, found in points.items() if (s := spread(found, inside))}
            for inside in (True, False)
        },
        parity=parity,
        deviations=deviations,
        version=version("fescf"),
    )
