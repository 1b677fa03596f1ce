"""The highest stresses outside the notches."""

from fescf.results.factors import Measure
from fescf.results.record import Record, Vector


class SharpCorner(Record):
    """A re-entrant edge without a radius. Its stress is singular, so no value is given."""

    position: Vector  # mm: the most stressed point of the edge
    where: str
    critical: bool  # even on this mesh, the stress there exceeds the fillets' peak


class HotSpot(Record):
    """One load case's highest surface stress outside the notches."""

    measure: Measure
    stress: float  # MPa
    position: Vector  # mm
    where: str
    # The scatter of the element stresses at that node (criterion 2), in per cent. It indicates the
    # stress's error.
    averaging: float
    fillet_peak: float  # MPa, the highest of all fillets in the same case and measure
    exceeds_fillets: bool
    sharp_corner: SharpCorner | None = None
