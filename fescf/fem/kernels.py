"""The inner loops over a symmetric matrix of 3 × 3 blocks, compiled by Numba.

Only the blocks left of the diagonal are stored by rows, with the diagonal apart. One pass over
them serves both triangles. Arrays are flat and indices unsigned, which halves the time.
"""

from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Triple = tuple[float, float, float]
F = TypeVar("F", bound=Callable[..., Any])

_INDICES, _VALUES = "u4[::1]", "f8[::1]"
_MATRIX = f"{_INDICES}, {_INDICES}, {_VALUES}, {_VALUES}"
_1, _2, _3, _4, _5, _6, _7, _8, _9 = (np.uint64(i) for i in range(1, 10))


def _compiled(*signature: str) -> Callable[[F], F]:
    """With a signature it compiles on import, which the mesher's running time then hides."""

    def compile(function: F) -> F:
        jit = partial(numba.njit, *signature, nogil=True, fastmath=True)
        try:
            return cast(F, jit(cache=True)(function))
        except RuntimeError:  # no folder for the cache can be written
            return cast(F, jit(cache=False)(function))

    return compile


@_compiled()
def _get(x: Array, node: Any) -> Triple:
    at = _3 * np.uint64(node)
    return x[at], x[at + _1], x[at + _2]


@_compiled()
def _add(x: Array, node: Any, v: Triple) -> None:
    at = _3 * np.uint64(node)
    x[at], x[at + _1], x[at + _2] = x[at] + v[0], x[at + _1] + v[1], x[at + _2] + v[2]


@_compiled()
def _plus(a: Triple, factor: float, b: Triple) -> Triple:
    return a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]


@_compiled()
def _times(blocks: Array, block: Any, v: Triple) -> Triple:
    at = _9 * np.uint64(block)
    return (
        blocks[at] * v[0] + blocks[at + _1] * v[1] + blocks[at + _2] * v[2],
        blocks[at + _3] * v[0] + blocks[at + _4] * v[1] + blocks[at + _5] * v[2],
        blocks[at + _6] * v[0] + blocks[at + _7] * v[1] + blocks[at + _8] * v[2],
    )


@_compiled()
def _transposed_times(blocks: Array, block: Any, v: Triple) -> Triple:
    at = _9 * np.uint64(block)
    return (
        blocks[at] * v[0] + blocks[at + _3] * v[1] + blocks[at + _6] * v[2],
        blocks[at + _1] * v[0] + blocks[at + _4] * v[1] + blocks[at + _7] * v[2],
        blocks[at + _2] * v[0] + blocks[at + _5] * v[1] + blocks[at + _8] * v[2],
    )


@_compiled(f"{_VALUES}({_MATRIX}, {_VALUES})")
def multiply(starts: Array, columns: Array, blocks: Array, diagonal: Array, x: Array) -> Array:
    y = np.zeros_like(x)
    for i in range(len(starts) - 1):
        own = _get(x, i)
        total = _times(diagonal, i, own)
        for k in range(starts[i], starts[i + 1]):
            total = _plus(total, 1.0, _times(blocks, k, _get(x, columns[k])))
            _add(y, columns[k], _transposed_times(blocks, k, own))
        _add(y, i, total)
    return y


@_compiled(f"UniTuple({_VALUES}, 2)({_MATRIX}, {_VALUES})")
def sweep_forwards(
    starts: Array, columns: Array, blocks: Array, inverse: Array, b: Array
) -> tuple[Array, Array]:
    """A Gauss-Seidel sweep from zero, and the residual that it leaves at the free unknowns."""
    x, residual = np.zeros_like(b), np.zeros_like(b)
    for i in range(len(starts) - 1):
        rest = _get(b, i)
        for k in range(starts[i], starts[i + 1]):
            rest = _plus(rest, -1.0, _times(blocks, k, _get(x, columns[k])))
        step = _times(inverse, i, rest)
        _add(x, i, step)
        if step == (0.0, 0.0, 0.0):
            _add(residual, i, rest)  # a coupled node, whose force the coarsest level needs
        back = (-step[0], -step[1], -step[2])
        for k in range(starts[i], starts[i + 1]):
            _add(residual, columns[k], _transposed_times(blocks, k, back))
    return x, residual


@_compiled(f"void({_MATRIX}, {_VALUES}, {_VALUES}, {_VALUES})")
def sweep_backwards(
    starts: Array,
    columns: Array,
    blocks: Array,
    diagonal: Array,
    inverse: Array,
    b: Array,
    x: Array,
) -> None:
    """The opposite sweep, in place."""
    above = np.zeros_like(b)
    for i in range(len(starts) - 2, -1, -1):
        rest = _plus(_plus(_get(b, i), -1.0, _get(above, i)), -1.0, _times(diagonal, i, _get(x, i)))
        # Backwards within the row too, or the processor does not fetch ahead.
        for k in range(np.int64(starts[i + 1]) - 1, np.int64(starts[i]) - 1, -1):
            rest = _plus(rest, -1.0, _times(blocks, k, _get(x, columns[k])))
        _add(x, i, _times(inverse, i, rest))
        own = _get(x, i)
        for k in range(starts[i], starts[i + 1]):
            _add(above, columns[k], _transposed_times(blocks, k, own))


@_compiled(f"void({_MATRIX}, {_INDICES}, {_INDICES}, {_VALUES}, f8, f8)")
def add_cells(
    starts: Array,
    columns: Array,
    blocks: Array,
    diagonal: Array,
    cell_starts: Array,
    nodes: Array,
    gradients: Array,
    lam: float,
    mu: float,
) -> None:
    """Add up the stiffness from weighted gradients: four points for each node of each cell."""
    for cell in range(len(cell_starts) - 1):
        for a in range(cell_starts[cell], cell_starts[cell + 1]):
            first = starts[nodes[a]]
            for b in range(cell_starts[cell], cell_starts[cell + 1]):
                if nodes[b] > nodes[a]:
                    continue
                x = y = z = (0.0, 0.0, 0.0)  # the rows of ∫ ∇φa ⊗ ∇φb
                for point in range(4):
                    one, other = _get(gradients, 4 * a + point), _get(gradients, 4 * b + point)
                    x, y = _plus(x, one[0], other), _plus(y, one[1], other)
                    z = _plus(z, one[2], other)
                target, at = diagonal, 3 * np.int64(nodes[a])
                if a != b:
                    k = first
                    while columns[k] != nodes[b]:
                        k += _1
                    target, at = blocks, 3 * np.int64(k)
                trace = x[0] + y[1] + z[2]
                _add(target, at, _plus((mu * (x[0] + trace), mu * y[0], mu * z[0]), lam, x))
                _add(target, at + 1, _plus((mu * x[1], mu * (y[1] + trace), mu * z[1]), lam, y))
                _add(target, at + 2, _plus((mu * x[2], mu * y[2], mu * (z[2] + trace)), lam, z))
