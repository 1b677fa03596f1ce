"""The throw's properties for a torsional vibration calculation."""

from fescf.results.record import Record


class BodyProperties(Record):
    """Properties of the complete throw, from bearing centre to bearing centre."""

    torsional_stiffness: float  # N·m/rad, from end to end in the torsion case
    mass: float  # kg
    inertia: float  # kg·m², about the shaft's axis
