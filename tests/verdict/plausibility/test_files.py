"""Whole input files, each with one fault or none. The first line of each says what it is."""

import re
from pathlib import Path

import pytest

import fescf

FILES = Path(__file__).parent / "files"
# For each file: the verdict, and a pattern for the reason.
EXPECTED = {
    "reference": ("passes", ""),
    "shrink-reference": ("passes", ""),
    "resonance-below-idle": ("passes", ""),
    "bore-in-inches": ("refused", r"engine.bore = 11.8 in inches\?"),
    "bore-in-metres": ("refused", r"engine.bore = 0.3 in metres\?"),
    "measured-tenth": ("refused", "measured.alpha_T = 0.2 is impossible"),
    "shrink-yield-above-tensile": ("refused", "yield_web = 700 is 1.13 times strength.tensile"),
    "torque-in-kNm": ("incomplete", r"90 N·m is 0.29 % of one cylinder's own.* in kN·m\?"),
    "tested-twice-too-high": ("incomplete", "2.44 times the rule's.*a stress range"),
    "hardened-on-the-sheet-only": ("incomplete", "assessed with no surface treatment"),
    "oil-bore-in-fillet": ("incomplete", "runs 15 mm into a crankpin fillet"),
    "other-crank-sharper": ("incomplete", "RH is 6 times the tested crank's.*stress gradients"),
    "shrink-small-gap": ("incomplete", "y = 45 mm is 0.0672 times DS"),
    "other-crank-covers-end": ("fails", "only a result for the surface carries over"),
    "misfiring-barred-throughout": ("fails", " 0 % of the speed range with a cylinder misfiring"),
    "resonance-at-barred-ends": ("fails", "Order 6 has a resonance.* Near 612 rpm"),
    "resonance-in-last-step": ("fails", r"Order 6 has a resonance.* Near 887\.9 rpm"),
    "two-rated-speeds": ("fails", "from 280 to 900 rpm.*600 is 0.667 times engine.speed"),
}


def outcome(path):
    throw = fescf.load(path)
    try:
        assessment = fescf.assess(
            throw, scf="measured" if throw.duty.measured else "formula"
        ).assessment
    except fescf.InputError as error:
        return "refused", str(error)
    return assessment.verdict, " ".join(c.why for c in assessment.checks if c.status != "passed")


@pytest.mark.parametrize("path", sorted(FILES.glob("*.toml")), ids=lambda path: path.stem)
def test_each_file_gets_its_verdict_for_the_true_reason(path):
    (verdict, reasons), (expected, pattern) = outcome(path), EXPECTED[path.stem]
    assert verdict == expected and re.search(pattern, reasons)
