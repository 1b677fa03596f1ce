"""`fescf optimise` as a function. It imports its libraries only when it is called."""

from pathlib import Path
from typing import TYPE_CHECKING

from fescf.api.loading import AnyPath, load_throw
from fescf.errors import InputError
from fescf.inputs.throw import Throw

if TYPE_CHECKING:
    from fescf.results.optimisation import Optimisation


def optimise(
    throw: Throw | AnyPath,
    out: AnyPath,
    *,
    mesh: AnyPath | None = None,
    loads: AnyPath | None = None,
    jobs: int | None = None,
    report: bool = True,
) -> "Optimisation":
    """Search for better fillets, and write optimised.toml into `out`. A second call resumes."""
    from fescf.optimiser.folder import THROW, optimise_into

    if not isinstance(throw, Throw) and Path(throw).resolve() == Path(out, THROW).resolve():
        raise InputError(f"{throw} would be overwritten by its own result. Choose another --out")
    return optimise_into(load_throw(throw, mesh, loads), Path(out), jobs, report)
