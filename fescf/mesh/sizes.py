"""The element size field for all unstructured parts of the mesh."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import gmsh
import numpy as np

from fescf.arrays import Floats, Ints, length
from fescf.solid.kernel import Face, set_options

_SIZE_RATIO = 1.15  # sources whose sizes are within this ratio share one of gmsh's fields
# A face that turns through less than this is a blend, and one that turns further is a bore.
_MAX_BLEND_ANGLE = math.radians(100)


@dataclass(frozen=True, eq=False)
class SizeSpheres:
    """Spherical size sources. Elements have a sphere's size inside it, and grow outside it."""

    centres: Floats  # (k, 3)
    radii: Floats
    sizes: Floats


def size_spheres(centres: Floats, radii: Floats | float, sizes: Floats | float) -> SizeSpheres:
    ones = np.ones(len(centres))
    return SizeSpheres(centres, radii * ones, sizes * ones)


def covering_spheres(points: Floats, sizes: Floats, spacing: float) -> SizeSpheres:
    """Return a subset of the points, about `spacing` element sizes apart, as size sources."""
    level = np.floor(np.log(sizes) / math.log(_SIZE_RATIO))
    cells = np.floor(points / (spacing * _SIZE_RATIO**level)[:, None])
    kept = np.unique(np.column_stack([cells, level]), axis=0, return_index=True)[1]
    return size_spheres(points[kept], 0.7 * spacing * sizes[kept], sizes[kept])


def curvature_spheres(face: Face, angle: float, smallest: float, largest: float) -> SizeSpheres:
    """Return size sources that limit the angle of a curved face that one element spans.

    On a blend, the size is not made smaller than `smallest`.
    """
    points, normals = face.samples
    steps, turns = ([length(np.diff(v, axis=i)) for i in (0, 1)] for v in (points, normals))
    curvatures = [
        float(np.median(t / np.maximum(s, 1e-300))) for s, t in zip(steps, turns, strict=True)
    ]
    tightest = int(np.argmax(curvatures))
    if curvatures[tightest] * largest <= angle:
        return size_spheres(np.empty((0, 3)), 0, 0)
    if turns[tightest].sum(axis=tightest).max() > _MAX_BLEND_ANGLE:
        smallest = min(smallest, 0.7 / curvatures[tightest])
    size = max(angle / curvatures[tightest], smallest)
    grid = face.sample_points(size)
    return covering_spheres(grid, np.full(len(grid), size), spacing=1.5)


@dataclass(frozen=True, eq=False)
class SizeField:
    """The smallest size that any source gives. `growth` is the increase in size per distance."""

    sources: Sequence[SizeSpheres]
    growth: float
    largest: float

    def at(self, points: Floats) -> Floats:
        """Return the element size (k,) at points (k, 3)."""
        sizes = np.full(len(points), self.largest)
        for source in self.sources:
            beyond = np.maximum(length(points[:, None] - source.centres) - source.radii, 0)
            sizes = np.minimum(sizes, (source.sizes + self.growth * beyond).min(1, initial=np.inf))
        return sizes

    def install(self) -> None:
        """Make this the only size field of gmsh's current model."""
        # gmsh's two kernels count their points apart. A centre with the tag of one of the solid's
        # vertices would be taken for that vertex.
        gmsh.model.geo.setMaxTag(0, max(gmsh.model.geo.getMaxTag(0), gmsh.model.occ.getMaxTag(0)))
        # gmsh evaluates every field at every point, so equal spheres of all sources share one.
        centres: defaultdict[tuple[float, float], list[Floats]] = defaultdict(list)
        for source in self.sources:
            for group in self._groups(source):
                radius, size = source.radii[group].max(), source.sizes[group].min()
                centres[round(radius, 9), round(size, 9)].extend(source.centres[group])
        fields = [self._field(points, *sphere) for sphere, points in centres.items()]
        gmsh.model.geo.synchronize()
        minimum = gmsh.model.mesh.field.add("Min")
        gmsh.model.mesh.field.setNumbers(minimum, "FieldsList", fields)
        gmsh.model.mesh.field.setAsBackgroundMesh(minimum)
        set_options(
            {
                "Mesh.MeshSizeMax": self.largest,
                "Mesh.MeshSizeExtendFromBoundary": 0,
                "Mesh.MeshSizeFromPoints": 0,
                "Mesh.LcIntegrationPrecision": 1e-2,
            }
        )

    def _groups(self, source: SizeSpheres) -> list[Ints]:
        """Group the spheres by similar size, leaving out those that would not refine anything."""
        level = np.floor(np.log(source.sizes) / math.log(_SIZE_RATIO))
        return [
            np.flatnonzero(level == one) for one in np.unique(level[source.sizes < self.largest])
        ]

    def _field(self, centres: Sequence[Floats], radius: float, size: float) -> int:
        """Add a gmsh Threshold field for equal spheres, and return its tag."""
        field = gmsh.model.mesh.field
        distance, threshold = field.add("Distance"), field.add("Threshold")
        points = [gmsh.model.geo.addPoint(*centre) for centre in centres]
        field.setNumbers(distance, "PointsList", points)
        settings = {
            "InField": distance,
            "DistMin": radius,
            "DistMax": radius + (self.largest - size) / self.growth,
            "SizeMin": size,
            "SizeMax": self.largest,
        }
        for name, value in settings.items():
            field.setNumber(threshold, name, value)
        return int(threshold)
