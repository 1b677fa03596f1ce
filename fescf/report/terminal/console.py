"""Prints lines and tables in the terminal."""

from collections.abc import Iterable, Sequence

from rich import box
from rich.console import Console
from rich.table import Table


def console() -> Console:
    # Without markup, a user's text is printed as it is. The least width stops rich from
    # cutting digits off a table in a narrow window.
    return Console(markup=False, highlight=False, emoji=False, width=max(Console().width, 110))


def print_table(headers: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """Print a table without its empty columns."""
    rows = list(rows)
    used = [i for i in range(len(headers)) if any(row[i] for row in rows)]
    table = Table(
        *(headers[i] for i in used), box=box.SIMPLE_HEAD, pad_edge=False, padding=(0, 1, 0, 0)
    )
    for row in rows:
        table.add_row(*(row[i] for i in used))
    console().print(table)


def print_lines(lines: Iterable[str]) -> None:
    for line in lines:
        console().print(line, soft_wrap=True)
