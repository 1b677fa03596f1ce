"""The report on the final mesh, and on how each load case was solved."""

from typing import Literal

from fescf.results.record import Record


class Requirement(Record):
    """One of the rule's mesh requirements, with the value that was measured on the mesh."""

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
    passed: bool  # all requirements are met, and both criteria for every factor
    draft: bool = False  # coarser than the rule by request, so it never passes
    stopped_early: bool = False  # a finer mesh was needed, but could not be made or solved
    dofs: int  # degrees of freedom of the part that was solved
    nodes: int
    elements: int
    symmetry: tuple[str, ...]  # the planes that were used
    volume: float  # of the complete throw, mm³
    audit: tuple[Requirement, ...]
    attempts: tuple[Attempt, ...]
    converged: bool | None = None  # None unless a convergence run was asked for


class CaseReport(Record):
    name: str
    load: float
    unit: str
    iterations: int
    residual: float  # relative to the load
    equilibrium: float  # the unbalanced force, relative to the load
