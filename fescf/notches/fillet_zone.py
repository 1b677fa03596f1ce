"""The element sizes on a fillet, round the shaft (circumferential) and along the arc.

The geometry sets the sizes: the rule's a = r/4 for a radius r, and smaller ones where two radii
join and where a bore or the web's side cuts the fillet. The plan's local refinements scale them
down.
"""

import itertools
import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property, partial
from typing import TYPE_CHECKING

import numpy as np

from fescf.arrays import Floats, Mask, length
from fescf.notches.cuts import Cut, cuts
from fescf.notches.zone import StructuredFace, UnstructuredSizes, Zone
from fescf.throw.axis import Axis

if TYPE_CHECKING:
    from fescf.solid.kernel import Face

# Beyond ±90° of the crank plane, where the rule sets no size, cells lengthen by the first number
# times the distance. They are limited to the second number times a, and to the angle.
_FAR_GROWTH, _FAR_STRETCH, _FAR_ANGLE = 0.25, 4, math.radians(10)
# Bending peaks lie within this angle of the crank plane. There, even a draft's cells are at most
# this multiple of a long, since longer ones can put such a peak 1.5 % too high.
_BENDING_ANGLE, _BENDING_STRETCH = math.radians(45), 3
_JOINT_RATIO = 1.1  # radii within this ratio count as equal, since a spline's radius varies
# The smallest cell at a joint of two radii, relative to the tighter arc's cells.
_FINEST_JOINT = 0.4
_JOINT_GROWTH = 0.35  # the increase in size per distance from a joint
# The circumferential size at a cut in units of a, and its increase per distance from the cut.
_CUT_SIZE, _CUT_GROWTH = 0.6, 0.25
# In units of a: within this distance of a stressed cut there are no prism layers, because they
# would end in slivers. Unstructured elements take their place.
_NO_LAYERS_WITHIN = 2.2


@dataclass(frozen=True, eq=False)
class FilletZone(Zone):
    axis: Axis
    walls: list["Face"]  # the cylindrical walls of the fillet's recess

    @cached_property
    def outer_radius(self) -> float:
        """The distance from the axis to the fillet's outer edge."""
        return max(float(self.axis.rho(face.boundary_points).max()) for face in self.radii)

    def circumferential_size(self, points: Floats) -> Floats:
        """Return the circumferential cell size (k,) at these points' angles, on the outer edge."""
        axis, outer_radius, size = self.axis, self.outer_radius, self.plan.recipe.size
        a, angles = size * self.radius, axis.round_angle(points)
        stretch = self.plan.recipe.stretch
        beyond = np.maximum((abs(angles) - np.pi / 2) * outer_radius - a, 0)
        longest = max(_FAR_STRETCH, 1.5 * stretch) * a
        sizes: Floats = np.minimum(stretch * a + _FAR_GROWTH * beyond, longest)
        sizes = np.minimum(sizes, 4 * size * _FAR_ANGLE * outer_radius)
        aside = np.maximum(abs(angles) - _BENDING_ANGLE, 0) * outer_radius
        sizes = np.minimum(sizes, _BENDING_STRETCH * a + _FAR_GROWTH * aside)
        factor = self.plan.factor_at(self.region, points, self.radius, self._round_distance)
        # Stress varies slowly round the shaft, so a mild refinement leaves the plain size alone.
        sizes = np.minimum(sizes, stretch * a * np.maximum(factor, np.minimum(1, 1.5 * factor)))
        for edge, at_edge in self._cut_sizes:
            distance: Floats = abs(angles[:, None] - axis.round_angle(edge)).min(axis=1)
            sizes = np.minimum(sizes, at_edge + _CUT_GROWTH * distance * outer_radius)
        return sizes

    def has_layers(self, points: Floats) -> Mask:
        edges = [
            np.empty((0, 3)),
            *(c.stressed for c in self._cuts),
            *(rim for rim, _ in self._holes),
        ]
        distance = length(points[:, None] - np.vstack(edges)).min(axis=1, initial=np.inf)
        clear: Mask = distance > _NO_LAYERS_WITHIN * self.plan.recipe.size * self.radius
        return clear

    def structured_faces(self) -> list[StructuredFace]:
        """Include a recess's wall, which can be too low for well-shaped unstructured triangles."""
        across = {face: partial(self._arc_cells, r=r) for face, r in self.radii.items()}
        across |= {face: partial(self._arc_cells, r=2 * self.radius) for face in self.walls}
        return [
            StructuredFace(f, self.axis, self._circumferential_cells, cells)
            for f, cells in across.items()
        ]

    def unstructured_sizes(self) -> UnstructuredSizes:
        spacing = self.plan.recipe.size * self.radius / 2
        points = np.vstack([face.sample_points(spacing) for face in self.radii])
        factor = self.refinement(points)
        a = self.plan.recipe.stretch * self.plan.recipe.size * self.radius
        sizes = np.minimum(self.circumferential_size(points), factor * a)
        for rim, size in self._holes:
            points, sizes = np.vstack([points, rim]), np.append(sizes, np.full(len(rim), size))
        return UnstructuredSizes(points, sizes, spacing=1.6)

    def _circumferential_cells(self, row: Floats) -> Floats:
        """Return the fractional number of cells between neighbours in a circumferential row."""
        angles = abs(np.diff(np.unwrap(self.axis.round_angle(row))))
        return angles * self.outer_radius / self.circumferential_size((row[1:] + row[:-1]) / 2)

    def _arc_cells(self, row: Floats, r: float) -> Floats:
        """Return the fractional number of cells between neighbours in a row along the arc."""
        factor = self.plan.factor_at(self.region, row, r, self._profile_distance)[1:].clip(max=1)
        sizes = np.full(len(row) - 1, self._arc_size(r))
        on_rims = [(point, size) for rim, size in self._holes for point in rim]
        for joint, at_joint in (*self._joints, *on_rims):
            distance = self._profile_distance((row[1:] + row[:-1]) / 2, joint)
            sizes = np.minimum(sizes, at_joint + _JOINT_GROWTH * distance)
        cells: Floats = length(np.diff(row, axis=0)) / (factor * sizes)
        return cells

    def _arc_size(self, r: float) -> float:
        return r * min(math.pi / 2 / self.plan.recipe.arc_cells, self.plan.recipe.size)

    def _round_distance(self, points: Floats, other: Floats) -> Floats:
        """Return the distances round the shaft, measured on the fillet's outer edge."""
        angles = self.axis.round_angle(points) - self.axis.round_angle(other)
        distances: Floats = abs(np.angle(np.exp(1j * angles))) * self.outer_radius
        return distances

    def _profile_distance(self, points: Floats, other: Floats) -> Floats:
        """Return the distances within the fillet's profile, ignoring the angle round the shaft."""
        axial, radial = (
            measure(points) - measure(other) for measure in (self.axis.along, self.axis.rho)
        )
        return length(np.column_stack([axial, radial]))

    @cached_property
    def _joints(self) -> list[tuple[Floats, float]]:
        """A point and the cell size for each joint between two radii.

        The stress rises steeply there, to a narrow peak just inside the tighter arc. Uniform cells
        would average that peak away, and would still pass both quality criteria.
        """
        joints = []
        for (tight, r), (wide, R) in itertools.permutations(self.radii.items(), 2):
            if _JOINT_RATIO * r < R and tight.touches([wide]):
                gaps = length(tight.boundary_points[:, None] - wide.boundary_points).min(axis=1)
                joints.append(
                    (
                        tight.boundary_points[gaps.argmin()],
                        self._arc_size(r) * max(r / R, _FINEST_JOINT),
                    )
                )
        return joints

    @cached_property
    def _cuts(self) -> list[Cut]:
        return list(cuts(self.radii, self.axis, self.radius))

    @cached_property
    def _holes(self) -> list[tuple[Floats, float]]:
        """The points and the size a of each hole's rim that needs smaller cells than the fillet."""
        sized = ((c.points, self.plan.recipe.size * c.hole_radius) for c in self._cuts)
        return self._refined((rim, s) for rim, s in sized if s < self._arc_size(self.radius))

    @cached_property
    def _cut_sizes(self) -> list[tuple[Floats, float]]:
        """The points and the circumferential size of each edge that needs short cells.

        At first that is only the stressed part of each cut. Once a quality criterion has failed in
        this fillet, it is the whole cut.
        """
        size = _CUT_SIZE * self.plan.recipe.size * self.radius
        failed = bool(self.plan.refinements_in(self.region))
        edges = (cut.points if failed else cut.stressed for cut in self._cuts)
        return [*self._refined((edge, size) for edge in edges if len(edge)), *self._holes]

    def _refined(self, edges: Iterable[tuple[Floats, float]]) -> list[tuple[Floats, float]]:
        """Scale each edge's size by the plan's smallest factor anywhere on that edge.

        Scaling only near the refinement is not enough: a peak on a hole's rim can then meet both
        quality criteria while it is 2 % too low.
        """
        return [(edge, size * self.refinement(edge).min(initial=1)) for edge, size in edges]
