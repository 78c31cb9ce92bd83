"""Tell whether a grid holds an adjacency matrix, and where its labels are."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pyarrow as pa

from csa_core.errors import InputError
from csa_core.kernels.jit import Array
from csa_core.reading.document import Document
from csa_core.reading.options import Options
from csa_core.reading.tables.grid import Grid
from csa_core.reading.tables.header import MAX_TITLE_ROWS, Table, at_line
from csa_core.reading.tables.matrix import Matrix, to_values
from csa_core.reading.tables.matrix_labels import matched, without_question
from csa_core.reading.tables.scoring import CLOSE, Evidence, score
from csa_core.reading.tables.values import MISSING, counts_up, is_number, is_whole
from csa_core.reading.tables.vocabulary import (
    DETAILS,
    LABELS,
    TOTALS,
    end_pairs,
    is_assay,
    is_end,
    is_known,
    key,
)

_SAMPLE_CELLS = 20_000


def find_matrix(grid: Grid, document: Document) -> Matrix | None:
    """The likeliest way in which this grid is a matrix, with the evidence for it."""
    options, header = document.options, document.options.header
    projects, shapes = options.project is not None, list[Matrix]()
    if header is None or header is True:
        top, shapes = _below_titles(grid), [*_among_clutter(grid, projects=projects)]
        tables = [at_line(top, int(top.lines[0])), *([] if header else [Table([], top)])]
    else:
        tables = [at_line(grid, header)]
    tables = [table for table in tables if len(table.body)]
    shapes += [shape for table in tables for shape in _shapes(table)]
    if projects or not options.layout:
        shapes += [shape for table in tables for shape in _oblong_shapes(table, options)]
    if options.layout == "matrix" and not shapes:
        raise InputError(
            "The table is not a matrix: it has no labels, and its rows and columns differ in "
            "number. Label both, or read it as an edge table."
        )
    # The shapes come likeliest first, so the first convincing one is taken.
    judged = [replace(shape, evidence=_evidence(shape, projects=projects)) for shape in shapes]
    return max(judged, key=lambda matrix: min(score(matrix.evidence), CLOSE), default=None)


def _below_titles(grid: Grid) -> Grid:
    """Without titles above, or empty columns to the left."""
    for start in range(min(len(grid) - 1, MAX_TITLE_ROWS)):
        row = grid.row(start)
        n_filled, below = sum(map(bool, row)), grid[start + 1 :]
        is_prose = grid.separator == " " and abs(n_filled - below.usual_width) > 1
        is_short = 3 * n_filled <= sum(map(bool, below.row(0)))
        is_words = not any(map(is_number, row))
        is_title = is_words and (n_filled < 2 or ((is_prose or is_short) and not below.holds(row)))
        size = len(grid) - start - 1
        is_size = len(row) < 3 <= size and row[0] == str(size)
        is_size = is_size and below.usual_width in (size, size + 1)
        if not (is_title or is_size):
            grid = grid[start:]
            break
    margin = next((i for i in range(min(grid.width, 30)) if grid.sample().filled(i).any()), 0)
    return grid.without_columns(margin) if margin else grid


def _among_clutter(grid: Grid, *, projects: bool) -> Iterator[Matrix]:
    """A matrix with titles, totals or notes around it. Unless it is projected, its labels agree."""
    may_fit = len(grid) < 2 * grid.width + 6 or (projects and grid.width > 4)
    for index in range(min(len(grid) - 2, 6) * may_fit):
        body, line = grid[index + 1 :], int(grid.lines[index])
        names = without_question(grid.row(index), [c for i in range(3) for c in body.sampled(i)])
        if len(names) == body.width - 1 == len(body):
            names = [*names, ""]  # a blank corner at the right
        named = {name.casefold() for name in names if name and not is_number(name)}
        if named and len(names) > 6:  # too many to be numbers that agree by chance
            named.update(name for name in names if is_whole(name))
        for place in sorted({0, 1, 2, [*names[:-1], ""].index(""), len(names) - 1}):
            labels = body.texts(place) if place < len(names) else []
            known = {label.casefold() for label in labels}
            agree = len(named & known) >= max(3, len(names) / 2)
            is_two_mode = projects and not index + place and named and len(names) == body.width
            if not (agree or is_two_mode) or names[place].casefold() in known - {""}:
                continue
            rows = {i: name for i, name in enumerate(labels) if name and key(name) not in TOTALS}
            others = {i: name for i, name in enumerate(names) if name and i != place}
            columns = {i: n for i, n in others.items() if _holds_links(body, i, n, known, agree)}
            ignored = [name or "a row" for i, name in enumerate(labels) if i not in rows]
            ignored += (name for i, name in others.items() if i not in columns)
            if not (ignored or place or index):
                return  # a plain matrix, whose next row would agree with a column by symmetry
            if rows and len(columns) > (not agree) * 0.7 * len(names):
                cells = body[np.array([*rows])].with_columns([*columns])
                sides = [*rows.values()], [*columns.values()]
                if index and place and len(rows) != len(columns) and all(map(is_whole, sides[0])):
                    # Two kinds of node, numbered apart, with their names beyond the numbers.
                    top = [grid[: index + 1].texts(i) for i in columns]
                    left = [body.row(i, place + 1) for i in rows]
                    sides = [*map(" ".join, left)], [*map(" ".join, top)]
                yield Matrix(cells, *sides, line, ignored, names[place])


def _holds_links(body: Grid, column: int, name: str, rows: set[str], is_one_mode: bool) -> bool:
    """Whether a column belongs to the matrix, and holds no totals, text, or details such as age."""
    if key(name) in TOTALS or name.casefold() in rows:
        return key(name) not in TOTALS
    values = to_values(body.column(column), "")
    is_filled = len(body) > 20 and values.min() > 1 and np.mean(_sample(body) == 0) > 0.5
    is_detail = is_filled or (len(name) > 1 and key(name) in DETAILS)
    return not np.isnan(values).any() and not (is_one_mode and is_detail)


def _shapes(table: Table) -> Iterator[Matrix]:
    """The ways in which this table could be a matrix, whatever its values."""
    body, names, line = table.body, table.names, table.header_line
    width = body.width
    if len(names) > 1 and (len(body) <= 20 * len(names) ** 2):
        columns = names if len(names) == width - 1 and names[0] else names[1:]
        rows = body.texts(0)
        has_corner = len(columns) == len(names) or not is_number(names[0])
        has_corner |= len(columns) > 3 and (names[0] not in columns or columns == sorted(columns))
        if len(columns) > 1 and has_corner and (rows == columns or len({*rows}) >= 0.9 * len(rows)):
            yield Matrix(body.without_columns(1), rows, columns, line, corner=names[0])
        if len(names) == len(body) >= width:
            yield Matrix(body, None, names, line)
    if not names and len(body) == width - 1:
        yield Matrix(body.without_columns(1), body.texts(0), None)
    if not names and len(body) == width:
        yield Matrix(body, None, None)


def _oblong_shapes(table: Table, options: Options) -> Iterator[Matrix]:
    """Two kinds of node, of which at most one has labels. Only its many zeros give it away."""
    for margin in (0,) if table.names else (1, 0):
        values = table.body.without_columns(margin)
        if values.width < (3 if options.project else 4) or len(values) in (1, values.width):
            continue
        is_zero = (sample := _sample(values)[:, : values.width]) == 0
        is_sparse = is_zero.mean() > 0.5 and is_zero[:, :2].mean(axis=0).min() > 0.1
        is_sparse = is_sparse and values.widths.min() == values.width > 5
        if _is_binary(sample) or is_sparse or options.layout:
            rows = table.body.texts(0) if margin else None
            yield Matrix(values, rows, table.names or None, table.header_line, is_oblong=True)


def _sample(values: Grid, width: int = 0) -> Array:
    """The first rows as numbers, with NaN for text."""
    top = values[: max(3, min(150, _SAMPLE_CELLS // max(values.width, 1)))]
    cells, row, column = top.flat()
    sample = np.zeros((len(top), max(top.width, len(top), width)))
    sample[row, column] = to_values(cells, top.separator)
    return sample


def _evidence(matrix: Matrix, *, projects: bool) -> Evidence:
    """The signs for and against a matrix of this shape."""
    rows, columns, values = matrix.row_labels, matrix.column_labels, matrix.values
    sample = _sample(values, len(columns or ()))
    cells = values[: len(sample)].flat()[0]
    texts = set(cells.to_pylist()) - {""}
    are_repeated = any(len(set(side)) < 0.9 * len(side) for side in (rows or [], columns or []))
    is_surely_square = rows == columns and len(rows or ()) > 3  # then a word is a fault to report
    has_words = np.isnan(sample).sum() > len(cells) // (2 if is_surely_square else 50)
    evidence = {
        "matrix": 1,
        "text among the values": has_words * (1 + np.isnan(sample).mean()) or _are_ids(texts),
        "unlikely labels": are_repeated and (rows != columns or is_number(matrix.corner)),
    }
    if not (rows and columns):
        labels = rows or columns or []
        evidence["unlikely labels"] |= not _could_label(labels, sample)
        if matrix.is_oblong:
            return {**evidence, "marks of membership": "" not in labels}
        return {**evidence, **_square_evidence(labels, sample, values)}
    sample, is_full = sample[:, : len(columns)], values.widths.min() == len(columns)
    known = {*rows, *columns}
    is_among_labels = all(text in known or text.lower() in MISSING for text in texts)
    is_ragged = not is_full and (len(texts) > 2 or not sample.any())
    is_blank = not texts and len(sample) == len(values)
    agree, is_binary = _labels_agree(rows, columns, sample), _is_binary(sample)
    is_sparse = len(columns) > 2 and np.mean(sample == 0) > 0.4
    if all(map(is_number, columns)):  # numbered sources against numbered targets
        is_marks = is_full and (is_binary or (len(columns) > 3 and np.mean(sample == 0) > 0.6))
    else:
        is_counts = not is_binary and is_assay(matrix.corner, rows)
        is_marks = (is_binary or is_sparse) and sum(map(is_known, columns)) < 2 and not is_counts
    return {
        **evidence,
        "labels agree": agree,
        "values of a matrix": len(rows) == len(columns) > 4 and _is_symmetric(sample),
        "labels are values": _are_values([matrix.corner, *columns], sample),
        "marks of membership": not agree and is_marks and len(sample) > 1,
        "projection asked for": projects and (len(columns) > 2 or is_binary),
        "ends among the columns": not agree and _has_ends(columns, sample),
        "cells name the rows": (is_ragged and is_among_labels) or is_blank,
    }


def _are_values(top: list[str], sample: Array) -> bool:
    """Whether this is a row of values, which in a symmetric matrix recur down a column."""
    row = to_values(pa.array(top, pa.string()), "")
    if not np.isfinite(row[1:]).all() or _is_binary(sample):
        return False
    steps, has_fractions = np.diff(row[1:]), np.any(row[1:] % 1)
    if not top[0]:  # the corner above labels, or the start of a blank diagonal
        return bool(has_fractions and np.any(steps < 0) and not sample.diagonal().any())
    is_dense = not np.isnan(row[0]) and np.mean(sample == 0) < 0.5
    return bool(has_fractions or (is_dense and np.any(steps != 1)))


def _has_ends(columns: list[str], sample: Array) -> bool:
    """Whether the first columns hold ids, as in an edge table with many zeros among its details."""
    if _is_binary(sample) and len(columns) > 2:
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
    is_sure = size > 2 and (_is_binary(sample) or is_correlation or is_symmetric or is_large)
    return {
        "values of a matrix": is_sure or (bool(labels) and sample.tolist() == [[0, 1], [1, 0]]),
        "small square with no diagonal": not is_sure and size > 2 and is_full and is_hollow,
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
        return bool(is_symmetric or not sample.diagonal().any() or _is_binary(sample))
    return len(columns) > 3 and set(rows) == set(columns)


def _is_binary(sample: Array) -> bool:
    return bool(np.isin(sample, (0, 1)).all())


def _is_symmetric(sample: Array) -> bool:
    corner = sample[: sample.shape[1], : len(sample)]
    return np.allclose(corner, corner.T, rtol=1e-4, atol=0)


def _could_label(labels: list[str], sample: Array) -> bool:
    """In a table this small, labels on one side are more likely a header or edges."""
    if not 0 < len(labels) < 6:
        return True
    if all(map(is_number, labels)):
        return counts_up(labels) or (_is_binary(sample) and _is_symmetric(sample))
    return not any(map(is_known, labels))
