"""A table of text, independent of whether the terminal or a page shows it."""

from dataclasses import dataclass
from typing import Literal

# How a cell is highlighted; "open" is for something that is undecided.
Tone = Literal["plain", "good", "open", "bad"]


@dataclass(frozen=True)
class Cell:
    text: str
    tone: Tone = "plain"


@dataclass(frozen=True)
class Listing:
    headers: list[str]
    rows: list[list[Cell]]


def plain(headers: list[str], rows: list[tuple[str, ...]]) -> Listing:
    return Listing(headers, [list(map(Cell, row)) for row in rows])
