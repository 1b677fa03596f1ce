import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fescf.tetrahedra.intersections import intersecting_triangles
from fescf.tetrahedra.mesh import NO_PATCH, OUTSIDE, flat_normals
from fescf.tetrahedra.mirror import Plane, mirrored_body
from fescf.tetrahedra.rays import Rays, trace_rays
from fescf.tetrahedra.split import split_edges
from fescf.tetrahedra.tetra import NODES, jacobian_ratios
from tests.cubes import cube


@given(st.sets(st.integers(27, 124), min_size=1))
def test_bisection_keeps_the_volume_and_leaves_no_hanging_node(middles):
    mesh = split_edges(cube(2, warp=0.05), np.array(list(middles)))
    assert mesh.volume == pytest.approx(1)
    assert (list(middles) == mesh.edges[list(middles)].T).all()
    assert ((mesh.neighbours == OUTSIDE) == (mesh.face_patch != NO_PATCH)).all()
    assert jacobian_ratios(mesh.points[mesh.cells]).min() > 0


def test_a_cell_inverted_only_at_a_corner_is_found():
    straight = NODES[:, 1:]
    bent = straight.copy()
    bent[4, 0] = 0.2  # past the quarter point
    assert jacobian_ratios(straight[None]) == pytest.approx(1)
    assert jacobian_ratios(bent[None]) < 0


def test_mirroring_shares_the_nodes_on_the_planes():
    mesh = mirrored_body(cube(2, warp=0.05), [Plane(0, 1), Plane(2, 0)]).mesh
    assert len(mesh.points) == 9 * 5 * 9
    assert mesh.volume == pytest.approx(4)


def test_rays_find_the_points_below_the_surface_and_then_leave():
    mesh = cube(3)
    corners = mesh.points[mesh.facets.nodes[:, :3]]
    rays = Rays(np.array([0.2, 0.35, 0.45]) @ corners, -flat_normals(corners), mesh.facets.cell)
    cells, coordinates = trace_rays(mesh, rays, np.tile([0.8, 1.1], (len(corners), 1)))
    points = np.einsum("kc,kcx->kx", coordinates[:, 0], mesh.points[mesh.cells[cells[:, 0], :4]])
    assert points == pytest.approx(rays.start + 0.8 * rays.direction)
    assert coordinates[:, 0].min() > -1e-12
    assert (cells[:, 1] == OUTSIDE).all()


def test_a_surface_crosses_itself_only_once_a_node_is_pushed_through():
    mesh = cube(2)
    points, triangles = mesh.points.copy(), mesh.facets.nodes[:, :3]
    everywhere = np.ones(len(triangles), dtype=bool)
    assert not len(intersecting_triangles(points, triangles, everywhere))
    points[(points == [0.5, 0.5, 0]).all(axis=1)] = 0.3, 0.6, 1.4
    assert len(intersecting_triangles(points, triangles, everywhere))


def test_only_pairs_with_a_suspect_triangle_are_tested():
    flat, upright = [[0, 0, 0], [2, 0, 0], [0, 2, 0]], [[0.5, 0.5, -1], [0.5, 0.5, 1], [-1, -1, 0]]
    points = np.vstack([flat, upright, np.add(flat, [5, 0, 0])])
    triangles = np.arange(9).reshape(3, 3)
    crossing = [list(intersecting_triangles(points, triangles, one)) for one in np.eye(3) > 0]
    assert crossing == [[0, 1], [0, 1], []]
