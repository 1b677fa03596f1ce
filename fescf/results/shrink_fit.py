"""A semi-built throw's shrink fit against the rule's limits."""

from fescf.results.record import Record
from fescf.throw.sides import SideName


class WebFit(Record):
    """One web's fit, in the rule's symbols and in mm. Z has no limits if the bore yields."""

    web: SideName
    DS: float
    LS: float
    DA: float
    DA_of_outline: float | None = None  # twice its least distance from the journal's axis
    DBG: float
    QA: float
    QS: float
    DBG_max: float | None = None  # None where even a solid journal would yield
    Z_low: float
    Z_high: float
    Z_yield: float | None = None
    Z_slip: float | None = None
    Z_min: float | None = None
    Z_max: float | None = None
    y: float
    y_min: float
    RG: float | None = None
    RG_min: float
    M_max: float  # N·m
    SR: float
    mu: float
    yield_web: float  # MPa, as are the next two
    yield_journal: float
    Em: float
    greatest_torque: float  # N·m: the highest M_max that the fit bears


class Fit(WebFit):
    """Both webs' fits. The inherited fields are those of the web that bears less torque."""

    webs: tuple[WebFit, WebFit]

    @property
    def distinct_webs(self) -> tuple[WebFit, ...]:
        """Both webs if they differ, and otherwise the left one."""
        left, right = self.webs
        return (left,) if right == left.model_copy(update={"web": "right"}) else self.webs
