"""Read a grid as an adjacency matrix, with labels on both sides, on one or on none."""

import re
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from csa_core.errors import InputError
from csa_core.runtime.jit import Array
from csa_core.runtime.progress import checkpoint
from csa_core.sources.document import Document, quoted
from csa_core.sources.draft import Draft
from csa_core.sources.options import Question
from csa_core.sources.tables.grid import Grid, mask
from csa_core.sources.tables.header import MAX_TITLE_ROWS, Table, at_line, record_header
from csa_core.sources.tables.values import MISSING, is_number, to_numbers
from csa_core.sources.tables.vocabulary import is_known

_NO = (*MISSING, "false", "f", "no", "n", "inf", "falsch", "faux", "falso")
_YES = ("x", "true", "t", "yes", "y", "✓", "✔", "wahr", "vrai", "verdadero")
_BLOCK_CELLS = 2_000_000
_SAMPLE_CELLS = 20_000


@dataclass(frozen=True)
class Matrix:
    values: Grid
    row_labels: list[str] | None
    column_labels: list[str] | None
    header_line: int = 0


def find_matrix(grid: Grid, document: Document) -> Matrix | None:
    """The matrix in this grid, if it holds one or the user says that it does."""
    surely, header = document.options.layout == "matrix", document.options.header
    if isinstance(header, int) and header is not True:
        tables = [at_line(grid, header)]
    else:
        top = _below_titles(grid)
        tables = [
            Table(top.row(0), top[1:], int(top.lines[0])),
            *([] if header else [Table([], top)]),
        ]
    shapes = [m for table in tables if len(table.body) for m in _shapes(table)]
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
    return matrix


def read_matrix(matrix: Matrix, document: Document) -> Draft:
    """Any value but 0 is an edge. The nodes are all the labels, of rows and of columns."""
    n_rows = len(matrix.values)
    rows = matrix.row_labels or matrix.column_labels or [str(i + 1) for i in range(n_rows)]
    columns = _matched(matrix.column_labels or rows, rows)
    for labels in (rows, columns):
        if "" in labels or len(set(labels)) < len(labels):
            twice = next(label for i, label in enumerate(labels) if label in ("", *labels[:i]))
            raise InputError(
                f"The matrix has {f'the label {quoted(twice)} twice' if twice else 'a blank label'}"
                ". Give each row and each column a label of its own."
            )
    if matrix.values.width > len(columns):
        line = matrix.values.lines[matrix.values.widths.argmax()]
        raise InputError(f"Line {line} has more cells than the matrix has columns. Correct it.")
    position = {label: i for i, label in enumerate(dict.fromkeys(rows + columns))}
    row, column, weights = _entries(matrix.values)
    edges = np.column_stack((row, np.array([position[label] for label in columns])[column]))
    labelled = "with labels" if matrix.row_labels or matrix.column_labels else "numbered from 1"
    document.account.facts["Matrix"] = f"{n_rows:,} × {len(columns):,}, {labelled}"
    if len(position) > max(len(rows), len(columns)):
        document.account.notes.append(
            "The matrix's rows and columns have different labels; the nodes are all of them."
        )
    return matrix_draft(list(position), edges, weights, matrix.values.lines[row])


def matrix_draft(nodes: list[str], edges: Array, weights: Array, lines: Array | None) -> Draft:
    """A draft from a matrix's entries, in which a symmetric pair is one edge and not a repeat."""
    source, target = edges.astype(np.int64).T
    forward, backward = source * len(nodes) + target, target * len(nodes) + source
    there, back = np.argsort(forward), np.argsort(backward)
    is_symmetric = np.array_equal(forward[there], backward[back])
    is_half = bool(np.all(source <= target) or np.all(source >= target))
    if is_symmetric and np.array_equal(weights[there], weights[back]):
        keep = source <= target
        edges, weights, lines = edges[keep], weights[keep], None if lines is None else lines[keep]
    named = {} if np.all(weights == 1) else {"value": lambda: weights}
    return Draft(nodes, edges, lines, named, directed=not is_symmetric and not is_half)


def _below_titles(grid: Grid) -> Grid:
    """Without titles above, or empty columns to the left."""
    for start in range(min(len(grid) - 1, MAX_TITLE_ROWS)):
        row = grid.row(start)
        n_filled = sum(map(bool, row))
        is_words = not any(is_number(cell) for cell in row)
        is_prose = grid.separator == " " and is_words and not grid[start + 1 :].holds(row)
        is_prose = is_prose and abs(n_filled - grid[start + 1 :].usual_width) > 1
        if not is_prose and (n_filled > 1 or not is_words):
            grid = grid[start:]
            break
    margin = next((i for i in range(min(grid.width, 30)) if grid.sample().filled(i).any()), 0)
    return grid.without_columns(margin) if margin else grid


def _shapes(table: Table) -> list[Matrix]:
    """The ways in which this table could be a matrix, whatever its values."""
    body, names, line = table.body, table.names, table.header_line
    width = body.width
    shapes = []
    if len(names) > 1 and (len(body) <= 20 * len(names) ** 2):
        columns = names if len(names) == width - 1 and names[0] else names[1:]
        rows = body.column(0).to_pylist()
        if columns and len(set(rows)) >= 0.9 * len(rows):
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
        in_words = np.isnan(_to_values(matrix.values[:3].flat()[0], matrix.values.separator))
        return int(in_words.sum()), any(map(is_number, labels))

    return min(shapes, key=doubts)


def _is_convincing(matrix: Matrix) -> bool:
    rows, columns, values = matrix.row_labels, matrix.column_labels, matrix.values
    top = values[: max(3, min(150, _SAMPLE_CELLS // max(values.width, 1)))]
    cells, row, column = top.flat()
    sample = np.zeros((len(top), max(top.width, len(top), len(columns or ()))))
    sample[row, column] = _to_values(cells, top.separator)
    if np.isnan(sample).sum() > len(cells) // 50:
        return False
    if any(len(set(labels)) < 0.9 * len(labels) for labels in (rows or [], columns or [])):
        return False
    if rows and columns:
        return _labels_agree(rows, columns) or _is_two_mode(columns, sample[:, : len(columns)])
    return _could_label(rows or columns or []) and _values_convince(sample, values)


def _labels_agree(rows: list[str], columns: list[str]) -> bool:
    """Whether rows and columns name the same nodes, and not by the chance of small numbers."""
    columns = _matched(columns, rows)
    if all(map(is_number, columns)):
        return rows == columns or (len(columns) > 3 and set(rows) == set(columns))
    return len(set(rows) & set(columns)) >= max(2, min(len(rows), len(columns)) / 2)


def _is_two_mode(columns: list[str], sample: Array) -> bool:
    """Whether rows of one kind of node stand against columns of another."""
    is_named = not any(map(is_number, columns)) and sum(map(is_known, columns)) < 2
    is_sparse = np.isin(sample, (0, 1)).all() or np.mean(sample == 0) > 0.4
    return bool(is_named and is_sparse and len(columns) > 2 and len(sample) > 1)


def _could_label(labels: list[str]) -> bool:
    """In a table this small, labels on one side are more likely a header or edges."""
    if not 0 < len(labels) < 6:
        return True
    if all(map(is_number, labels)):
        return labels in ([str(i + first) for i in range(len(labels))] for first in (0, 1))
    return not any(map(is_known, labels))


def _values_convince(sample: Array, values: Grid) -> bool:
    """Whether a square of numbers is a matrix, and not just as many edges as it has columns."""
    size, corner = len(values), sample[:, : len(sample)]
    has_loops, is_full = corner.diagonal().any(), values.widths.min() == size
    if size < 3:
        return False
    if np.isin(sample, (0, 1)).all():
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
    if body.usual_width >= 5 and len(body) > 1:
        cells = body[: max(2, _SAMPLE_CELLS // body.width)].flat()[0]
        if pc.all(pc.is_in(cells, pa.array(["0", "1", "0.0", "1.0"]))).as_py():
            raise InputError(
                f"This looks like a matrix, but it has {len(body):,} rows and {body.width:,} "
                "columns, so it may be cut short. Export it again, or label its rows and columns."
            )


def _matched(columns: list[str], rows: list[str]) -> list[str]:
    """The column labels, spelled as in the rows where R has made them into V1 or Ann.Lee."""

    def as_in_r(label: str) -> str:
        return re.sub(r"^[XV](?=\d)", "", re.sub(r"\W", ".", label))

    known, spelling = set(rows), {as_in_r(label): label for label in rows}
    return [c if c in known else spelling.get(as_in_r(c), c) for c in columns]


def _to_values(cells: pa.Array, separator: str) -> Array:
    encoded = pc.dictionary_encode(cells)
    lowered = pc.utf8_lower(encoded.dictionary)
    values = to_numbers(lowered, separator).copy()
    values[mask(pc.is_in(lowered, pa.array(_NO)))] = 0
    values[mask(pc.is_in(lowered, pa.array(_YES)))] = 1
    return values[encoded.indices.to_numpy()]


def _entries(grid: Grid) -> tuple[Array, Array, Array]:
    """The row, column and value of each cell that is not 0."""
    step, found = max(1, _BLOCK_CELLS // max(grid.width, 1)), []
    for start in range(0, len(grid), step):
        cells, rows, columns = grid[start : start + step].flat()
        values = _to_values(cells, grid.separator)
        if len(bad := np.flatnonzero(np.isnan(values))):
            raise InputError(
                f"Line {grid.lines[start + rows[bad[0]]]} of the matrix holds "
                f"{quoted(cells[bad[0]].as_py())}. Use numbers, with 0 or a blank for no edge."
            )
        kept = values != 0
        found.append((rows[kept] + start, columns[kept], values[kept]))
        checkpoint(start / len(grid))
    rows, columns, values = (np.concatenate(part) for part in zip(*found, strict=True))
    return rows, columns, values
