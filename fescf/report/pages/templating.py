"""The templates, filled. Whatever a user wrote is escaped."""

import jinja2

from fescf.report.wording import factors as wording
from fescf.report.wording import loads as duty_wording
from fescf.report.wording import staircase as staircase_wording
from fescf.report.wording import verdict as verdict_wording


def page(template: str, **values: object) -> str:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("fescf.report.pages"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"figure": _figure, "spaced": lambda name: name.replace("_", " ")}
    return environment.get_template(template).render(
        wording=wording,
        verdict_wording=verdict_wording,
        duty_wording=duty_wording,
        staircase_wording=staircase_wording,
        **values,
    )


def _figure(value: float) -> str:
    """Five significant digits, and no exponent for large values."""
    return f"{value:,.0f}".replace(",", "\u202f") if abs(value) >= 1e4 else f"{value:.5g}"
