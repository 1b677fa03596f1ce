"""Presents results to people: in the terminal, and as HTML pages with figures.

`wording` makes the sentences and tables, and `charts`, `drawing` and `rendering` make the figures.
`terminal`, `pages` and `viewer` each assemble these into one kind of output.
"""
