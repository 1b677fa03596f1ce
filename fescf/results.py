"""What an analysis finds. `result.json` is a Result, field for field."""

from collections.abc import Iterable, Mapping
from typing import Literal

from pydantic import BaseModel, ConfigDict, Field

from fescf.inputs.duty import Duty, PlaceName
from fescf.inputs.throw import Throw
from fescf.rule.sections import Sections
from fescf.shape.sides import SideName

Vector = tuple[float, float, float]
CaseName = Literal["torsion", "bending", "three_point", "bore_bending"]
Measure = Literal["shear", "von_mises", "principal"]
Source = Literal["fe", "formula", "measured"]
# The stress that defines each case's fillet factors. At the oil bore it is always "principal".
CASE_MEASURES: Mapping[CaseName, Measure] = {
    "torsion": "shear",
    "bending": "von_mises",
    "three_point": "von_mises",
    "bore_bending": "principal",
}


def as_vector(values: Iterable[float]) -> Vector:
    x, y, z = (round(float(value), 6) + 0.0 for value in values)
    return x, y, z


class Record(BaseModel):
    model_config = ConfigDict(frozen=True, serialize_by_alias=True, defer_build=True)


class Peak(Record):
    case: CaseName
    measure: Measure
    region: str  # such as "left_pin_fillet"
    stress: float  # MPa
    nominal: float  # MPa
    position: Vector  # mm
    normal: Vector  # out of the material
    # Degrees. In a fillet: round the shaft, 0 facing the other pin and positive towards +z, and
    # along the arc from the shaft. At an oil bore: round the bore from +x, and from its wall.
    round_angle: float
    arc_angle: float


class Criterion(Record):
    """All in per cent. `worst` is taken over the examined area."""

    limit: float
    worst: float
    worst_position: Vector
    at_peak: float
    passed: bool


class Criteria(Record):
    examined_nodes: int
    principal: Criterion  # criterion 1: the smallest principal stress over the largest
    averaging: Criterion  # criterion 2: an element's own stress against the average
    passed: bool


class Curve(Record):
    """The stress over the nominal stress, along a path."""

    at: tuple[float, ...]
    factor: tuple[float, ...]


class Profiles(Record):
    # mm along the surface, in the plane through the peak and the axis. 0 is where the arc leaves
    # the shaft (or the bore's wall), and the path runs on beyond both ends of the arc.
    along_arc: Curve
    arc_length: float  # where along that path the arc ends
    round_pin: Curve  # the highest value at each round_angle
    in_depth: Curve  # mm below the surface: the highest value under the examined area


class Factor(Record):
    fe: float | None = None  # None where only the formulas were evaluated
    formula: float
    in_range: bool
    broken_ranges: tuple[str, ...] = ()
    note: str | None = None
    deviation_percent: float | None = None  # of the formula from FE
    formula_unsafe: bool | None = None  # the formula lies below FE
    error_estimate: float | None = None  # absolute, after a convergence run
    web: SideName | None = None  # None at the oil bore
    peak: Peak | None = None
    criteria: Criteria | None = None
    profiles: Profiles | None = None  # beta_Q has none: it is a difference of two cases


class Factors(Record):
    """A semi-built throw has no beta, and a throw without an oil bore no gamma."""

    alpha_B: Factor
    alpha_T: Factor
    beta_B: Factor | None = None
    beta_T: Factor | None = None
    beta_Q: Factor | None = None
    beta_BQ: Factor | None = None
    gamma_B: Factor | None = None
    gamma_T: Factor | None = None

    def present(self) -> dict[str, Factor]:
        return {name: factor for name, factor in self if factor is not None}

    def peaks_by_view(self) -> list[dict[str, Peak]]:
        """The peaks, grouped by load case and stress measure. beta_Q has none of its own."""
        views: dict[tuple[str, str], dict[str, Peak]] = {}
        for name, factor in self.present().items():
            if (peak := factor.peak) and name != "beta_Q":
                views.setdefault((peak.case, peak.measure), {})[name] = peak
        return list(views.values())


class WebResult(Record):
    side: SideName
    ratios: dict[str, float]
    sections: Sections
    scf: Factors  # the fillets' factors; gamma stands in Result.scf alone


class Requirement(Record):
    """One of the rule's demands on the mesh, beside what was measured on it."""

    name: str
    region: str
    bound: Literal["at most", "at least", "above"]
    required: float
    achieved: float
    unit: str
    passed: bool


class Attempt(Record):
    """One mesh that was solved."""

    dofs: int
    passed: bool
    factors: dict[str, float]


class MeshReport(Record):
    passed: bool  # every requirement and both criteria for every factor
    dofs: int  # of the part that was solved
    nodes: int
    elements: int
    symmetry: tuple[str, ...]  # the planes that were used
    volume: float  # of the complete throw, mm³
    audit: tuple[Requirement, ...]
    attempts: tuple[Attempt, ...]
    converged: bool | None = None  # None unless a convergence run was asked for


class CaseReport(Record):
    name: CaseName
    load: float
    unit: Literal["N·m", "N"]
    iterations: int
    residual: float  # relative to the load
    equilibrium: float  # the unbalanced force, relative to the load


class CadFace(Record):
    """A face of the CAD model that was taken for a fillet or an oil outlet."""

    region: str
    kind: str  # the surface's type, such as "Torus"
    area: float  # mm²
    point: Vector  # on the face, in the CAD model's own coordinates, mm


class CadReport(Record):
    sha256: str  # of the STEP file
    origin: Vector  # of the throw's coordinates, in the CAD model's
    axes: tuple[Vector, Vector, Vector]
    measured: dict[str, float]
    faces: tuple[CadFace, ...]
    warnings: tuple[str, ...] = ()


class Quantity(Record):
    symbol: str
    value: float
    unit: str
    how: str  # empty for an input


class Level(Record):
    """Q at the surface, at the hard layer's transition to the core, or where it ends."""

    name: str  # "surface", "transition" or "end"
    position: float  # mm: in depth, or for "end" along the contour
    factors: dict[str, float]
    sigma: float  # MPa, from bending, with σ_add
    tau: float  # MPa, from torsion; σ_TO at the oil bore
    sigma_v: float
    strength: float
    Q: float
    equivalent: str  # the formula for sigma_v
    how: str  # of the strength


class StressInDepth(Record):
    depth: tuple[float, ...]
    sigma_v: tuple[float, ...]
    simplified: tuple[float, ...]  # by the rule's curves, from the same factors at the surface


class Place(Record):
    """Q and sigma_v are those of the worst level. sigma_DW is the untreated steel's."""

    Q: float
    sigma_v: float
    sigma_DW: float
    place: PlaceName
    web: SideName | None = None
    source: Source
    method: int | None = None  # at the journal: 1 with beta_B and beta_Q, 2 with beta_BQ
    largest_torque: float | None = None  # N·m; None if bending alone is too much
    levels: tuple[Level, ...]
    quantities: tuple[Quantity, ...]
    in_depth: StressInDepth | None = None  # where hardened


class Cycle(Record):
    """All rods together. Degrees, bar in the first bank, and N."""

    angle: tuple[float, ...]
    pressure: tuple[float, ...]
    F_R: tuple[float, ...]
    F_T: tuple[float, ...]
    F_R_range: tuple[float, float]  # from the finer steps of the calculation


class Assessment(Record):
    # Each at its worse web, with the factors from `source`.
    crankpin: Place
    journal: Place | None = None
    oil_bore: Place | None = None
    source: Source
    passed: bool
    governing: PlaceName
    largest_torque: float | None = None
    places: tuple[Place, ...]  # for every web, method and source
    cycle: Cycle | None = None
    input: Duty
    warnings: tuple[str, ...] = ()  # those of the result's that come from the assessment


class Result(Record):
    format: Literal[1] = 1
    name: str
    scf: Factors  # where the webs differ, each factor is the higher one and names its web
    webs: tuple[WebResult, WebResult]
    mesh: MeshReport | None = None  # None where only the formulas were evaluated
    assessment: Assessment | None = None
    cases: tuple[CaseReport, ...] = ()
    cad: CadReport | None = None
    warnings: tuple[str, ...] = ()
    input: Throw  # complete, with its defaults
    versions: dict[str, str]
    timings: dict[str, float] = Field(default_factory=dict)  # seconds

    @property
    def passed(self) -> bool:
        """Whether every check that was made holds."""
        mesh_holds = self.mesh is None or (self.mesh.passed and self.mesh.converged is not False)
        return mesh_holds and (self.assessment is None or self.assessment.passed)

    def to_json(self) -> str:
        return self.model_dump_json(indent=1, exclude_none=True)


class Check(Record):
    name: str
    computed: float
    exact: float
    error_percent: float
    tolerance_percent: float
    passed: bool


class Verification(Record):
    passed: bool
    checks: tuple[Check, ...]
