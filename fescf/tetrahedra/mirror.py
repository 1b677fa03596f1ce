"""Mirror symmetry: the complete body from its sector, the part between the symmetry planes."""

import itertools
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from fescf.arrays import Floats, Ints, Mask
from fescf.tetrahedra.mesh import NO_PATCH, Mesh, Patch
from fescf.tetrahedra.tetra import MIRRORED


@dataclass(frozen=True)
class Plane:
    """The plane on which coordinate number `axis` equals `offset`."""

    axis: int
    offset: float

    def contains(self, points: Floats) -> Mask:
        """Return which points lie on the plane. The mesher puts nodes exactly on it."""
        on: Mask = points[..., self.axis] == self.offset
        return on

    def __str__(self) -> str:
        return f"{'xyz'[self.axis]} = {self.offset:g}"


def reflect(points: Floats, planes: Sequence[Plane]) -> Floats:
    image = points.copy()
    for plane in planes:
        image[..., plane.axis] = 2 * plane.offset - image[..., plane.axis]
    return image


@dataclass(frozen=True, eq=False)
class MirrorImage:
    """One mirror image of the sector within the complete mesh."""

    planes: tuple[Plane, ...]  # the planes in which the sector is reflected
    nodes: Ints  # for each node of the sector, its number in the complete mesh

    @property
    def vector_signs(self) -> Floats:
        """The sign (3,) that the reflection gives to each component of a vector."""
        return reflect(np.ones(3), [Plane(plane.axis, 0) for plane in self.planes])

    @property
    def cell_order(self) -> Ints:
        """The order of a cell's ten nodes that keeps its volume positive in this image."""
        return MIRRORED if len(self.planes) % 2 else np.arange(10)


@dataclass(frozen=True, eq=False)
class Body:
    """A sector and the complete mesh that is made of its mirror images.

    The complete mesh lists the cells image by image. The first image is the sector itself.
    """

    sector: Mesh
    planes: tuple[Plane, ...]
    images: tuple[MirrorImage, ...]
    mesh: Mesh

    @cached_property
    def sector_nodes(self) -> Ints:
        """For each node of the complete mesh, the node of the sector that it is an image of."""
        sector_node = np.empty(len(self.mesh.points), dtype=np.int64)
        for image in self.images:
            sector_node[image.nodes] = np.arange(len(image.nodes))
        return sector_node


RegionNames = Callable[[Sequence[Plane]], Mapping[str, str]]


def mirrored_body(
    sector: Mesh, planes: Sequence[Plane], renamed: RegionNames = lambda _: {}
) -> Body:
    """Mirror the sector in its planes to make the complete body.

    `renamed(planes)` maps a region's name to the name of its mirror image, where they differ.
    """
    images = _images(sector, planes)
    points = np.empty((max(image.nodes.max() for image in images) + 1, 3))
    patches: list[Patch] = []
    face_patch = []
    for image in images:
        points[image.nodes] = reflect(sector.points, image.planes)
        faces = sector.face_patch[:, image.cell_order[:4]]
        face_patch.append(np.where(faces == NO_PATCH, NO_PATCH, faces + len(patches)))
        names = renamed(image.planes)
        patches += [replace(p, region=names.get(p.region, p.region)) for p in sector.patches]
    reordered = sector.cells.take(MIRRORED, axis=1)
    cells = np.empty((len(images), *reordered.shape), dtype=np.int64)
    for image, image_cells in zip(images, cells, strict=True):
        image.nodes.take(
            reordered if len(image.planes) % 2 else sector.cells, out=image_cells, mode="clip"
        )
    layer = np.tile(sector.layer, len(images))
    mesh = Mesh(points, cells.reshape(-1, 10), np.vstack(face_patch), layer, tuple(patches))
    return Body(sector, tuple(planes), images, mesh)


def _images(sector: Mesh, planes: Sequence[Plane]) -> tuple[MirrorImage, ...]:
    """Number the nodes of every image. Images share the nodes on the plane between them."""
    numbers: dict[tuple[Plane, ...], Ints] = {}
    count = 0
    for size in range(len(planes) + 1):
        for reflected in itertools.combinations(planes, size):
            nodes = np.full(len(sector.points), -1)
            for plane in reflected:
                shared = plane.contains(sector.points)
                nodes[shared] = numbers[tuple(p for p in reflected if p != plane)][shared]
            new = np.flatnonzero(nodes < 0)
            nodes[new] = count + np.arange(len(new))
            numbers[reflected], count = nodes, count + len(new)
    return tuple(MirrorImage(reflected, nodes) for reflected, nodes in numbers.items())
