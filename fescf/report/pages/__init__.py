"""The HTML reports, filled in from the Jinja templates in `templates/`."""
