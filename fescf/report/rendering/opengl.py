"""Renders scenes with pyvista.

It runs in a child process, because it can crash where OpenGL is not usable.
"""

import importlib
import io
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from functools import cache
from typing import Any

import numpy as np

from fescf.errors import ComputeError
from fescf.report.rendering.palette import COLOUR_BANDS
from fescf.report.rendering.scenes import ASPECT, Scene
from fescf.system import child

HEIGHT = 690  # pixels
JPEG = {"quality": 88}
_NAME, _TIME_LIMIT = "pyvista", 90  # seconds


def prepared() -> AbstractContextManager[None]:
    """Start the child process early, so that it is ready when the pictures are needed."""
    return child.prepared(_NAME, f"{__name__}:_warm_up")


@contextmanager
def rendering_in_child(scenes: Sequence[Scene]) -> Iterator[Callable[[], list[bytes]]]:
    with child.start(_NAME, f"{__name__}:_render", scenes) as result:
        yield lambda: result(_TIME_LIMIT)


def _warm_up() -> None:
    """Render one triangle, since the first picture also opens the window and compiles shaders."""
    points = np.array([(0, 0, 0), (2, 0, 0), (0, 2, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0)]) / 2
    _render([Scene(points, np.arange(6)[None], points[:, 0], edges=True)])


@cache
def _plotter() -> tuple[Any, Any]:
    pyvista = importlib.import_module("pyvista")  # untyped: its stubs reject NumPy's arrays
    plotter = pyvista.Plotter(off_screen=True, window_size=[round(ASPECT * HEIGHT), HEIGHT])
    plotter.enable_parallel_projection()
    return pyvista, plotter


def _render(scenes: Sequence[Scene]) -> list[bytes]:
    from matplotlib import image

    pictures = []
    for pixels in map(_pixels, scenes):
        if np.ptp(pixels) == 0:
            raise ComputeError("OpenGL drew nothing")
        image.imsave(buffer := io.BytesIO(), pixels, format="jpeg", pil_kwargs=JPEG)
        pictures.append(buffer.getvalue())
    return pictures


def _pixels(scene: Scene) -> Any:
    pyvista, plotter = _plotter()
    plotter.suppress_rendering = True
    plotter.clear_actors()
    surface = pyvista.PolyData.from_regular_faces(scene.points, scene.flat_triangles)
    style = {"cmap": list(COLOUR_BANDS), "clim": (0, 1), "ambient": 0.25, "diffuse": 0.8}
    plotter.add_mesh(surface, scalars=scene.values, show_scalar_bar=False, **style)
    if scene.edges:
        lines = np.insert(scene.triangles[:, [0, 3, 1, 4, 2, 5, 0]], 0, 7, axis=1)
        lifted = pyvista.PolyData(scene.points + np.array([0, 0, 0.004]), lines=lines)
        plotter.add_mesh(lifted, color="#303030", opacity=0.4, lighting=False)
    plotter.camera_position = [(0, 0, 10), (0, 0, 0), (0, 1, 0)]
    plotter.camera.parallel_scale, plotter.camera.clipping_range = 1, (5, 15)
    plotter.suppress_rendering = False
    plotter.render()
    return np.asarray(plotter.screenshot(return_img=True))
