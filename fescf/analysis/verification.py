"""Verification against exact solutions, with the same elements and solver as for a throw."""

import logging
from collections.abc import Iterator, Mapping

import numpy as np

from fescf.arrays import Floats, Ints, length
from fescf.fem.constraints import Coupling
from fescf.fem.elasticity import ElasticMaterial
from fescf.fem.section import facet_areas
from fescf.fem.statics import solve_balanced, solve_fixed
from fescf.results.verification import Verification, VerificationCheck
from fescf.rule.criteria import largest_principal, largest_shear, von_mises
from fescf.rule.sections import polar_modulus
from fescf.solid.client import call_gmsh
from fescf.tetrahedra.mesh import NO_PATCH, Mesh, Patch, matching_triangles
from fescf.tetrahedra.mirror import Plane, mirrored_body
from fescf.tetrahedra.tetra import FACES

log = logging.getLogger(__name__)

_STEEL = ElasticMaterial(205_000, 0.3)


def verify() -> Verification:
    checks = (*_bar("solid", 0), *_bar("hollow", 60), *_cavity(), _le10())
    return Verification(passed=all(check.passed for check in checks), checks=checks)


def _check(name: str, computed: float, exact: float, tolerance: float) -> VerificationCheck:
    error = 100 * (computed / exact - 1)
    return VerificationCheck(
        name=name,
        computed=computed,
        exact=exact,
        error_percent=error,
        tolerance_percent=tolerance,
        passed=bool(abs(error) <= tolerance),
    )


def _bar(kind: str, bore: float) -> Iterator[VerificationCheck]:
    """Check a round bar in torsion and in bending, under loads whose nominal stress is 1."""
    log.info("A %s round bar", kind)
    diameter, half = 100.0, 250.0
    planes, ends = (Plane(0, half), Plane(2, 0)), {"left_end": 0.0, "right_end": 2 * half}
    specimen = call_gmsh("fescf.mesh.specimens:quarter_bar", half, diameter, bore)
    body = mirrored_body(
        _with_regions(specimen, {"left_end": Plane(0, 0)}),
        planes,
        lambda reflected: {"left_end": "right_end"} if planes[0] in reflected else {},
    )
    mesh, centres = body.mesh, {name: np.array([x, 0, 0]) for name, x in ends.items()}
    left, right = (Coupling(mesh.nodes_of(name), centre) for name, centre in centres.items())
    W_p = polar_modulus(diameter, bore)
    moments = W_p * np.eye(6)[3], W_p / 2 * np.eye(6)[5]
    loads = [left.spread(mesh.points, m) - right.spread(mesh.points, m) for m in moments]
    torsion, bending = solve_balanced(body, _STEEL, centres, loads)
    # Evaluate far from the rigid ends, which restrain the lateral contraction in bending.
    middle = np.flatnonzero(abs(mesh.points[:, 0] - half) < diameter / 4)
    for case, static, measure in (
        ("torsion", torsion, largest_shear),
        ("bending", bending, von_mises),
    ):
        peak = measure(static.field.nodal_stresses(middle).averaged).max()
        yield _check(f"{kind} bar in {case}", peak, 1, 0.3)


def _cavity() -> Iterator[VerificationCheck]:
    """Check the stress concentration at a spherical cavity, in tension and in pure shear."""
    log.info("A spherical cavity")
    side, nu = 20.0, _STEEL.poisson
    mesh = _with_regions(
        call_gmsh("fescf.mesh.specimens:cavity", side), {"x": Plane(0, side), "y": Plane(1, side)}
    )
    along_x, along_y = _traction(mesh, "x", 0), _traction(mesh, "y", 1)
    body = mirrored_body(mesh, [Plane(axis, 0) for axis in range(3)])
    fields = solve_fixed(body, _STEEL, mesh.points == 0, [along_x, along_x - along_y])
    wall = np.flatnonzero(length(mesh.points) < 1.001)
    tension, shear = (field.nodal_stresses(wall).averaged for field in fields)
    exact = (27 - 15 * nu) / (14 - 10 * nu), 15 * (1 - nu) / (7 - 5 * nu)
    yield _check("spherical cavity in tension", largest_principal(tension).max(), exact[0], 1)
    yield _check("spherical cavity in shear", largest_shear(shear).max(), exact[1], 1)


def _le10() -> VerificationCheck:
    """Check the NAFEMS LE10 benchmark: a thick plate under pressure."""
    log.info("NAFEMS LE10")
    mesh = _with_regions(call_gmsh("fescf.mesh.specimens:le10_plate"), {"top": Plane(2, 0.3)})
    x, y, z = mesh.points.T
    outer = np.hypot(x / 3.25, y / 2.75) > 1 - 1e-6
    fixed = np.column_stack([outer | (x == 0), outer | (y == 0), outer & (z == 0)])
    body, pressure = mirrored_body(mesh, [Plane(0, 0), Plane(1, 0)]), -_traction(mesh, "top", 2)
    (field,) = solve_fixed(body, ElasticMaterial(210_000, 0.3), fixed, [pressure])
    point_D = length(mesh.points - [2, 0, 0.3]).argmin(axis=0, keepdims=True)
    return _check(
        "NAFEMS LE10, σ_yy in MPa", field.nodal_stresses(point_D).averaged[0, 1], -5.38, 1.5
    )


def _with_regions(specimen: tuple[Floats, Ints], regions: Mapping[str, Plane]) -> Mesh:
    """Return a mesh whose surface has a named region on each of these planes."""
    points, cells = specimen
    faces = cells[:, FACES[:, :3]].reshape(-1, 3)
    face_patch, outside = np.full(len(faces), NO_PATCH), matching_triangles(faces) < 0
    for number, plane in enumerate(regions.values()):
        face_patch[outside & plane.contains(points[faces]).all(axis=1)] = number
    layer = np.zeros(len(cells), dtype=np.int64)
    return Mesh(points, cells, face_patch.reshape(-1, 4), layer, tuple(map(Patch, regions)))


def _traction(mesh: Mesh, region: str, axis: int) -> Floats:
    """Return the nodal forces (n, 3) of a unit traction on a region, along its normal `axis`."""
    return np.outer(facet_areas(mesh, mesh.region(region), axis), np.eye(3)[axis])
