"""A result in a pyvista window."""

import os
import sys
from pathlib import Path
from typing import Any

from fescf import child
from fescf.errors import ComputeError, InputError
from fescf.output import wording
from fescf.results import Peak, Result
from fescf.store import VTU, read_result

_A_YEAR = 3e7  # seconds: the window stays open as long as the user likes


def view(folder: Path) -> None:
    result = read_result(folder)
    fields = (folder if folder.is_dir() else folder.parent) / VTU
    if not fields.exists() or result.mesh is None:
        raise InputError(f"there is no {fields}. Run the throw again without --no-vtk")
    if sys.platform == "linux" and not (
        os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")
    ):
        raise ComputeError(
            f"there is no display for a window. Open report.html, or {fields} in ParaView"
        )
    child.call("the viewer, which needs OpenGL,", _A_YEAR, f"{__name__}:_show", result, fields)


def _show(result: Result, fields: Path) -> None:
    window(result, fields).show(title=f"fescf: {result.name}")


def window(result: Result, fields: Path) -> Any:
    """Function keys choose the load case."""
    import pyvista

    surface = pyvista.read(fields).extract_surface(
        nonlinear_subdivision=1, algorithm="dataset_surface"
    )
    plotter: Any = pyvista.Plotter()
    peaks = {n: f for n, f in result.scf.present().items() if f.peak and n != "beta_Q"}
    views: dict[tuple[str, str], dict[str, Peak]] = {}
    for name, factor in peaks.items():
        assert factor.peak is not None
        views.setdefault((factor.peak.case, factor.peak.measure), {})[
            f"{name} = {factor.fe:.3f}"
        ] = factor.peak

    def choose(case: str, measure: str) -> None:
        shown, title = (
            views[case, measure],
            f"{wording.CASES[case]}: {measure.replace('_', ' ')}, MPa",
        )
        for old in list(plotter.scalar_bars.keys()):
            plotter.remove_scalar_bar(old)
        limits = 0, max(peak.stress for peak in shown.values())
        bar = {"title": title, "position_x": 0.2}
        plotter.add_mesh(
            surface,
            scalars=f"{case}_{measure}",
            cmap="turbo",
            clim=limits,
            name="throw",
            scalar_bar_args=bar,
        )
        places = [peak.position for peak in shown.values()]
        plotter.add_point_labels(
            places, list(shown), always_visible=True, name="peaks", shape_color="white"
        )

    for number, key in enumerate(views, start=1):
        plotter.add_key_event(f"F{number}", lambda key=key: choose(*key))
    keys = (
        f"F{n}: {wording.CASES[case]}, {measure.replace('_', ' ')}"
        for n, (case, measure) in enumerate(views, start=1)
    )
    plotter.add_text("\n".join([*keys, "q: close"]), font_size=9)
    choose(*next(iter(views)))
    plotter.view_vector((0.4, -0.35, 1), viewup=(0, 1, 0))
    return plotter
