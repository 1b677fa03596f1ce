from dataclasses import replace

import numpy as np
import pytest

from fescf.tetrahedra.mesh import NO_PATCH, Patch, flat_normals, matching_triangles
from fescf.tetrahedra.sharp_edges import reentrant_nodes
from fescf.tetrahedra.tetra import FACES
from tests.cubes import cube


def with_a_patch_for_each_normal(mesh, cells):
    faces = cells[:, FACES[:, :3]].reshape(-1, 3)
    kinds = np.unique(flat_normals(mesh.points[faces]).round(6) + 0.0, axis=0, return_inverse=True)[
        1
    ]
    face_patch = np.where(matching_triangles(faces) < 0, kinds.ravel(), NO_PATCH).reshape(-1, 4)
    return replace(mesh, cells=cells, face_patch=face_patch, patches=(Patch(),) * (kinds.max() + 1))


def test_an_L_has_one_reentrant_edge_and_a_cube_none():
    whole = cube(4)
    centres = whole.points[whole.cells[:, :4]].mean(axis=1)
    L = with_a_patch_for_each_normal(whole, whole.cells[(centres[:, :2] < 0.5).any(axis=1)])
    assert not len(reentrant_nodes(with_a_patch_for_each_normal(whole, whole.cells)))
    edge = L.points[reentrant_nodes(L)]
    assert (edge[:, :2] == 0.5).all() and sorted(edge[:, 2]) == pytest.approx(np.linspace(0, 1, 9))


@pytest.mark.parametrize(("degrees", "count"), [(-40, 0), (10, 0), (20, 9)])
def test_a_fold_counts_if_it_is_concave_and_sharp(degrees, count):
    mesh = cube(4)
    x, _, z = mesh.points.T
    lift = z * abs(x - 0.5) * np.tan(np.radians(degrees / 2))
    folded = replace(mesh, points=mesh.points + np.outer(lift, [0, 0, 1]))
    assert len(reentrant_nodes(with_a_patch_for_each_normal(folded, folded.cells))) == count
