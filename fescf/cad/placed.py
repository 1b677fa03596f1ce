"""The CAD throw between its bearing centres, in the throw's own coordinates."""

from collections.abc import Sequence
from dataclasses import dataclass

import gmsh
import numpy as np
from scipy.spatial.transform import Rotation

from fescf.arrays import Floats, length
from fescf.cad.layout import chosen_throw
from fescf.cad.match import Match, best_match
from fescf.cad.mirrors import is_symmetric
from fescf.cad.model import Crank, built_up, choice_of_solids, find_cranks, no_single_crank
from fescf.cad.outlines import plane_cut
from fescf.cad.parts import Part, read_parts
from fescf.errors import InputError
from fescf.inputs.cad import Cad
from fescf.inputs.throw import Throw
from fescf.notches import notches
from fescf.readers.step import step_digest
from fescf.results.cad import CadFace, CadReport, CadSolid
from fescf.results.record import as_vector
from fescf.solid.kernel import (
    Entities,
    Face,
    bounds,
    box,
    common,
    faces_of,
    keep_only,
    set_options,
    volume,
)
from fescf.solid.recognise import END_TOLERANCE
from fescf.tetrahedra.mirror import Plane
from fescf.throw.sides import sides
from fescf.throw.symmetry import described_planes

_SYMMETRY_TOLERANCE = 2e-4  # of D, which is about what a spline may miss its torus by
# Split lines that should lie in a cutting plane miss it by the rounding of the file's points or of
# its dimensions, and the cut then fails without a word. Points this many D apart count as one.
_BLURS = (1e-6, 1e-5, 1e-4)
_NO_TURN = 1e-14  # radians; a smaller turn has no axis
_ON_FACE = 0.005  # of D, by which a typed point may miss its face


@dataclass(frozen=True, eq=False)
class Placed:
    solid: Entities
    planes: tuple[Plane, ...]
    named: dict[str, list[Face]]  # the fillets whose faces the user named
    report: CadReport


def place(throw: Throw, cad: Cad) -> Placed:
    digest, parts, d = step_digest(cad.file), read_parts(cad.file), throw.dimensions
    match = _match(parts, throw, cad)
    shapes, axes = match.shapes_beyond(throw), match.layout.axes
    origin = match.layout.frame.origin + match.start * axes[0]
    solid = _moved(keep_only(match.crank.solid), origin, axes)
    solid = keep_only(_between_bearings(solid, d.L3, d.D))
    section = plane_cut(solid, 0, [0, 1])
    web_outline = plane_cut(solid, sides(throw)[0].journal_face + d.W / 2, [2, 1])
    faces = faces_of(solid)
    given = {region: points for region, points in cad.faces or () if points}
    named = {
        region: _named(faces, (np.array(p) - origin) @ axes.T, region, d.D)
        for region, p in given.items()
    }
    taken = {
        notch.region: named.get(notch.region) or notch.faces(faces) for notch in notches(throw)
    }
    choice = choice_of_solids(parts, match.crank)
    report = CadReport(
        sha256=digest,
        origin=as_vector(origin),
        axes=(as_vector(axes[0]), as_vector(axes[1]), as_vector(axes[2])),
        measured=match.measured,
        faces=tuple(
            _listed(region, face, origin, axes) for region in taken for face in taken[region]
        ),
        warnings=(*([choice] if choice else []), *match.failures(binding=False)),
        solids=tuple(
            CadSolid(number=p.number, name=p.name, taken=p in match.crank.parts) for p in parts
        ),
        shapes=shapes,
        section=section,
        web_outline=web_outline,
    )
    # Cutting the solid would part the named faces from their points.
    candidates = () if named else described_planes(throw)
    planes = tuple(
        plane for plane in candidates if is_symmetric(faces, plane, _SYMMETRY_TOLERANCE * d.D)
    )
    return Placed(solid, planes, named, report)


def _match(parts: Sequence[Part], throw: Throw, cad: Cad) -> Match:
    """Without `cad.solids` the file's dimensions may still leave only one reading."""
    try:
        cranks = find_cranks(parts, cad.solids)
        if len(cranks) != 1 and (whole := built_up(parts)):
            cranks = [whole]
        if len(cranks) != 1:
            cranks = [crank for crank in cranks if _fits(crank, throw, cad)] or cranks
        if len(cranks) != 1:
            raise no_single_crank(parts, cranks)
        match = best_match(cranks[0], chosen_throw(cranks[0].throws, cad.throw), throw)
    except InputError as error:
        raise InputError(f"{cad.file}: {error}") from None
    if faults := match.failures(binding=True):
        raise InputError(f"{cad.file} does not match the throw's file:\n  " + "\n  ".join(faults))
    return match


def _fits(crank: Crank, throw: Throw, cad: Cad) -> bool:
    try:
        return not best_match(crank, chosen_throw(crank.throws, cad.throw), throw).failures(True)
    except InputError:
        return False


def _moved(solid: Entities, origin: Floats, axes: Floats) -> Entities:
    """As a shift and a turn: gmsh's general transformation would make splines of all faces."""
    gmsh.model.occ.translate(solid, *-origin)
    turn = Rotation.from_matrix(axes).as_rotvec()
    if (angle := float(length(turn))) > _NO_TURN:
        gmsh.model.occ.rotate(solid, 0, 0, 0, *(turn / angle), angle)
    return solid


def _between_bearings(solid: Entities, L3: float, D: float) -> Entities:
    overhangs = _overhangs(solid, L3)
    if (missing := -overhangs.min()) > END_TOLERANCE * D:
        raise InputError(
            f"the solid ends {missing:.4g} mm short of a bearing centre. Check L1 and L3 = {L3:g}"
        )
    # An end that is already there stays: a cut just beside it would leave a sliver.
    spare = np.where(overhangs > END_TOLERANCE * D, 0, D)
    low, high = bounds(solid)
    low, high = np.array([-spare[0], *low[1:] - D]), np.array([L3 + spare[1], *high[1:] + D])
    for blur in _BLURS:
        set_options({"Geometry.ToleranceBoolean": blur * D})
        pieces = common(gmsh.model.occ.copy(solid), box(low, high))
        # A neighbour's counterweight may reach in, and comes off as a piece of its own.
        piece = sorted(pieces, key=lambda piece: volume([piece]))[-1:]
        if piece and abs(_overhangs(piece, L3)).max() <= END_TOLERANCE * D:
            return piece
    raise InputError(
        "OpenCASCADE fails to cut the solid at the bearing centres. Cut it there in your CAD "
        "system, and export the throw alone"
    )


def _overhangs(solid: Entities, L3: float) -> Floats:
    gmsh.model.occ.synchronize()
    x = np.concatenate([face.rim[:, 0] for face in faces_of(solid)])
    return np.array([-x.min(), x.max() - L3])


def _named(faces: Sequence[Face], points: Floats, region: str, D: float) -> list[Face]:
    occ, found = gmsh.model.occ, []
    for number, point in enumerate(points, start=1):
        probe = occ.addPoint(*point)
        distances = [occ.getDistance(0, probe, 2, face.tag)[0] for face in faces]
        occ.remove([(0, probe)])
        if min(distances) > _ON_FACE * D:
            raise InputError(
                f"cad.faces.{region}: point {number} lies {min(distances):.4g} mm from the throw's "
                "surface. Give a point on the face, in the model's coordinates and in mm"
            )
        found.append(faces[int(np.argmin(distances))])
    return list(dict.fromkeys(found))


def _listed(region: str, face: Face, origin: Floats, axes: Floats) -> CadFace:
    points = face.inner_points if len(face.inner_points) else face.rim
    point = as_vector(origin + points[len(points) // 2] @ axes)
    return CadFace(region=region, kind=face.kind, area=round(face.area, 2), point=point)
