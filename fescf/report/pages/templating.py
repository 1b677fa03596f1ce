"""Fills in the Jinja templates. All text is escaped, so a user's text cannot become markup."""

import jinja2

from fescf.report.wording import factors, loads, staircase, verdict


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
        factor_wording=factors,
        verdict_wording=verdict,
        load_wording=loads,
        staircase_wording=staircase,
        **values,
    )


def _figure(value: float) -> str:
    """Five significant digits, and no exponent for large values."""
    return f"{value:,.0f}".replace(",", "\u202f") if abs(value) >= 1e4 else f"{value:.5g}"
