"""All studies that `python -m validation` runs, in its order: the most important come first.

The fit's sample is not among them, because new values there would need a new fit.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class Study:
    name: str
    command: str  # what follows `python -m validation.`
    minutes: float  # roughly, on one core
    several_tables: tuple[str, ...] = ()  # if it does not record one table under its own name
    # Folders of fescf that decide its table, besides those that decide a factor.
    folders: tuple[str, ...] = ()
    alone: bool = False  # it measures times, so nothing else may run meanwhile

    @property
    def tables(self) -> tuple[str, ...]:
        return self.several_tables or (self.name,)


def _calculix(throw: str, minutes: float) -> Study:
    name = throw.rpartition("/")[2]
    return Study(f"calculix-{name}", f"calculix {throw}.toml", minutes, folders=("files",))


def _benchmark(part: str, minutes: float, *more_folders: str) -> Study:
    folders = "api", "cli", "files", "report", "store", "study", "system", *more_folders
    return Study(f"benchmark-{part}", f"benchmark {part}", minutes, folders=folders, alone=True)


_FITTED = "fitted-held-out", "fitted-held-out-engines"
_VIBRATION = "dynamics", "verdict"
_AUDIT = "audit-deviations", "audit-journal-size", "audit-beta-Q"

STUDIES = (
    Study("reference", "reference_throws", 2),
    _calculix("geometry/narrow-web", 12),
    Study("reference-drafts", "reference_throws --draft", 0.5),
    Study("error-bars-held-out", "error_bars held-out", 3),
    Study("error-bars-calibration", "error_bars calibration", 5),
    _calculix("validation/throws/bored-off-centre", 8),
    _calculix("validation/throws/asymmetric", 18),
    Study("reference-shafts", "line_shafts references", 0.4),
    Study("shaft-error-bars", "line_shafts bars", 2.5),
    Study("slot-audit", "line_shafts slots", 8),
    Study("peterson", "peterson", 1.5),
    Study("fitted-held-out", "wide_sample.check", 0.2, _FITTED, folders=("study",)),
    Study("fitted-oil-bores", "wide_sample.oil_bores", 5),
    Study("audit", "formula_audit.summarise", 0.5, _AUDIT, folders=("study",)),
    Study("staircases", "staircases", 0.5, folders=("verdict",)),
    Study("vibration-opentorsion", "vibration.opentorsion_plants", 0.3, folders=_VIBRATION),
    Study("vibration-mendes", "vibration.mendes", 0.1, folders=_VIBRATION),
    Study("small-hole", "small_hole", 2.5),
    Study("convergence", "reference_throws --converge", 9),
    Study("cad-round-trip", "cad_round_trip", 2.5, folders=("api",)),
    Study("optimised-fillets", "optimised_fillets", 5, folders=("optimiser",)),
    Study("audit-ignored", "formula_audit.ignored", 6),
    # Of the long ones, the longest starts first, so that the cores finish together.
    Study("unattended-plain", "unattended plain 1", 32),
    Study("unattended-machined", "unattended machined 1", 24),
    Study("cad-random", "cad_random", 38, folders=("api",)),
    Study("unattended-featured", "unattended featured 1", 10),
    _benchmark("commands", 6),
    Study("benchmark-vibration", "vibration.benchmark", 1.5, folders=_VIBRATION, alone=True),
    _benchmark("app", 1, "app"),
    _benchmark("sweep", 1),
    _benchmark("scaling", 2.5),
    _benchmark("calculix", 3.5),
    _benchmark("solvers", 2),
)
