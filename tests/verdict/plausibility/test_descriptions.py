"""The data sheet's entries in words, compared with what was assessed."""

import pytest

from tests.verdict.cases import INDUCTION, NITRIDING, assess, doubts

SOFT_FILLETS = INDUCTION | {"ends_at": -30, "places": ["crankpin", "journal"]}
ONE_SENSE = {"engine": {"rotation": "y-to-z"}}
# The changes to the throw, the entry, the texts that agree, and the texts that are in doubt.
CASES = [
    (
        {},
        "surface_treatment",
        "-|None.|N/A|without|unhardened|untreated|no surface hardening|fillets not rolled"
        "|none (fillets polished)|fillets ground and polished to Ra 0.4 µm"
        "|not hardened or nitrided",
        "yes|Tenifer|QPQ|chrome plated|ground and hardened|no rolling, pins hardened"
        "|none, pins 55 HRC|polished, Tufftrided|Induktionsgehärtet|polished, 高周波焼入れ",
    ),
    (
        {},
        "heat_treatment",
        "Q+T|vergütet|hardened and tempered|quenched and tempered, no nitriding"
        "|hot rolled bar, oil quenched and tempered to 28-32 HRC|normalized, stress relieved"
        "|induction heated, forged, controlled cooling|Q&T, not surface hardened|heat treated",
        "surface hardened|QT, pins hardened 55 HRC|Tufftrided|tempered, then nitrided"
        "|pins hardened and tempered|case hardened and tempered|QT, fillets rolled",
    ),
    ({}, "hardness_profile", "none|not applicable", "550 HV to 4 mm depth|see drawing 12"),
    (
        {"hardening": NITRIDING},
        "surface_treatment",
        "Gas nitrided, polished|nitride hardened|all surfaces nitrided, 0.5 mm deep",
        "none|induction hardened|not nitrided|nitrided and shot peened|nitrided, chrome plated",
    ),
    (
        {"hardening": SOFT_FILLETS},
        "surface_treatment",
        "surface hardened|pins and journals induction hardened, fillets not rolled"
        "|pins induction hardened to 52 HRC, fillets not hardened|HF hardened; fillets polished",
        "fillets induction hardened|pins hardened, journals not hardened"
        "|oil bores, pins and journals induction hardened",
    ),
    (
        {"hardening": SOFT_FILLETS | {"places": ["journal"]}},
        "surface_treatment",
        "journals induction hardened, pins not hardened",
        "pins and journals induction hardened|induction hardened: journals, pins",
    ),
    ({"hardening": INDUCTION | {"places": []}}, "surface_treatment", "none", "induction hardened"),
    (
        {"cold_work": {"treatment": "rolling"}},
        "surface_treatment",
        "fillets deep rolled|fillets cold rolled, pins not hardened",
        "fillets shot peened|fillets rolled, pins hardened|fillets not rolled",
    ),
    (
        ONE_SENSE,
        "rotation",
        "clockwise, seen from the flywheel|CCW, non-reversible|clockwise (right-hand)",
        "reversible|both directions|clockwise or anticlockwise|CW/CCW|clockwise ahead, also astern",
    ),
    (
        {},
        "engine_type",
        "6L130|Volvo D13|4TNV98|V2203|6S50ME-C",
        "12V240|V12|W12V32|V28/33D|16 V 4000",
    ),
    ({"engine": {"v": {"rods": "forked", "angle": 50}}}, "engine_type", "12V240|3516", "6L240"),
    (
        {},
        "material",
        "42CrMo4|C45|34CrNiMo6, continuously cast and forged",
        "cast steel|nodular iron|GS-34CrMo4|G42CrMo4|EN-GJS-800-2",
    ),
    (
        {"strength": {"manufacture": "cast-cold-rolled"}},
        "material",
        "cast steel|GS-34CrMo4|G42CrMo4+QT|Stahlguss",
        "nodular cast iron|EN-GJS-700-2|GGG 70|Sphäroguss|Gusseisen|FCD700|QT700-2|ADI 1000",
    ),
]


@pytest.mark.parametrize(("changes", "key", "agreeing", "in_doubt"), CASES)
def test_a_text_is_in_doubt_unless_it_agrees(changes, key, agreeing, in_doubt):
    doubted = [
        text
        for text in f"{agreeing}|{in_doubt}".split("|")
        if f"submission.{key}" in doubts(assess(**changes, submission={key: text}))
    ]
    assert doubted == in_doubt.split("|")
