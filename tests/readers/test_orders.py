"""Tables of orders: each gives the right torque, or is refused with the key that settles it."""

import json

import pytest

from fescf import InputError
from tests.readers.curves import workbook
from tests.readers.samples import GRID, M_TN, cases, lines, orders, read, torque
from tests.support import ROOT
from tests.verdict.cases import assess

CASES = ROOT / "tests/readers/orders"
EXPECTED = json.loads((CASES / "expected.json").read_text())
SETTLED = {
    "rms.csv": ("'rms'", {"amplitude_scale": 2**0.5}),
    "power-of-ten.csv": (r"'10\^2'", {"amplitude_scale": 100}),
    "excitation.csv": ("can be identified as the amplitude", None),
    "formulas-not-calculated.xlsx": ("line 314.*never calculated", None),
}


def M_TN_of(name, **keys):
    tables = {"engine": {"alternating_torque": None}, "vibration": {"orders": CASES / name, **keys}}
    return assess(**tables).torsion.M_TN


@pytest.mark.parametrize("name", EXPECTED)
def test_each_case_gives_the_right_torque_or_names_the_cause(name):
    cause, keys = SETTLED.get(name, (None, {}))
    if cause:
        with pytest.raises(InputError, match=cause):
            M_TN_of(name)
    if keys is not None:
        assert M_TN_of(name, **keys) == pytest.approx(EXPECTED[name]["M_TN"], rel=1e-5)


def beside(heading, value):
    return orders(f"Speed [rpm];Order;Amplitude [Nm];{heading}", 3000, value)


def point(heading):
    return orders(f"Speed [rpm];Order;Throw 1 [Nm];{heading}", 1000, 3000)


def titled(title):
    return f"{title}\n{orders()}"


def by_order(header, *first):
    return f"{header}\n" + lines((*first, speed, *[3000] * 6) for speed in (500, 700, 900))


NAMES = [
    "Max", "Total", "Mean", "Peak", "Sum", "Min", "Summe", "#3 misfiring", "# 3 misfiring",
    "*worst", "!cyl 2", "%110", "$A", "Average", "zorblat", "Speed", "3", "order",
]  # fmt: skip
POINTS = [
    "Throw 4 (120°) [Nm]", "Moment im Zapfen 4 [Nm]", "Couple au maneton 4 [N·m]", "Flywheel [Nm]",
    "Kröpfung 4 [Nm]", "Cyl. 3-4 [Nm]", "Cyl 3/4 (Nm)", "T4 [Nm]", "Oil pump [Nm]", "Mass 10 Nm",
    "Crank B4 [Nm]", "Throw 4, max [Nm]", "Free end [Nm]", "Shaft 100 [Nm]", "M_4 / Nm",
    "Wechselmoment Kurbel 4 in Nm", "Throw 4 at 100 % load [Nm]", "Power take-off [Nm]",
    "P3 [Nm]", "Torsionsmoment 4 [Nm]",
]  # fmt: skip
TITLES = [
    "Torsional vibration calculation, MV Aurora", "Project 4711 Rev. B", "Engine: 6L32; 900 rpm",
    "Vibratory torques of engine Foo at full load", "# exported 2024-05-03 12:00 by J. Smith",
    "Speed range 400 - 900 rpm", "Rated torque: 40 kNm", "Mean torque;31800;Nm", "Customer;Foo AS",
    "Drehschwingungsrechnung Motor 6M32", "Amplitudes in Nm (zero to peak)", "Damping factor 0.02",
    "Torque amplitudes, without mean torque", "Power;Speed\n2880;900\n", "Scale factor: 1",
    "Permissible torque 50 kNm", "Synthesis of orders 0.5 to 12", "Double flange coupling",
    "Torque amplitudes per order", "Harmonic torque components", "Acme TV report",
]  # fmt: skip
FORMS = {
    **{f"case {name}": cases(name) for name in NAMES},
    **{f"point {heading}": point(heading) for heading in POINTS},
    **{f"title {title}": titled(title) for title in TITLES},
    "German": orders("Drehzahl [1/min];Ordnung;Momentamplitude [kNm]", 3),
    "French": orders("Vitesse (tr/min);Ordre;Couple vibratoire (daN.m)", 300),
    "Russian": orders("Частота вращения, об/мин;Порядок;Амплитуда момента, кН·м", 3),
    "symbols": orders("n;k;M\n1/min;-;Nm"),
    "snake case": orders("speed_rpm;order;torque_amp_kNm", 3),
    "camel case": orders("EngineSpeed;Order;TorqueAmplitudeNm"),
    "unit in the title": orders("All torques in kNm\nrpm;order;amplitude", 3),
    "unit in a column": orders("rpm;order;amplitude;unit", 3, "kNm"),
    "plus or minus": orders("rpm;order;Torque ± [Nm]", "±3000"),
    "frequency": beside("Frequency [1/min]", lambda n, k: n * k),
    "speed ratio": beside("Speed [%]", lambda n, k: n / 9),
    "twist": beside("Amplitude [deg]", 0.1),
    "limit": beside("Permissible torque [Nm]", 99_000),
    "mean": beside("Mean torque [Nm]", 40_000),
    "excitation": beside("Excitation [Nm]", 7000),
    "mode": beside("Mode", 1),
    "sum of points": orders("rpm;order;Throw 1 [Nm];Throw 2 [Nm];Total [Nm]", 1000, 3000, 4000),
    "side by side": orders("rpm;k;Nm;rpm;k;Nm", 1000, lambda n, k: n, lambda n, k: k, 3000),
    "three rows": orders("rpm;Order;Normal;Misfiring\n;;Torque;Torque\n-;-;Nm;Nm", 1000, 3000),
    "kgf cm": orders("rpm;Order;Torque [kgf cm]", 3000 / 0.0980665),
    "half orders with a p": by_order("Torques in Nm\nrpm;Ord0p5;Ord1;Ord1p5;Ord2;Ord2p5;Ord3"),
    "total": orders() + "Total;;54000\n",
    "maxima": orders() + "Max;3;3000\n",
    "a row taken out": cases("misfiring") + "#normal;900;6;99000\n# normal;900;7;99000\n",
    "orders across": by_order("Torque in Nm\nrpm;0.5;1;1.5;2;2.5;3"),
    "orders across, commas": by_order("[Nm]\nn [1/min];0,5;1;1,5;2;2,5;3"),
    "orders across, cases": by_order("Torques in Nm\nCase;Speed;0.5;1;1.5;2;2.5;3", "A"),
    "orders across, units": by_order("Speed;0.5;1;1.5;2;2.5;3\nrpm;Nm;Nm;Nm;Nm;Nm;Nm"),
}


@pytest.mark.parametrize("form", FORMS)
def test_an_ordinary_table_is_read(tmp_path, form):
    assert torque(tmp_path, FORMS[form]) == pytest.approx(M_TN)


HEADINGS = {
    "Torque (rms) [Nm]": ("'rms'", 2**-0.5),
    "Effektivwert Moment [Nm]": ("'Effektivwert'", 2**-0.5),
    "Torque pk-pk [Nm]": ("'pk pk'", 2),
    "Doppelamplitude [Nm]": ("'Doppelamplitude'", 2),
    "2 x amplitude [Nm]": ("'x'", 2),
    "Amplitude [100 Nm]": ("'100'", 0.01),
    "Amplitude x10 [Nm]": ("'x'", 0.1),
    "Amplitude/1000 [Nm]": ("'/'", 0.001),
    "Amplitude [1e3 Nm]": ("'1e3'", 0.001),
    "Amplitude [tf·m]": ("'tf'", 1e-4),
    "Amplitude [daNm]": ("'da'", 0.1),
    "Amplitude [mNm]": ("'mNm'", 1000),
    "Amplitude [Nm/bar]": ("'Nm/bar'", 0.1),
    "Amplitude [% of rated]": ("'%'", 0.003),
    "Zorblat amplitude [Nm]": ("'Zorblat'", 3),
}
DOUBTFUL_TITLES = [
    "All values are rms", "RMS", "Peak to peak", "Torques x 1000", "(×10³)", "Values in 100 Nm",
    "Unit: 10 Nm", "Scale factor;10", "Amplitudes are zorbled", "Zorbled torques of engine 7",
    "Torque ranges", "Excitation torques", "Angaben als Schwingbreite", "Torque: zorblat",
]  # fmt: skip


@pytest.mark.parametrize("heading", HEADINGS)
def test_a_heading_that_is_not_understood_is_quoted_and_a_key_settles_it(tmp_path, heading):
    quoted, factor = HEADINGS[heading]
    text = orders(f"Speed [rpm];Order;{heading}", 3000 * factor)
    with pytest.raises(InputError, match=f"has .*{quoted}.* vibration.amplitude_"):
        torque(tmp_path, text)
    keys = {"amplitude_scale": 1 / factor, "amplitude_unit": "Nm"}
    assert torque(tmp_path, text, **keys) == pytest.approx(M_TN)


@pytest.mark.parametrize("title", DOUBTFUL_TITLES)
@pytest.mark.parametrize("where", ["{0}\n{1}", "{1}\n# {0}"])
def test_so_is_a_title_or_a_footnote(tmp_path, title, where):
    text = where.format(title, orders())
    with pytest.raises(InputError, match=r"line \d+ .* has .*amplitude_(scale|column)"):
        torque(tmp_path, text)
    assert torque(tmp_path, text, amplitude_scale=1) == M_TN


def test_naming_the_column_confirms_unknown_words_but_no_factor(tmp_path):
    assert torque(tmp_path, point("Zorblat [Nm]"), amplitude_column=[3, 4]) == M_TN
    with pytest.raises(InputError, match="'rms'"):
        torque(tmp_path, point("Throw 2 rms [Nm]"), amplitude_column=[3, 4], amplitude_unit="Nm")


@pytest.mark.parametrize(
    ("text", "cause", "keys"),
    [
        (beside("Zorblat", 7), "column 4 .* not clear", {"amplitude_column": 3}),
        (point("Throw 4"), "column 4 .* states no unit", {"amplitude_unit": "Nm"}),
        (
            point("110 %"),
            "column 4 .* not clear",
            {"amplitude_column": [3, 4], "amplitude_unit": "Nm"},
        ),
        (orders() + "****;4;900\n", r"line 20.*'\*\*\*\*'", {"lines": "2-19"}),
        (
            orders("rpm;k;Nm", lambda n, k: 3000 * (-1) ** int(k)),
            "both signs",
            {"amplitude_column": 3},
        ),
        (beside("Phase [deg crank]", 0), "angle of the crank", {"phase_unit": "crank-degrees"}),
        (point("Total [Nm]"), "column 4 .* not clear", {"amplitude_column": [3, 4]}),
        (titled("Torques in kNm"), "in N·m and kN·m", {"amplitude_unit": "Nm"}),
        (beside("Type", "rms"), "column 4 .* 'rms'", {"amplitude_scale": 1}),
        (cases("# misfiring"), '"2-37" to read them', {"lines": "2-37"}),
        (orders() + "Total;;;\nidle;3;9000\n", 'line 21.*"2-19"', {"lines": "2-19"}),
        (orders() + "900;sum;99000\n", "exceeds that of", {"lines": "2-19"}),
        (orders() + orders("n;zorb;blat", 9000), "line 20.*not that of", {"lines": "2-19"}),
        (orders("Speed [%];Order;Nm"), "'%'.*speed_scale", {"speed_scale": 1}),
        (orders("rpm;Zorb order;Nm"), "'Zorb'.*order_column", {"order_column": 2}),
        (orders("rpm;Order;Nm", "3,000"), "decimal_mark", {"decimal_mark": "."}),
        (beside("Angle [deg]", 0.2), "phase or a twist", {"phase_column": 4}),
    ],
    ids=lambda value: str(value) if isinstance(value, dict) else "",
)
def test_each_doubt_has_a_key(tmp_path, text, cause, keys):
    with pytest.raises(InputError, match=cause):
        torque(tmp_path, text)
    assert torque(tmp_path, text, **keys) == pytest.approx(M_TN)


def test_a_harmless_word_does_not_hide_a_harmful_one(tmp_path):
    text = orders("rpm;Order;Zorblat torque [Nm]") + "All torques are rms\n"
    for keys in ({}, {"amplitude_column": 3}):
        with pytest.raises(InputError, match="'rms'"):
            torque(tmp_path, text, **keys)


def test_a_place_whose_name_says_mean_is_not_left_out(tmp_path):
    assert (
        torque(tmp_path, point("Mittellager [Nm]"), amplitude_column=4, amplitude_scale=1) == M_TN
    )
    with pytest.raises(InputError, match="'Mittellager'"):
        torque(tmp_path, point("Mittellager [Nm]"))


def test_a_factor_for_one_column_is_not_applied_to_another(tmp_path):
    with pytest.raises(InputError, match="does not apply to all columns alike"):
        torque(tmp_path, point("Throw 2 rms [Nm]"), amplitude_scale=1)


def test_tables_below_one_another_must_share_their_unit(tmp_path):
    text = (
        "Throw 1, torque in Nm\n" + orders("rpm;k;T") + "Throw 2, torque in kNm\n" + orders("", 4)
    )
    with pytest.raises(InputError, match="lines of one unit"):
        torque(tmp_path, text, amplitude_unit="Nm", amplitude_scale=1)


def test_orders_that_are_spread_over_sheets_are_not_summed_apart(tmp_path):
    rows = [(*at, 3000) for at in GRID]
    sheets = {name: [("rpm", "order", "Nm"), *rows[i::2]] for i, name in enumerate("ab")}
    with pytest.raises(InputError, match="sheets hold different orders"):
        torque(tmp_path, workbook(tmp_path / "a.xlsx", sheets))


def test_the_name_of_a_sheet_is_a_title(tmp_path):
    sheets = {"Torque RMS": [("rpm", "order", "Nm"), *((*at, 3000) for at in GRID)]}
    with pytest.raises(InputError, match=r"sheet's name.* has 'RMS'"):
        torque(tmp_path, workbook(tmp_path / "a.xlsx", sheets))


def test_a_stress_at_another_place_is_not_left_out_for_a_torque(tmp_path):
    spectra = read(tmp_path, point("Throw 4 [MPa]")).spectra
    assert [spectrum.section for spectrum in spectra] == [None, "crankpin"]


def test_every_sheet_is_used_or_left_out_for_a_reason(tmp_path):
    def sheet(header, amplitude):
        return [header, *((*at, amplitude) for at in GRID)]

    sheets = {
        "masses": [("No.", "Inertia", "Stiffness [Nm/rad]"), *((n, 2.5, 3e6) for n in range(1, 9))],
        "modes": [
            ("Mode", "Frequency [Hz]", "Order", "Critical speed"),
            (1, 60, 6, 600),
            (2, 90, 9, 600),
        ],
        "a": sheet(("rpm", "order", "Nm"), 1000),
        "b": sheet(("zorb", "blat", "fnord"), 3000),
        "old": sheet(("rpm", "order", "Nm"), 9000),
    }
    with pytest.raises(InputError, match="sheet 'b'"):
        torque(tmp_path, workbook(tmp_path / "a.xlsx", sheets, hidden=["old"]))
    assert torque(tmp_path, tmp_path / "a.xlsx", sheet=["a", "old"]) == 3 * M_TN
    sheets["b"][0] = ("rev/min", "EO", "T [Nm]")
    result = read(tmp_path, workbook(tmp_path / "b.xlsx", sheets, hidden=["old"]))
    assert [spectrum.case for spectrum in result.spectra] == ["a", "b"]
    assert result.read[1] == (
        "Left out: sheet 'old': hidden; sheet 'masses': it holds no orders; "
        "sheet 'modes': it holds no orders."
    )


def test_the_result_lists_what_was_left_out(tmp_path):
    text = "Power;2880\n" + beside("Mode", 1) + "#900;4;5000;1\nTotal;;54000\n"
    assert read(tmp_path, text).read[1] == (
        "Left out: lines 1, 22: a note beside the table; line 21 ('#900 | 4 | 5000 | 1'): a "
        "comment; column 4 ('Mode'): headed as another quantity."
    )
