"""Tables of staircase tests: each gives the right strength, or is refused with the cause."""

import json

import pytest

import fescf
from fescf import InputError
from tests.readers.samples import STRENGTH, saved, scaled, staircase, strength
from tests.support import ROOT

CASES = ROOT / "tests/readers/staircases"
EXPECTED = json.loads((CASES / "expected.json").read_text())
SETTLED = {
    "range-in-title.csv": ("line 1 .*'ranges'", {"level_scale": 0.5}),
    "maximum-stress.csv": ("'Maximum'", {"level_scale": 0.45}),
    "strain.csv": ("'Strain'", {"level_scale": 400 / 1920}),
    "two-load-columns.csv": ("states no unit", {"level_unit": "MPa"}),
}
RIGHT = pytest.approx(STRENGTH, abs=0.05)


@pytest.mark.parametrize("name", EXPECTED)
def test_each_case_gives_the_right_strength_or_names_the_cause(tmp_path, name):
    cause, keys = SETTLED.get(name, (None, {}))
    if cause:
        with pytest.raises(InputError, match=cause):
            strength(tmp_path, CASES / name)
    assert strength(tmp_path, CASES / name, **keys) == RIGHT


def beside(heading, value):
    header = f"Stress amplitude [MPa];Result;{heading}"
    return staircase(header, lambda n, level, result: (level, result, value(n, level, result)))


def life(n, level, result):
    return 900_000 + 61_000 * n if result == "failure" else 10_000_000


def named(name):
    return staircase("Specimen;Stress [MPa];Result", lambda n, *test: (name(n), *test))


def ticked(header):
    return staircase(header, lambda n, a, r: (n, a, "x" * (r == "runout"), "x" * (r == "failure")))


HEADINGS = [
    "Sa [MPa]", "σa [N/mm²]", "Spannungsamplitude in MPa", "Alternating stress (MPa)", "Level",
    "Amplitude de contrainte (MPa)", "Last [Mpa]", "Bending stress ± [MPa]", "stress_amplitude_MPa",
    "Test level, MPa", "Stress amplitude at R = -1 [MPa]", "Амплитуда напряжения, МПа", "S",
    "Applied stress [MPa]", "Prüfspannung [MPa]", "Lasthorizont [MPa]", "応力振幅 [MPa]",
]  # fmt: skip
TITLES = [
    "Fatigue test on crankshaft 42CrMo4, lab Foo", "Staircase test no. 12", "R = -1, f = 30 Hz",
    "Material;42CrMo4\nOperator;J. Smith\nDate;2024-05-03", "Tensile strength 900 MPa",
    "Stress ratio: -1", "Stress amplitudes at zero mean stress", "Step 25 MPa; runout at 10^7",
    "Treppenstufenversuch, Biegung, Probe 10 x 20 mm", "Machine load range 200 kN",
    "f;30\nd;25\nR;-1",
    "Stress relieved at 550 °C", "No invalid tests",
    "Stress concentration factor: 2.1", "Rotating bending test, stresses in MPa",
]  # fmt: skip
FORMS = {
    **{f"heading {heading}": staircase(f"{heading};Result") for heading in HEADINGS},
    **{f"title {title}": f"{title}\n{named('P{}'.format)}" for title in TITLES},
    "ksi in the title": scaled("Stresses in ksi\nStress;Result", 1 / 6.894757),
    "kgf/mm²": scaled("Stress [kgf/mm²];Result", 1 / 9.80665),
    "double amplitude": scaled("Double amplitude [MPa];Result", 2),
    "peak to peak": scaled("Stress ranges\nStress, peak-to-peak [MPa];Result", 2),
    "delta": scaled("Δσ [MPa];Result", 2),
    "moment beside": beside("Moment [Nm]", lambda n, level, _: 12 * level),
    "maximum beside": beside("Max stress [MPa]", lambda n, level, _: 1.1 * level),
    "hardness": beside("HV", lambda n, *_: 290 + n % 7),
    "unknown measurement": beside("Zorblat", lambda n, *_: 4.97 + n / 1000),
    "frequency": beside("f", lambda n, *_: 30 + n % 3),
    "a symbol beside": beside("T", lambda n, *_: 30 + n % 3),
    "plus or minus": staircase(row=lambda n, level, result: (f"+/-{level}", result)),
    "ticks under a sign": ticked("#;Sa [MPa];no failure;failure"),
    "ticks under an abbreviation": ticked("Nr.;Sa;DL;Bruch"),
    "machine": beside("Machine", lambda n, *_: 1 + n % 2),
    "lives": beside("Life", life),
    "lives with an unknown heading": beside("Zorblat", life),
    "thousands of cycles": staircase("Sa;Cycles x 1000", lambda n, a, r: (a, life(n, a, r) / 1e3)),
    "censor": staircase(
        "cycles;Sa;censor", lambda n, a, r: (life(n, a, r), a, int(r == "failure"))
    ),
    "a specimen called Max": named(lambda n: "Max" if n == 11 else f"P{n}"),
    "the last called Total": named(lambda n: "Total" if n == 17 else f"P{n}"),
    "numbered with a mark": named("#{}".format),
    "a test taken out": named("A{}".format) + "#A18;450;runout\n# A19;450;runout\n",
    "the first has a letter": named(lambda n: n - 1 or "A"),
    "numbered ahead": named(str) + "18;;\n19;;\n",
    "footers": named(str) + "\nMean;397.1\nFatigue strength;348;MPa\nChecked;J. Smith\n",
    "ticks": ticked("No.;Stress [MPa];Runout;Broken"),
}


@pytest.mark.parametrize("form", FORMS)
def test_an_ordinary_table_is_read(tmp_path, form):
    assert strength(tmp_path, FORMS[form]) == RIGHT


@pytest.mark.parametrize(
    ("header", "quoted"),
    [
        ("Oberspannung [MPa];Result", "'Oberspannung'"),
        ("σmax [MPa];Result", "'σmax'"),
        ("Peak stress [MPa];Result", "'Peak'"),
        ("2σa [MPa];Result", "'2'"),
        ("Stress x 2 [MPa];Result", "'x'"),
        ("Stress [% of UTS];Result", "'%'"),
        ("Stress [tsi];Result", "'tsi'"),
        ("Stress;Result\nzorbs;-", "'zorbs'"),
        ("Spänningsvidd [MPa];Result", "'Spanningsvidd'"),
        ("Deflection [mm];Result", "can be identified as the level"),
        ("Stress [MPa] (2 x amplitude);Result", "'x'"),
        ("Levels: double amplitude\nStress [MPa];Result", "'double amplitude'"),
        ("Maximum stresses\nStress [MPa];Result", "'Maximum'"),
        ("Levels of specimens in zorbs\nLevel;Result", "'zorbs'"),
        ("Mean stress;200;MPa\nStress [MPa];Result", "mean stress"),
        ("Zero-to-tension test\nStress [MPa];Result", "mean stress"),
        ("Test at R = 0\nStress [MPa];Result", "mean stress"),
    ],
)
def test_levels_that_are_not_understood_are_refused_and_a_key_settles_it(tmp_path, header, quoted):
    with pytest.raises(InputError, match=quoted):
        strength(tmp_path, scaled(header, 2))
    assert strength(tmp_path, scaled(header, 2), level_column=1, level_scale=0.5) == RIGHT


@pytest.mark.parametrize(
    ("text", "cause", "keys"),
    [
        (staircase("Load;Result"), "states no unit", {"level_unit": "MPa"}),
        (beside("Zorblat", lambda n, a, _: 2 * a), "column 3 .* not clear", {"level_column": 1}),
        (beside("Zorblat", lambda n, *_: "AB"[n > 8]), "several series", {"lines": "2-"}),
        (staircase() + "Torsion\n" + scaled("", 0.6), "another series", {"lines": "2-18"}),
        (staircase() + "Specimen 4 is invalid\n", "calls a test invalid", {"lines": "2-"}),
        (beside("Valid", lambda n, *_: "no" if n == 4 else "yes"), "singles out", {"lines": "2-"}),
        (beside("Valid", lambda n, *_: int(n != 4)), "singles out", {"lines": "2-"}),
        (beside("Temperature [°C]", lambda n, *_: 20 + 130 * (n > 8)), "series", {"lines": "2-"}),
        ("Runout = 2e6 cycles\n" + staircase(), "survives 10", {"result_column": 2}),
        (staircase() + "425;void\n", 'line 19.*"2-18"', {"lines": "2-18"}),
        (ticked("No.;Stress;Zorb;Blat"), "same mark", {"result_column": 4, "failure": "x"}),
        (
            staircase("Stress;Runout", lambda n, a, r: (a, "ox"[r == "runout"])),
            "could be a failure or a runout",
            {"failure": "o"},
        ),
    ],
    ids=lambda value: str(value) if isinstance(value, dict) else "",
)
def test_each_doubt_has_a_key(tmp_path, text, cause, keys):
    with pytest.raises(InputError, match=cause):
        strength(tmp_path, text)
    assert strength(tmp_path, text, **keys) == RIGHT


@pytest.mark.parametrize("unit", ["kN", "N·m"])
def test_loads_give_a_strength_in_their_own_unit(tmp_path, unit):
    assert strength(tmp_path, staircase(f"Load [{unit}];Result")) == unit


def test_runouts_that_were_stopped_early_are_named_as_the_cause(tmp_path):
    def row(n, level, result):
        return level, min(life(n, level, result), 4e6), int(result == "failure")

    with pytest.raises(InputError, match=r"survives 10\^7 cycles, and none ran over 4e\+06"):
        strength(tmp_path, staircase("Sa;cycles;censor", row))


def test_a_column_that_could_count_the_tests_is_not_left_out(tmp_path):
    text = "level;result;zorblat\n450;F;2\n425;F;1\n425;R;2\n400;F;2\n400;R;1\n375;R;2"
    with pytest.raises(InputError, match=r"column 3 .* not clear"):
        strength(tmp_path, text)


def test_a_range_is_halved_once_whatever_else_is_confirmed(tmp_path):
    text = scaled("Zorbled stresses\nStress range [MPa];Result", 2)
    assert (
        strength(tmp_path, text, level_column=1) == strength(tmp_path, text, level_scale=1) == RIGHT
    )
    with pytest.raises(InputError, match="halved already"):
        strength(tmp_path, text, level_scale=0.5)


def test_the_result_lists_what_was_left_out(tmp_path):
    text = FORMS["moment beside"] + "#450;runout;5400\n"
    assert fescf.staircase(saved(tmp_path, text)).read.endswith(
        "Left out: line 19 ('#450 | runout | 5400'): a comment; "
        "column 3 ('Moment [Nm]'): a load beside the stresses."
    )
