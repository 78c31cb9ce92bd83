"""Turn a dense or sparse matrix into edges and weights."""

from typing import Any

import numpy as np

from csa_core.errors import InputError
from csa_core.kernels.jit import Array


def matrix_entries(matrix: Any) -> tuple[Array, Array]:
    """The (row, column) and the value of each cell that is a finite number other than 0.

    >>> cells, values = matrix_entries(np.array([[0, -2], [np.nan, 0]]))
    >>> cells.tolist(), values.tolist()
    ([[0, 1]], [-2.0])
    """
    if matrix.dtype.kind not in "biuf":
        held = "complex numbers" if matrix.dtype.kind == "c" else "values that are not numbers"
        raise InputError(f"The matrix holds {held}. Give real numbers, with 0 for no edge.")
    if hasattr(matrix, "tocoo"):
        matrix = matrix.tocoo(copy=True)
        matrix.sum_duplicates()
        rows, columns, values = matrix.row, matrix.col, matrix.data
    else:
        matrix = np.asarray(np.ma.filled(matrix, 0))
        rows, columns = np.nonzero(matrix)
        values = matrix[rows, columns]
    is_edge = np.isfinite(values) & (values != 0)
    cells = np.stack((rows[is_edge], columns[is_edge]), axis=1, dtype=np.int32)
    return cells, values[is_edge].astype(np.float64)


def fold_mirrored(cells: Array, values: Array) -> tuple[Array | slice, bool | None]:
    """Which cells to keep so that a symmetric pair is one edge, and if the matrix is directed.

    Mirror images may differ by rounding, as they do in computed correlations. For a triangular
    matrix the answer is None, as it may be half of a symmetric one.
    """
    rows, columns = cells.T
    if np.all(rows <= columns) or np.all(rows >= columns):
        return slice(None), None
    forward, backward = (a.astype(np.int64) << 32 | b for a, b in (cells.T, cells.T[::-1]))
    there, back = np.argsort(forward), np.argsort(backward)
    is_paired = np.array_equal(forward[there], backward[back])
    if not (is_paired and np.allclose(values[there], values[back], rtol=1e-6, atol=0)):
        return slice(None), True
    # The larger of the two stays, as it would if they were merged as repeats.
    mirrored = np.empty_like(values)
    mirrored[there] = values[back]
    return (values > mirrored) | ((values == mirrored) & (rows <= columns)), False
