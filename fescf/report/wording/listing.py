"""A table of phrases, as the terminal and the report both show it."""

from dataclasses import dataclass
from typing import Literal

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
