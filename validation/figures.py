"""Draws the figures of the manual and the README."""

import io
import math
from dataclasses import replace

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.image import imread

import fescf
from fescf.analysis.finite_element import analyse_throw
from fescf.files.surface_mesh import surface_mesh_of
from fescf.inputs.throw import Arc, Collar
from fescf.report.charts.style import BLUE, GREEN, INK, PAGE_WIDTH, STEEL, style, svg
from fescf.report.drawing.pen import Pen, Point
from fescf.report.drawing.throw import drawing
from fescf.report.rendering.images import rendering
from fescf.report.rendering.scenes import stress_scenes
from fescf.throw.profile import Profile, fillet_profile, undercut_profile
from validation.tables import ROOT

FIGURES = ROOT / "docs" / "figures"
PLAIN = {
    "D": 200,
    "DG": 240,
    "E": 220,
    "W": 90,
    "B": 340,
    "RH": 20,
    "RG": 20,
    "TH": 9,
    "TG": 9,
    "L1": 135,
    "L3": 560,
}
FILLETS = {
    "T = 0": fillet_profile(200, [Arc(radius=10)], 0, ""),
    "T less than R": fillet_profile(200, [Arc(radius=10)], 5, ""),
    "T more than R": fillet_profile(200, [Arc(radius=10)], 15, ""),
    "two radii": fillet_profile(200, [Arc(radius=20, angle=40), Arc(radius=8)], 0, ""),
    "undercut, collar": replace(
        undercut_profile(fillet_profile(200, [Arc(radius=10)], 0, ""), 4, ""),
        collar=Collar(diameter=236, height=8),
    ),
}


def dimensions() -> Figure:
    throw = fescf.Throw(throw=PLAIN | {"DBH": 70, "DBG": 80}, web={"outline": "rounded"})
    figure = drawing(throw, values=False)
    _coordinate_axes(figure, 30)
    return figure


def features() -> Figure:
    web = fescf.load(ROOT / "geometry/medium-speed-inline.toml").web
    sizes = {
        "D": 250,
        "DG": 280,
        "E": 200,
        "W": 105,
        "B": 390,
        "RH": 20,
        "RG": 20,
        "L1": 155,
        "L3": 760,
    }
    bore = {"DO": 30, "psi": 50, "inclination": 20}
    hole = {"diameter": 50, "start": [595, -400, 0], "end": [595, -170, 0]}
    throw = fescf.Throw(
        throw=sizes | {"L2": [300, 440]},
        web=web,
        right={"W": 130, "L1": 165},
        oil_bore=bore,
        drilling=[hole],
    )
    figure = drawing(throw, values=False)
    end_view = Pen(figure.axes[1], values=False)
    end_view.axes.plot([p.z for p in web.points], [p.y for p in web.points], "o", color=INK, ms=3)
    end_view.leader("points", (web.points[3].z, web.points[3].y), (280, -40))
    _coordinate_axes(figure, 100)
    _psi(end_view, throw)
    return figure


def _arrow(axes: Axes, start: Point, end: Point, colour: str) -> None:
    arrow = {"arrowstyle": "-|>", "color": colour, "lw": 1, "shrinkA": 0, "shrinkB": 0}
    axes.annotate("", end, start, arrowprops=arrow)


def _coordinate_axes(figure: Figure, length: float) -> None:
    """Arrows from the origin: x and y in the section, z and y in the end view."""
    for view, horizontal in zip(figure.axes, "xz", strict=True):
        for name, tip, label_offset in (
            (horizontal, (length, 0), (-7, -9)),
            ("y", (0, length), (4, -4)),
        ):
            _arrow(view, (0, 0), tip, GREEN)
            view.annotate(
                name, tip, label_offset, textcoords="offset points", color=GREEN, weight="bold"
            )


def _psi(end_view: Pen, throw: fescf.Throw) -> None:
    """An arc from +z to the oil bore's axis, in place of the drawing's plain label."""
    next(text for text in end_view.axes.texts if text.get_text() == "psi").remove()
    d, angles = throw.dimensions, np.radians(np.linspace(0, throw.oil_bore.psi, 21))
    centre, outwards = np.array([0, d.E]), np.column_stack([np.cos(angles), -np.sin(angles)])
    arc = centre + 0.3 * d.D * outwards
    end_view.axes.plot(*arc.T, color=BLUE, lw=0.8)
    _arrow(end_view.axes, arc[-5], arc[-1], BLUE)
    end_view.text(centre + 0.42 * d.D * outwards[9], "psi")


def fillets() -> Figure:
    figure = Figure(figsize=(PAGE_WIDTH, 1.9), layout="constrained")
    for axes, (title, profile) in zip(figure.subplots(1, 5), FILLETS.items(), strict=True):
        edge = profile.collar.diameter / 2 if profile.collar else 130
        face = [(0, edge), (-profile.collar_height, edge), (-profile.collar_height, 130)]
        contour = np.vstack([(22, 100), profile.sampled(), *face])
        axes.fill(*np.vstack([contour, (-20, 130), (-20, 88), (22, 88)]).T, color=STEEL, lw=0)
        axes.plot(*contour.T, color=INK, lw=0.8)
        _label(Pen(axes, values=False), profile)
        axes.set(title=title, aspect="equal")
        axes.set_axis_off()
    return figure


def _label(pen: Pen, profile: Profile) -> None:
    for arc in profile.arcs[:1]:
        text = "radius" if len(profile.arcs) > 1 else "R"
        pen.dimension(text, arc.centre, arc.at((max(arc.start, 0) + min(arc.end, math.pi / 2)) / 2))
    if len(profile.arcs) > 1:
        first = profile.arcs[0]
        for turn in (first.start, first.end):
            pen.line(first.centre, first.at(turn))
        pen.leader(
            "angle", (first.centre[0] - 0.8, first.centre[1] - 4), (first.centre[0] - 4, 126)
        )
    if profile.recess:
        pen.line((-profile.recess, profile.arcs[0].centre[1]), (-profile.recess, 127))
        pen.dimension("T", (-profile.recess, 125), (0, 125))
    if collar := profile.collar:
        pen.line((0, collar.diameter / 2), (0, 127))
        pen.dimension("", (-collar.height, 125), (0, 125))
        pen.text((1.5, 125), "height", ha="left")
        pen.leader("diameter", (-2, collar.diameter / 2), (4, 116), "left")
        pen.line((0, 100), (profile.run_out, 100))
        pen.dimension(
            "",
            (profile.arcs[0].centre[0], 100 - profile.undercut),
            (profile.arcs[0].centre[0], 100),
        )
        pen.text((profile.arcs[0].centre[0], 92), "undercut")


def headline() -> Figure:
    """For the README: torsion of an example, whole and close up."""
    analysis = analyse_throw(fescf.load(ROOT / "geometry/medium-speed-inline.toml"))
    by_case = stress_scenes(analysis.result, surface_mesh_of(analysis.solution))
    scenes = next(case for case in by_case if case.case.name == "torsion").scenes[:2]
    with rendering([captioned.scene for captioned in scenes]) as finished:
        pictures = finished()
    figure = Figure(figsize=(8, 3), layout="constrained")
    for axes, picture in zip(figure.subplots(1, 2), pictures, strict=True):
        axes.imshow(imread(io.BytesIO(picture), "jpeg"))
        axes.set_axis_off()
    return figure


if __name__ == "__main__":
    with style():
        for name, figure in {
            "dimensions": dimensions(),
            "features": features(),
            "fillets": fillets(),
        }.items():
            (FIGURES / f"{name}.svg").write_bytes(svg(figure))
        headline().savefig(FIGURES / "torsion.jpg", dpi=170)
