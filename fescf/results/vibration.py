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
    """The first values are those at the governing speed."""

    M_TN: float  # N·m
    tau_N: float  # MPa, at the crankpin
    speed: float
    point: str  # as the table names them; empty if it has one alone
    case: str
    misfiring: bool
    order: float  # with the largest amplitude
    with_phases: bool  # or some amplitudes were added, which is on the safe side
    rated_speed: float
    lowest_speed: float  # that was calculated
    running: Range | None = None  # rpm: the speeds that count, unless they are barred
    firings: tuple[Firing, ...]
    read: tuple[str, ...]  # how each table was understood
