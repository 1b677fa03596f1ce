"""The orders summed at each speed, and the highest sum at which the engine may run."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from fescf.arrays import Floats
from fescf.errors import InputError
from fescf.inputs.throw import Throw
from fescf.inputs.vibration import Convention, Vibration
from fescf.readers.orders import Spectrum, read_orders
from fescf.results.vibration import Firing, Range, Torsion
from fescf.rule import vibration as rule
from fescf.rule.sections import sections
from fescf.throw.sides import sides

_LEAST_STRESS = 0.1  # MPa: kN·m that were read as N·m give less, and no engine does
_LAGS = {"cosine": 0.0, "sine": np.pi / 2}


@dataclass(frozen=True, eq=False)
class Response:
    """One spectrum's alternating torque at its own speeds and at the ends of barred ranges."""

    spectrum: Spectrum
    in_Nm: float  # of one unit of its amplitudes
    barred: tuple[Range, ...]
    speeds: Floats
    torques: Floats

    def is_free(self, speeds: Floats) -> NDArray[np.bool_]:
        inside = [(low < speeds) & (speeds < high) for low, high in self.barred]
        return np.asarray(~np.any([np.zeros(speeds.shape, bool), *inside], axis=0))

    @property
    def free_torques(self) -> Floats:
        return np.where(self.is_free(self.speeds), self.torques, -np.inf)


@dataclass(frozen=True)
class Synthesis:
    given: Vibration
    responses: tuple[Response, ...]
    torsion: Torsion


def synthesis(throw: Throw, given: Vibration, engine_speed: float | None) -> Synthesis:
    if not (rated := given.rated_speed or engine_speed):
        raise InputError("vibration.rated_speed is missing, and no engine.speed gives it; add it")
    if (given.lowest_speed or 0) > rated:
        raise InputError(
            f"vibration.lowest_speed = {given.lowest_speed:g} is above the rated {rated:g} rpm; "
            "give the lowest at which the engine runs"
        )
    orders = read_orders(given)
    responses = tuple(_response(throw, given, rated, spectrum) for spectrum in orders.spectra)
    worst = max(responses, key=lambda response: response.free_torques.max())
    at, spectrum = worst.free_torques.argmax(), worst.spectrum
    if (M_TN := worst.free_torques[at]) < 0:
        raise InputError(
            f"vibration.barred leaves none of the speeds in {given.orders}; correct it"
        )
    nearest = np.abs(spectrum.speeds - worst.speeds[at]).argmin()
    kinds = ([r for r in responses if r.spectrum.misfiring == kind] for kind in (False, True))
    torsion = Torsion(
        M_TN=M_TN,
        tau_N=1000 * M_TN / sections(sides(throw)[0]).W_p_pin,
        speed=worst.speeds[at],
        point=spectrum.point,
        case=spectrum.case,
        misfiring=spectrum.misfiring,
        order=spectrum.orders[np.nanargmax(spectrum.amplitudes[nearest])],
        with_phases=all(each.phases is not None for each in orders.spectra),
        rated_speed=rated,
        lowest_speed=min(each.speeds[0] for each in orders.spectra),
        firings=tuple(_firing(kind) for kind in kinds if kind),
        read=orders.read,
    )
    if torsion.tau_N < _LEAST_STRESS:
        raise InputError(
            f"{given.orders} gives at most {M_TN:.4g} N·m, or τ_N = {torsion.tau_N:.2g} MPa, which "
            "is too little for an engine. Check the unit and the decimal mark of its amplitudes"
        )
    return Synthesis(given, responses, torsion)


def _response(throw: Throw, given: Vibration, rated: float, spectrum: Spectrum) -> Response:
    # What may not be barred is not left out.
    highest = rule.BARRED_BELOW * rated
    barred = [(low, min(high, highest)) for low, high in given.barred if low < highest]
    if spectrum.misfiring:
        barred = [*given.barred, *given.barred_misfiring]
    both = [sections(side) for side in sides(throw)]
    moduli = {"crankpin": both[0].W_p_pin, "journal": max(s.W_p_journal for s in both)}
    in_Nm = moduli[spectrum.section] / 1000 if spectrum.section else 1
    own = spectrum.speeds
    speeds = np.union1d(own, [end for ends in barred for end in ends if own[0] < end < own[-1]])
    torques = in_Nm * np.interp(speeds, own, _summed(spectrum, given.convention))
    return Response(spectrum, in_Nm, tuple(sorted(barred)), speeds, torques)


@lru_cache(maxsize=256)
def _summed(spectrum: Spectrum, convention: Convention | None) -> Floats:
    """The sign of the phases does not change the range. Sines in place of cosines do."""
    amplitudes = np.nan_to_num(spectrum.amplitudes)
    if spectrum.phases is None:
        return np.asarray(amplitudes.sum(axis=1))
    phases, lags = (
        np.nan_to_num(spectrum.phases),
        [_LAGS[convention]] if convention else _LAGS.values(),
    )
    halves = [rule.half_range(spectrum.orders, amplitudes, phases - lag) for lag in lags]
    return np.asarray(np.max(halves, axis=0))


def _firing(responses: Sequence[Response]) -> Firing:
    speeds = np.unique(np.concatenate([response.speeds for response in responses]))
    torques = [np.interp(speeds, r.speeds, r.torques, left=0, right=0) for r in responses]
    return Firing(
        misfiring=responses[0].spectrum.misfiring,
        barred=responses[0].barred,
        speed=speeds.tolist(),
        torque=np.max(torques, axis=0).tolist(),
    )
