"""The HTML reports and the viewer."""
