"""The HTML report of a throw, and the templates and figures that a study's report shares."""
