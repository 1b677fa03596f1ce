"""Compiled loops over cells: sparsity pattern, stiffness assembly and stresses.

`shape_gradients` (4, 10, 3) and `weights` (4,) are those of the reference cell at its four
quadrature points. `lam` and `mu` are Lamé's constants. Stresses are in the order xx, yy, zz, xy,
yz, xz. The gradients in each cell are computed again when needed, which is faster than storing
them.
"""

from typing import Any

import numpy as np

from fescf.fem.coarsening import CONDENSED
from fescf.fem.compiled.jit import Array, compiled, helper

_CELLS, _INDICES, _TABLE = "i8[:, ::1]", "u4[::1]", "f8[:, ::1]"
_GEOMETRY = f"{_TABLE}, {_CELLS}, f8[:, :, ::1]"
_MATRIX = f"{_INDICES}, {_INDICES}, {_TABLE}, {_TABLE}"


@compiled(f"UniTuple({_INDICES}, 2)({_CELLS}, i8)")
def incidence(cells: Array, size: int) -> tuple[Array, Array]:
    """Return where each node occurs in `cells.ravel()`, in compressed row format.

    The positions of a node are `slots[starts[node] : starts[node + 1]]`.
    """
    starts, nodes = np.zeros(size + 2, np.uint32), cells.ravel()
    for node in nodes:
        if node != CONDENSED:
            starts[node + 2] += 1
    for node in range(size):
        starts[node + 2] += starts[node + 1]
    slots = np.empty(starts[-1], np.uint32)
    for slot in range(len(nodes)):
        if nodes[slot] != CONDENSED:
            slots[starts[nodes[slot] + 1]] = slot
            starts[nodes[slot] + 1] += 1
    return starts[:-1], slots


@compiled(f"UniTuple({_INDICES}, 2)({_CELLS}, {_INDICES}, {_INDICES})")
def lower_pattern(cells: Array, starts: Array, slots: Array) -> tuple[Array, Array]:
    """Return the row starts and columns of the sparsity pattern below the diagonal."""
    size, count = len(starts) - 1, 0
    rows, seen = np.zeros(size + 1, np.uint32), np.full(size, -1, np.int32)
    columns = np.empty(45 * len(cells), np.uint32)
    for node in range(size):
        for k in range(starts[node], starts[node + 1]):
            for local in range(10):
                other = cells[slots[k] // 10, local]
                if CONDENSED < other < node and seen[other] != node:
                    seen[other], columns[count] = node, other
                    count += 1
        rows[node + 1] = count
    return rows, columns[:count].copy()


@helper
def _reference_gradient(
    values: Array, cells: Array, cell: int, shape_gradients: Array, point: int
) -> Any:
    """Return the derivatives of a nodal vector field by each of the three reference coordinates."""
    a = b = c = (0.0, 0.0, 0.0)
    for local in range(10):
        node = np.uint64(cells[cell, local])
        v = values[node, 0], values[node, 1], values[node, 2]
        a, b = (
            _add_scaled(a, shape_gradients[point, local, 0], v),
            _add_scaled(b, shape_gradients[point, local, 1], v),
        )
        c = _add_scaled(c, shape_gradients[point, local, 2], v)
    return a, b, c


@helper
def _add_scaled(a: Any, factor: float, b: Any) -> Any:
    return a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]


@helper
def _cross(a: Any, b: Any) -> Any:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


@helper
def _jacobian(points: Array, cells: Array, cell: int, shape_gradients: Array, point: int) -> Any:
    """Return the three rows of the adjugate of the Jacobian J, and det J, at a quadrature point."""
    a, b, c = _reference_gradient(points, cells, cell, shape_gradients, point)
    adjugate = _cross(b, c), _cross(c, a), _cross(a, b)
    return adjugate, a[0] * adjugate[0][0] + a[1] * adjugate[0][1] + a[2] * adjugate[0][2]


@helper
def _to_physical(adjugate: Any, scale: float, u: float, v: float, w: float) -> Any:
    """Map a reference gradient (u, v, w) to x, y and z. `scale` must include 1/det J."""
    return _add_scaled(
        _add_scaled(_add_scaled((0.0, 0.0, 0.0), scale * u, adjugate[0]), scale * v, adjugate[1]),
        scale * w,
        adjugate[2],
    )


@helper
def _stiffness_block(gradients: Array, a: int, b: int, lam: float, mu: float) -> Any:
    """Return the 3 × 3 stiffness block of local nodes a and b, as nine numbers row by row.

    `gradients` (10, 4, 3) already hold the square root of the quadrature weight times det J.
    """
    x = y = z = (0.0, 0.0, 0.0)  # the rows of ∫ ∇φa ⊗ ∇φb
    for point in range(4):
        gradient = gradients[b, point, 0], gradients[b, point, 1], gradients[b, point, 2]
        x, y = (
            _add_scaled(x, gradients[a, point, 0], gradient),
            _add_scaled(y, gradients[a, point, 1], gradient),
        )
        z = _add_scaled(z, gradients[a, point, 2], gradient)
    trace = x[0] + y[1] + z[2]
    return (
        _add_scaled((mu * (x[0] + trace), mu * y[0], mu * z[0]), lam, x)
        + _add_scaled((mu * x[1], mu * (y[1] + trace), mu * z[1]), lam, y)
        + _add_scaled((mu * x[2], mu * y[2], mu * (z[2] + trace)), lam, z)
    )


@helper
def _add_block(blocks: Array, k: Any, entries: Any) -> None:
    for entry in range(9):
        blocks[np.uint64(k), entry] += entries[entry]


@compiled(f"f8({_GEOMETRY}, f8[::1], {_CELLS}, {_CELLS}, f8, f8, {_MATRIX})")
def add_stiffness(
    points: Array,
    cells: Array,
    shape_gradients: Array,
    weights: Array,
    edges: Array,
    cell_rows: Array,
    lam: float,
    mu: float,
    starts: Array,
    columns: Array,
    blocks: Array,
    diagonal: Array,
) -> float:
    """Add all cells' stiffness to the arrays of a BlockMatrix, and return the smallest det J.

    `cell_rows` (m, 10) gives the matrix row of each node of each cell, or CONDENSED.
    """
    gradients, min_det = np.empty((10, 4, 3)), 1e300
    for cell in range(len(cells)):
        for point in range(4):
            adjugate, det = _jacobian(points, cells, cell, shape_gradients, point)
            scale, min_det = np.sqrt(weights[point] / abs(det)), min(min_det, det)
            for a in range(10):
                g = _to_physical(
                    adjugate,
                    scale,
                    shape_gradients[point, a, 0],
                    shape_gradients[point, a, 1],
                    shape_gradients[point, a, 2],
                )
                for i in range(3):
                    gradients[a, point, i] = g[i]
                    if cell_rows[cell, a] == CONDENSED:
                        gradients[edges[a - 4, 0], point, i] += g[i] / 2
                        gradients[edges[a - 4, 1], point, i] += g[i] / 2
        for a in range(10):
            row = cell_rows[cell, a]
            if row == CONDENSED:
                continue
            _add_block(diagonal, row, _stiffness_block(gradients, a, a, lam, mu))
            for b in range(10):
                if CONDENSED < cell_rows[cell, b] < row:
                    k = np.uint64(starts[row])
                    while columns[k] != cell_rows[cell, b]:
                        k += np.uint64(1)
                    _add_block(blocks, k, _stiffness_block(gradients, a, b, lam, mu))
    return min_det


@compiled(f"f8[:, :, ::1]({_GEOMETRY}, {_TABLE}, {_TABLE}, f8, f8)")
def corner_stresses(
    points: Array,
    cells: Array,
    shape_gradients: Array,
    to_corners: Array,
    u: Array,
    lam: float,
    mu: float,
) -> Array:
    """Return each cell's stresses at its corners (m, 4, 6), for the displacements `u` (n, 3)."""
    stresses = np.zeros((len(cells), 4, 6))
    for cell in range(len(cells)):
        for point in range(4):
            adjugate, det = _jacobian(points, cells, cell, shape_gradients, point)
            a, b, c = _reference_gradient(u, cells, cell, shape_gradients, point)
            x = _to_physical(adjugate, 1 / det, a[0], b[0], c[0])
            y = _to_physical(adjugate, 1 / det, a[1], b[1], c[1])
            z = _to_physical(adjugate, 1 / det, a[2], b[2], c[2])
            volumetric = lam * (x[0] + y[1] + z[2])
            normal = _add_scaled((volumetric, volumetric, volumetric), 2 * mu, (x[0], y[1], z[2]))
            stress = (*normal, mu * (x[1] + y[0]), mu * (y[2] + z[1]), mu * (x[2] + z[0]))
            for corner in range(4):
                for component in range(6):
                    stresses[cell, corner, component] += (
                        to_corners[corner, point] * stress[component]
                    )
    return stresses
