"""A column that decides a number must be understood in full: its heading, its unit and the titles.

Naming the column with `<quantity>_column` confirms the words that are not known, and
`<quantity>_unit` a unit that is not. Only `<quantity>_scale` overrides a known factor or a title.
"""

from collections.abc import Iterator, Sequence

from fescf.errors import InputError
from fescf.inputs.units import UNITS, Unit, is_unit_alone, units_in
from fescf.readers.tables import rows
from fescf.readers.tables.roles import FACTORS, ColumnRole
from fescf.readers.tables.table import Column, Table
from fescf.readers.tables.titles import describing_words
from fescf.readers.tables.words import Term, terms


def check_heading(table: Table, column: Column, role: ColumnRole) -> list[Unit]:
    """Refuse a heading that is neither understood nor confirmed. Returns its units."""
    units, key = role.units(column.heading.terms), role.key

    def is_confirmed(term: Term) -> bool:
        if f"{key}_scale" not in table.keys:
            return bool(table.keys[f"{key}_column"])
        is_unit = not units and (term.bracketed or term.unit)
        return bool(
            table.keys[f"{key}_{'unit' if is_unit else 'column'}"]
        ) and not role.is_changed_by(term)

    doubts = [term for term in role.doubts(column.heading.terms) if not is_confirmed(term)]
    _refuse(table, f"the heading of column {column.heading}", doubts, role)
    return units


def read_unit(table: Table, column: Column, role: ColumnRole) -> Unit | None:
    """The column's unit from its heading, the titles or the key. They must not disagree."""
    headed, stated = check_heading(table, column, role), _key_unit(table, role)
    titled: list[Unit] = []
    for where, words in descriptions(table, role, has_unit=bool(headed or stated)):
        _refuse(table, where, _new_doubts(words, column, role), role)
        titled += [u for u in role.units(words) if not headed or u.dimension == headed[0].dimension]
    written = list(dict.fromkeys(headed if set(headed) & set(titled) else headed + titled))
    is_settled = stated and (stated in written or table.keys[f"{role.key}_scale"])
    if len(written) + bool(stated) > 1 and not is_settled:
        unit_key, scale_key = (table.keys.name(f"{role.key}_{k}") for k in ("unit", "scale"))
        conflict = f", but {unit_key} is {stated.name}" if stated else ""
        raise table.error(
            f"it gives column {column.heading} in {' and '.join(u.name for u in written)}{conflict}"
            f". State the right one in {unit_key}; to overrule the table, give {scale_key} as 1 too"
        )
    return stated or next(iter(written), None)


def missing_unit(table: Table, column: Column, role: ColumnRole) -> InputError:
    key = table.keys.name(f"{role.key}_unit")
    names = " or ".join(u.name for u in UNITS if u.dimension in role.dimensions and u.factor == 1)
    return table.error(f"column {column.heading} states no unit. Give {key}, such as {names}")


def descriptions(
    table: Table, role: ColumnRole, has_unit: bool = True
) -> Iterator[tuple[str, Sequence[Term]]]:
    """What the titles, comments and columns of text say of the quantity's values, and where."""
    for line, why in table.notes.items():
        if why != rows.STATISTIC and sum(map(rows.is_numeric, line.cells)) < 2:
            where = f"line {line.number} ({(line.text or line.shown).strip()[:80]!r})"
            yield where, describing_words(line, role, has_unit)
    for column in (column for column in table.columns if not column.is_numeric):
        holds_units = [t.means("values") for t in column.heading.terms] == [True]
        for words in map(terms, dict.fromkeys(column.filled)):
            scales = [t for t in words if t.means(*FACTORS) or role.has_unit(t)]
            is_word = any(len(term.text) > 1 and term.text[0].isalpha() for term in scales)
            if holds_units or (is_word and len(scales) == len(words)):
                yield f"column {column.heading}", words


def _new_doubts(words: Sequence[Term], column: Column, role: ColumnRole) -> list[Term]:
    """What the heading says too has been dealt with there. A range is halved only if it does."""
    repeated = {meaning for term in column.heading.terms for meaning in term.meanings} - {"number"}
    doubts = [*role.doubts(words), *(term for term in words if term.means("range"))]
    return [term for term in doubts if not term.means(*repeated - {"neutral"})]


def _key_unit(table: Table, role: ColumnRole) -> Unit | None:
    text = table.keys[key := f"{role.key}_unit"]
    if text and not is_unit_alone(text):
        scale = table.keys.name(f"{role.key}_scale")
        raise InputError(
            f"{table.keys.name(key)} = {text!r}: give a unit alone, and any factor in {scale}"
        )
    return units_in(text, *role.dimensions)[0] if text else None


def _refuse(table: Table, where: str, doubts: Sequence[Term], role: ColumnRole) -> None:
    scale, what = f"{role.key}_scale", role.what
    if not doubts or table.keys[scale]:
        return
    quoted = ", ".join(dict.fromkeys(repr(term.text) for term in doubts[:6]))
    advice = f"name the column with {table.keys.name(f'{role.key}_column')}"
    if scale in table.keys:
        advice = f"give {table.keys.name(scale)} as 1. If not, give the factor that converts them"
    raise table.error(
        f"{where} has {quoted}, which fescf does not understand beside {what}. If the numbers are "
        f"plain {what}, {advice}"
    )
