"""DIMACS graphs for colouring, cliques, paths and flows, and the PACE form with bare edges."""

from functools import partial

import numpy as np
import pyarrow.compute as pc

from csa_core.errors import InputError
from csa_core.kernels.jit import Array
from csa_core.reading.document import Document, on_lines, quoted
from csa_core.reading.draft import Draft, as_value, declared_count
from csa_core.reading.formats.last_line import confirm_if_unfinished
from csa_core.reading.tables.grid import Grid, mask
from csa_core.reading.tables.scanner import scan
from csa_core.reading.tables.values import is_whole, to_numbers
from csa_core.words import counted

_EDGE_NUMBERS = {"min": ("lower bound", "capacity", "cost"), "max": ("capacity",)}
_NODE_NUMBERS = {"min": "supply", "max": "role"}


def read(document: Document) -> Draft:
    grid = scan(document.utf8, " ", "\0")
    grid = grid[~_starts_with(grid, "[cC%#]")]
    problems = grid[_starts_with(grid, "[pP]$")]
    _, kind, *counts = problems.row(0, 4) if len(problems) == 1 and problems.width > 1 else ("", "")
    if len(counts) < 2 or not is_whole(counts[1]) or (kind := kind.lower()) == "cnf":
        raise InputError(
            "A DIMACS graph has one line such as “p edge 6 7” that counts its nodes and edges, "
            "and this file does not. Add that line, or check the file's format."
        )
    n_nodes = declared_count(counts[0], "The number of nodes")
    document.log.facts["Problem"] = kind[:30]
    is_lettered, is_node = _starts_with(grid, "[aeAE]$"), _starts_with(grid, "[nN]$")
    rows = grid[is_lettered].without_columns(1)
    is_edge = is_lettered if len(rows) else _starts_with(grid, r"\d")
    rows = rows if len(rows) else grid[is_edge]
    if len(others := grid.lines[~(is_edge | is_node) & (grid.lines != problems.lines[0])]):
        document.log.notes.append(f"Ignored what is neither node nor edge ({on_lines(others)}).")
    if len(rows) > 1 and rows.widths[-1] < rows.widths[:-1].min():
        confirm_if_unfinished(document, rows.lines[-1])
        rows = rows[:-1] if document.options.allow_cut_short else rows
    _check_count(int(counts[1]), len(rows), document)

    first = 0 if any((to_numbers(rows.column(i)) == 0).any() for i in (0, 1)) else 1
    edges = np.column_stack([_positions(rows, i, first, n_nodes) for i in (0, 1)])
    draft = Draft([str(i + first) for i in range(n_nodes)], edges, rows.lines)
    draft.directed = bool(_starts_with(grid, "[aA]$").any())
    for index, name in enumerate(_EDGE_NUMBERS.get(kind, ("weight",)), 2):
        if rows.width > index and (to_numbers(cells := rows.column(index)) != 1).any():
            draft.weights[name] = partial(to_numbers, cells)
    if (described := grid[is_node].without_columns(1)).width > 1:
        column = np.full(n_nodes, None)
        values = [as_value(cell) if cell else None for cell in described.column(1).to_pylist()]
        column[_positions(described, 0, first, n_nodes)] = values
        draft.attributes[_NODE_NUMBERS.get(kind, "weight")] = column.tolist()
    return draft


def _starts_with(grid: Grid, pattern: str) -> Array:
    return mask(pc.match_substring_regex(grid.column(0), f"^{pattern}"))


def _positions(rows: Grid, column: int, first: int, n_nodes: int) -> Array:
    numbers = to_numbers(rows.column(column)) - first
    is_node = (numbers >= 0) & (numbers < n_nodes) & (numbers == np.floor(numbers))
    if len(bad := np.flatnonzero(~is_node)):
        raise InputError(
            f"Line {rows.lines[bad[0]]}, {quoted(' '.join(rows.row(bad[0], 9)))}, does not name "
            f"nodes from {first} to {n_nodes + first - 1:,}. Correct it, or the counts."
        )
    return numbers.astype(np.int32)


def _check_count(n_counted: int, n_listed: int, document: Document) -> None:
    """Some published files count each edge both ways and list it once, or the reverse."""
    doubt = f"counts {counted(n_counted, 'edge')}, and lists {n_listed:,}"
    if n_listed < n_counted != 2 * n_listed:
        document.confirm_cut_short(f"it {doubt}")
    elif n_listed != n_counted:
        document.log.notes.append(f"The file {doubt}.")
