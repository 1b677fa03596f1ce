"""All that is known of one throw."""

from collections.abc import Iterator
from typing import Literal

from pydantic import Field

from fescf.inputs.throw import Throw
from fescf.results.assessment import Assessment
from fescf.results.body import BodyProperties
from fescf.results.cad import CadReport
from fescf.results.factors import Factors, WebResult
from fescf.results.hot_spots import HotSpot
from fescf.results.mesh import CaseReport, MeshReport
from fescf.results.record import Record
from fescf.results.stamp import Stamp


class Result(Record):
    format: Literal[1] = 1
    name: str
    stamp: Stamp | None = None  # the first release gave none
    scf: Factors  # where the webs differ, each factor is the higher one and names its web
    webs: tuple[WebResult, WebResult]
    mesh: MeshReport | None = None  # None where only the formulas were evaluated
    assessment: Assessment | None = None
    cases: tuple[CaseReport, ...] = ()
    hot_spots: dict[str, HotSpot] = Field(default_factory=dict)  # by load case
    body: BodyProperties | None = None
    cad: CadReport | None = None
    warnings: tuple[str, ...] = ()
    input: Throw  # complete, with its defaults
    versions: dict[str, str]
    timings: dict[str, float] = Field(default_factory=dict)  # seconds

    @property
    def passed(self) -> bool:
        """Whether no check failed. This is also true for a draft and for an incomplete verdict."""
        return self.mesh_holds and (self.assessment is None or self.assessment.passed)

    @property
    def is_complete_pass(self) -> bool:
        """Whether the throw was assessed, and every check of the checklist was made and passed.

        FE factors must come from the rule's mesh, with all its checks met, so a draft never
        qualifies. A verdict by formula or by measurement needs no mesh.
        """
        if self.assessment is None or self.assessment.verdict != "passes":
            return False
        has_needed_mesh = self.mesh is not None or self.assessment.source != "fe"
        return has_needed_mesh and self.mesh_holds and not self.is_draft

    @property
    def mesh_holds(self) -> bool:
        """Of a draft, only the quality criteria are asked."""
        if self.mesh is None:
            return True
        sound = self.mesh.attempts[-1].passed if self.mesh.draft else self.mesh.passed
        return sound and self.mesh.converged is not False

    @property
    def is_draft(self) -> bool:
        return self.mesh is not None and self.mesh.draft

    @property
    def cut_short(self) -> bool:
        """Whether a criterion fails with refinements to spare, as when the memory ran out."""
        return self.mesh is not None and self.mesh.stopped_early and bool(self._missing_criteria())

    def faults(self) -> Iterator[str]:
        """Each reason why it has not passed."""
        for demand in self.mesh.audit if self.mesh and not self.mesh.draft else ():
            if not demand.passed:
                yield f"{demand.name} is {demand.achieved:.3g} in {demand.region}"
        if names := self._missing_criteria():
            yield f"a quality criterion fails for {', '.join(names)}"
        if self.cut_short:
            yield "refinement stopped early, as for want of memory or at mesh.max_unknowns"
        if self.mesh and self.mesh.converged is False:
            yield "the factors did not settle"
        for check in self.assessment.checks if self.assessment else ():
            if check.status == "failed":
                yield f"{check.name}: {check.why}"

    def _missing_criteria(self) -> list[str]:
        factors = (
            item
            for scf in (self.scf, *(w.scf for w in self.webs))
            for item in scf.present().items()
        )
        return sorted({name for name, f in factors if f.criteria and not f.criteria.passed})

    def to_json(self) -> str:
        return self.model_dump_json(indent=1, exclude_none=True)

    def _repr_html_(self) -> str:
        from fescf.report.pages.notebook import notebook_table

        return notebook_table(self)
