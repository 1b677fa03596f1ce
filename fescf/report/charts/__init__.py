"""Charts of results, drawn with matplotlib."""
