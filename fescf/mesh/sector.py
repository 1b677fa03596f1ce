"""The sector: the part of the solid between its symmetry planes, with its faces classified."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import gmsh

from fescf.errors import InputError
from fescf.inputs.throw import Throw
from fescf.notches import notches
from fescf.notches.notch import Notch
from fescf.notches.plan import Plan
from fescf.notches.zone import Zone
from fescf.results.cad import CadReport
from fescf.solid import recognise
from fescf.solid.build import build_throw
from fescf.solid.kernel import (
    Entities,
    Face,
    bounds,
    box,
    common,
    faces_of,
    keep_only,
    start,
    volume,
)
from fescf.tetrahedra.mesh import Patch
from fescf.tetrahedra.mirror import Plane
from fescf.throw.sides import Side
from fescf.throw.symmetry import described_planes, meshed_sides


@dataclass(frozen=True, eq=False)
class Sector:
    planes: tuple[Plane, ...]
    faces: list[Face]  # all faces but those on the symmetry planes
    patches: tuple[Patch, ...]  # one for each face
    zones: list[Zone]  # one for each notch in the sector
    webs: tuple[Side, ...]
    cad: CadReport | None


def cut_sector(throw: Throw, plan: Plan, symmetry: bool = True) -> Sector:
    """Build or read the solid, cut it at its symmetry planes, and find its notches and ends."""
    (solid, planes, named, report), D = _complete_solid(throw), throw.dimensions.D
    planes = planes if symmetry else ()
    faces = faces_of(solid if named else keep_only(_cut_at_planes(solid, planes)))
    faces = [f for f in faces if not any(recognise.lies_on(f, p, 1e-5 * D) for p in planes)]
    webs = meshed_sides(throw, planes)
    present = [notch for notch in notches(throw) if notch.side in (None, *webs)]
    zones = [_zone(notch, faces, named.get(notch.region), plan) for notch in present]
    patches = {face: Patch(zone.region, r) for zone in zones for face, r in zone.radii.items()}
    for side in webs:
        patches |= dict.fromkeys(_end_faces(faces, side), Patch(side.end_region))
    return Sector(planes, faces, tuple(patches.get(f, Patch()) for f in faces), zones, webs, report)


def check_solid(throw: Throw) -> tuple[tuple[Plane, ...], CadReport | None]:
    """Run all steps before meshing, so that a bad solid is refused without making a mesh.

    Return the symmetry planes and, for a CAD solid, the report on it.
    """
    try:
        sector = cut_sector(throw, Plan(throw.mesh))
    except RuntimeError:  # like the mesher, try again without the cut
        start()
        sector = cut_sector(throw, Plan(throw.mesh), symmetry=False)
    return sector.planes, sector.cad


def write_step(throw: Throw, path: Path) -> None:
    keep_only(_complete_solid(throw)[0])
    gmsh.write(str(path.with_name("throw.step")))
    path.with_name("throw.step").replace(path)


def _complete_solid(
    throw: Throw,
) -> tuple[Entities, tuple[Plane, ...], dict[str, list[Face]], CadReport | None]:
    """Return the solid, its symmetry planes, any faces known by region, and the CAD report."""
    if throw.cad is None:
        return build_throw(throw), described_planes(throw), {}, None
    from fescf.cad.placement import place_throw

    placed = place_throw(throw, throw.cad)
    return placed.solid, placed.planes, placed.named_faces, placed.report


def _cut_at_planes(solid: Entities, planes: Sequence[Plane]) -> Entities:
    """Cut out the sector: the left half, and the half with positive z, as far as `planes` go."""
    if planes:
        # A box much larger than the solid upsets OpenCASCADE's tolerances.
        low, high = bounds(solid)
        low, high = low - 0.1 * (high - low), high + 0.1 * (high - low)
        for plane in planes:
            (high if plane.axis == 0 else low)[plane.axis] = plane.offset
        whole, solid = volume(solid), common(solid, box(low, high))
        # This detects a lost piece. The volumes of spline solids can themselves be 0.5 % off.
        if abs(volume(solid) * 2 ** len(planes) / whole - 1) > 0.02:
            raise RuntimeError("OpenCASCADE failed to cut the solid at its symmetry planes")
    if len(solid) != 1:
        raise RuntimeError(f"the solid came out in {len(solid)} pieces")
    return solid


def _zone(notch: Notch, faces: Sequence[Face], named: list[Face] | None, plan: Plan) -> Zone:
    notch_faces = named or notch.faces(faces)
    if not notch_faces:
        raise RuntimeError(f"no face of the solid is the {notch.title}")
    if named and not any(notch.is_prescribed(face.boundary_points).any() for face in named):
        raise InputError(
            f"cad.faces.{notch.region} misses the side that faces the other pin. "
            "Name a point on each face"
        )
    return notch.zone(notch_faces, faces, plan)


def _end_faces(faces: Sequence[Face], side: Side) -> list[Face]:
    plane, tolerance = Plane(0, side.x(0)), recognise.END_TOLERANCE * side.dimensions.D
    if end := [face for face in faces if recognise.lies_on(face, plane, tolerance)]:
        return end
    raise InputError(
        f"the solid has no flat end at the {side.name} bearing centre. Check L1 and L3"
    )
