"""Fills in the Jinja templates. All text is escaped, so a user's text cannot become markup."""

import jinja2

from fescf.inputs.numbers import format_number
from fescf.report.wording import factors, verdict


def templates_of(package: str) -> jinja2.Environment:
    """Return the templates in a package's folder `templates`, with what all of them may use."""
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(package),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"figure": format_number, "spaced": lambda name: name.replace("_", " ")}
    environment.globals |= {"factor_wording": factors, "verdict_wording": verdict}
    return environment


def page(template: str, **values: object) -> str:
    return templates_of("fescf.report.pages").get_template(template).render(**values)
