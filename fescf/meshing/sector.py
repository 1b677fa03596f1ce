"""The part of the solid between its symmetry planes, with each face given its role."""

from collections.abc import Sequence
from dataclasses import dataclass

from fescf.errors import InputError
from fescf.inputs.throw import Throw
from fescf.mesh.mesh import Patch
from fescf.mesh.mirror import Plane
from fescf.meshing.kernel import Entities, Face, bounds, box, common, faces_of, keep_only, volume
from fescf.meshing.plan import Plan
from fescf.meshing.recognise import fillet_faces, hollow_radius, outlet_faces, recess_walls
from fescf.meshing.solid import build_throw
from fescf.meshing.zones import FilletZone, OutletZone, Zone
from fescf.results import CadReport
from fescf.shape.notches import Fillet, Notch, notches
from fescf.shape.sides import Side, sides
from fescf.shape.symmetry import described_planes


@dataclass(frozen=True, eq=False)
class Sector:
    planes: tuple[Plane, ...]
    faces: list[Face]  # all but those on the planes
    patches: tuple[Patch, ...]  # one for each face
    zones: list[Zone]
    webs: tuple[Side, ...]
    cad: CadReport | None


def cut_sector(throw: Throw, plan: Plan) -> Sector:
    solid, planes, d = build_throw(throw), described_planes(throw), throw.dimensions
    faces = faces_of(keep_only(_between(solid, planes)))
    faces = [f for f in faces if not any(_lies_on(f, plane, d.D) for plane in planes)]
    half = any(plane.axis == 0 for plane in planes)
    present = [n for n in notches(throw) if not (half and n.region.startswith("right"))]
    zones = [_zone(faces, notch, plan) for notch in present]
    roles = {face: Patch(z.notch.region, r) for z in zones for face, r in z.radii.items()}
    for name, x in (("left_end", 0.0), ("right_end", d.L3)):
        roles |= {face: Patch(name) for face in faces if _lies_on(face, Plane(0, x), d.D)}
    patches = tuple(roles.get(face, Patch()) for face in faces)
    return Sector(planes, faces, patches, zones, sides(throw)[: 1 if half else 2], None)


def _between(solid: Entities, planes: Sequence[Plane]) -> Entities:
    """The left half, and the half with positive z."""
    if planes:
        # A box much larger than the solid upsets OpenCASCADE's tolerances.
        low, high = bounds(solid)
        low, high = low - 0.1 * (high - low), high + 0.1 * (high - low)
        for plane in planes:
            (high if plane.axis == 0 else low)[plane.axis] = plane.offset
        whole, solid = volume(solid), common(solid, box(low, high))
        if abs(volume(solid) * 2 ** len(planes) / whole - 1) > 2e-3:
            raise RuntimeError("OpenCASCADE failed to cut the solid at its symmetry planes")
    if len(solid) != 1:
        raise RuntimeError(f"the solid came out in {len(solid)} pieces")
    return solid


def _lies_on(face: Face, plane: Plane, scale: float) -> bool:
    return bool(abs(face.samples[0][..., plane.axis] - plane.offset).max() < 1e-6 * scale)


def _zone(faces: Sequence[Face], notch: Notch, plan: Plan) -> Zone:
    if isinstance(notch, Fillet):
        found = fillet_faces(faces, notch)
        radii = {face: r for face in found if (r := hollow_radius(face, notch.axis))}
        if not radii:
            raise InputError(f"no face of the solid is the {notch.region.replace('_', ' ')}")
        return FilletZone(notch, radii, plan, recess_walls(faces, found, notch))
    wall, roundings = outlet_faces(faces, notch)
    return OutletZone(notch, dict.fromkeys(wall + roundings, notch.radius), plan)
