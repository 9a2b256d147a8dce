"""A sparse matrix kept as small dense blocks, one for each element."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from structxl.model.model import Floats, Ints


@dataclass(frozen=True, eq=False)
class Blocks:
    """Block e puts `values[e]` in `columns[e]`. Column `width` stands for none and is ignored."""

    columns: Ints  # (blocks, k)
    values: Floats  # (blocks, rows, k)
    width: int

    def times(self, vectors: Floats) -> Floats:
        """(cases, width) to (cases, blocks, rows)."""
        padded = np.zeros((len(vectors), self.width + 1))
        padded[:, :-1] = vectors
        return np.einsum("eij,cej->cei", self.values, padded.take(self.columns, axis=1))

    def transposed_times(self, vectors: Floats) -> Floats:
        """(cases, blocks, rows) to (cases, width)."""
        shares = np.einsum("eij,cei->cej", self.values, vectors)
        return scatter(self.columns.ravel(), shares.reshape(len(vectors), -1), self.width + 1)[:, :-1]

    def after(self, mapping: "Blocks") -> "Blocks":
        """This matrix times `mapping`, which has one single-row block for each of our columns."""
        count, rows, _ = self.values.shape
        columns = mapping.columns[self.columns].reshape(count, -1)
        values = self.values[..., None] * mapping.values[:, 0][self.columns][:, None]
        return Blocks(columns, values.reshape(count, rows, -1), mapping.width)

    def absolute(self) -> "Blocks":
        return Blocks(self.columns, abs(self.values), self.width)

    def sparse(self) -> Any:
        from scipy.sparse import csr_array

        count, rows, k = self.values.shape
        columns = np.repeat(self.columns, rows, axis=0).ravel()
        values = self.values.ravel()
        kept = np.flatnonzero((columns < self.width) & (values != 0))
        return csr_array((values[kept], (kept // k, columns[kept])), shape=(count * rows, self.width))


def selection(chosen: Ints, total: int) -> Blocks:
    """The mapping that places a short vector at `chosen` in a long one."""
    columns = np.full(total, len(chosen))
    columns[chosen] = np.arange(len(chosen))
    return Blocks(columns[:, None], np.ones((total, 1, 1)), len(chosen))


def scatter(places: Ints, amounts: Floats, size: int) -> Floats:
    """Sum each row of `amounts` into its `places`: (rows, len(places)) to (rows, size)."""
    return np.array([np.bincount(places, row, size) for row in amounts], dtype=float).reshape(-1, size)
