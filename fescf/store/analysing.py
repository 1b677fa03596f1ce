"""An analysis whose result may be stored."""

import importlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import TYPE_CHECKING, Any

from fescf.analysis import finite
from fescf.inputs.throw import Throw
from fescf.report.rendering import opengl as painter
from fescf.results.result import Result
from fescf.store.identity import code_digest, stamped

if TYPE_CHECKING:
    from fescf.stresses.solution import Solution

_ALWAYS = ("fescf.report.terminal.factors",)
_FOR_REPORT = ("fescf.report.pages.throw", "fescf.report.viewer", "matplotlib.backends.backend_svg")
_FOR_VTK = ("fescf.files.vtu", "fescf.files.surface")


def stamped_analysis(throw: Throw, **options: Any) -> tuple[Result, "Solution"]:
    """The options are those of `analyse_throw`."""
    code_digest()  # now, or an update during a long solve would get the credit for it
    analysis = finite.analyse_throw(throw, **options)
    return stamped(analysis.result), analysis.solution


@contextmanager
def analysis_for_files(
    throw: Throw, report: bool, vtk: bool, **options: Any
) -> Iterator[tuple[Result, "Solution"]]:
    """What the output needs is loaded while the mesher works.

    Not in a thread: loading a library while threadpoolctl lists the loaded ones can deadlock.
    """
    modules = [*_ALWAYS, *(_FOR_REPORT if report else ()), *(_FOR_VTK if vtk else ())]
    with ExitStack() as stack:

        def load() -> None:
            if report:
                stack.enter_context(painter.prepared())
            finite.versions()
            for module in modules:
                with suppress(Exception):  # it fails again for its writer, which reports it
                    importlib.import_module(module)

        yield stamped_analysis(throw, meanwhile=load, **options)
