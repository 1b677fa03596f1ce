"""The fatigue assessment and its verdict."""

from typing import Literal, get_args

from pydantic import Field, computed_field

from fescf.inputs.duty import Duty
from fescf.inputs.pressure_source import PressureReading
from fescf.inputs.quantities import LevelName, PlaceName
from fescf.results.data_sheet import DataSheet
from fescf.results.record import Record
from fescf.results.shrink_fit import Fit
from fescf.results.staircase import Staircase
from fescf.results.vibration import Torsion
from fescf.throw.sides import SideName

Source = Literal["fe", "formula", "measured"]
Status = Literal["passed", "failed", "not_checked"]
Verdict = Literal["passes", "fails", "incomplete"]
# What follows a place's title to name one of its levels.
LEVEL_SUFFIXES = {"surface": "", "transition": "'s transition", "end": "'s end of hardening"}


class Check(Record):
    """One condition of the rule that applies to this throw."""

    name: str
    clause: str
    status: Status
    why: str  # what was found or, if not checked, which input would complete it
    confirmed: bool = False  # it passes because the user confirmed an unusual value


class SocietyRule(Record):
    """What only some societies ask. It decides nothing."""

    name: str
    societies: str
    status: Literal["met", "not_met", "noted"]
    why: str


class Assumption(Record):
    """What the verdict presumes, and no input can show."""

    clause: str
    text: str


class Symbols(Record):
    """How a place writes its stresses from bending and torsion."""

    sigma: str = "σ"
    sigma_how: str = ""
    tau: str = "τ"
    tau_how: str = ""


class Quantity(Record):
    symbol: str
    value: float
    unit: str
    how: str  # empty for an input


class Level(Record):
    """Q at the surface, at the hard layer's transition to the core, or where it ends."""

    name: LevelName
    position: float  # mm: in depth, or for "end" along the contour
    factors: dict[str, float]
    factors_how: str = ""  # where they are not simply the place's own
    sigma: float  # MPa, from bending, with σ_add
    tau: float  # MPa, from torsion
    sigma_v: float
    strength: float
    Q: float
    equivalent: str  # the formula for sigma_v
    how: str  # of the strength


class StressInDepth(Record):
    depth: tuple[float, ...]
    sigma_v: tuple[float, ...]
    simplified: tuple[float, ...]  # by the rule's curves, from the same factors at the surface
    hardness: tuple[float, ...] | None = None  # HV, by the rule's profile for nitriding


class Place(Record):
    """Q and sigma_v are those of the worst level. sigma_DW is the untreated steel's."""

    Q: float
    sigma_v: float
    sigma_DW: float
    place: PlaceName
    title: str | None = None
    web: SideName | None = None
    source: Source
    origins: dict[str, Source] = Field(default_factory=dict)  # of each factor
    counts: bool = False  # for the verdict; the others stand beside it for comparison
    method: int | None = None  # at the journal: 1 with beta_B and beta_Q, 2 with beta_BQ
    largest_torque: float | None = None  # N·m; None if bending alone is too much
    levels: tuple[Level, ...]
    quantities: tuple[Quantity, ...]
    symbols: Symbols = Field(default_factory=Symbols)
    in_depth: StressInDepth | None = None  # where hardened


class Cycle(Record):
    """All rods together. Degrees, bar in the first bank, and N."""

    angle: tuple[float, ...]
    pressure: tuple[float, ...]
    F_R: tuple[float, ...]
    F_T: tuple[float, ...]
    F_R_range: tuple[float, float]  # from the finer steps of the calculation


class Assessment(Record):
    # Each at its worst, among the places that count.
    crankpin: Place
    journal: Place | None = None
    oil_bore: Place | None = None
    source: Source
    passed: bool  # no check failed, though some may not have been made
    checks: tuple[Check, ...] = ()  # the first release stored none
    society_rules: tuple[SocietyRule, ...] = ()
    assumptions: tuple[Assumption, ...] = ()
    governing: PlaceName
    largest_torque: float | None = None  # N·m up to which no check fails; None if there is none
    places: tuple[Place, ...]  # for every web, method and source
    cycle: Cycle | None = None
    pressure_curves: tuple[PressureReading, ...] = ()  # the second is a V engine's other bank's
    torsion: Torsion | None = None  # where the torque comes from orders
    staircases: dict[str, Staircase] = Field(default_factory=dict)  # by what was tested
    shrink_fit: Fit | None = None
    data_sheet: DataSheet | None = None
    input: Duty
    warnings: tuple[str, ...] = ()  # those of the result's that come from the assessment

    @property
    def worst_places(self) -> list[Place]:
        return [place for name in get_args(PlaceName) if (place := getattr(self, name))]

    @computed_field  # type: ignore[prop-decorator]
    @property
    def complete(self) -> bool:
        return bool(self.checks) and all(check.status != "not_checked" for check in self.checks)

    @computed_field  # type: ignore[prop-decorator]
    @property
    def verdict(self) -> Verdict:
        if not self.passed:
            return "fails"
        return "passes" if self.complete else "incomplete"
