"""The solids of a STEP file, with the names of their parts."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import gmsh

from fescf.errors import InputError
from fescf.solid.kernel import Face, faces_of, solids_among

_MAX_LISTED = 12  # entries in one message
# What exporters write where a part has no name.
_PLACEHOLDER_NAME = re.compile(
    r"(Open CASCADE STEP translator.*|NAUO\d+|=>\[.*|SOLID|COMPOUND|Shapes|\d*)"
)


@dataclass(frozen=True, eq=False)
class StepSolid:
    number: int  # from 1, in the file's order
    name: str
    solid: tuple[int, int]
    faces: list[Face]


def read_solids(path: Path) -> list[tuple[int, int]]:
    gmsh.option.setString("Geometry.OCCTargetUnit", "MM")
    try:
        solids = solids_among(gmsh.model.occ.importShapes(str(path), format="step"))
    except Exception as error:  # gmsh raises nothing more specific
        raise InputError(
            f"{path} is damaged and cannot be read ({error}). Export it again"
        ) from None
    if not solids:
        raise InputError(f"{path} holds no closed solid. Sew its surfaces, and export a solid")
    return solids


def read_parts(path: Path) -> list[StepSolid]:
    solids = read_solids(path)
    gmsh.model.occ.synchronize()
    return [
        StepSolid(n, _name(solid), solid, faces_of([solid])) for n, solid in enumerate(solids, 1)
    ]


def _name(solid: tuple[int, int]) -> str:
    """The last real name on the solid's path in the assembly tree; empty if there is none."""
    try:
        steps = gmsh.model.getEntityName(*solid).split("/")
    except UnicodeDecodeError:
        return ""
    names = (" ".join(step.split()) for step in reversed(steps))
    return next((name for name in names if not _PLACEHOLDER_NAME.fullmatch(name)), "")


def named_parts(parts: Sequence[StepSolid], wanted: Sequence[int | str]) -> list[StepSolid]:
    """The solids with these numbers or names. A name selects every solid that has it."""
    chosen: list[StepSolid] = []
    for key in wanted:
        text = str(key).strip().casefold()
        matching = [p for p in parts if key == p.number or (p.name and text == p.name.casefold())]
        if not matching:
            raise InputError(f"cad.solids: it has no solid {key!r}, only {parts_text(parts)}")
        chosen += matching
    return sorted(set(chosen), key=lambda part: part.number)


def parts_text(parts: Sequence[StepSolid]) -> str:
    """The solids' numbers and names, such as '2, 5 (rod); 3 (piston); 4'."""
    by_name: dict[str, list[int]] = {}
    for part in parts:
        by_name.setdefault(part.name, []).append(part.number)
    entries = [
        _numbers(numbers) + (f" ({name})" if name else "") for name, numbers in by_name.items()
    ]
    more = len(entries) - _MAX_LISTED
    return "; ".join(entries[:_MAX_LISTED]) + (f"; and {more} more" if more > 0 else "")


def _numbers(numbers: Sequence[int]) -> str:
    more = len(numbers) - _MAX_LISTED
    return ", ".join(map(str, numbers[:_MAX_LISTED])) + (f" and {more} more" if more > 0 else "")
