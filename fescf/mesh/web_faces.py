"""The two faces of a web on a finished mesh, including their fillets, collars and slopes.

The audit counts the elements between them. `axial` is the component of a unit normal along the
shaft, positive towards the middle of the throw.
"""

from collections.abc import Sequence

import numpy as np

from fescf.arrays import Floats, Ints, Mask, length
from fescf.tetrahedra.mesh import Mesh, flat_normals
from fescf.tetrahedra.sharp_edges import patch_borders
from fescf.throw.sides import Side

_MARGIN = 1e-3  # in units of D: how far a face may lie from its nominal position
_MIN_AXIAL = 0.5  # a triangle faces along the shaft if |axial| is above this
# The same for the mean over its patch. It excludes a thin triangle on the web's curved side that
# happens to face along the shaft.
_MIN_MEAN_AXIAL = 0.05
# The least |mean(axial)| / mean(|axial|) of a patch. It excludes the wall of an inclined drilling,
# which faces both ways.
_ONE_SIDED = 0.9
_MIN_WALL_SINE = 0.5  # the sine of the least angle between a hole's bottom and its wall


def web_faces(mesh: Mesh, side: Side, fillets: Sequence[str]) -> tuple[Ints, Ints]:
    """Return the triangles (k, 3) of the web's face on the journal's side and on the crankpin's.

    `fillets` are the region names of this web's fillets.
    """
    triangles, patch = mesh.facets.nodes[:, :3], mesh.facets.patch
    corners, margin = mesh.points[triangles], _MARGIN * side.dimensions.D
    axial = flat_normals(corners)[:, 0] * side.inwards
    x = abs(corners[:, :, 0].mean(axis=1) - side.x(0))
    areas = length(np.cross(*np.diff(corners, axis=1).swapaxes(0, 1)))

    def mean(values: Floats | Mask) -> Floats:
        """Return for each triangle the area-weighted mean over its patch."""
        return np.bincount(patch, areas * values)[patch] / np.bincount(patch, areas)[patch]

    start = side.journal_face - max(side.journal_fillet.run_out, 0) - margin
    end = side.pin_face + max(side.pin_fillet.run_out, 0) + margin
    # A sloping face lies partly outside the nominal web, and still counts as a whole.
    in_web, mean_axial = mean((x > start) & (x < end)) > 0, mean(axial)
    nominal = np.minimum(abs(mean(x) - side.journal_face), abs(mean(x) - side.pin_face)) < margin
    one_sided = abs(mean_axial) > _ONE_SIDED * mean(abs(axial))
    plain = one_sided & (nominal | ~_hole_bottoms(mesh)[patch])
    in_fillet = np.array([p.region in fillets for p in mesh.patches])[patch]
    facing = (
        (in_fillet | (in_web & plain))
        & (abs(axial) > _MIN_AXIAL)
        & (mean_axial * axial > _MIN_MEAN_AXIAL)
    )
    back, front = (axial < 0) & (x < side.pin_face), (axial > 0) & (x > side.journal_face)
    return triangles[facing & back], triangles[facing & front]


def _hole_bottoms(mesh: Mesh) -> Mask:
    """Return which patches are the bottom of a hole: most of their border is re-entrant."""
    borders = patch_borders(mesh)
    lengths = length(mesh.points[borders.nodes[:, 1]] - mesh.points[borders.nodes[:, 0]])
    signed = np.where(np.sin(borders.angles) > _MIN_WALL_SINE, lengths, -lengths)
    return np.bincount(borders.patches.ravel(), signed.repeat(2), len(mesh.patches)) > 0
