"""The two faces of a web on a finished mesh, with their fillets, collars and draft."""

from collections.abc import Sequence

import numpy as np

from fescf.arrays import Floats, Ints, Mask, length
from fescf.tetrahedra.creases import patch_borders
from fescf.tetrahedra.mesh import Mesh, flat_normals
from fescf.throw.sides import Side

_MARGIN = 1e-3  # of D, by which a face may miss its nominal place
_LOOKING = 0.5  # the axial part of the normal of a triangle that looks along the shaft
_TENDING = 0.05  # the same for its whole face: a sliver on a curved side can look that way too
_ONE_SIDED = 0.9  # of a face's axial looks go one way; an inclined drilling's wall looks both ways
_RE_ENTRANT = 0.5  # the sine of the angle at which a wall rises from a hole's bottom


def web_faces(mesh: Mesh, side: Side, fillets: Sequence[str]) -> tuple[Ints, Ints]:
    """The triangles that look along the shaft, on the journal's side and on the crankpin's."""
    triangles, patch = mesh.facets.nodes[:, :3], mesh.facets.patch
    corners, margin = mesh.points[triangles], _MARGIN * side.dimensions.D
    inwards = flat_normals(corners)[:, 0] * side.inwards
    x = abs(corners[:, :, 0].mean(axis=1) - side.x(0))
    areas = length(np.cross(*np.diff(corners, axis=1).swapaxes(0, 1)))

    def mean(values: Floats | Mask) -> Floats:
        """Over each triangle's whole face."""
        return np.bincount(patch, areas * values)[patch] / np.bincount(patch, areas)[patch]

    start = side.journal_face - max(side.journal_fillet.run_out, 0) - margin
    end = side.pin_face + max(side.pin_fillet.run_out, 0) + margin
    # A sloping face leaves the nominal web in part, and still counts whole.
    in_web, tendency = mean((x > start) & (x < end)) > 0, mean(inwards)
    nominal = np.minimum(abs(mean(x) - side.journal_face), abs(mean(x) - side.pin_face)) < margin
    plain = (abs(tendency) > _ONE_SIDED * mean(abs(inwards))) & (nominal | ~_bottoms(mesh)[patch])
    own = np.array([one.region in fillets for one in mesh.patches])[patch]
    looking = (own | (in_web & plain)) & (abs(inwards) > _LOOKING) & (tendency * inwards > _TENDING)
    back, front = (inwards < 0) & (x < side.pin_face), (inwards > 0) & (x > side.journal_face)
    return triangles[looking & back], triangles[looking & front]


def _bottoms(mesh: Mesh) -> Mask:
    """The faces from most of whose border a wall rises, as it does round a drilling's bottom."""
    borders = patch_borders(mesh)
    lengths = length(mesh.points[borders.nodes[:, 1]] - mesh.points[borders.nodes[:, 0]])
    signed = np.where(np.sin(borders.angles) > _RE_ENTRANT, lengths, -lengths)
    return np.bincount(borders.patches.ravel(), signed.repeat(2), len(mesh.patches)) > 0
