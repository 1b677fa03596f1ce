"""The alternating torque over the speed range, from a torsional vibration's orders."""

from fescf.results.record import Record

Range = tuple[float, float]


class Firing(Record):
    """Normal firing or misfiring, at the worst mass point and case for each speed."""

    misfiring: bool
    barred: tuple[Range, ...]  # rpm, without their ends
    speed: tuple[float, ...]
    torque: tuple[float, ...]  # N·m
    Q: tuple[float, ...] = ()  # the lowest of all places


class Torsion(Record):
    """The alternating torque over the speed range. The first fields are the governing ones."""

    M_TN: float  # N·m
    tau_N: float  # MPa, at the crankpin
    speed: float
    point: str  # the mass point and the case as the table names them, or empty
    case: str
    misfiring: bool
    order: float  # with the largest amplitude
    with_phases: bool  # if not, amplitudes were added, which is on the safe side
    rated_speed: float
    lowest_speed: float  # the lowest in the table
    running: Range | None = None  # rpm: the speeds that count, unless they are barred
    firings: tuple[Firing, ...]
    read: tuple[str, ...]  # how each table was understood
