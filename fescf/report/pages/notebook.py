"""A result as a table in a notebook."""

from fescf.report.pages.templating import page
from fescf.results.result import Result


def notebook_table(result: Result) -> str:
    """Return HTML with the factors, the verdicts on mesh and fatigue, and the warnings."""
    return page("notebook.html", result=result, draft=result.is_draft)
