"""A staircase test's sentences and tables, which the terminal and the report share."""

from collections.abc import Iterator

from fescf.report.wording.listing import Listing, plain
from fescf.results.staircase import SpecimenResult, Staircase

_METHODS = {
    "original": "Original method",
    "modified": "Modified method, in which only each specimen's highest runout counts",
    None: "Each result counts once, as in either method",
}


def summary(test: Staircase) -> str:
    return f"{_METHODS[test.method]}: {test.failures} failures and {test.runouts} runouts."


def headline(test: Staircase) -> str:
    faults = ", and ".join(test.faults)
    if test.strength is None:
        return f"The test is NOT VALID, and gives no strength: {faults}."
    strength = f"The fatigue strength is {test.strength:.5g} {test.unit}"
    if test.s_given is None:
        return f"{strength}. The test is valid."
    remark = "" if test.valid else f" The test's own s is not valid: {faults}."
    return f"{strength}, with s = {test.s_given:g} as given.{remark}"


def terms(test: Staircase) -> Listing:
    unit, kind = test.unit, {1: "failures", 2: "runouts"}[test.C]
    rarer = "the rarer kind" if test.failures != test.runouts else "as the other kind gives no less"
    given = [("s", test.s_given, unit, "as given, for the limits")] if test.s_given else []
    rows = [
        ("d", test.d, unit, "the step"),
        ("n", test.n, "", "all results that count"),
        ("C", test.C, "", f"from the {kind}, {rarer}"),
        ("Sa0", test.Sa0, unit, f"the lowest level of the {kind}"),
        ("F", test.F, "", f"Σ f_i, with f_i = {', '.join(map(str, test.f))} from Sa0 up"),
        ("A", test.A, "", "Σ i·f_i"),
        ("B", test.B, "", "Σ i²·f_i"),
        ("v", test.v, "", "(F·B − A²)/F²"),
        ("mean", test.mean, unit, f"Sa0 + d·(A/F {'−' if test.C == 1 else '+'} 1/2)"),
        ("s", test.s, unit, "1.62·d·(v + 0.029), valid if v > 0.3 and 0.5·s < d < 1.5·s"),
        *given,
    ]
    if test.strength is not None:
        rows += _limits(test, test.strength)
    return plain(["", "value", "", "how"], [(a, f"{b:.6g}", c, d) for a, b, c, d in rows])


def _limits(test: Staircase, strength: float) -> Iterator[tuple[str, float, str, str]]:
    yield "t", test.t, "", "Student's 0.90 quantile, with n − 1 degrees of freedom"
    yield "χ²", test.chi2, "", "the 0.10 quantile, with n − 1 degrees of freedom"
    yield "mean_90", test.mean_90, test.unit, "mean − t·s/√n"
    yield "s_90", test.s_90, test.unit, "s·√((n − 1)/χ²)"
    how = "mean − s_90, for specimens from the weak end" if test.weak_end else "mean_90 − s_90"
    yield "strength", strength, test.unit, how


def sign(test: SpecimenResult) -> str:
    """The character that marks a result in a plot."""
    return "·" if not test.counts else "x" if test.failed else "o"


def sketch(test: Staircase) -> Iterator[str]:
    """The lines of a text plot of the staircase."""
    top = max(each.level for each in test.tests)
    steps = [round((top - each.level) / test.d) for each in test.tests]
    for step in sorted(set(steps)):
        signs = [sign(t) if at == step else " " for t, at in zip(test.tests, steps, strict=True)]
        shown = signs if test.in_order else sorted(filter(str.strip, signs), reverse=True)
        yield f"{top - step * test.d:8.5g} | {' '.join(shown)}".rstrip()
    passed_over = "" if all(each.counts for each in test.tests) else ", · not counted"
    yield f"{test.unit:>8}   x failure, o runout{passed_over}"
