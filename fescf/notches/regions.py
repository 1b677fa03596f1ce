"""The named surfaces of a throw's mesh: its notches and its two ends."""

from collections.abc import Sequence

from fescf.inputs.throw import Throw
from fescf.notches import notches
from fescf.tetrahedra.mirror import Plane
from fescf.throw.sides import sides
from fescf.throw.symmetry import meshed_sides

_END_NUMBERS = (6, 7)


def region_numbers(throw: Throw) -> dict[str, int]:
    """Return the number that stands for each region's name in VTU and mesh files."""
    ends = zip(sides(throw), _END_NUMBERS, strict=True)
    numbers = {notch.region: notch.number for notch in notches(throw)}
    return numbers | {side.end_region: number for side, number in ends}


def mirror_images(throw: Throw, planes: Sequence[Plane]) -> dict[str, str]:
    """Map each region's name to that of its mirror image in these planes, where they differ."""
    if len(meshed_sides(throw, planes)) == 2:
        return {}
    left, right = sides(throw)
    left_regions, right_regions = (
        [n.region for n in notches(throw) if n.side == side] for side in (left, right)
    )
    images = {left.end_region: right.end_region, left.web_region: right.web_region}
    return images | dict(zip(left_regions, right_regions, strict=True))
