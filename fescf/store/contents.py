"""Writing a result's VTU files and HTML pages."""

import logging
from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import TYPE_CHECKING

from fescf.files.stored_mesh import read_mesh
from fescf.files.surface_mesh import SurfaceMesh, surface_mesh_of
from fescf.results.result import Result
from fescf.store.stamps import stamp_fields, stamped_page
from fescf.system.waiting import first_finished
from fescf.tetrahedra.mesh import Mesh

if TYPE_CHECKING:
    from fescf.stresses.solution import Solution

log = logging.getLogger(__name__)

VTU, SURFACE = FIELDS = "throw.vtu", "surface.vtu"  # they depend only on the analysis
REPORT, VIEW = PAGES = "report.html", "view.html"  # they also show the name and the assessment


def write_contents(
    folder: Path, result: Result, solution: "Solution", report: bool, vtk: bool
) -> None:
    """Write the VTU files if `vtk`, and the pages if `report`. The two run in parallel."""
    if not (report or vtk):
        return
    skin = surface_mesh_of(solution)
    with ThreadPoolExecutor(1) as pool:
        fields = pool.submit(_write_fields, folder, result, solution, skin) if vtk else None
        if report:
            _write_pages(folder, result, skin, solution.body.mesh)
        if fields:
            first_finished([fields]).result()


def rewrite_pages(folder: Path, result: Result, stored: Mapping[str, Path]) -> None:
    """Write the pages without a solve. Their pictures come from the `stored` VTU files, if any."""
    from fescf.files.surface import read_surface

    skin = read_surface(stored[SURFACE]) if SURFACE in stored else None
    _write_pages(folder, result, skin, read_mesh(stored[VTU]) if VTU in stored else None)


def _write_fields(folder: Path, result: Result, solution: "Solution", skin: SurfaceMesh) -> None:
    log.info("Writing the fields")
    from fescf.files.surface import write_surface
    from fescf.files.vtu import write_vtu

    write_vtu(solution, folder / VTU)
    stamp_fields(folder / VTU, result)
    write_surface(skin, result, folder / SURFACE)


def _write_pages(folder: Path, result: Result, skin: SurfaceMesh | None, mesh: Mesh | None) -> None:
    log.info("Drawing the report")

    def report() -> str:
        from fescf.report.pages.throw import throw_page

        return throw_page(result, skin, mesh)

    def view() -> str:
        from fescf.report.viewer import view_page

        assert skin is not None
        return view_page(result, skin)

    write_page(folder / REPORT, lambda: stamped_page(report(), result))
    if skin:
        write_page(folder / VIEW, lambda: stamped_page(view(), result))


def write_page(path: Path, make_page: Callable[[], str]) -> None:
    """Write an HTML page. If that fails, only warn, so that the numbers are still saved."""
    try:
        path.write_text(make_page(), encoding="utf-8")
    except Exception as error:
        log.warning("%s could not be made: %r", path.name, error)
        path.unlink(missing_ok=True)
