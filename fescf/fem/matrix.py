"""A symmetric sparse matrix with a 3 × 3 block for each pair of nodes that share a cell."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import bsr_array, csr_array

from fescf.arrays import Floats, Mask
from fescf.fem import kernels

Indices = NDArray[np.uint32]


@dataclass(frozen=True, eq=False)
class BlockMatrix:
    starts: Indices
    columns: Indices
    blocks: Floats  # left of the diagonal, flat
    diagonal: Floats

    @classmethod
    def zeros(cls, cell_starts: Indices, nodes: Indices, size: int) -> Self:
        layout = nodes.astype(np.int32), cell_starts.astype(np.int32)
        cells = csr_array((np.ones(len(nodes), bool), *layout), shape=(len(cell_starts) - 1, size))
        pairs = cells.T.tocsr() @ cells
        left = pairs.indices < np.repeat(np.arange(size, dtype=np.int32), np.diff(pairs.indptr))
        starts = np.append(0, np.cumsum(left))[pairs.indptr].astype(np.uint32)
        columns = pairs.indices[left].astype(np.uint32)
        return cls(starts, columns, np.zeros(9 * len(columns)), np.zeros(9 * size))

    @property
    def arrays(self) -> tuple[Indices, Indices, Floats, Floats]:
        return self.starts, self.columns, self.blocks, self.diagonal

    def __matmul__(self, x: Floats) -> Floats:
        return kernels.multiply(*self.arrays, x)

    def inverse_diagonal(self, free: Mask) -> Floats:
        """The inverse of each diagonal block's free part, and zero elsewhere."""
        both = free[:, :, None] & free[:, None, :]
        blocks = np.where(both, self.diagonal.reshape(-1, 3, 3), np.eye(3))
        adjugate = np.cross(blocks[:, [1, 2, 0]], blocks[:, [2, 0, 1]])
        determinants = (adjugate[:, 0] * blocks[:, 0]).sum(axis=1)
        inverse: Floats = (both * adjugate / determinants[:, None, None]).ravel()
        return inverse

    def to_scipy(self) -> csr_array:
        size = len(self.starts) - 1
        layout = self.columns.astype(np.int64), self.starts.astype(np.int64)
        left = bsr_array((self.blocks.reshape(-1, 3, 3), *layout), shape=(3 * size, 3 * size))
        middle = bsr_array((self.diagonal.reshape(-1, 3, 3), np.arange(size), np.arange(size + 1)))
        return left.tocsr() + left.tocsr().T + middle.tocsr()
