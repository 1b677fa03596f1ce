"""What can be told without solving: the input's open checks, and whether a result still holds."""

from fescf.analysis.drafts import as_draft
from fescf.analysis.empirical import formula
from fescf.api.assessing import checked_setup
from fescf.inputs.throw import Throw
from fescf.results.assessment import Check
from fescf.results.result import Result
from fescf.store.folder import same_content
from fescf.store.identity import identity, stamped
from fescf.store.reuse import reused
from fescf.system.solver_names import COMPILED
from fescf.verdict.assess import with_assessment
from fescf.verdict.doubts import Doubt, plausibility_checks


def open_input_checks(throw: Throw) -> list[Check]:
    """Return the checks that will not pass, or only because the user has confirmed a value.

    They are those that need no factors. Bad input is refused.
    """
    setup = checked_setup(throw)
    doubts = [each for each in setup.findings if isinstance(each, Doubt)]
    checks = [each for each in setup.findings if isinstance(each, Check)]
    checks += plausibility_checks(doubts, setup.case.input.confirmed)
    return [check for check in checks if check.status != "passed" or check.confirmed]


def is_up_to_date(stored: Result, throw: Throw) -> bool:
    """Whether this input and this code give the stored FE result, with its assessment if any."""
    if stored.mesh is None or stored.stamp is None or stored.name != throw.name:
        return False
    throw = as_draft(throw, stored.is_draft)
    if stored.assessment is None:
        return stored.stamp.identity == identity(throw)
    analysis = reused(stored, stamped(formula(throw)), COMPILED, needs_fe=True)
    if analysis is None:
        return False
    repeated = with_assessment(analysis, checked_setup(throw), stored.assessment.source)
    return same_content(stored, repeated)
