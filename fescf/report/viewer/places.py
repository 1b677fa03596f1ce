"""The places to which the viewer can jump, and where its colour scales end."""

from dataclasses import dataclass

import numpy as np

from fescf.arrays import Floats, length, unit
from fescf.files.skin import Skin
from fescf.notches import by_region, notches
from fescf.report.wording import factors as wording
from fescf.results.factors import Measure, Peak
from fescf.results.hot_spots import HotSpot
from fescf.results.record import Vector, as_vector
from fescf.results.result import Result
from fescf.tetrahedra.mesh import flat_normals
from fescf.throw.axis import Z

_ROUND_A_HOT_SPOT = 0.4  # of D: half the height of its close-up
_ASLANT = 0.35 * Z  # added to its normal, along which a shaft would look flat


@dataclass(frozen=True)
class Place:
    label: str
    where: str
    case: str
    measure: Measure
    stress: float
    position: Vector
    sight: Vector  # from there towards the viewer
    reach: float  # half the height of its close-up
    minor: bool = False  # it is marked only when it is chosen


def places(result: Result, skin: Skin) -> dict[Peak | HotSpot, Place]:
    """A factor that is derived from two others shares the place of one."""
    names: dict[Peak, list[str]] = {}
    for name, _, factor in wording.factor_rows(result):
        if factor.peak:
            names.setdefault(factor.peak, []).extend([name] if factor.own_peak else [])
    found: dict[Peak | HotSpot, Place] = {p: _peak(result, p, own) for p, own in names.items()}
    return found | {s: _hot_spot(result, skin, case, s) for case, s in result.hot_spots.items()}


def _peak(result: Result, peak: Peak, names: list[str]) -> Place:
    notch = by_region(result.input)[peak.region]
    return Place(
        label=", ".join(names) or "peak",
        where=notch.title,
        case=peak.case,
        measure=peak.measure,
        stress=peak.stress,
        position=peak.position,
        sight=as_vector(notch.line_of_sight(np.array(peak.position), close=True)),
        reach=notch.close_up,
    )


def _hot_spot(result: Result, skin: Skin, case: str, spot: HotSpot) -> Place:
    node = length(skin.points - spot.position).argmin()
    round_it = skin.triangles[(skin.triangles == node).any(axis=1), :3]
    return Place(
        label="hot spot",
        where=spot.where,
        case=case,
        measure=spot.measure,
        stress=spot.stress,
        position=spot.position,
        sight=as_vector(unit(flat_normals(skin.points[round_it]).sum(axis=0)) + _ASLANT),
        reach=_ROUND_A_HOT_SPOT * result.input.dimensions.D,
        minor=not spot.exceeds_fillets,
    )


def colour_top(result: Result, skin: Skin, case: str, measure: str, values: Floats) -> float:
    """The highest stress that counts. That under a load or at a sharp corner does not."""
    in_notches = np.isin(skin.regions, [notch.number for notch in notches(result.input)])
    spot = result.hot_spots.get(case)
    outside = spot.stress if spot and spot.measure == measure else 0
    return max(float(values[in_notches].max()), outside)
