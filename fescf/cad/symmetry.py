"""Checks whether a solid is symmetric about a plane."""

from collections.abc import Sequence

import gmsh
import numpy as np

from fescf.arrays import Floats, length
from fescf.solid.kernel import Face
from fescf.tetrahedra.mirror import Plane, reflect


def is_symmetric(faces: Sequence[Face], plane: Plane, tolerance: float) -> bool:
    """Whether the mirror images of points from every face lie on the surface of the solid.

    Points are compared instead of faces, because the two halves may be split into faces
    differently.
    """
    mirrored = reflect(
        np.vstack([points for f in faces for points in (f.boundary_points, f.inner_points)]),
        [plane],
    )
    for face in sorted(faces, key=lambda face: face.kind != "Plane"):
        low, high = np.reshape(gmsh.model.getBoundingBox(2, face.tag), (2, 3))
        near = np.flatnonzero(
            ((mirrored > low - tolerance) & (mirrored < high + tolerance)).all(axis=1)
        )
        mirrored = np.delete(mirrored, near[_distances(face, mirrored[near]) < tolerance], axis=0)
    return not len(mirrored)


def _distances(face: Face, points: Floats) -> Floats:
    """The distance of each point from the face's untrimmed surface."""
    if not len(points):
        return np.empty(0)
    nearest = gmsh.model.getClosestPoint(2, face.tag, points.ravel())[0]
    return length(np.reshape(nearest, (-1, 3)) - points)
