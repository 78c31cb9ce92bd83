"""Tell whether a grid holds an adjacency matrix, and where its labels are."""

import re
from collections.abc import Iterator

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from csa_core.errors import InputError
from csa_core.kernels.jit import Array
from csa_core.reading.document import Document, quoted
from csa_core.reading.options import Question
from csa_core.reading.tables.grid import Grid
from csa_core.reading.tables.header import MAX_TITLE_ROWS, Table, at_line, record_header
from csa_core.reading.tables.matrix import Matrix, matched, to_values
from csa_core.reading.tables.values import MISSING, is_number
from csa_core.reading.tables.vocabulary import LABELS, is_end, is_known, key
from csa_core.words import listed

_TOTALS = ("total", "totals", "sum", "grandtotal", "all", "summe", "gesamt", "totale")
_SAMPLE_CELLS = 20_000


def find_matrix(grid: Grid, document: Document) -> Matrix | None:
    """The matrix in this grid, if it holds one or the user says that it does."""
    surely, header = document.options.layout == "matrix", document.options.header
    if isinstance(header, int) and header is not True:
        tables = [at_line(grid, header)]
    else:
        top = _below_titles(grid)
        tables = [at_line(top, int(top.lines[0])), *([] if header else [Table([], top)])]
    shapes = [m for table in tables if len(table.body) for m in _shapes(table)]
    if header is None or header is True:
        shapes = [*_among_clutter(grid), *shapes]
    try:
        matrix = next(filter(_is_convincing, shapes), None)
    except Question:
        if not surely:
            raise
        matrix = None
    if matrix is None and surely:
        matrix = _likeliest(shapes)
    if matrix is None:
        _refuse_cut_matrix(tables[-1].body)
        return None
    record_header(grid, Table([], matrix.values, matrix.header_line), document)
    if matrix.ignored:
        ignored = listed([quoted(name) for name in matrix.ignored])
        document.log.notes.append(f"Ignored totals and text around the matrix: {ignored}.")
    return matrix


def _below_titles(grid: Grid) -> Grid:
    """Without titles above, or empty columns to the left."""
    for start in range(min(len(grid) - 1, MAX_TITLE_ROWS)):
        row = grid.row(start)
        n_filled = sum(map(bool, row))
        is_words = not any(is_number(cell) for cell in row)
        is_prose = grid.separator == " " and is_words and not grid[start + 1 :].holds(row)
        is_prose = is_prose and abs(n_filled - grid[start + 1 :].usual_width) > 1
        size = len(grid) - start - 1
        is_size = len(row) < 3 <= size == grid[start + 1 :].usual_width and row[0] == str(size)
        if not is_prose and not is_size and (n_filled > 1 or not is_words):
            grid = grid[start:]
            break
    margin = next((i for i in range(min(grid.width, 30)) if grid.sample().filled(i).any()), 0)
    return grid.without_columns(margin) if margin else grid


def _among_clutter(grid: Grid) -> Iterator[Matrix]:
    """A matrix whose labels agree, with titles, totals or columns of notes around it."""
    for index in range(min(len(grid) - 2, 6) if len(grid) < 2 * grid.width + 6 else 0):
        names, body = grid.row(index), grid[index + 1 :]
        named = {name.casefold() for name in names if name and not is_number(name)}
        if named and len(names) > 6:  # too many to be numbers that agree by chance
            named.update(filter(None, names))
        for place in {*range(min(len(names), 3)), [*names[:-1], ""].index(""), len(names) - 1}:
            labels = body.column(place).to_pylist()
            known = {label.casefold() for label in labels}
            if len(named & known) < max(3, len(names) / 2) or names[place].casefold() in known - {
                ""
            }:
                continue
            rows = [i for i, label in enumerate(labels) if label and key(label) not in _TOTALS]
            columns = [
                i
                for i, name in enumerate(names)
                if i != place
                and name
                and key(name) not in _TOTALS
                and (name.casefold() in known or not np.isnan(to_values(body.column(i), "")).any())
            ]
            ignored = [labels[i] or "a row" for i in sorted({*range(len(labels))} - {*rows})]
            ignored += filter(
                None, (names[i] for i in sorted({*range(len(names))} - {place, *columns}))
            )
            if rows and columns and (ignored or place or index):
                yield Matrix(
                    body[np.array(rows)].with_columns(columns),
                    [labels[i] for i in rows],
                    [names[i] for i in columns],
                    int(grid.lines[index]),
                    tuple(ignored),
                )


def _shapes(table: Table) -> list[Matrix]:
    """The ways in which this table could be a matrix, whatever its values."""
    body, names, line = table.body, table.names, table.header_line
    width = body.width
    shapes = []
    if len(names) > 1 and (len(body) <= 20 * len(names) ** 2):
        columns = names if len(names) == width - 1 and names[0] else names[1:]
        rows = body.column(0).to_pylist()
        has_corner = len(columns) == len(names) or not is_number(names[0])
        has_corner |= len(columns) > 3 and (names[0] not in columns or columns == sorted(columns))
        if len(columns) > 1 and has_corner and len(set(rows)) >= 0.9 * len(rows):
            shapes.append(Matrix(body.without_columns(1), rows, columns, line))
        if len(names) == len(body) >= width:
            shapes.append(Matrix(body, None, names, line))
    if not names and len(body) == width - 1:
        shapes.append(Matrix(body.without_columns(1), body.column(0).to_pylist(), None))
    if not names and len(body) == width:
        shapes.append(Matrix(body, None, None))
    return shapes


def _likeliest(shapes: list[Matrix]) -> Matrix:
    """The best reading of a table that the user says is a matrix."""
    if not shapes:
        raise InputError(
            "The table is not a matrix: it has no labels, and its rows and columns differ in "
            "number. Label both, or read it as an edge table."
        )

    def doubts(matrix: Matrix) -> tuple[int, bool]:
        labels = [*(matrix.row_labels or ()), *(matrix.column_labels or ())]
        in_words = np.isnan(to_values(matrix.values[:3].flat()[0], matrix.values.separator))
        return int(in_words.sum()), any(map(is_number, labels))

    return min(shapes, key=doubts)


def _is_convincing(matrix: Matrix) -> bool:
    rows, columns, values = matrix.row_labels, matrix.column_labels, matrix.values
    top = values[: max(3, min(150, _SAMPLE_CELLS // max(values.width, 1)))]
    cells, row, column = top.flat()
    sample = np.zeros((len(top), max(top.width, len(top), len(columns or ()))))
    sample[row, column] = to_values(cells, top.separator)
    texts = set(cells.to_pylist()) - {""}
    if np.isnan(sample).sum() > len(cells) // 50 or _are_ids(texts):
        return False
    if any(len(set(labels)) < 0.9 * len(labels) for labels in (rows or [], columns or [])):
        return False
    if rows and columns:
        sample, is_full = sample[:, : len(columns)], values.widths.min() == len(columns)
        is_among_labels = all(t in rows or t in columns or t.lower() in MISSING for t in texts)
        is_blank = not texts and len(top) == len(values)
        if is_blank or (not is_full and (len(texts) > 2 or not sample.any()) and is_among_labels):
            return False  # rows of neighbours
        if is_full and _is_cross_table(columns, sample):
            return True
        return _labels_agree(rows, columns, sample) or _is_two_mode(columns, sample)
    labels = rows or columns or []
    is_one_edge = bool(labels) and sample.tolist() == [[0, 1], [1, 0]]
    return _could_label(labels, sample) and (is_one_edge or _values_convince(sample, values))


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
        is_symmetric = len(rows) > 2 and np.array_equal(sample, sample.T)
        return bool(is_symmetric or not sample.diagonal().any() or _is_binary(sample))
    return len(columns) > 3 and set(rows) == set(columns)


def _is_cross_table(columns: list[str], sample: Array) -> bool:
    """Whether numbered sources stand against numbered targets, which need not be the same."""
    is_sparse = _is_binary(sample) or (len(columns) > 3 and np.mean(sample == 0) > 0.6)
    return bool(is_sparse and len(sample) > 1 and all(map(is_number, columns)))


def _is_binary(sample: Array) -> bool:
    return bool(np.isin(sample, (0, 1)).all())


def _is_two_mode(columns: list[str], sample: Array) -> bool:
    """Whether rows of one kind of node stand against columns of another."""
    is_named = not all(map(is_number, columns)) and sum(map(is_known, columns)) < 2
    has_end = any(is_end(name) or key(name) in LABELS for name in columns[:2])
    is_sparse = len(columns) > 2 and np.mean(sample == 0) > 0.4 and not has_end
    is_marks = _is_binary(sample) and (len(columns) > 2 or not has_end)
    return bool(is_named and (is_sparse or is_marks) and len(sample) > 1)


def _could_label(labels: list[str], sample: Array) -> bool:
    """In a table this small, labels on one side are more likely a header or edges."""
    if not 0 < len(labels) < 6:
        return True
    if all(map(is_number, labels)):
        runs = ([str(i + first) for i in range(len(labels))] for first in (0, 1))
        return labels in runs or (_is_binary(sample) and np.array_equal(sample, sample.T))
    return not any(map(is_known, labels))


def _values_convince(sample: Array, values: Grid) -> bool:
    """Whether a square of numbers is a matrix, and not just as many edges as it has columns."""
    size, corner = len(values), sample[:, : len(sample)]
    has_loops, is_full = corner.diagonal().any(), values.widths.min() == size
    if size < 3:
        return False
    if _is_binary(sample):
        return True
    if np.array_equal(corner, corner.T) and (size > 3 or not has_loops):
        return True
    if size > 4:
        return not has_loops or (is_full and (size > 8 or np.mean(sample == 0) > 0.3))
    if is_full and not has_loops:
        raise Question(
            "Is this small square table a matrix, or a list of edges?",
            {"A matrix": {"layout": "matrix"}, "Edges": {"layout": "edges"}},
        )
    return False


def _refuse_cut_matrix(body: Grid) -> None:
    if body.usual_width >= 4 and len(body) > 1:
        cells = body[: max(2, _SAMPLE_CELLS // body.width)].flat()[0]
        if pc.all(pc.is_in(cells, pa.array(["0", "1", "0.0", "1.0"]))).as_py():
            raise InputError(
                f"This looks like a matrix, but it has {len(body):,} rows and {body.width:,} "
                "columns, so it may be cut short. Export it again, or label its rows and columns."
            )
