"""An estimate of a mesh's size, checked against the user's limit and the free memory."""

from fescf.errors import InputError
from fescf.inputs.throw import Throw
from fescf.notches import notches
from fescf.system.limits import free_memory
from fescf.system.solver_names import COMPILED, SCIKIT_FEM, SolverName
from fescf.throw.sides import Side, sides
from fescf.throw.symmetry import described_planes

# Measured on the reference throws.
_BYTES_AT_START, _BYTES_PER_UNKNOWN = 300e6, {COMPILED: 1900, SCIKIT_FEM: 6000}
_UNKNOWNS_PER_CORNER = 24  # unknowns per corner node: 3 × (itself and about 7 mid-nodes)


def estimated_unknowns(throw: Throw, symmetry: bool = True) -> float:
    """Estimate the unknowns from the dimensions. It is rough, and high for a very fine recipe."""
    d, recipe = throw.dimensions, throw.mesh
    corners = sum(notch.estimated_corners(recipe) for notch in notches(throw))
    corners += sum(_web_corners(throw, side) for side in sides(throw))
    corners += d.L3 * max(d.D, d.DG) ** 2 / (recipe.far_size * d.D) ** 3
    corners *= max(1, 0.4 / recipe.growth)
    return _UNKNOWNS_PER_CORNER * corners / (2 ** len(described_planes(throw)) if symmetry else 1)


def _web_corners(throw: Throw, side: Side) -> float:
    """Estimate the number of corner nodes in one web."""
    d, recipe = side.dimensions, throw.mesh
    bulk = d.W * d.B * (d.E + d.D) / (recipe.far_size * d.D) ** 3
    return 2.5 * d.B / d.W * recipe.across_web**3 + bulk


def memory_needed(unknowns: float, solver: SolverName = COMPILED) -> float:
    """Return the bytes of memory that an analysis of this size needs."""
    return _BYTES_AT_START + _BYTES_PER_UNKNOWN[solver] * unknowns


def _too_large(throw: Throw, unknowns: float, solver: SolverName) -> str | None:
    """Return the reason why a mesh of this size cannot be solved, or None if it can."""
    if unknowns > throw.mesh.max_unknowns:
        return (
            f"the mesh needs about {unknowns:,.0f} unknowns, more than "
            f"mesh.max_unknowns = {throw.mesh.max_unknowns:,.0f}"
        )
    needed, free = memory_needed(unknowns, solver), free_memory()
    if needed > free:
        return (
            f"the mesh needs about {unknowns:,.0f} unknowns and {needed / 1e9:.1f} GB of memory, "
            f"and {free / 1e9:.1f} GB are free"
        )
    return None


def check_size(throw: Throw, unknowns: float, solver: SolverName = COMPILED) -> None:
    """Raise InputError if a mesh of this size exceeds the limit or the free memory."""
    if reason := _too_large(throw, unknowns, solver):
        sizes = [size for notch in notches(throw) for size in notch.size_keys().items()]
        sizes.append(("W", throw.dimensions.W))
        named = ", ".join(dict.fromkeys(f"{key} = {size:g}" for key, size in sizes))
        raise InputError(
            f"{reason}. Small values of these dimensions make the mesh large: {named}. Check "
            "them, use a coarser [mesh] recipe, or raise the limit on a machine with enough memory"
        )
