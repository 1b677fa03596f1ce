"""The section properties behind the nominal stresses, in mm."""

import math
from dataclasses import dataclass

from fescf.throw.sides import Side


@dataclass(frozen=True)
class Sections:
    W_ref: float  # the web's thickness at the reference section
    W_eqw: float  # the web's section modulus in bending
    F: float  # the web's cross-sectional area
    W_p_pin: float  # the crankpin's polar section modulus
    W_p_journal: float  # the journal's polar section modulus
    W_e: float  # the crankpin's section modulus in bending


def sections(side: Side) -> Sections:
    d, W_ref = side.dimensions, side.W_ref
    W_p_pin = polar_modulus(d.D, d.DBH)
    return Sections(
        W_ref=W_ref,
        W_eqw=d.B * W_ref**2 / 6,
        F=d.B * W_ref,
        W_p_pin=W_p_pin,
        W_p_journal=polar_modulus(d.DG, d.DBG),
        W_e=W_p_pin / 2,
    )


def polar_modulus(diameter: float, bore: float) -> float:
    return math.pi * (diameter**4 - bore**4) / (16 * diameter)


def shear_share(side: Side, rod: float) -> float:
    """The part of a force at x = `rod` that this side's bearing, and so its web, carries."""
    return 1 - side.x(rod) / side.dimensions.L3


def lever_ratio(side: Side) -> float:
    """σ_N over σ_Q. beta_Q is this ratio times (beta_BQ − beta_B)."""
    return 6 * side.dimensions.L1 / side.W_ref
