"""The sentences and table rows that describe an optimisation."""

from collections.abc import Iterator

from fescf.report.wording.factors import fe_text
from fescf.report.wording.verdict import headline
from fescf.results.factors import Factor
from fescf.results.optimisation import FilletShape, Optimisation, OptimisedFillet
from fescf.results.result import Result
from fescf.rule.fatigue import q_text

FACTOR_HEADERS = "fillet", "quantity", "original", "optimised", "change"


def factor_of(result: Result, fillet: OptimisedFillet, name: str) -> Factor:
    """The factor at the web where it is higher."""
    factors = (web.scf.present()[name] for web in result.webs if web.side in fillet.webs)
    return max(factors, key=lambda factor: factor.fe or 0)


def factor_rows(optimisation: Optimisation) -> Iterator[tuple[str, ...]]:
    for fillet in optimisation.fillets:
        rows = [
            (
                name,
                fe_text(factor_of(optimisation.original, fillet, name)),
                fe_text(factor_of(optimisation.optimised, fillet, name)),
                _change(ratio),
            )
            for name, ratio in fillet.ratios.items()
        ]
        if Q := fillet.Q:
            rows.append(("Q", q_text(Q.before), q_text(Q.after), _change(Q.after / Q.before)))
        for number, (name, before, *after) in enumerate(rows):
            yield (
                "" if number else fillet.title,
                name,
                before,
                *(after if optimisation.improved else ("", "")),
            )


def _change(ratio: float) -> str:
    return f"{100 * (ratio - 1):+.1f} %"


def shape_text(shape: FilletShape) -> str:
    arcs = ", ".join(f"R{arc.radius:g} over {arc.angle:.4g}°" for arc in shape.arcs)
    return f"{arcs}; run-out {shape.run_out:.2f}, recess {shape.recess:g}, reach {shape.reach:.2f}"


def notes(optimisation: Optimisation) -> Iterator[str]:
    searched = f", after a search on {optimisation.drafts} drafts" if optimisation.drafts else ""
    yield f"These figures are from convergence runs on the rule's mesh{searched}."
    for fillet in optimisation.fillets:
        if fillet.gain and not fillet.gain.is_real and fillet.gain.percent > 0:
            yield f"The gain at the {fillet.title} alone is smaller than its estimated error."
    if assessment := optimisation.optimised.assessment:
        yield f"Assessment of the throw in optimised.toml: {headline(assessment)}"


def warnings(optimisation: Optimisation) -> list[str]:
    return [*optimisation.warnings, *optimisation.optimised.warnings]
