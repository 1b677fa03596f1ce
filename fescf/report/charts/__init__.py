"""Charts of results, as matplotlib figures."""
