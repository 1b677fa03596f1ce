"""The sizes on a fillet's faces: long cells round the shaft, short ones along the arc."""

import itertools
import math
from dataclasses import dataclass
from functools import cached_property, partial
from typing import TYPE_CHECKING

import numpy as np

from fescf.arrays import Floats, Mask, length
from fescf.notches.cuts import Cut, cuts
from fescf.notches.zone import FreeSizes, Lattice, Zone
from fescf.throw.axis import Axis

if TYPE_CHECKING:
    from fescf.solid.kernel import Face

# Beyond the rule's ±90°, cells lengthen by this part of the distance, up to a stretch and an angle.
_FAR_GROWTH, _FAR_STRETCH, _FAR_ANGLE = 0.25, 4, math.radians(10)
_JOINT_RATIO = 1.1  # radii nearer than this are one, as a spline's wiggles make them
_FINEST_JOINT = 0.4  # of the tighter arc's cells
_JOINT_GROWTH = 0.35  # of the distance from a joint
_CUT_SIZE, _CUT_GROWTH = 0.6, 0.25  # of a, round the shaft at a cut; of the distance from it
# Of a. Layers that run up to a stressed cut end in slivers, so free elements take their place.
_BARE_AT_CUT = 2.2


@dataclass(frozen=True, eq=False)
class FilletZone(Zone):
    axis: Axis
    walls: list["Face"]

    @cached_property
    def reach(self) -> float:
        return max(float(self.axis.rho(face.rim).max()) for face in self.radii)

    def size_round(self, points: Floats) -> Floats:
        """The cell's length round the shaft, at the fillet's outer edge."""
        axis, reach, size = self.axis, self.reach, self.plan.recipe.size
        a, angles = size * self.radius, axis.round_angle(points)
        stretch = self.plan.recipe.stretch
        beyond = np.maximum((abs(angles) - np.pi / 2) * reach - a, 0)
        cells = np.minimum(stretch * a + _FAR_GROWTH * beyond, max(_FAR_STRETCH, 1.5 * stretch) * a)
        cells = np.minimum(cells, 4 * size * _FAR_ANGLE * reach)
        factor = self._refinement_round(angles)
        # Stress varies slowly round the shaft, so a mild refinement leaves the plain size alone.
        cells = np.minimum(cells, stretch * a * np.clip(1, factor, 1.5 * factor))
        for edge, at_edge in self._short_round:
            apart: Floats = abs(angles[:, None] - axis.round_angle(edge)).min(axis=1)
            near_edge = at_edge + _CUT_GROWTH * apart * reach
            cells = np.minimum(cells, near_edge * np.minimum(factor, 1))
        return cells

    def _refinement_round(self, angles: Floats) -> Floats:
        """Return the plan's size factor at these angles round the shaft; infinite without one."""
        factor = np.full(len(angles), np.inf)
        for spot in self.plan.spots_in(self.region):
            centre = self.axis.round_angle(np.array(spot.centre))
            apart = abs(np.angle(np.exp(1j * (angles - centre))))
            factor = np.minimum(factor, spot.factor_at(apart * self.reach, self.radius))
        return factor

    def layered(self, points: Floats) -> Mask:
        edges = [np.empty((0, 3)), *(c.hot for c in self._cuts), *(rim for rim, _ in self._holes)]
        apart = length(points[:, None] - np.vstack(edges)).min(axis=1, initial=np.inf)
        clear: Mask = apart > _BARE_AT_CUT * self.plan.recipe.size * self.radius
        return clear

    def lattices(self) -> list[Lattice]:
        """A recess's wall gets one too: it can be too low for free triangles of a good shape."""
        across = {face: partial(self._arc_cells, r=r) for face, r in self.radii.items()}
        across |= {face: partial(self._arc_cells, r=2 * self.radius) for face in self.walls}
        return [Lattice(f, self.axis, self._round_cells, cells) for f, cells in across.items()]

    def free_sizes(self) -> FreeSizes:
        spacing = self.plan.recipe.size * self.radius / 2
        points = np.vstack([face.spread(spacing) for face in self.radii])
        factor = self.refinement(points)
        a = self.plan.recipe.stretch * self.plan.recipe.size * self.radius
        sizes = np.minimum(self.size_round(points), factor * a)
        for rim, size in self._holes:
            on_rim = size * np.minimum(self.refinement(rim), 1)
            points, sizes = np.vstack([points, rim]), np.append(sizes, on_rim)
        return FreeSizes(points, sizes, spacing=1.6)

    def _round_cells(self, row: Floats) -> Floats:
        angles = abs(np.diff(np.unwrap(self.axis.round_angle(row))))
        return angles * self.reach / self.size_round((row[1:] + row[:-1]) / 2)

    def _arc_cells(self, row: Floats, r: float) -> Floats:
        factor = np.ones(len(row) - 1)
        for spot in self.plan.spots_in(self.region):
            apart = self._apart(row, np.array(spot.centre))
            factor = np.minimum(factor, spot.factor_at(apart[1:], r))
        sizes = np.full(len(row) - 1, self._arc_size(r))
        on_rims = [(point, size) for rim, size in self._holes for point in rim]
        for joint, at_joint in (*self._joints, *on_rims):
            apart = self._apart((row[1:] + row[:-1]) / 2, joint)
            sizes = np.minimum(sizes, at_joint + _JOINT_GROWTH * apart)
        cells: Floats = length(np.diff(row, axis=0)) / (factor * sizes)
        return cells

    def _arc_size(self, r: float) -> float:
        return r * min(math.pi / 2 / self.plan.recipe.arc_cells, self.plan.recipe.size)

    def _apart(self, points: Floats, other: Floats) -> Floats:
        """Within the profile, whatever the angle round the shaft."""
        along, out = (
            measure(points) - measure(other) for measure in (self.axis.along, self.axis.rho)
        )
        return length(np.column_stack([along, out]))

    @cached_property
    def _joints(self) -> list[tuple[Floats, float]]:
        """Where two radii meet, a point and the cells' size.

        The stress climbs steeply there, to a narrow peak just inside the tighter arc. Even cells
        average that peak away, and pass both criteria all the same.
        """
        found = []
        for (tight, r), (wide, R) in itertools.permutations(self.radii.items(), 2):
            if _JOINT_RATIO * r < R and tight.touches([wide]):
                gaps = length(tight.rim[:, None] - wide.rim).min(axis=1)
                found.append(
                    (tight.rim[gaps.argmin()], self._arc_size(r) * max(r / R, _FINEST_JOINT))
                )
        return found

    @cached_property
    def _cuts(self) -> list[Cut]:
        return list(cuts(self.radii, self.axis, self.radius))

    @cached_property
    def _holes(self) -> list[tuple[Floats, float]]:
        """The rims that need smaller cells than the fillet has, each with the rule's a for it."""
        sized = ((c.points, self.plan.recipe.size * c.hole_radius) for c in self._cuts)
        return [(rim, size) for rim, size in sized if size < self._arc_size(self.radius)]

    @cached_property
    def _short_round(self) -> list[tuple[Floats, float]]:
        """The edges beside which the cells are short round the shaft, each with that length.

        Once a criterion has failed in this fillet, no part of a cut is taken for harmless.
        """
        size = _CUT_SIZE * self.plan.recipe.size * self.radius
        failed = bool(self.plan.spots_in(self.region))
        edges = (cut.points if failed else cut.hot for cut in self._cuts)
        return [*((edge, size) for edge in edges if len(edge)), *self._holes]
