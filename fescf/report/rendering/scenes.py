"""The stress pictures, as triangles already turned to face the viewer."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import cycle

import numpy as np

from fescf.arrays import Floats, Ints, length, unit
from fescf.cases.case import Case
from fescf.files.skin import Skin
from fescf.notches import by_region, load_cases, notches
from fescf.notches.notch import Notch
from fescf.results.factors import Peak
from fescf.results.result import Result
from fescf.rule.criteria import MEASURES
from fescf.tetrahedra.mesh import flat_normals, renumbered
from fescf.tetrahedra.tetra import QUARTERS
from fescf.throw.axis import X, Y, Z

ASPECT = 4 / 3
_PLAIN_SHADE, _SHADES = 0.1, {"red": 0.9, "yellow": 0.6, "green": 0.45}  # on the colour scale


@dataclass(frozen=True, eq=False)
class Scene:
    """The picture spans -ASPECT to ASPECT in x and -1 to 1 in y, and the viewer is at +z."""

    points: Floats
    triangles: Ints  # (k, 6)
    values: Floats  # 0 to 1 of the colour scale
    edges: bool

    @property
    def quarters(self) -> Ints:
        return self.triangles[:, QUARTERS].reshape(-1, 3)


@dataclass(frozen=True, eq=False)
class Shot:
    scene: Scene
    caption: str
    mark: tuple[float, float]  # the peak, in per cent from the picture's left and top


@dataclass(frozen=True, eq=False)
class Gallery:
    """One load case's pictures, on one colour scale."""

    case: Case
    peak: Peak  # the highest of the case, which tops the scale
    shots: tuple[Shot, ...]


def galleries(result: Result, skin: Skin) -> Iterator[Gallery]:
    places, cases = by_region(result.input), load_cases(result.input)
    for own in result.scf.peaks_by_view():
        top = max(own.values(), key=lambda peak: peak.stress)
        values = MEASURES[top.measure](skin.stresses[top.case]) / top.stress
        shots = [_whole(skin, values, top, places[top.region])]
        shots += [_close(skin, values, name, p, places[p.region]) for name, p in own.items()]
        yield Gallery(cases[top.case], top, tuple(shots))


def _frame(towards: Floats) -> Floats:
    """Right, up and towards the viewer. The shaft runs across the picture."""
    up = unit(np.cross(towards, X))
    up = up if up @ (Y + 0.01 * Z) >= 0 else -up
    return np.array([np.cross(up, towards), up, towards])


def overview(result: Result, skin: Skin) -> list[Shot]:
    """The faces that were taken for the notches, seen from both ends."""
    found, shades = notches(result.input), np.full(len(skin.regions), _PLAIN_SHADE)
    colours = dict(zip(dict.fromkeys(notch.kind for notch in found), cycle(_SHADES)))
    for notch in found:
        shades[skin.regions == notch.number] = _SHADES[colours[notch.kind]]
    legend = ", ".join(f"{kind} {colour}" for kind, colour in colours.items())
    triangles = skin.triangles
    return [
        _shot(_fitted(skin, unit(Z + sign * X - 0.3 * Y)), triangles, shades, 0, caption)
        for sign, caption in ((-0.6, f"from the left: {legend}"), (0.6, "from the right"))
    ]


def _fitted(skin: Skin, towards: Floats) -> Floats:
    seen = skin.points @ _frame(towards).T
    low, high = seen.min(axis=0), seen.max(axis=0)
    fitted: Floats = (seen - (low + high) / 2) / (0.53 * max((high - low)[:2] / (ASPECT, 1)))
    return fitted


def _whole(skin: Skin, values: Floats, peak: Peak, notch: Notch) -> Shot:
    seen = _fitted(skin, notch.line_of_sight(np.array(peak.position), close=False))
    node = int(length(skin.points - peak.position).argmin())
    return _shot(seen, skin.triangles, values, node, "whole throw")


def _close(skin: Skin, values: Floats, name: str, peak: Peak, notch: Notch) -> Shot:
    frame = _frame(notch.line_of_sight(np.array(peak.position), close=True))
    seen = (skin.points - peak.position) @ frame.T / notch.close_up
    near = (abs(seen) / (ASPECT + 0.3, 1.3, 2.5)).max(axis=1)[skin.triangles].min(axis=1) < 1
    caption = f"{name}: {notch.title}, {peak.stress:.4g} MPa"
    return _shot(
        seen, skin.triangles[near], values, int(length(seen).argmin()), caption, edges=True
    )


def _shot(
    seen: Floats, triangles: Ints, values: Floats, node: int, caption: str, edges: bool = False
) -> Shot:
    facing = triangles[flat_normals(seen[triangles[:, :3]])[:, 2] > -0.3]
    used, own = renumbered(facing)
    scene = Scene(seen[used], own, values[used], edges)
    return Shot(scene, caption, (50 + 50 * seen[node, 0] / ASPECT, 50 - 50 * seen[node, 1]))
