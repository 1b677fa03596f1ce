"""The sentences and tables on orders, the shrink fit and the data sheet."""

from collections.abc import Iterator

from fescf.errors import listed
from fescf.report.wording.listing import Listing, plain
from fescf.results.data_sheet import DataSheet
from fescf.results.shrink_fit import Fit
from fescf.results.vibration import Torsion

_SHOWN_KEYS = 6  # the report has them all
_FIT_TERMS = (
    ("DS", "mm", ""),
    ("LS", "mm", ""),
    ("DA", "mm", "as given, or twice the outline's least distance from the axis"),
    ("M_max", "N·m", ""),
    ("SR", "", "safety against slip"),
    ("mu", "", "μ, static friction"),
    ("yield_web", "MPa", "σ_SW"),
    ("yield_journal", "MPa", "σ_SP"),
    ("Em", "MPa", "Young's modulus"),
    ("QA", "", "DS/DA"),
    ("QS", "", "DBG/DS"),
    ("DBG_max", "mm", "DS·√(1 − 4000·SR·M_max/(μ·π·DS²·LS·σ_SP))"),
    ("Z_yield", "mm", "σ_SW·DS/Em"),
    ("Z_slip", "mm", "4000·SR·M_max/(μ·π·Em·DS·LS)·(1 − QA²·QS²)/((1 − QA²)(1 − QS²))"),
    ("Z_min", "mm", "the greater of Z_yield and Z_slip"),
    ("Z_max", "mm", "DS·(σ_SW/Em + 0.0008)"),
    ("y", "mm", "E − (D + DS)/2"),
    ("RG_min", "mm", "the greater of 0.015·DG and (DS − DG)/2"),
)


def governing_speed(torsion: Torsion) -> str:
    firing = torsion.case or ("misfiring" if torsion.misfiring else "normal firing")
    where = "; ".join(filter(None, (torsion.point, firing, f"chiefly order {torsion.order:g}")))
    return (
        f"The governing speed is {torsion.speed:g} rpm ({where}), with an alternating torque of "
        f"{torsion.M_TN:,.0f} N·m (τ_N = {torsion.tau_N:.1f} MPa)."
    )


def orders_read(torsion: Torsion) -> Iterator[str]:
    yield from torsion.read
    if not torsion.with_phases:
        yield "Without phases the amplitudes were added, which is on the safe side."


def fit_terms(fit: Fit) -> Listing:
    webs = fit.distinct_webs
    rows = [
        (symbol, *(_figure(getattr(web, symbol)) for web in webs), unit, how)
        for symbol, unit, how in _FIT_TERMS
    ]
    for symbol in ("Z_min", "Z_max"):
        shares = (_figure((Z := getattr(web, symbol)) and 1000 * Z / web.DS) for web in webs)
        rows.append((f"{symbol}/DS", *shares, "‰", ""))
    names = [f"{web.web} web" for web in webs] if len(webs) > 1 else ["both webs"]
    return plain(["shrink fit", *names, "", "how"], rows)


def _figure(value: float | None) -> str:
    return "–" if value is None else f"{value:,.0f}" if value >= 1e5 else f"{value:.6g}"


def sheet_status(sheet: DataSheet) -> str:
    if not sheet.missing:
        return "The data sheet is complete."
    keys = listed(dict.fromkeys(entry.key for entry in sheet.missing if entry.key), _SHOWN_KEYS)
    return f"The data sheet lacks {len(sheet.missing)} of its entries. Give {keys}."
