"""The report of a staircase test."""

from importlib.metadata import version

from fescf.report.charts.staircase import staircase_chart
from fescf.report.charts.style import embedded, style
from fescf.report.pages.templating import page
from fescf.results.staircase import Staircase


def staircase_page(test: Staircase, title: str) -> str:
    with style():
        chart = embedded(staircase_chart(test))
    return page("staircase.html", title=title, test=test, chart=chart, version=version("fescf"))
