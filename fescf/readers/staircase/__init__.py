"""The tests of a staircase, from a table as a laboratory keeps it."""

from dataclasses import dataclass, replace
from functools import partial

from fescf.errors import InputError
from fescf.inputs.staircase_source import Levels, StaircaseSource
from fescf.inputs.table_keys import KeyName
from fescf.readers.staircase import marks, series
from fescf.readers.staircase.layouts import Trial, read_layout
from fescf.readers.staircase.levels import MPA, LoadType, read_level_scale
from fescf.readers.tables import Keys, Sheet, Table, TableKind, read_table

__all__ = ["MPA", "Trial", "Trials", "read_trials"]

_MAX_ROWS = 2000
_MIN_ROWS = 3  # of a sheet that is taken for a test


def _why_no_test(table: Table) -> str | None:
    return None if len(table.rows) >= _MIN_ROWS else "it holds too few rows for a test"


_KIND = TableKind(
    "a level and a result. Give each test a row, such as 400,failure or 375,runout",
    ("stress", "level", "load", "amplitude", "cycles", "result", "specimen", "failure", "runout"),
    _why_no_test,
    marks.is_value,
)


@dataclass(frozen=True)
class Trials:
    sheet: Sheet
    trials: tuple[Trial, ...]
    in_order: bool  # whether the trials can be in the order in which they were run
    named: bool  # whether a column says which specimen each trial is of
    unit: str  # MPa, or that of a load
    levels: Levels | None  # where the heading says so
    read: str  # how the table was understood, and what was left out
    loading: LoadType | None = None  # where the heading or a title says so


def read_trials(source: StaircaseSource, key: KeyName) -> Trials:
    table = read_table(source.table, _KIND, Keys(source, key))
    if len(table.rows) > _MAX_ROWS:
        raise InputError(f"{table.sheet} passes the limit of {_MAX_ROWS} rows for a staircase")
    series.check_lines(table)
    table, layout = read_layout(table)
    if low := next((trial for trial in layout.trials if trial.level <= 0), None):
        raise InputError(f"{table.sheet}, line {low.line}: level {low.level:g}. Give an amplitude")
    series.check_columns(table, layout)
    levels = " and ".join(repr(column.heading.label) for column in layout.levels)
    reason = partial(series.why_unused, table, layout)
    left_out = table.describe_unused([*layout.levels, *layout.others], reason, "level_column")
    scale = read_level_scale(table, layout.levels)
    read = " ".join(
        [f"{table.sheet.title}: levels in {levels}, {layout.how}.", *scale.notes, *left_out]
    )
    trials = tuple(replace(trial, level=scale.factor * trial.level) for trial in layout.trials)
    return Trials(
        table.sheet,
        trials,
        layout.in_order,
        layout.named,
        scale.unit,
        scale.kind,
        read,
        scale.loading,
    )
