"""Where the next mesh must be finer, after a criterion has failed or a hot spot has shown."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
from scipy.spatial import KDTree

from fescf.arrays import Floats, length
from fescf.inputs.recipe import MeshRecipe
from fescf.mesh.mend import mend
from fescf.mesh.meshed import Meshed
from fescf.notches.plan import Ball, Plan, Spot
from fescf.notches.regions import mirror_images
from fescf.results.record import as_vector
from fescf.stresses.peaks import Reading
from fescf.stresses.solution import Solution
from fescf.tetrahedra.mesh import Mesh
from fescf.tetrahedra.mirror import Plane
from fescf.tetrahedra.order import compact
from fescf.tetrahedra.split import split_edges
from fescf.tetrahedra.triangles import side_lengths

# Each new mesh scatters anew, so places that only just pass are refined along with the failures.
_CLOSE = 0.85
_AIM = 0.7  # of the limit
_FINEST = 0.1
_HOT_SHRINK = 0.35  # of the elements at a hot spot
_MOST_BALLS = 12


def with_spots(plan: Plan, solution: Solution, planes: Sequence[Plane]) -> Plan:
    """`planes` bound the sector that the mesher meshes."""
    mesh = solution.body.mesh
    readings = (reading for reading in solution.readings if not reading.at_corner)
    spots = [spot for reading in readings for spot in _spots(plan, mesh, reading, planes)]
    return replace(plan, spots=tuple(dict.fromkeys([*plan.spots, *spots])))


def with_balls(plan: Plan, solution: Solution, planes: Sequence[Plane]) -> Plan:
    """A new mesh, because bisection would keep the coarse facets' slightly wrong curvature."""
    mesh, balls = solution.body.mesh, list[Ball]()
    for found in solution.hot_spots.values():
        for node in found.too_coarse:
            corners = mesh.points[mesh.facets.nodes[(mesh.facets.nodes == node).any(axis=1), :3]]
            size = float(side_lengths(corners).mean())
            (centre,) = _folded(mesh.points[[node]], planes)
            if all(length(centre - ball.centre) > ball.radius / 2 for ball in balls):
                balls.append(Ball(as_vector(centre), 1.5 * size, _HOT_SHRINK * size))
            if len(balls) >= _MOST_BALLS:
                break
    return replace(plan, balls=(*plan.balls, *balls))


def bisected(meshed: Meshed, solution: Solution, recipe: MeshRecipe) -> Meshed:
    """With every edge halved in the cells round the nodes that fail."""
    nodes = np.concatenate([r.examined[r.excess > _AIM] for r in solution.readings if r.mendable])
    sector, places = meshed.sector, _folded(solution.body.mesh.points[nodes], meshed.planes)
    cells = np.isin(sector.cells, KDTree(sector.points).query(places)[1]).any(axis=1)
    sector, audit = mend(split_edges(sector, sector.cells[cells, 4:]), solution.throw, recipe)
    return replace(meshed, sector=compact(sector), audit=audit)


def _spots(plan: Plan, mesh: Mesh, reading: Reading, planes: Sequence[Plane]) -> Iterator[Spot]:
    region, close = reading.peak.region, reading.excess > _CLOSE
    r = float(mesh.radii(mesh.region(region)).min())
    originals = {image: own for own, image in mirror_images(reading.notch.throw, planes).items()}
    region = originals.get(region, region)
    points = _folded(mesh.points[reading.examined[close]], planes)
    present = np.minimum(plan.factor_at(region, points, r), 1)
    factors = present * np.clip((_AIM / reading.excess[close]) ** 0.7, 0.4, 0.85)
    while len(points):
        worst = factors.argmin()
        factor = round(max(float(factors[worst]), _FINEST), 3)
        yield Spot(region, as_vector(points[worst]), 0.6 * r * np.sqrt(factor), factor)
        beyond = length(points - points[worst]) > 0.5 * r * np.sqrt(factor)
        points, factors = points[beyond], factors[beyond]


def _folded(points: Floats, planes: Sequence[Plane]) -> Floats:
    """The sector is the left half, and the half with positive z."""
    folded = points.copy()
    for plane in planes:
        away = abs(points[:, plane.axis] - plane.offset)
        folded[:, plane.axis] = plane.offset + (-away if plane.axis == 0 else away)
    return folded
