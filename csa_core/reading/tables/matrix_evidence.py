"""The signs for and against reading a grid as a matrix of a given shape."""

import re

import numpy as np
import pyarrow as pa

from csa_core.kernels.jit import Array
from csa_core.reading.tables.grid import Grid
from csa_core.reading.tables.matrix import Matrix, to_values
from csa_core.reading.tables.matrix_labels import matched
from csa_core.reading.tables.scoring import Evidence
from csa_core.reading.tables.values import MISSING, counts_up, is_number
from csa_core.reading.tables.vocabulary import (
    LABELS,
    TOTALS,
    end_pairs,
    is_assay,
    is_end,
    is_known,
    key,
)

_SAMPLE_CELLS = 20_000
_UNLIKELY = 0.02
"""A pattern that chance gives less often than this is taken to be meant."""


def sample_values(values: Grid, width: int = 0) -> Array:
    """The first rows as numbers, with NaN for text."""
    top = values[: max(3, min(150, _SAMPLE_CELLS // max(values.width, 1)))]
    cells, row, column = top.flat()
    sample = np.zeros((len(top), max(top.width, len(top), width)))
    sample[row, column] = to_values(cells, top.separator)
    return sample


def matrix_evidence(matrix: Matrix, *, projects: bool) -> Evidence:
    """The signs for and against a matrix of this shape."""
    rows, columns, values = matrix.row_labels, matrix.column_labels, matrix.values
    sample = sample_values(values, len(columns or ()))
    cells = values[: len(sample)].flat()[0]
    texts = set(cells.to_pylist()) - {""}
    are_repeated = any(len(set(side)) < 0.9 * len(side) for side in (rows or [], columns or []))
    is_surely_square = rows == columns and len(rows or ()) > 3  # then a word is a fault to report
    has_words = np.isnan(sample).sum() > len(cells) // (2 if is_surely_square else 50)
    is_aligned = not are_repeated and _is_aligned(matrix, sample)
    evidence = {
        "matrix": 1,
        "mirrored, or a diagonal of its own": is_aligned,
        "text among the values": has_words * (1 + np.isnan(sample).mean()) or _are_ids(texts),
        "unlikely labels": are_repeated and (rows != columns or is_number(matrix.corner or "")),
    }
    if not (rows and columns):
        labels = rows or columns or []
        evidence["unlikely labels"] |= not (is_aligned or _could_label(labels, sample))
        evidence["values are labels"] = not labels and _starts_with_labels(values)
        if matrix.is_oblong:
            return {**evidence, "marks of membership": "" not in labels}
        return {**evidence, **_square_evidence(labels, sample, values)}
    sample, is_full = sample[:, : len(columns)], values.widths.min() == len(columns)
    known = {*rows, *columns}
    is_among_labels = all(text in known or text.lower() in MISSING for text in texts)
    is_ragged = not is_full and (len(texts) > 2 or not sample.any())
    is_blank = not texts and len(sample) == len(values)
    agree, is_marked = _labels_agree(rows, columns, sample), is_binary(sample)
    is_sparse = len(columns) > 2 and np.mean(sample == 0) > 0.4
    if all(map(is_number, columns)):  # numbered sources against numbered targets
        is_marks = is_full and (is_marked or (len(columns) > 3 and np.mean(sample == 0) > 0.6))
    else:
        is_counts = not is_marked and is_assay(matrix.corner or "", rows)
        is_marks = (is_marked or is_sparse) and sum(map(is_known, columns)) < 2 and not is_counts
    return {
        **evidence,
        "labels agree": agree,
        "values of a matrix": len(rows) == len(columns) > 4 and _is_symmetric(sample),
        "labels are values": _are_values(matrix, sample),
        "marks of membership": not agree and is_marks and len(sample) > 1,
        "projection asked for": projects and (len(columns) > 2 or is_marked),
        "ends among the columns": not agree and _has_ends(columns, sample),
        "cells name the rows": (is_ragged and is_among_labels and not is_aligned) or is_blank,
    }


def _is_aligned(matrix: Matrix, sample: Array) -> bool:
    """Whether the values are a square with a symmetry or a diagonal that is no accident."""
    values, rows, columns = matrix.values, matrix.row_labels or [], matrix.column_labels or []
    is_square = len(values) == len(columns or rows or range(values.width)) >= max(values.width, 4)
    if not is_square or matrix.is_oblong or any(key(c) in TOTALS for c in columns[-1:]):
        return False
    size = len(sample)
    square, texts = sample[:, :size], _texts(values, size)
    elsewhere = texts[~np.eye(size, dtype=bool)]
    chance = 1.0
    if _is_symmetric(square):
        shares = np.unique(elsewhere, return_counts=True)[1] / len(elsewhere)
        chance *= float(shares @ shares) ** (len(elsewhere) / 2)
    if len(set(texts.diagonal())) == 1:
        chance *= float(np.mean(elsewhere == texts[0, 0])) ** size
    return bool(chance < _UNLIKELY and not np.isnan(square).any())


def _texts(values: Grid, size: int) -> Array:
    """The square of cells at the top left."""
    return np.array([[*values.row(i, size), *[""] * size][:size] for i in range(size)], object)


def _starts_with_labels(values: Grid) -> bool:
    """Whether a square's first row and column are the numbers of its nodes."""
    top, side, rest = values.row(0), values.texts(0)[1:], values[1:].without_columns(1)
    if len(side) < 4 or matched(top[-len(side) :], side) != side or len(set(side)) < len(side):
        return False
    corner = None if len(top) == len(side) else top[0]
    return not _are_values(Matrix(rest, side, side, corner=corner), sample_values(rest))


def _are_values(matrix: Matrix, sample: Array) -> bool:
    """Whether the labels are a row of values, which in a symmetric matrix recur down a column."""
    if matrix.corner is None:
        return False
    top = [matrix.corner, *(matrix.column_labels or ())]
    row = to_values(pa.array(top, pa.string()), matrix.values.separator)
    if not np.isfinite(row[1:]).all():
        return False
    labels, steps = row[1:], np.diff(row[1:])
    diagonal = _texts(matrix.values, min(len(sample), len(matrix.values))).diagonal()
    if len(top) > 3 and set(diagonal) == {top[0]} and all(map(is_number, filter(None, top[1:]))):
        # The corner may be the start of the diagonal.
        is_mark = top[0] != "" and not is_number(top[0])
        if is_mark or len(set(labels)) < len(labels):
            return True
        if np.any(steps < 0) and _is_symmetric(sample) and _could_be_drawn(labels, sample):
            return True
    if is_binary(sample):
        return False
    has_fractions = np.any(labels % 1)
    if not top[0]:  # the corner above labels, or the start of a blank diagonal
        return bool(has_fractions and np.any(steps < 0) and not sample.diagonal().any())
    is_dense = not np.isnan(row[0]) and np.mean(sample == 0) < 0.5
    return bool(has_fractions or (is_dense and np.any(steps != 1)))


def _could_be_drawn(row: Array, sample: Array) -> bool:
    """Whether this row of distinct numbers could be one more row of these values."""
    square = sample[:, : len(sample)]
    values = square[~np.eye(len(square), dtype=bool)]
    has_few_zeros = (1 - np.mean(values == 0)) ** (len(row) - 1) > _UNLIKELY / 10
    is_in_range = np.median(row) <= 3 * values.max() and row.max() >= values.min() / 3
    return bool(np.any(row % 1) or (has_few_zeros and is_in_range))


def _has_ends(columns: list[str], sample: Array) -> bool:
    """Whether the first columns hold ids, as in an edge table with many zeros among its details."""
    if is_binary(sample) and len(columns) > 2:
        return False
    for i in range(min(2, len(columns) - 1) * (np.mean(sample == 0) > 0.2)):
        first, second = ends = sample[:, i : i + 2].T
        is_named = bool(end_pairs(columns[i : i + 2]))
        are_ids = np.all(first != second) and np.mean(ends > 0) > 0.9 and np.all(ends % 1 == 0)
        if are_ids and (is_named or np.isin(first, second).mean() > 0.5):
            return True
    return any(is_end(name) or key(name) in LABELS for name in columns[:2])


def _square_evidence(labels: list[str], sample: Array, values: Grid) -> Evidence:
    """Whether a square of numbers is a matrix, and not just as many edges as it has columns."""
    size, corner = len(values), sample[:, : len(sample)]
    is_hollow, is_full = not corner.diagonal().any(), values.widths.min() == size
    is_correlation = np.allclose(corner.diagonal(), 1) and np.abs(sample).max() < 1.001
    is_symmetric = _is_symmetric(sample) and (size > 3 or is_hollow)
    is_large = size > 4 and (is_hollow or (is_full and (size > 8 or np.mean(sample == 0) > 0.3)))
    is_sure = size > 2 and (is_binary(sample) or is_correlation or is_symmetric or is_large)
    pairs = {frozenset(ends) for ends in sample[:, :2].tolist() if len({*ends}) == 2}
    could_be_edges = size < 6 and len(pairs) == size and not np.any(sample[:, :2] % 1)
    could_be_edges |= counts_up(values.texts(0))  # after a column of row numbers
    is_doubtful = is_hollow or (size > 3 and not could_be_edges)
    return {
        "values of a matrix": is_sure or (bool(labels) and sample.tolist() == [[0, 1], [1, 0]]),
        "small square": not is_sure and size > 2 and is_full and is_doubtful,
        "ends among the columns": not (is_symmetric or is_hollow) and _has_ends(labels, sample),
    }


def _are_ids(texts: set[str]) -> bool:
    """Whether these cells, though each could be a value, are too mixed for one matrix."""
    blanks = {text.replace("NaN", "NA").lower() for text in texts if text.isalpha()} & MISSING
    is_padded = any(re.fullmatch(r"0\d+", text) for text in texts)
    return len(blanks) > 1 or (is_padded and len({*map(len, texts)}) > 1)


def _labels_agree(rows: list[str], columns: list[str], sample: Array) -> bool:
    """Whether rows and columns name the same nodes, and not by the chance of small numbers."""
    is_from_r = all(re.fullmatch(r"[VX]\d+", name) for name in columns) and rows[0] not in columns
    columns = [name[1:] for name in columns] if is_from_r else matched(columns, rows)
    if not all(map(is_number, columns)):
        return len(set(rows) & set(columns)) >= max(2, min(len(rows), len(columns)) / 2)
    if rows == columns and len(rows) < 4:  # or two or three edges, with an index from pandas or R
        is_symmetric = len(rows) > 2 and _is_symmetric(sample)
        return bool(is_symmetric or not sample.diagonal().any() or is_binary(sample))
    return len(columns) > 3 and set(rows) == set(columns)


def is_binary(sample: Array) -> bool:
    return bool(np.isin(sample, (0, 1)).all())


def _is_symmetric(sample: Array) -> bool:
    corner = sample[: sample.shape[1], : len(sample)]
    return np.allclose(corner, corner.T, rtol=1e-4, atol=0)


def _could_label(labels: list[str], sample: Array) -> bool:
    """In a table this small, labels on one side are more likely a header or edges."""
    if not 0 < len(labels) < 6:
        return True
    if all(map(is_number, labels)):
        return counts_up(labels) or (is_binary(sample) and _is_symmetric(sample))
    return not any(map(is_known, labels))
