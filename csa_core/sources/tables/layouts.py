"""Decide whether a grid is an edge table, a matrix or an adjacency list, and read it."""

from dataclasses import replace

from csa_core.errors import InputError
from csa_core.sources.document import PREVIEW_ROWS, Document
from csa_core.sources.draft import Draft
from csa_core.sources.options import LAYOUTS
from csa_core.sources.tables.adjacency_list import is_adjacency_list, read_adjacency_list
from csa_core.sources.tables.comments import Comments, drop_comments
from csa_core.sources.tables.edge_table import read_edges
from csa_core.sources.tables.grid import Grid
from csa_core.sources.tables.header import vocabulary_row
from csa_core.sources.tables.matrix import read_matrix
from csa_core.sources.tables.matrix_search import find_matrix
from csa_core.sources.tables.splitting import split


def read_grid(grid: Grid, document: Document) -> Draft:
    grid, comments = data_rows(grid, document)
    options, account = document.options, document.account
    layout = options.layout or ("edges" if options.columns else None)
    account.used["layout"] = layout
    matrix = find_matrix(grid, document) if layout in (None, "matrix") else None
    if matrix:
        layout = "matrix"
    elif layout is None:
        is_named = vocabulary_row(grid) is not None
        layout = "lists" if not is_named and is_adjacency_list(grid, document) else "edges"
    account.used["layout"], account.facts["Layout"] = layout, LAYOUTS[layout]
    if matrix:
        return read_matrix(matrix, document)
    if layout == "lists":
        return read_adjacency_list(grid, document)
    return read_edges(grid, comments, document)


def data_rows(grid: Grid, document: Document) -> tuple[Grid, Comments]:
    """The grid without its comments, whose first rows become the preview."""
    if len(grid) and grid.width == 1 and document.options.separator is None:
        grid = _split_again(grid, document)
    header, whole = document.options.header, grid
    grid, comments = drop_comments(whole, None if header is True else header, document.account)
    # The last of the opening comments may be the header, so it is shown too.
    shown = whole[max(0, int(whole.lines.searchsorted(grid.lines[:1]).sum()) - 1) :][:PREVIEW_ROWS]
    document.account.preview = {int(line): shown.row(i, 30) for i, line in enumerate(shown.lines)}
    if not len(grid):
        raise InputError("The file has no edges. Give one pair of nodes on each line.")
    return grid, comments


def _split_again(grid: Grid, document: Document) -> Grid:
    """A spreadsheet that misses the separator puts each whole line in one cell."""
    lines = [cell.replace("\n", " ") for cell in grid.column(0).to_pylist()]
    if not all(any(mark in line for mark in ",;\t") for line in lines[:100]):
        return grid
    inner = split("\n".join(lines).encode(), document)
    return replace(inner, lines=grid.lines[inner.lines - 1])
