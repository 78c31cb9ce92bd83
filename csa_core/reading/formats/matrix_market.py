"""Matrix Market, also with a faulty banner, no size line, or nodes numbered from 0."""

import re
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from csa_core.errors import InputError
from csa_core.kernels.jit import Array
from csa_core.network.adjacency import check_size
from csa_core.reading.document import Document, cut_short, on_lines, quoted
from csa_core.reading.draft import MATRIX_LETTERS, Draft, matrix_draft
from csa_core.reading.formats import table
from csa_core.reading.tables.grid import Grid, mask
from csa_core.reading.tables.layouts import data_rows
from csa_core.reading.tables.scanner import scan
from csa_core.reading.tables.values import is_whole, to_numbers
from csa_core.words import counted


def read(document: Document) -> Draft:
    banner = re.search(r"^\s*%+ ?matrixmarket(.*)", document.head[:4096], re.I | re.M)
    if not banner:
        return table.read(document)  # which knows a first line of counts
    document.log.facts["Banner"] = kind = " ".join(banner[1].lower().split())[:80]
    has_commas = re.search(r"^\d+,\d+", document.head, re.M)
    grid, comments = data_rows(scan(document.utf8, "," if has_commas else " "), document)
    if "complex" in kind:
        document.log.notes.append("The values are complex; an edge's weight is their magnitude.")
    if "array" in kind:
        return _read_array(grid, kind)
    sizes = _whole_numbers(grid.row(0, 4))
    commented = _whole_numbers(comments.header[1]) if comments.header else []
    if _is_size_line(sizes, grid[1:], document):
        grid = grid[1:]
    elif len(commented) == 3 and len(grid) in (commented[0], commented[2]):
        sizes = commented if commented[2] == len(grid) else commented[1:] + commented[:1]
    else:
        document.log.notes.append("The size line is missing; the nodes are those in edges.")
        return table.read(document)
    return _read_entries(grid, sizes if len(sizes) == 3 else [sizes[0], *sizes], kind, document)


def _whole_numbers(cells: list[str]) -> list[int]:
    return [int(cell) for cell in cells] if all(map(is_whole, cells)) else []


def _is_size_line(sizes: list[int], entries: Grid, document: Document) -> bool:
    if len(sizes) not in (2, 3) or document.options.header == 0:
        return False
    if sizes[-1] == len(entries) or len(sizes) > entries.usual_width:
        return True
    ends = [int(c) for column in entries.sample_columns()[:2] for c in column if is_whole(c)]
    return max(ends, default=0) <= max(sizes[: len(sizes) - 1]) and sizes[-1] > len(entries) / 2


def _nodes(n_rows: int, n_columns: int, first: int = 1) -> tuple[list[str], int]:
    """The ids, and the position of the first column's. Rows and columns differ unless square."""
    if n_rows == n_columns:
        check_size(n_rows, 0)
        return [str(i + first) for i in range(n_rows)], 0
    check_size(n_rows + n_columns, 0)
    sides = (("R", n_rows), ("C", n_columns))
    return [f"{side}{i + first}" for side, count in sides for i in range(count)], n_rows


def _read_entries(grid: Grid, sizes: list[int], kind: str, document: Document) -> Draft:
    n_rows, n_columns, n_entries = sizes
    check_size(max(n_rows, n_columns), 0)
    _check_count(n_entries, grid, document)
    ends = np.column_stack([to_numbers(grid.column(i)) for i in (0, 1)])
    first = 0 if (ends == 0).any() else 1
    if first == 0 and n_rows == n_columns == np.nanmax(ends):
        n_rows = n_columns = n_rows + 1  # the size line gives the highest id, not the count
    ends = ends - first
    is_valid = (ends >= 0) & (ends < (n_rows, n_columns)) & (ends == np.floor(ends))
    if len(bad := np.flatnonzero(~is_valid.all(axis=1))):
        raise InputError(
            f"Line {grid.lines[bad[0]]}, {quoted(' '.join(grid.row(bad[0], 9)))}, is not an entry "
            f"of a {n_rows:,} × {n_columns:,} matrix. Correct it, or the size line."
        )
    nodes, offset = _nodes(n_rows, n_columns, first)
    edges, lines = ends.astype(np.int32) + np.array((0, offset), np.int32), grid.lines
    weights = np.nan_to_num(_values(grid, 2, kind), nan=1.0)
    if (is_zero := weights == 0).any() and "pattern" not in kind:
        document.log.notes.append(
            f"Dropped {counted(int(is_zero.sum()), 'entry', 'entries')} of 0, which is no edge "
            f"({on_lines(lines[is_zero])})."
        )
        edges, weights, lines = edges[~is_zero], weights[~is_zero], lines[~is_zero]
    draft = matrix_draft(nodes, edges, weights, lines)
    draft.directed = "general" in kind and draft.directed
    return replace(draft, n_first=offset, letters=MATRIX_LETTERS if offset else {})


def _values(grid: Grid, column: int, kind: str) -> Array:
    values = _numbers(grid.column(column))
    if "complex" in kind:
        return np.hypot(values, np.nan_to_num(_numbers(grid.column(column + 1))))
    return values


def _numbers(cells: pa.Array) -> Array:
    """Fortran writes 1.5D+00, and leaves out the letter before an exponent of three digits."""
    numbers = to_numbers(cells)
    if np.isnan(numbers).any() and pc.any(pc.not_equal(cells, "")).as_py():
        return to_numbers(pc.replace_substring_regex(cells, r"([\d.])(?:[dDqQ]|([-+]))", r"\1e\2"))
    return numbers


def _check_count(n_entries: int, grid: Grid, document: Document) -> None:
    doubt = f"size line counts {counted(n_entries, 'entry', 'entries')}, and it has {len(grid):,}"
    document.interpretation.in_use["header"] = document.options.header  # False means no size line
    if len(grid) < n_entries != 2 * len(grid):
        document.confirm_cut_short(f"its {doubt}")
    elif len(grid) != n_entries:
        document.log.notes.append(f"The file's {doubt}.")


def _read_array(grid: Grid, kind: str) -> Draft:
    """A dense matrix, written column by column."""
    sizes = _whole_numbers(grid.row(0, 4))
    if len(sizes) < 2:
        raise InputError(f"Line {grid.lines[0]} should give the matrix's size. Correct it.")
    n_rows, n_columns = sizes[:2]
    check_size(max(n_rows, n_columns), 0)
    if "complex" in kind:
        values = _values(grid[1:], 0, kind)
    else:
        cells = grid[1:].flat()[0]
        values = _numbers(cells.filter(mask(pc.not_equal(cells, ""))))
    is_half, gap = n_rows == n_columns and "general" not in kind, int("skew" in kind)
    expected = (n_rows - gap) * (n_rows - gap + 1) // 2 if is_half else n_rows * n_columns
    if len(values) < expected:
        raise cut_short(f"its matrix has {len(values):,} of {expected:,} values")
    if len(values) > expected or np.isnan(values).any():
        raise InputError(f"The matrix should hold {expected:,} numbers and no more. Correct it.")
    nodes, offset = _nodes(n_rows, n_columns)
    places: Array = np.flatnonzero(values)
    if is_half:
        column, row = (index[places] for index in np.triu_indices(n_rows, gap))
    else:
        column, row = np.divmod(places, max(n_rows, 1))
    draft = matrix_draft(nodes, np.column_stack((row, column + offset)), values[places], None)
    draft.directed = not is_half and draft.directed
    return replace(draft, n_first=offset, letters=MATRIX_LETTERS if offset else {})
