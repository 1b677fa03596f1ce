"""From straight tetrahedra to curved ones that follow the solid's surface."""

from collections.abc import Sequence

import numpy as np

from fescf.arrays import Floats, Ints, length
from fescf.mesh.layers import Layers
from fescf.mesh.surface import Surface
from fescf.tetrahedra.mesh import (
    NO_PATCH,
    Mesh,
    Patch,
    add_mid_nodes,
    edge_keys,
    renumbered,
    twins,
)
from fescf.tetrahedra.mirror import Plane
from fescf.tetrahedra.tetra import FACES, jacobian_ratios
from fescf.tetrahedra.triangles import sides_of

_WORST_RATIO = 0.2
_EASING_STEPS = 8


def curved_mesh(
    surface: Surface,
    layers: Layers,
    core: tuple[Floats, Ints],
    patches: tuple[Patch, ...],
    planes: Sequence[Plane],
) -> Mesh:
    corners, tets = core[0], np.vstack([layers.tets, core[1]])
    face_patch = _face_patches(corners, tets, surface, planes)
    # An edge in the layers bends like the surface's edge above it.
    root = np.append(layers.root, np.arange(len(layers.root), len(corners)))
    used, tets = renumbered(tets)
    points, cells = add_mid_nodes(corners[used], tets)
    layer = np.append(layers.layer, np.zeros(len(core[1]), dtype=np.int64))
    straight = Mesh(points, cells, face_patch, layer, patches)
    bent = _bulges(surface, root[used[straight.edges]])
    return Mesh(points + _eased(straight, bent), cells, face_patch, layer, patches)


def _face_patches(corners: Floats, tets: Ints, surface: Surface, planes: Sequence[Plane]) -> Ints:
    """Also proves that the tetrahedra are bounded by the surface and the planes, and no more."""
    faces = tets[:, FACES[:, :3]].reshape(-1, 3)
    twin = twins(np.vstack([faces, surface.triangles[:, :3]]))
    under = twin[len(faces) :]
    bare = corners[faces[twin[: len(faces)] < 0]]
    on_plane = sum(plane.holds(bare).all(axis=1) for plane in planes) + np.zeros(len(bare))
    if under.min() < 0 or not on_plane.all():
        raise RuntimeError("the tetrahedra do not fit the surface mesh")
    face_patch = np.full(len(faces), NO_PATCH)
    face_patch[under] = surface.patch
    return face_patch.reshape(-1, 4)


def _bulges(surface: Surface, ends: Ints) -> Floats:
    """How far the middle of each edge lies off its chord; zero if it is not the surface's."""
    sides = sides_of(surface.triangles)
    offsets = surface.points[surface.triangles[:, 3:].ravel()] - surface.points[sides].mean(axis=1)
    keys, first = np.unique(edge_keys(sides), return_index=True)
    wanted = edge_keys(ends)
    found = np.searchsorted(keys, wanted).clip(max=len(keys) - 1)
    return np.where((keys[found] == wanted)[..., None], offsets[first[found]], 0)


def _eased(straight: Mesh, bent: Floats) -> Floats:
    """Straighten the edges of cells that bending would distort: inner edges, then the surface's."""
    cells, inner = straight.cells, np.ones(len(bent), dtype=bool)
    inner[straight.facets.nodes] = False
    moved = length(bent) > 0
    for step in range(4 * _EASING_STEPS):
        touched = cells[moved[cells].any(axis=1)]
        if not len(touched):
            break
        poor = touched[
            jacobian_ratios((straight.points + bent).take(touched, axis=0)) < _WORST_RATIO
        ]
        moved[:] = False
        moved[poor[:, 4:]] = True
        moved &= length(bent) > 0
        eased = moved & (inner | (step >= 2))
        bent[eased] *= 0.6 if step < _EASING_STEPS else 0
    return bent
