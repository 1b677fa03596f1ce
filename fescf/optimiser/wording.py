"""The progress messages of an optimisation, and its reasons for keeping a fillet unchanged."""

from collections.abc import Iterator, Sequence

from fescf.optimiser.fillets import DesignFillet
from fescf.optimiser.goals import Goal, RaiseQ
from fescf.optimiser.prediction import SolvedDesign
from fescf.results.assessment import Place
from fescf.results.optimisation import Gain, fillet_title
from fescf.results.result import Result
from fescf.rule.fatigue import q_text


def title(fillet: DesignFillet) -> str:
    return fillet_title(fillet.kind.name, fillet.webs)


def gain_text(gain: Gain) -> str:
    return f"{gain.percent:.1f} ± {gain.error:.1f} %"


def progress(goal: Goal, best: SolvedDesign) -> str:
    gains = (f"{title(f)} {goal.gain(f, best.result).percent:.1f} %" for f in goal.fillets)
    return f"gains so far: {', '.join(gains)}"


def oil_bore_governs(place: Place) -> str:
    return (
        f"the lowest Q, {q_text(place.Q)}, is at the oil bore, and no fillet can raise it. Improve "
        "the bore first, or optimise without loads"
    )


def confirmation_failed(fault: str) -> str:
    return (
        f"the best draft could not be confirmed ({fault}). A larger least_radius needs a smaller "
        "mesh"
    )


def gain_not_confirmed(goal: Goal, fillets: Sequence[DesignFillet], result: Result) -> str:
    if isinstance(goal, RaiseQ):
        gain = gain_text(goal.overall(result))
        return f"on the rule's mesh the lowest Q gains {gain}, which is no more than its error"
    return "on the rule's mesh " + "; ".join(_why_rejected(goal, f, result) for f in fillets)


def _why_rejected(goal: Goal, fillet: DesignFillet, result: Result) -> str:
    if not (gain := goal.gain(fillet, result)).is_real:
        return f"the {title(fillet)} gains {gain_text(gain)}, which is no more than its error"
    ratios = (
        item
        for performance in goal.performances(result).values()
        for item in performance.ratios.items()
    )
    name, ratio = max(ratios, key=lambda item: item[1])
    return f"the new {title(fillet)} lets {name} rise by {100 * (ratio - 1):.2f} %"


def failed_drafts(failures: Sequence[str], tried: int) -> Iterator[str]:
    if failures:
        yield f"{len(failures)} of {tried} drafts failed and were ignored. The first: {failures[0]}"
