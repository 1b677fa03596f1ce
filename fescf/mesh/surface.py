"""The curved triangles on the solid's free surface."""

from collections.abc import Sequence
from dataclasses import dataclass

import gmsh
import numpy as np

from fescf.arrays import Floats, Ints, length, unit
from fescf.mesh import lattice
from fescf.solid.kernel import Face, nodes_of, set_options
from fescf.tetrahedra.mirror import Plane
from fescf.tetrahedra.triangles import side_vectors

TRIANGLE_6, MESH_ADAPT = 9, 1


@dataclass(frozen=True, eq=False)
class Surface:
    """Open where the symmetry planes cut the solid."""

    points: Floats
    triangles: Ints  # (k, 6), anticlockwise from outside
    patch: Ints  # the index of each triangle's face


def mesh_surface(
    faces: Sequence[Face], charts: Sequence[lattice.Chart], planes: Sequence[Plane], scale: float
) -> Surface:
    mesh = gmsh.model.mesh
    set_options({"Mesh.MeshOnlyEmpty": 1, "Mesh.MeshOnlyVisible": 1})
    gmsh.model.setVisibility(gmsh.model.getEntities(), 0)
    gmsh.model.setVisibility([(2, face.tag) for face in faces], 1, recursive=True)
    divisions = lattice.divide_curves(charts)
    mesh.generate(1)
    if divisions:
        mesh.clear([(1, curve) for curve in divisions])
    nodes = {curve: lattice.mesh_curve(curve, t) for curve, t in divisions.items()}
    for chart in charts:
        lattice.mesh_face(chart, divisions, nodes)
    mesh.generate(2)
    mesh.setOrder(2)
    surface = _extract(faces, planes, scale)
    if not (skipped := [(2, faces[patch].tag) for patch in _with_chords(surface, scale)]):
        return surface
    # On a narrow curved band the frontal algorithm can give up and leave its first long chords.
    mesh.setOrder(1)
    mesh.clear(skipped)
    for entity in skipped:
        mesh.setAlgorithm(*entity, MESH_ADAPT)
    mesh.generate(2)
    mesh.setOrder(2)
    return _extract(faces, planes, scale)


def _with_chords(surface: Surface, scale: float) -> Ints:
    """The faces with a long edge that cuts across more than about 45 degrees of a curve."""
    corners, middles = np.split(surface.points[surface.triangles], 2, axis=1)
    chords = side_vectors(corners)
    bulges = length(np.cross(middles - corners, unit(chords)))
    skipping = bulges > np.maximum(0.1 * length(chords), 0.01 * scale)
    return np.unique(surface.patch[skipping.any(axis=1)])


def _extract(faces: Sequence[Face], planes: Sequence[Plane], scale: float) -> Surface:
    blocks = [gmsh.model.mesh.getElementsByType(TRIANGLE_6, face.tag)[1] for face in faces]
    for face, block in zip(faces, blocks, strict=True):
        if not len(block):
            raise RuntimeError(f"gmsh left the face near {face.rim[0].round(1)} without a mesh")
    points, triangles = nodes_of(np.concatenate(blocks))
    for plane in planes:
        points[abs(points[:, plane.axis] - plane.offset) < 1e-5 * scale, plane.axis] = plane.offset
    patch = np.repeat(np.arange(len(faces)), [len(block) // 6 for block in blocks])
    return Surface(points, triangles.reshape(-1, 6), patch)
