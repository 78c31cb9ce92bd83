"""Read a grid as an adjacency matrix, with labels on both sides, on one or on none."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from csa_core.errors import InputError
from csa_core.kernels.jit import Array
from csa_core.network.adjacency import check_size
from csa_core.reading.document import Document, quoted
from csa_core.reading.draft import MATRIX_LETTERS, MAX_LISTED_EDGES, Draft, matrix_draft
from csa_core.reading.log import Log
from csa_core.reading.options import Question
from csa_core.reading.tables.grid import Grid, mask
from csa_core.reading.tables.matrix_labels import is_roster, is_symmetric, matched
from csa_core.reading.tables.scoring import Evidence
from csa_core.reading.tables.totals import total_line
from csa_core.reading.tables.values import MISSING, is_number, to_numbers
from csa_core.words import listed
from csa_core.work.progress import checkpoint

NO_LINK = (*MISSING, "false", "f", "no", "n", "inf", "-inf", "–", "—", "falsch", "faux", "falso")
_YES = ("x", "true", "t", "yes", "y", "✓", "✔", "wahr", "vrai", "verdadero")
_BLOCK_CELLS = 2_000_000
MEASUREMENTS = (
    "a table of measurements, such as taxa by samples, and not a network. Compute the "
    "correlations between its rows or its columns, and open that matrix with a cut-off."
)


@dataclass(frozen=True)
class Matrix:
    values: Grid
    row_labels: list[str] | None
    column_labels: list[str] | None
    header_line: int = 0
    ignored: Sequence[str] = ()
    corner: str | None = ""
    """The cell above the row labels, which R leaves out."""
    is_oblong: bool = False
    """Whether it is not square, and yet lacks the labels of its rows or of its columns."""
    evidence: Evidence = field(default_factory=dict)


def read_matrix(matrix: Matrix, document: Document) -> Draft:
    """Any value but 0 is an edge. The nodes are all the labels, of rows and of columns."""
    log = document.log
    rows, columns = _labels(matrix, projects=document.options.project is not None)
    rows, columns = _distinct(rows, columns, matrix.values, log)
    _check_end(matrix.values, rows, columns, document)
    n_rows = _rows_above_notes(matrix.values, rows, columns)
    rows, notes = rows[:n_rows], rows[n_rows:]
    row, column, weights = _entries(matrix.values)
    lines = matrix.values.lines[row]
    totals = total_line(rows, row, column, weights), total_line(columns, column, row, weights)
    if totals != (None, None):
        kept = (row != totals[0]) & (column != totals[1])
        weights, lines = weights[kept], lines[kept]
        row, column = row[kept] - (totals[0] == 0), column[kept] - (totals[1] == 0)
    sides = list(zip((rows, columns), totals, strict=True))
    if ignored := [*matrix.ignored, *notes, *(side[at] for side, at in sides if at is not None)]:
        shown = listed([quoted(name) for name in ignored])
        log.notes.append(f"Ignored totals and text around the matrix: {shown}.")
    rows, columns = ([name for i, name in enumerate(side) if i != at] for side, at in sides)
    has_letters = matrix.is_oblong and not (matrix.row_labels or matrix.column_labels)
    if document.options.project and not ({*rows} == {*columns} and is_symmetric(row, column)):
        if not {*rows}.isdisjoint(columns) and all(map(is_number, rows)):
            rows, columns = [f"R{name}" for name in rows], [f"C{name}" for name in columns]
            has_letters = True
    elif is_roster(rows, columns, row, column):
        log.notes.append(
            f"Took the columns for the rows' nodes in the same order, so {quoted(columns[0])} is "
            f"{quoted(rows[0])}."
        )
        rows = columns = columns if all(map(is_number, rows)) else rows
    position = {label: i for i, label in enumerate(dict.fromkeys(rows + columns))}
    edges = np.column_stack((row, np.array([position[label] for label in columns])[column]))
    labelled = "with labels" if matrix.row_labels or matrix.column_labels else "numbered from 1"
    log.facts["Matrix"] = f"{len(rows):,} × {len(columns):,}, {labelled}"
    draft = matrix_draft(list(position), edges, weights, lines)
    draft.n_first = len(rows) if {*rows}.isdisjoint(columns) else 0
    draft.letters = MATRIX_LETTERS if has_letters else {}
    if (one_sided := {*rows} ^ {*columns}) and not document.options.project:
        note = "The matrix's rows and columns have different labels; all are nodes."
        if not draft.n_first:
            shown = listed([quoted(label) for label in position if label in one_sided], 4)
            note += f" Only one side has {shown}."
        log.notes.append(note)
    if draft.n_first and np.any(weights != 1):
        log.notes.append(f"Read the numbers as links. If they are not, this is {MEASUREMENTS}")
    return draft


def _labels(matrix: Matrix, *, projects: bool) -> tuple[list[str], list[str]]:
    """A side without labels takes those of the other if it is as long, or else numbers."""
    rows, columns, values = matrix.row_labels, matrix.column_labels, matrix.values
    if not matrix.is_oblong:
        rows = rows or columns or [str(i + 1) for i in range(len(values))]
        return rows, matched(columns or rows, rows)
    if not projects:
        raise Question(
            f"This looks like a matrix, but it has {len(values):,} rows and {values.width:,} "
            "columns, so it may be cut short. If so, export it again. Or are its rows and "
            "columns two kinds of node?",
            {
                "Link the rows that share a column": {"project": "first"},
                "Link the columns that share a row": {"project": "second"},
            },
        )
    rows = rows or [f"R{i + 1}" for i in range(len(values))]
    return rows, columns or [f"C{i + 1}" for i in range(values.width)]


def _distinct(
    rows: list[str], columns: list[str], values: Grid, log: Log
) -> tuple[list[str], list[str]]:
    """The labels, once every row and every column has one of its own."""
    if rows == columns and "" not in rows and len(set(rows)) < len(rows):
        log.notes.append("Some labels stand twice, so each label got its row's number.")
        rows = columns = [f"{label} ({i})" for i, label in enumerate(rows, 1)]
    for labels in (rows, columns):
        if "" in labels or len(set(labels)) < len(labels):
            twice = next(label for i, label in enumerate(labels) if label in ("", *labels[:i]))
            raise InputError(
                f"The matrix has {f'the label {quoted(twice)} twice' if twice else 'a blank label'}"
                ". Give each row and each column a label of its own."
            )
    if values.width > len(columns):
        line = values.lines[values.widths.argmax()]
        raise InputError(f"Line {line} has more cells than the matrix has columns. Correct it.")
    return rows, columns


def _rows_above_notes(values: Grid, rows: list[str], columns: list[str]) -> int:
    """Below rows that have every cell, a label with none is a footnote."""
    n_full = int(np.count_nonzero(values.widths))
    is_full = n_full > 1 and values.widths[:n_full].min() == len(columns)
    return n_full if is_full and {*rows[n_full:]}.isdisjoint(columns) else len(rows)


def _check_end(values: Grid, rows: list[str], columns: list[str], document: Document) -> None:
    """Doubt a text file whose last row stops early, or that lacks its last rows."""
    if not values.separator or len(rows) < 3:
        return
    is_short = values.widths[-1] < values.widths[:-1].min() == len(columns)
    if is_short and not document.utf8.endswith((b"\n", values.separator.encode() * 2)):
        document.confirm_cut_short(f"line {values.lines[-1]}, its last, breaks off")
    elif rows == columns[: len(rows)] and len(rows) < len(columns) - 1:  # a half needs no last row
        document.confirm_cut_short(f"its matrix has {len(rows):,} of {len(columns):,} rows")


def to_values(cells: pa.Array, separator: str) -> Array:
    encoded = pc.dictionary_encode(cells)
    lowered = pc.utf8_lower(encoded.dictionary)
    values = to_numbers(lowered, separator).copy()
    values[mask(pc.is_in(lowered, pa.array(NO_LINK)))] = 0
    values[mask(pc.is_in(lowered, pa.array(_YES)))] = 1
    return values[encoded.indices.to_numpy()]


def _entries(grid: Grid) -> tuple[Array, Array, Array]:
    """The row, column and value of each cell that is not 0."""
    step, found = max(1, _BLOCK_CELLS // max(grid.width, 1)), []
    for start in range(0, len(grid), step):
        cells, rows, columns = grid[start : start + step].flat()
        values = to_values(cells, grid.separator)
        if len(bad := np.flatnonzero(np.isnan(values))):
            raise InputError(
                f"Line {grid.lines[start + rows[bad[0]]]} of the matrix holds "
                f"{quoted(cells[bad[0]].as_py())}. Use numbers, with 0 or a blank for no edge."
            )
        kept = values != 0
        found.append((rows[kept] + start, columns[kept], values[kept]))
        if (n_listed := sum(len(part[0]) for part in found)) > MAX_LISTED_EDGES:
            check_size(0, n_listed)
        checkpoint(start / len(grid))
    rows, columns, values = (np.concatenate(part) for part in zip(*found, strict=True))
    return rows, columns, values
