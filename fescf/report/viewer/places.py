"""The peaks and hot spots that the viewer marks, and the maximum of each colour scale."""

from dataclasses import dataclass

import numpy as np

from fescf.arrays import Floats, length, unit
from fescf.files.surface_mesh import SurfaceMesh
from fescf.notches import by_region, notches
from fescf.report.wording.factors import factor_rows
from fescf.results.factors import Measure, Peak
from fescf.results.hot_spots import HotSpot
from fescf.results.record import Vector, as_vector
from fescf.results.result import Result
from fescf.tetrahedra.mesh import flat_normals
from fescf.throw.axis import Z

_HOT_SPOT_HALF_HEIGHT = 0.4  # in D
_VIEW_TILT = 0.35 * Z  # added to the surface normal; seen along that, a shaft would look flat


@dataclass(frozen=True)
class MarkedPlace:
    label: str
    where: str
    case: str
    measure: Measure
    stress: float
    position: Vector
    view_direction: Vector  # from the place towards the viewer
    half_height: float  # of its close-up view, mm
    minor: bool = False  # a minor place is marked only while it is selected


def marked_places(result: Result, surface: SurfaceMesh) -> dict[Peak | HotSpot, MarkedPlace]:
    """One place for each peak and each hot spot. beta_Q shares the peak of beta_BQ."""
    names: dict[Peak, list[str]] = {}
    for name, _, factor in factor_rows(result):
        if factor.peak:
            names.setdefault(factor.peak, []).extend([name] if factor.own_peak else [])
    peaks: dict[Peak | HotSpot, MarkedPlace] = {
        p: _peak(result, p, factors) for p, factors in names.items()
    }
    return peaks | {s: _hot_spot(result, surface, case, s) for case, s in result.hot_spots.items()}


def _peak(result: Result, peak: Peak, names: list[str]) -> MarkedPlace:
    notch = by_region(result.input)[peak.region]
    return MarkedPlace(
        label=", ".join(names) or "peak",
        where=notch.title,
        case=peak.case,
        measure=peak.measure,
        stress=peak.stress,
        position=peak.position,
        view_direction=as_vector(notch.line_of_sight(np.array(peak.position), close=True)),
        half_height=notch.close_up,
    )


def _hot_spot(result: Result, surface: SurfaceMesh, case: str, spot: HotSpot) -> MarkedPlace:
    node = length(surface.points - spot.position).argmin()
    adjacent = surface.triangles[(surface.triangles == node).any(axis=1), :3]
    normal = unit(flat_normals(surface.points[adjacent]).sum(axis=0))
    return MarkedPlace(
        label="hot spot",
        where=spot.where,
        case=case,
        measure=spot.measure,
        stress=spot.stress,
        position=spot.position,
        view_direction=as_vector(normal + _VIEW_TILT),
        half_height=_HOT_SPOT_HALF_HEIGHT * result.input.dimensions.D,
        minor=not spot.exceeds_fillets,
    )


def scale_maximum(
    result: Result, surface: SurfaceMesh, case: str, measure: str, values: Floats
) -> float:
    """The highest stress in the notches or at the hot spot.

    The singular stresses under a load or at a sharp corner are left out.
    """
    in_notches = np.isin(surface.regions, [notch.number for notch in notches(result.input)])
    spot = result.hot_spots.get(case)
    outside = spot.stress if spot and spot.measure == measure else 0
    return max(float(values[in_notches].max()), outside)
