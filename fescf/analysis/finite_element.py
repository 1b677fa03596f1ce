"""The finite-element analysis of a throw, from its description to its result."""

import logging
import platform
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cache
from typing import TYPE_CHECKING

from fescf.analysis import convergence
from fescf.analysis.cad_shapes import with_cad_shapes
from fescf.analysis.empirical import formula
from fescf.analysis.loop import AdaptiveRun, SolvedMesh
from fescf.fem.solvers import compiled_solver_fault, usable_solver
from fescf.inputs.throw import Throw
from fescf.notches.plan import Plan
from fescf.notches.regions import mirror_images
from fescf.results.mesh import CaseReport, MeshReport, Requirement
from fescf.results.result import Result
from fescf.system.libraries import installed_versions
from fescf.system.limits import usable_cores
from fescf.system.solver_names import COMPILED, SolverName
from fescf.throw.checks import check_buildable

if TYPE_CHECKING:
    from fescf.stresses.peaks import FactorKey
    from fescf.stresses.solution import Solution

log = logging.getLogger(__name__)

_LIBRARIES = ("fescf", "gmsh", "scikit-fem", "numpy", "scipy", "numba")


@dataclass(frozen=True, eq=False)
class Analysis:
    result: Result
    solution: "Solution"


@cache
def versions() -> Mapping[str, str]:
    return installed_versions(_LIBRARIES) | {"python": platform.python_version()}


def analyse_throw(
    throw: Throw,
    symmetry: bool = True,
    converge: bool = False,
    threads: int | None = None,
    meanwhile: Callable[[], None] | None = None,
    solver: SolverName = COMPILED,
) -> Analysis:
    """Mesh and solve a throw. `meanwhile` is called once, while the first mesh is being made."""
    check_buildable(throw)
    result = formula(throw)
    threads = threads or min(usable_cores(), 4)
    run = AdaptiveRun(result.input, symmetry, threads, solver, [meanwhile] if meanwhile else [])
    step = run.solve_adaptively(Plan(run.throw.mesh))
    # Imported late, so that the solver's libraries load while gmsh makes the first mesh.
    from fescf.analysis.factors import hot_spot_warnings, peak_warnings, with_fe
    from fescf.stresses.body import body_properties

    step, history = _refine_uniformly(run, step) if converge else (step, [])
    with run.timed("factors"):
        result = with_cad_shapes(result, step.meshed.cad)
        result = with_fe(
            result, step.solution, convergence.error_estimates(history) if history else {}
        )
    mesh = _mesh_report(run, step, convergence.has_converged(history) if converge else None)
    warnings = (
        *result.warnings,
        *(step.meshed.cad.warnings if step.meshed.cad else ()),
        *run.warnings,
        *peak_warnings(step.solution),
        *hot_spot_warnings(step.solution),
        *_mesh_warnings(mesh),
        *_solver_warnings(solver),
    )
    fields = {
        "mesh": mesh,
        "solver": usable_solver(solver),
        "cases": tuple(_case_reports(step.solution)),
        "hot_spots": {case: search.spot for case, search in step.solution.hot_spots.items()},
        "body": body_properties(step.solution),
        "cad": step.meshed.cad,
        "warnings": warnings,
        "versions": dict(versions()),
        "timings": run.timings,
    }
    return Analysis(result.model_copy(update=fields), step.solution)


def _refine_uniformly(
    run: AdaptiveRun, step: SolvedMesh
) -> tuple[SolvedMesh, list[dict["FactorKey", float]]]:
    """Refine uniformly until the factors converge. Return the last step and each mesh's factors."""
    history = []
    with run.refining():
        while True:
            history.append({p.key: p.value for p in step.solution.peak_results})
            singular = any(p.at_corner for p in step.solution.peak_results)
            if (
                singular
                or convergence.has_converged(history)
                or len(history) == convergence.MAX_MESHES
            ):
                break
            log.info("Refining everywhere")
            step = run.solve_adaptively(
                replace(step.plan, recipe=convergence.finer(step.plan.recipe))
            )
    return step, history


def _mesh_report(run: AdaptiveRun, step: SolvedMesh, converged: bool | None) -> MeshReport:
    from fescf.fem.section import volume_moments

    body, planes = step.solution.body, step.meshed.planes
    images = mirror_images(run.throw, planes)
    audit: dict[tuple[str, str], Requirement] = {}
    for requirement in step.meshed.audit:
        for region in (requirement.region, images.get(requirement.region, requirement.region)):
            audit[region, requirement.name] = requirement.model_copy(update={"region": region})
    return MeshReport(
        passed=step.passed and not run.throw.mesh.draft,
        draft=run.throw.mesh.draft,
        stopped_early=bool(run.warnings),
        dofs=step.unknowns,
        nodes=len(body.mesh.points),
        elements=len(body.mesh.cells),
        symmetry=tuple(map(str, body.planes)),
        volume=volume_moments(body.sector)[0] * len(body.images),
        audit=tuple(audit[key] for key in sorted(audit)),
        attempts=tuple(run.attempts),
        converged=converged,
    )


def _case_reports(solution: "Solution") -> Iterator[CaseReport]:
    for case in solution.cases:
        static = solution.by_case[case.name]
        yield CaseReport(
            name=case.name,
            load=case.load,
            unit=case.unit,
            iterations=static.iterations,
            residual=static.residual,
            equilibrium=static.equilibrium,
        )


def _solver_warnings(wanted: SolverName) -> Iterator[str]:
    if usable_solver(wanted) != wanted:
        yield (
            f"The compiled solver could not be loaded ({compiled_solver_fault()}), so scikit-fem "
            "solved the load cases. That gives the same factors, but takes more time and memory. "
            "To repair it, install numba and llvmlite again"
        )


def _mesh_warnings(mesh: MeshReport) -> Iterator[str]:
    for r in () if mesh.draft else mesh.audit:
        if not r.passed:
            yield (
                f"The mesh does not meet the rule in the {r.region.replace('_', ' ')}: {r.name} is "
                f"{r.achieved:.3g} {r.unit}, and must be {r.bound} {r.required:g} {r.unit}"
            )
    if mesh.converged is False:
        yield (
            f"The factors did not converge to {convergence.TOLERANCE:.1%} on "
            f"{convergence.MIN_MESHES} or more meshes"
        )
