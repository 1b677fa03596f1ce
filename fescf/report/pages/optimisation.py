"""The report of a fillet optimisation."""

from fescf.report.charts.optimisation import fillet_chart
from fescf.report.charts.style import embedded, style
from fescf.report.pages.templating import page
from fescf.report.wording.optimisation import factor_rows, notes, warnings
from fescf.results.optimisation import Optimisation


def optimisation_page(optimisation: Optimisation) -> str:
    with style():
        charts = [embedded(fillet_chart(optimisation, fillet)) for fillet in optimisation.fillets]
    return page(
        "optimisation.html",
        title=optimisation.name,
        optimisation=optimisation,
        charts=charts,
        rows=factor_rows(optimisation),
        notes=notes(optimisation),
        warnings=warnings(optimisation),
    )
