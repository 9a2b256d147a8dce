"""Solving GᵀG u = r: banded Cholesky as a rule, and sparse LU where the band or the accuracy fails."""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

from structxl.analysis.blocks import Blocks
from structxl.model.model import Floats, Ints

EPSILON = float(np.finfo(float).eps)

# Up to here NumPy alone is as quick, which spares a small model the wait for SciPy to be imported.
_MOST_DENSE_UNKNOWNS = 40
_MOST_BAND_ENTRIES = 1.3e8  # about 1 GB
_MOST_BLOCK_ENTRIES = 4e6
_CHOLESKY_TRUSTED_TO = 1e13
_MOST_REFINEMENTS = 12

Solver = Callable[[Floats], Floats]


class Equations:
    """The equilibrium equations (GT)ᵀp = Tᵀf of elements G, on the freedoms that T leaves.

    `scale` is a typical stiffness for each freedom. Conditioning is judged against it, not against
    the diagonal, so that a stiffness which is only round-off is seen to be none.
    """

    def __init__(self, G: Blocks, T: Blocks, scale: Floats) -> None:
        self._G, self._T = G, T
        squares = Blocks(T.columns, T.values**2, T.width)
        self._root_scale = np.sqrt(squares.transposed_times(scale[None, :, None])[0])
        self._augmented: Any = None
        self._solve = _factorise(G, T) if T.width else None
        self.condition = self._estimate_condition() if T.width else 1.0

    def balance(self, forces: Floats, p: Floats) -> tuple[Floats, Floats, float]:
        """Move the joints until element forces `p` carry `forces`.

        Returns the movement, the new `p`, and an estimate of the relative error left. The forces are
        corrected, not recomputed from the movement, so equilibrium holds to round-off.
        """
        G, T = self._G, self._T
        movement = np.zeros_like(forces)
        if not T.width:
            return movement, p, 0.0
        started = abs(p).max(axis=(1, 2))
        error = np.inf
        for _ in range(_MOST_REFINEMENTS):
            residual = T.transposed_times((forces - G.transposed_times(p))[..., None])
            step, change = self._correction(residual)
            movement, p = movement + step, p + change
            size = np.maximum(abs(p).max(axis=(1, 2)), started) + np.finfo(float).tiny
            error = float((abs(change).max(axis=(1, 2)) / size).max()) * min(1.0, EPSILON * self.condition)
            if error < 1e-13:
                break
        return movement, p, error

    def _correction(self, residual: Floats) -> tuple[Floats, Floats]:
        if self._solve and self.condition < _CHOLESKY_TRUSTED_TO:
            step = self._T.times(self._solve(residual))[..., 0]
            return step, self._G.times(step)
        # G itself, with the forces as unknowns too, has the square root of GᵀG's condition number.
        weight = 1e-9
        if self._augmented is None:
            scaled = (self._G.sparse() @ self._T.sparse()).multiply(1 / self._root_scale[None])
            self._augmented = augmented_lu(scaled, weight, 1e-30)
        count, rows, _ = self._G.values.shape
        right = np.concatenate([np.zeros((len(residual), count * rows)), residual / self._root_scale], axis=1)
        change, step = np.split(self._augmented.solve(right.T).T, [count * rows], axis=1)
        return self._T.times(-step / (weight * self._root_scale))[..., 0], change.reshape(-1, count, rows)

    def _estimate_condition(self) -> float:
        if self._solve is None:
            return np.inf
        # An arbitrary load has a share of about 1/√n in the softest mode, which dominates the response.
        load = arbitrary_vector(self._T.width) * self._root_scale
        response = self._solve(load[None])[0] * self._root_scale
        size = float(np.sqrt(response @ response))
        return 10 * size if np.isfinite(size) else np.inf


def arbitrary_vector(size: int) -> Floats:
    """Repeatable, and unrelated to any symmetry that a structure could have."""
    return np.sin(np.arange(1.0, size + 1) ** 2 % 1009.7 + 0.4)


def augmented_lu(matrix: Any, upper: float, lower: float) -> Any:
    """LU factors of [[upper I, matrix], [matrixᵀ, -lower I]]."""
    from scipy.sparse import bmat, identity
    from scipy.sparse.linalg import splu

    rows, columns = matrix.shape
    return splu(
        bmat([[upper * identity(rows), matrix], [matrix.T, -lower * identity(columns)]], format="csc")
    )


def _factorise(G: Blocks, T: Blocks) -> Solver | None:
    """None when the matrix is singular to working precision."""
    n = T.width
    rows, columns, values = _lower_triangle(G, T)
    if n <= _MOST_DENSE_UNKNOWNS:
        return _dense_solver(rows, columns, values, n)
    below = rows - columns
    band = int(below.max(initial=0)) + 1
    if band > 10 * np.sqrt(n) + 100 and len(values) < 0.1 * n * band or n * band > _MOST_BAND_ENTRIES:
        return _sparse_solver(rows, columns, values, n)
    return _band_solver(np.bincount(columns * band + below, values, n * band).reshape(n, band).T)


def _dense_solver(rows: Ints, columns: Ints, values: Floats, n: int) -> Solver | None:
    try:
        inverse = np.linalg.inv(
            np.linalg.cholesky(np.bincount(rows * n + columns, values, n * n).reshape(n, n))
        )
    except np.linalg.LinAlgError:
        return None
    return lambda right: right @ inverse.T @ inverse


def _band_solver(packed: np.ndarray) -> Solver | None:
    from scipy.linalg.lapack import dpbtrf, dpbtrs

    factor, failed = dpbtrf(packed, lower=1, overwrite_ab=1)
    return None if failed else lambda right: dpbtrs(factor, right.T, lower=1)[0].T


def _sparse_solver(rows: Ints, columns: Ints, values: Floats, n: int) -> Solver | None:
    from scipy.sparse import csc_array, tril
    from scipy.sparse.linalg import splu

    lower = csc_array((values, (rows, columns)), shape=(n, n))
    try:
        factor = splu(
            csc_array(lower + tril(lower, -1).T),
            permc_spec="MMD_AT_PLUS_A",
            diag_pivot_thresh=0,
            options={"SymmetricMode": True},
        )
    except RuntimeError:
        return None
    return lambda right: factor.solve(right.T).T


def _lower_triangle(G: Blocks, T: Blocks) -> tuple[Ints, Ints, Floats]:
    """Entries of (GT)ᵀGT on and below the diagonal; repeated places are to be summed."""
    spread = T.columns.shape[1]
    if spread > 1 and len(G.columns) * (G.columns.shape[1] * spread) ** 2 > _MOST_BLOCK_ENTRIES:
        from scipy.sparse import coo_array, tril

        product = G.sparse() @ T.sparse()
        if product.nnz > 0.05 * T.width**2:
            product = product.toarray()
        lower = tril(coo_array(product.T @ product))
        return lower.row.astype(np.intp), lower.col.astype(np.intp), lower.data
    reduced = G.after(T)
    first, second, twice = _pairs(reduced.columns.shape[1])
    gram = np.ascontiguousarray(reduced.values.transpose(0, 2, 1)) @ reduced.values
    one, other = reduced.columns.take(first, axis=1), reduced.columns.take(second, axis=1)
    values = gram.reshape(len(gram), -1).take(first * gram.shape[1] + second, axis=1)
    # Two of an element's freedoms that are tied to one unknown both land on its diagonal.
    values[(one == other) & twice] *= 2
    rows = np.maximum(one, other)
    kept = rows < T.width
    return rows[kept], np.minimum(one, other)[kept], values[kept]


@cache
def _pairs(size: int) -> tuple[Ints, Ints, Any]:
    first, second = np.tril_indices(size)
    return first, second, first != second
