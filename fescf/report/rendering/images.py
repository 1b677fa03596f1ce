"""Scenes as JPEG images: by pyvista where OpenGL works, else by matplotlib."""

import io
import logging
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

import numpy as np
from matplotlib.collections import PolyCollection
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure

from fescf.errors import ComputeError
from fescf.report.rendering import opengl
from fescf.report.rendering.palette import COLOUR_BANDS
from fescf.report.rendering.scenes import ASPECT, Scene
from fescf.tetrahedra.mesh import flat_normals

log = logging.getLogger(__name__)

COLOURS = ListedColormap(list(COLOUR_BANDS))


@contextmanager
def rendering(scenes: Sequence[Scene]) -> Iterator[Callable[[], list[bytes]]]:
    """Start rendering in the background, and yield a function that waits for the images."""
    if not scenes:
        yield list
        return
    with opengl.rendering_in_child(scenes) as result:

        def pictures() -> list[bytes]:
            try:
                return result()
            except ComputeError:
                log.info("No usable OpenGL; drawing simpler pictures")
                return [_with_matplotlib(scene) for scene in scenes]

        yield pictures


def _with_matplotlib(scene: Scene) -> bytes:
    """Draw flat triangles from back to front (the painter's algorithm)."""
    triangles = scene.flat_triangles if scene.edges else scene.triangles[:, :3]
    facing = flat_normals(scene.points[triangles])[:, 2]
    order = np.argsort(scene.points[triangles, 2].min(axis=1))
    triangles, facing = triangles[order[facing[order] > 0]], facing[order[facing[order] > 0]]
    colours = COLOURS(scene.values[triangles].mean(axis=1))[:, :3] * (0.6 + 0.4 * facing[:, None])
    figure = Figure(figsize=(ASPECT, 1), dpi=opengl.HEIGHT)
    axes = figure.add_axes((0, 0, 1, 1), xlim=(-ASPECT, ASPECT), ylim=(-1, 1))
    axes.set_axis_off()
    polygons = PolyCollection(
        list(scene.points[triangles, :2]), facecolors=colours, antialiased=False, lw=0
    )
    axes.add_collection(polygons, autolim=False)
    figure.savefig(buffer := io.BytesIO(), format="jpeg", pil_kwargs=opengl.JPEG)
    return buffer.getvalue()
