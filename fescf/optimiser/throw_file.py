"""The text of optimised.toml: the input throw with the new fillets."""

import os
from dataclasses import asdict
from pathlib import Path
from typing import Any

import tomli_w

from fescf.analysis.drafts import as_draft
from fescf.inputs.model import Schema
from fescf.inputs.throw import Throw
from fescf.optimiser.fillets import reshaped
from fescf.optimiser.optimising import SearchResult

_CHANGED = "# By fescf optimise, in mm and degrees. RH and RG are each fillet's largest radius.\n"
_UNCHANGED = "# fescf optimise found nothing better, so this is the original throw.\n"
_HEADROOM = 2  # margin on the convergence run's unknowns, since `run` overestimates them


def throw_text(given: Throw, search: SearchResult, folder: Path) -> str:
    """Paths are written relative to `folder`, in which the file will be stored."""
    solved = search.result.input
    # Write out the defaults that would come out differently with the new fillets.
    fixed = {key: getattr(solved, key) for key in ("web", "oil_bore")}
    if given.right and solved.right:
        fixed["right"] = given.right.model_copy(update={"web": solved.right.web})
    throw = reshaped(as_draft(given, False).model_copy(update=fixed), search.contours)
    tables: dict[str, Any] = _non_default_keys(throw) | {
        "name": throw.name,
        "optimise": _envelopes(given, search),
    }
    if (
        search.result.mesh
        and (needed := _HEADROOM * search.result.mesh.dofs) > throw.mesh.max_unknowns
    ):
        tables["mesh"] = tables.get("mesh", {}) | {"max_unknowns": round(needed, -5)}
    if given.oil_bore and "psi" in given.oil_bore.model_fields_set:
        # Without the key, an assessment would take the worst angle and not the default.
        tables["oil_bore"]["psi"] = given.oil_bore.psi
    if assessment_input := given.duty:
        tables |= _non_default_keys(
            assessment_input.model_copy(update={"measured": None})
            if search.contours
            else assessment_input
        )
    return (_CHANGED if search.contours else _UNCHANGED) + tomli_w.dumps(_as_toml(tables, folder))


def _non_default_keys(table: Schema) -> dict[str, Any]:
    return table.model_dump(exclude_defaults=True, exclude_none=True)


def _envelopes(given: Throw, search: SearchResult) -> dict[str, Any]:
    """The `[optimise]` table.

    An envelope that both webs share is written in full, so that a second search has the same
    limits.
    """
    shared = {
        f.kind.envelope_key: asdict(f.envelope) for f in search.goal.fillets if len(f.webs) > 1
    }
    return (_non_default_keys(given.optimise) if given.optimise else {}) | shared


def _as_toml(value: Any, folder: Path) -> Any:
    if isinstance(value, dict):
        return {key: _as_toml(item, folder) for key, item in value.items() if item != {}}
    if isinstance(value, list | tuple):
        return [_as_toml(item, folder) for item in value]
    if isinstance(value, Path):
        path, base = value.resolve(), folder.resolve()
        return (Path(os.path.relpath(path, base)) if path.drive == base.drive else path).as_posix()
    return int(value) if isinstance(value, float) and value.is_integer() else value
